cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.graph cimport Graph
from sage_another.kernel.structure cimport Structure


@cython.final
cdef class Pair:
    cdef Structure first, second
    cdef vector[char] is_member
    cdef vector[int] first_levels, second_levels  # empty without weights
    cdef Graph graph
    cdef vector[int] _leaving, _entering
    cdef long long _work

    cdef bint try_add(self, int row) except -1
    cdef void remove(self, int column) noexcept
    cdef bint try_flip(self, const int* elements, int size) except -1
    cdef int flip(self, const int* elements, int size) except -1
    cdef int build_graph(self, const int* live, int size) except -1
    cdef int poll(self, long long work) except -1
