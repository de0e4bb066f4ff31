"""Heaviest bipartite matchings. Numbers come as in ``weighted.pyx``, and all sizes are trusted."""

cimport cython
from libcpp.vector cimport vector

include "buffers.pxi"

cdef extern from "integers.h": pass
cdef extern from "matroids.h": pass
cdef extern from "slack_graph.h": pass
cdef extern from "estimates.h": pass
cdef extern from "matching_search.h": pass
cdef extern from "matching_phases.h": pass

cdef extern from "matching_network.h" namespace "optimum":
    cdef cppclass BipartiteGraph:
        int edges, columns
        const int* row_of
        const int* column_of
        vector[int] least, capacity

cdef extern from "matching.h" namespace "optimum":
    cdef cppclass CMatcher "optimum::Matcher":
        void solve(void* price) except +
        void fill(int size) except +
        void fill_at_lower_price() except +
        void resize(int size) except +
        bint meets_lower_bounds()
        vector[int] members() except +
        int write_tight_edges(int* found)
        void write_shares(void* of_rows, void* of_columns)

    CMatcher* new_matcher(int, BipartiteGraph&, void*, void*, int) except +


cdef int append_ints(vector[int]& target, object numbers) except -1:
    cdef const int* start = <int*>address(numbers)
    target.insert(target.end(), start, start + <size_t>len(numbers))
    return 0


@cython.final
cdef class Matcher:
    """
    ``rows`` and ``columns`` are three arrays of C integers each: the end of each edge, and the
    lower bound and the capacity of each vertex. Lists of edges come back as bytes of such integers.
    """

    cdef CMatcher* search
    cdef object kept
    cdef int width

    def __init__(self, rows, columns, weights, bonus, int bits):
        cdef BipartiteGraph graph
        self.kept = columns, weights
        self.width = weights.shape[1]
        graph.edges, graph.columns = len(weights), len(columns[1])
        graph.row_of, graph.column_of = <int*>address(rows[0]), <int*>address(columns[0])
        for _, least, capacity in (columns, rows):
            append_ints(graph.least, least)
            append_ints(graph.capacity, capacity)
        cdef bytes words = as_words(bonus, self.width)
        self.search = new_matcher(self.width, graph, address(weights), <char*>words, bits)

    def __dealloc__(self):
        del self.search

    def solve(self, price):
        cdef bytes words = as_words(price, self.width)
        self.search.solve(<char*>words)

    def fill(self, int size):
        self.search.fill(size)

    def fill_at_lower_price(self):
        self.search.fill_at_lower_price()

    def meets_lower_bounds(self):
        return self.search.meets_lower_bounds()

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
