cimport cython
from libcpp.vector cimport vector

cdef enum:
    NONE = -1


cdef struct Arc:
    int head
    int next  # the next arc with the same tail


cdef struct Link:
    int inner  # a column or an auxiliary node
    int outer  # a row or an auxiliary node


@cython.final
cdef class Graph:
    cdef int size  # of the elements, which are the first nodes
    cdef vector[int] elements  # by node
    cdef vector[int] node_of  # by element; NONE unless it is live
    cdef vector[int] columns, rows  # the live elements
    cdef vector[int] free_rows  # nodes, for the matroid that is being described
    cdef vector[Link] links
    cdef vector[int] first_arc  # by node
    cdef vector[Arc] arcs
    cdef vector[long long] _level

    cdef int reset(self, const int* live, int size, const char* is_member) except -1
    cdef int join_free_rows(self) except -1
    cdef int keep_tight(self, const vector[long long]& levels) except -1
    cdef int commit(self, bint into_rows) except -1
    cdef int _set_levels(self, const vector[long long]& levels) except -1

    cdef inline int new_auxiliary(self) except -1:
        self.first_arc.push_back(NONE)
        return self.first_arc.size() - 1

    cdef inline int join(self, int inner, int outer) except -1:
        if inner != NONE:
            self.links.push_back(Link(inner, outer))
        return 0
