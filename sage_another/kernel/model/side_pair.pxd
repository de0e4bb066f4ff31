cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport Graph
from sage_another.kernel.model.side cimport Side


@cython.final
cdef class WordGraph:
    cdef uint64_t successors[64]
    cdef uint64_t predecessors[64]
    cdef vector[uint64_t] _columns_of  # by auxiliary node

    cdef void clear(self, int size) noexcept
    cdef int commit(self, Graph graph, bint into_rows) except -1
    cdef uint64_t component(self, int node, uint64_t within) noexcept
    cdef bint is_cycle(self, uint64_t component) noexcept
    cdef int append_cycle(self, Graph graph, uint64_t component, vector[int]& cycle) except -1


@cython.final
cdef class SidePair:
    cdef Side first, second
    cdef vector[char] is_member
    # For each matroid: the level of each element, if only exchanges within a level are wanted.
    cdef vector[long long] levels[2]
    cdef Graph graph
    # If the user has listed a matroid's bases or circuits, it may be no matroid. Then this makes
    # the error for a contradiction that a search has met; otherwise it is None.
    cdef public object fault
    cdef vector[int] _leaving, _entering
    cdef long long _work

    cdef bint try_add(self, int row) except -1
    cdef int remove(self, int column) except -1
    cdef bint try_flip(self, const int* elements, int size) except -1
    cdef int flip(self, const int* elements, int size) except -1
    cdef int fail(self, str symptom) except -1
    cdef int build_graph(self, const int* live, int size) except -1
    cdef int build_words(self, const int* live, int size, WordGraph words) except -1
    cdef int _link(self, int index) except -1
    cdef int poll(self, long long work) except -1
