"""Heaviest bipartite matchings. Numbers come as in ``weighted.pyx``, and all sizes are trusted."""

cimport cython
from libcpp.vector cimport vector

include "buffers.pxi"

cdef extern from "integers.h": pass
cdef extern from "matroids.h": pass
cdef extern from "slack_graph.h": pass
cdef extern from "estimates.h": pass

cdef extern from "matching.h" namespace "optimum":
    cdef cppclass CMatcher "optimum::Matcher":
        void solve(void* price) except +
        void fill(int size) except +
        void resize(int size) except +
        vector[int] members() except +
        int write_tight_edges(int* found)
        void write_shares(void* of_rows, void* of_columns)

    CMatcher* new_matcher(int, int, int*, int*, void*, int, vector[int]&, vector[int]&) except +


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
