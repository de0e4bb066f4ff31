"""
The weighted searches of ``optimum/``, which are C++ templates over the width of their integers.

Numbers come as contiguous arrays with one row of words for each, as in ``adapters/packed.py``.
All sizes and widths are trusted.
"""

cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport Graph
from sage_another.kernel.position cimport Position
from sage_another.kernel.side cimport Side, read_ints


cdef extern from "optimum/integers.h": pass
cdef extern from "optimum/slack_graph.h": pass
cdef extern from "optimum/cycles.h": pass
cdef extern from "optimum/estimates.h": pass

cdef extern from "optimum/matroids.h" namespace "optimum":
    cdef cppclass Links:
        const int* ends
        size_t count
        int nodes

    cdef cppclass Sides:
        void* position
        int (*try_add)(void*, int, int) except -1
        int (*remove)(void*, int, int) except -1
        int (*describe)(void*, int, const vector[int]&, const char*, Links&) except -1
        int (*fail)(void*, const char*) except -1
        bint is_unproven

cdef extern from "optimum/splitting.h" namespace "optimum":
    cdef cppclass CSplitter "optimum::Splitter":
        int start(int owner, int size) except +
        vector[int] finish() except +

    CSplitter* new_splitter(int, Sides, int, vector[int]&, void*, void*, void*) except +

cdef extern from "optimum/ranking.h" namespace "optimum":
    cdef cppclass CRanker "optimum::Ranker":
        void least_slack(void* slack)
        void start_round(void* limit, size_t quota) except +
        bint next(void* loss, vector[int]& difference) except +
        bint has_cut()

    CRanker* new_ranker(int, Sides, int, vector[int]&, vector[int]&, void*, void*) except +

cdef extern from "optimum/matching.h" namespace "optimum":
    cdef cppclass CMatcher "optimum::Matcher":
        void solve(void* price) except +
        void fill(int size) except +
        void resize(int size) except +
        vector[int] members() except +
        int write_tight_edges(int* found)
        void write_shares(void* of_rows, void* of_columns)

    CMatcher* new_matcher(int, int, int*, int*, void*, int, vector[int]&, vector[int]&) except +

cdef extern from "optimum/decimals.h" namespace "optimum":
    vector[int] c_scale_decimals "optimum::scale_decimals" (
        double*, int, int, double, int, uint64_t*, int, uint64_t*
    ) except +


cdef void* address(object array) except? NULL:
    """It is good for as long as the caller keeps ``array``."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* start = view.buf
    PyBuffer_Release(&view)
    return start


cdef bytes as_bytes(const vector[int]& numbers):
    return (<char*>numbers.data())[:numbers.size() * sizeof(int)]


cdef bytes as_words(number, int width):
    return number.to_bytes(8 * width, "little", signed=True)


cdef inline Side side_at(void* position, int index):
    return (<Position>position).second if index else (<Position>position).first


cdef int try_add(void* position, int index, int row) except -1:
    cdef Side side = side_at(position, index)
    if not side.is_free(row):
        return False
    side.add(row)
    return True


cdef int remove(void* position, int index, int column) except -1:
    return side_at(position, index).remove(column)


cdef int describe(
    void* position, int index, const vector[int]& live, const char* is_member, Links& links
) except -1:
    cdef Graph graph = (<Position>position).graph
    graph.links.clear()
    graph.free_rows.clear()
    graph.reset(live.data(), live.size(), is_member)
    side_at(position, index).describe(graph)
    if not graph.free_rows.empty():
        graph.join_free_rows()
    links.ends = <int*>graph.links.data()
    links.count = graph.links.size()
    links.nodes = graph.first_arc.size()
    return 0


cdef int fail(void* position, const char* symptom) except -1:
    return (<Position>position).fail(symptom.decode())


cdef Sides sides_of(Position position) noexcept:
    cdef Sides sides
    sides.position = <void*>position
    sides.try_add, sides.remove, sides.describe, sides.fail = try_add, remove, describe, fail
    sides.is_unproven = position.fault is not None
    return sides


@cython.final
cdef class Splitter:
    """Uses up a position that holds no live element, and fills two arrays of zeros with shares."""

    cdef CSplitter* search
    cdef object kept

    def __init__(self, Position position not None, live, weights, first_shares, second_shares):
        cdef vector[int] elements
        read_ints(live, elements)
        self.kept = position, weights, first_shares, second_shares
        self.search = new_splitter(
            weights.shape[1], sides_of(position), position.is_member.size(), elements,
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
    """Uses up a position at ``members``, and two arrays of shares that prove it heaviest."""

    cdef CRanker* search
    cdef object kept
    cdef int width
    cdef bytearray number

    def __init__(self, Position position not None, live, members, first_shares, second_shares):
        cdef vector[int] elements, columns
        read_ints(live, elements)
        read_ints(members, columns)
        self.kept = position, first_shares, second_shares
        self.width = first_shares.shape[1]
        self.number = bytearray(8 * self.width)
        self.search = new_ranker(
            self.width, sides_of(position), position.is_member.size(), elements, columns,
            address(first_shares), address(second_shares),
        )

    def __dealloc__(self):
        del self.search

    def least_slack(self):
        self.search.least_slack(<char*>self.number)
        return int.from_bytes(self.number, "little")

    def start_round(self, limit, size_t quota):
        cdef bytes words = as_words(limit, self.width)
        self.search.start_round(<char*>words, quota)

    def next(self):
        cdef vector[int] difference
        if not self.search.next(<char*>self.number, difference):
            return None
        return int.from_bytes(self.number, "little"), as_bytes(difference)

    def has_cut(self):
        return self.search.has_cut()


@cython.final
cdef class Matcher:
    """The edges are sorted by row. Lists of edges come back as the bytes of C integers."""

    cdef CMatcher* search
    cdef object kept
    cdef int width

    def __init__(
        self, row_of, column_of, weights, int bits,
        vector[int] row_capacities, vector[int] column_capacities,
    ):
        self.kept = column_of, weights
        self.width = weights.shape[1]
        self.search = new_matcher(
            self.width, len(row_of), <int*>address(row_of), <int*>address(column_of),
            address(weights), bits, row_capacities, column_capacities,
        )

    def __dealloc__(self):
        del self.search

    def solve(self, price):
        cdef bytes words = as_words(price, self.width)
        self.search.solve(<char*>words)

    def fill(self, int size):
        self.search.fill(size)

    def resize(self, int size):
        self.search.resize(size)

    def members(self):
        return as_bytes(self.search.members())

    def write_tight_edges(self, found):
        return self.search.write_tight_edges(<int*>address(found))

    def write_shares(self, of_rows, of_columns):
        self.search.write_shares(address(of_rows), address(of_columns))


def block_sizes(block_of, int count):
    """Count the entries of an array of C integers below ``count``."""
    cdef vector[int] sizes = vector[int](count)
    cdef const int* blocks = <int*>address(block_of)
    cdef size_t index
    for index in range(len(block_of)):
        sizes[blocks[index]] += 1
    return as_bytes(sizes)


def keep_tight(Position position not None, int index, levels):
    """Give one matroid of a position its levels, from an array of 64-bit integers."""
    cdef long long* start = <long long*>address(levels)
    position.levels[index].assign(start, start + <size_t>len(levels))


def scale_decimals(floats, int precision, double tiny, int lowest, table, scaled):
    return as_bytes(c_scale_decimals(
        <double*>address(floats), len(floats), precision, tiny, lowest,
        <uint64_t*>address(table), scaled.shape[1], <uint64_t*>address(scaled),
    ))
