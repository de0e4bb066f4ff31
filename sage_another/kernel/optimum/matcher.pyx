"""Heaviest bipartite matchings. Numbers come as in ``weighted.pyx``, and all sizes are trusted."""

cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.model.side cimport read_ints

include "buffers.pxi"

# Naming a header here makes the build depend on it.
cdef extern from "integers.h": pass
cdef extern from "matroids.h": pass
cdef extern from "slack_graph.h": pass
cdef extern from "estimates.h": pass
cdef extern from "matching_network.h": pass
cdef extern from "matching_search.h": pass
cdef extern from "matching_phases.h": pass
cdef extern from "column_search.h": pass

cdef extern from "bipartite_graph.h" namespace "optimum":
    cdef cppclass BoundedBlocks:
        const int* block_of
        vector[int] least, most

    cdef cppclass CGraph "optimum::BipartiteGraph":
        CGraph(BoundedBlocks&, BoundedBlocks&, int, vector[int]*, vector[int]&) except +
        int largest_row_capacity
        long long room
        bint has_lower_bounds

cdef extern from "matching.h" namespace "optimum":
    cdef cppclass CMatcher "optimum::Matcher":
        void solve(void* price) except +
        void fill(int size) except +
        void fill_at_lower_price() except +
        void resize(int size) except +
        int size()
        bint meets_lower_bounds()
        vector[int] members() except +
        vector[int] tight_elements() except +
        void write_total(void* total) except +
        void write_shares(void* first, void* second, int ground_size) except +

    CMatcher* new_matcher(int, CGraph&, void*, void*, int) except +


@cython.final
cdef class BipartiteGraph:
    """
    Each of the two ``sides`` is the block of each element, in a buffer of C integers, and the lower
    bounds or ``None`` and the capacities of the blocks. ``live`` is ``None`` for all elements.
    """

    cdef CGraph* graph
    cdef object kept
    cdef readonly int largest_row_capacity
    cdef readonly long long room
    cdef readonly bint has_lower_bounds

    def __init__(self, sides, live, fixed):
        cdef BoundedBlocks[2] blocks
        cdef vector[int] elements, members
        cdef int side
        self.kept = sides
        for side in range(2):
            block_of, least, most = sides[side]
            blocks[side].block_of = <int*>address(block_of)
            read_ints(least or (), blocks[side].least)
            read_ints(most, blocks[side].most)
            blocks[side].least.resize(blocks[side].most.size())
        cdef vector[int]* chosen = NULL
        if live is not None:
            read_ints(live, elements)
            chosen = &elements
        read_ints(fixed, members)
        self.graph = new CGraph(blocks[0], blocks[1], len(block_of), chosen, members)
        self.largest_row_capacity = self.graph.largest_row_capacity
        self.room, self.has_lower_bounds = self.graph.room, self.graph.has_lower_bounds

    def __dealloc__(self):
        del self.graph


@cython.final
cdef class Matcher:
    """See ``matching.h``. Lists of elements come back as the bytes of C integers."""

    cdef CMatcher* search
    cdef object kept
    cdef int width

    def __init__(self, BipartiteGraph graph not None, weights, bonus, int bits):
        self.kept = graph, weights
        self.width = weights.shape[1]
        cdef bytes words = as_words(bonus, self.width)
        self.search = new_matcher(self.width, graph.graph[0], address(weights), <char*>words, bits)

    def __dealloc__(self):
        del self.search

    def solve(self, price):
        cdef bytes words = as_words(price, self.width)
        self.search.solve(<char*>words)

    def fill(self, int size):
        self.search.fill(size)

    def fill_at_lower_price(self):
        self.search.fill_at_lower_price()

    def resize(self, int size):
        self.search.resize(size)

    def size(self):
        return self.search.size()

    def meets_lower_bounds(self):
        return self.search.meets_lower_bounds()

    def members(self):
        return as_bytes(self.search.members())

    def tight_elements(self):
        return as_bytes(self.search.tight_elements())

    def total(self):
        cdef bytearray words = bytearray(8 * self.width)
        self.search.write_total(<char*>words)
        return int.from_bytes(words, "little", signed=True)

    def write_shares(self, first, second):
        self.search.write_shares(address(first), address(second), len(first) - 2)
