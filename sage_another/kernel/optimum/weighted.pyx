"""
The weighted searches of ``optimum/``, which are C++ templates over the width of their integers.

Numbers come as contiguous arrays with one row of words for each, as in ``adapters/packed.py``.
All sizes and widths are trusted.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport Graph
from sage_another.kernel.model.side_pair cimport SidePair
from sage_another.kernel.model.side cimport Side, read_ints

include "buffers.pxi"

cdef extern from "integers.h": pass
cdef extern from "slack_graph.h": pass

cdef extern from "matroids.h" namespace "optimum":
    cdef cppclass Links:
        const int* ends
        size_t count
        int nodes

    cdef cppclass Sides:
        void* pair
        int (*try_add)(void*, int, int) except -1
        int (*remove)(void*, int, int) except -1
        int (*describe)(void*, int, const vector[int]&, const char*, Links&) except -1
        int (*fail)(void*, const char*) except -1
        bint is_unproven

cdef extern from "splitting.h" namespace "optimum":
    cdef cppclass CWeightSplitter "optimum::WeightSplitter":
        int start(int owner, int size) except +
        vector[int] finish() except +

    CWeightSplitter* new_splitter(int, Sides, int, vector[int]&, void*, void*, void*) except +

cdef extern from "ranking.h" namespace "optimum":
    cdef cppclass CRanker "optimum::Ranker":
        void low_slack(size_t place, void* slack) except +
        size_t possible_ties()
        void start_round(void* limit, size_t quota, size_t most_entering) except +
        bint next(void* loss, vector[int]& difference) except +
        bint has_cut()

    CRanker* new_ranker(int, Sides, int, vector[int]&, vector[int]&, void*, void*) except +

cdef extern from "decimals.h" namespace "optimum":
    vector[int] c_scale_decimals "optimum::scale_decimals" (
        double*, int, int, double, int, uint64_t*, int, uint64_t*
    ) except +


cdef inline Side side_at(void* pair, int index):
    return (<SidePair>pair).second if index else (<SidePair>pair).first


cdef int try_add(void* pair, int index, int element) except -1:
    cdef Side side = side_at(pair, index)
    if not side.is_free(element):
        return False
    side.add(element)
    return True


cdef int remove(void* pair, int index, int member) except -1:
    return side_at(pair, index).remove(member)


cdef int describe(
    void* pair, int index, const vector[int]& live, const char* is_member, Links& links
) except -1:
    cdef Graph graph = (<SidePair>pair).graph
    graph.links.clear()
    graph.free_rows.clear()
    graph.reset(live.data(), live.size(), is_member)
    side_at(pair, index).describe(graph)
    if not graph.free_rows.empty():
        graph.join_free_rows()
    links.ends = <int*>graph.links.data()
    links.count = graph.links.size()
    links.nodes = graph.first_arc.size()
    return 0


cdef int fail(void* pair, const char* symptom) except -1:
    return (<SidePair>pair).fail(symptom.decode())


cdef Sides sides_of(SidePair pair) noexcept:
    cdef Sides sides
    sides.pair = <void*>pair
    sides.try_add, sides.remove, sides.describe, sides.fail = try_add, remove, describe, fail
    sides.is_unproven = pair.fault is not None
    return sides


@cython.final
cdef class WeightSplitter:
    """
    Finds a heaviest solution, and writes its weight splitting into two arrays of zeros.

    The pair must hold no live element, and is of no use afterwards.
    """

    cdef CWeightSplitter* search
    cdef object kept

    def __init__(self, SidePair pair not None, live, weights, first_shares, second_shares):
        cdef vector[int] elements
        read_ints(live, elements)
        self.kept = pair, weights, first_shares, second_shares
        self.search = new_splitter(
            weights.shape[1], sides_of(pair), pair.is_member.size(), elements,
            address(weights), address(first_shares), address(second_shares),
        )

    def __dealloc__(self):
        del self.search

    def start(self, int owner, int size):
        return self.search.start(owner, size)

    def finish(self):
        return self.search.finish()


@cython.final
cdef class Ranker:
    """
    Ranks the solutions below ``members``, which two arrays of shares prove heaviest.

    The pair must stand at ``members``. It and the arrays are changed, and of no use afterwards.
    """

    cdef CRanker* search
    cdef object kept
    cdef int width
    cdef bytearray number

    def __init__(self, SidePair pair not None, live, members, first_shares, second_shares):
        cdef vector[int] elements, chosen
        read_ints(live, elements)
        read_ints(members, chosen)
        self.kept = pair, first_shares, second_shares
        self.width = first_shares.shape[1]
        self.number = bytearray(8 * self.width)
        self.search = new_ranker(
            self.width, sides_of(pair), pair.is_member.size(), elements, chosen,
            address(first_shares), address(second_shares),
        )

    def __dealloc__(self):
        del self.search

    def low_slack(self, size_t place):
        self.search.low_slack(place, <char*>self.number)
        return int.from_bytes(self.number, "little")

    def possible_ties(self):
        return self.search.possible_ties()

    def start_round(self, limit, size_t quota, size_t most_entering):
        cdef bytes words = as_words(limit, self.width)
        self.search.start_round(<char*>words, quota, most_entering)

    def next(self):
        cdef vector[int] difference
        if not self.search.next(<char*>self.number, difference):
            return None
        return int.from_bytes(self.number, "little"), as_bytes(difference)

    def has_cut(self):
        return self.search.has_cut()


def level_auxiliaries(shares, members):
    """Copy the least of the members' shares to the last two rows."""
    cdef vector[int] places
    cdef size_t width = shares.shape[1], size = len(shares), place, word
    cdef int64_t* words = <int64_t*>address(shares)
    cdef int64_t* least = NULL
    read_ints(members, places)
    for place in places:
        if least == NULL or is_less(words + width * place, least, width):
            least = words + width * place
    for word in range(width if least != NULL else 0):
        words[width * (size - 2) + word] = words[width * (size - 1) + word] = least[word]


cdef inline bint is_less(const int64_t* a, const int64_t* b, size_t width) noexcept:
    cdef size_t word = width - 1
    if a[word] != b[word]:  # only the highest word has a sign
        return a[word] < b[word]
    while word and a[word] == b[word]:
        word -= 1
    return <uint64_t>a[word] < <uint64_t>b[word]


def bits_of(numbers):
    """Return the least ``bits`` such that all numbers lie in ``range(-2**bits, 2**bits)``."""
    cdef size_t width = numbers.shape[1], size = len(numbers), place, word
    cdef const int64_t* words = <int64_t*>address(numbers)
    cdef uint64_t used
    for word in reversed(range(width)):
        used = 0
        for place in range(size):
            used |= words[width * place + word] ^ (words[width * (place + 1) - 1] >> 63)
        if used:
            return 64 * word + (<object>used).bit_length()
    return 0


def keep_tight(SidePair pair not None, int index, levels):
    """Give one matroid of a pair its levels, from an array of 64-bit integers."""
    cdef long long* start = <long long*>address(levels)
    pair.levels[index].assign(start, start + <size_t>len(levels))


def scale_decimals(floats, int precision, double tiny, int lowest, table, scaled):
    return as_bytes(c_scale_decimals(
        <double*>address(floats), len(floats), precision, tiny, lowest,
        <uint64_t*>address(table), scaled.shape[1], <uint64_t*>address(scaled),
    ))
