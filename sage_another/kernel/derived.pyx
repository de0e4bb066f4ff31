"""Matroids that are made from others."""

cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport Graph
from sage_another.kernel.side cimport Side


@cython.final
cdef class Truncation(Side):
    """At full size, a row that is free in the whole matroid has all columns as its circuit."""

    cdef Side whole
    cdef size_t rank
    cdef vector[int] members, place_of

    def __init__(self, Side whole not None, int size, size_t rank):
        self.whole = whole
        self.is_unproven = whole.is_unproven
        self.rank = rank
        self.place_of.resize(size)

    cdef bint is_free(self, int row) except -1:
        return self.members.size() < self.rank and self.whole.is_free(row)

    cdef int add(self, int row) except -1:
        self.place_of[row] = self.members.size()
        self.members.push_back(row)
        return self.whole.add(row)

    cdef int remove(self, int column) except -1:
        cdef int last = self.members.back(), place = self.place_of[column]
        self.members[place], self.place_of[last] = last, place
        self.members.pop_back()
        return self.whole.remove(column)

    cdef int circuit(self, int row, vector[int]& columns) except -1:
        if not self.whole.is_free(row):
            return self.whole.circuit(row, columns)
        columns.insert(columns.end(), self.members.begin(), self.members.end())
        return 0

    cdef int describe(self, Graph graph) except -1:
        self.whole.describe(graph)
        if self.members.size() == self.rank:
            if not (graph.free_rows.empty() or graph.columns.empty()):
                graph.join_free_rows()
            graph.free_rows.clear()
        return 0
