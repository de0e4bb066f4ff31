from sage_another.kernel.circuit_graph cimport Graph


cdef class Side:
    cdef bint is_free(self, int row) noexcept
    cdef int add(self, int row) except -1
    cdef void remove(self, int column) noexcept
    cdef int describe(self, Graph graph) except -1
