cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport Graph
from sage_another.kernel.model.side_pair cimport SidePair, WordGraph
from sage_another.kernel.model.side cimport Side


cdef struct Visit:
    int node
    int arc  # the next one to follow
    int index  # in the stack of open nodes


@cython.final
cdef class ComponentSearch:
    cdef Graph graph
    cdef vector[int] component  # by node
    cdef int sorted_from  # in ``_open``
    cdef vector[int] _low, _open, _parent, _layer, _next_layer
    cdef vector[Visit] _path

    cdef int find_components(self) except -1
    cdef int skip_components(self) except -1
    cdef int append_cycle(self, int start, vector[int]& cycle) except -1
    cdef int _expand(self, int tail, int start) except -1


cdef struct Component:
    # The elements are ``order[start:stop]``. The first is the one to branch on.
    int start
    int stop
    size_t cycle  # its offset in ``cycles``
    int cycle_length
    bint is_cycle  # nothing but that cycle, so it has two solutions
    int below  # the next component of the same product, or NONE
    int view  # the sides that it was found with


cdef struct View:
    # Two sides, as indices into ``sides``, and the number of elements that they are a minor on.
    int first
    int second
    int size


@cython.final
cdef class ComponentStack:
    cdef SidePair pair
    cdef ComponentSearch search
    cdef WordGraph words
    cdef vector[int] order
    cdef vector[Component] stack
    cdef vector[int] cycles
    cdef vector[int] _index_of, _first_node
    cdef list sides  # two for each view, as far as it has made minors
    cdef vector[View] views
    cdef int view  # that of the pair
    cdef Side _idle  # the free matroid; it stands in for a copy that need not be moved back

    cdef int split(self, int start, int stop, int below) except -2
    cdef int flip(self, int index) except -1
    cdef int enter(self, int index) except -1
    cdef int leave(self, int index) except -1
    cdef int _use_view(self, int view) except -1
    cdef int _copy_minor(self, int side, int slot, Component* component) except -1
    cdef void truncate(self, size_t size) noexcept
    cdef int _split_small(self, int start, int stop, int below) except -2
    cdef int _gather(self, int start, int stop) except -1
    cdef void _recognise_cycles(self) noexcept
