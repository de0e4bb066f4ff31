cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport Graph


cdef struct Visit:
    int node
    int arc  # the next one to follow
    int index  # in the stack of open nodes


@cython.final
cdef class Search:
    cdef Graph graph
    cdef vector[int] component  # by node
    cdef vector[int] _low, _open, _parent, _layer, _next_layer
    cdef vector[Visit] _path

    cdef int find_components(self) except -1
    cdef int append_cycle(self, int start, vector[int]& cycle) except -1
    cdef int _expand(self, int tail, int start) except -1
