from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport Graph


cdef class Side:
    cdef bint is_unproven  # given by lists, which need not be those of a matroid

    cdef bint is_free(self, int row) except -1
    cdef int add(self, int row) except -1
    cdef int remove(self, int column) except -1
    cdef int circuit(self, int row, vector[int]& columns) except -1
    cdef int describe(self, Graph graph) except -1


cdef int read_ints(object source, vector[int]& target) except -1
