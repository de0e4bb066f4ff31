cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport Graph

cdef extern from *:
    int lowest_bit "__builtin_ctzll" (uint64_t) nogil
    int bit_count "__builtin_popcountll" (uint64_t) nogil


cdef inline uint64_t bit(size_t place) noexcept:
    return <uint64_t>1 << (place % 64)


@cython.final
cdef class WordGraph:
    cdef uint64_t successors[64]
    cdef uint64_t predecessors[64]
    cdef vector[uint64_t] _columns_of  # by hub

    cdef void clear(self, int size) noexcept
    cdef int commit(self, Graph graph, bint into_rows) except -1
    cdef uint64_t component(self, int node, uint64_t within) noexcept
    cdef bint is_cycle(self, uint64_t component) noexcept
    cdef int append_cycle(self, Graph graph, uint64_t component, vector[int]& cycle) except -1
