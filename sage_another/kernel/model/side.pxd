from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport Graph


cdef class Side:
    cdef bint has_minors
    cdef vector[int] _circuit

    cdef bint is_free(self, int element) except -1
    cdef int add(self, int element) except -1
    cdef int remove(self, int member) except -1
    cdef bint circuit(self, int element, vector[int]& members) except -1
    cdef int describe(self, Graph graph) except -1
    cdef Side minor(self, const int* live, int size, Side unused)
    cdef int replacements(self, int member, const vector[char]& among, vector[int]& elements) except -1
    cdef bint in_circuit(self, int member, int element) except -1
    cdef int add_checked(self, int element) except -1


cdef int read_ints(object source, vector[int]& target) except -1
