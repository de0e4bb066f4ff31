"""List solutions by binary partition, exchanging along one cycle for each and undoing it later."""

cimport cython
from cpython.set cimport PyFrozenSet_New
from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport NONE
from sage_another.kernel.components cimport Component, ComponentStack

cdef extern from "Python.h":
    bint PyObject_IS_GC(object)
    void PyObject_GC_UnTrack(void*)


cdef struct Frame:
    int component  # whose cycle is flipped
    size_t stack_size


cdef bint is_plain(value, int depth) except -1:
    """Whether ``value`` can never be part of a reference cycle."""
    if type(value) is not tuple or depth == 0:
        return not PyObject_IS_GC(value)
    for item in <tuple>value:
        if not is_plain(item, depth - 1):
            return False
    return True


@cython.final
cdef class Output:
    """The last solution as a set of labels. Copying a set is cheaper than hashing its members."""

    cdef object labels  # perhaps a long and lazy sequence
    cdef list singletons  # by element; they keep the hash of its label
    cdef set shown
    cdef vector[char] is_member, is_shown
    cdef vector[int] touched  # since the last output
    cdef bint is_plain  # all labels so far

    def __init__(self, ComponentStack components not None, labels, support):
        cdef int element
        self.labels = labels
        self.singletons = [None] * len(labels)
        self.is_plain = True
        self.is_member = self.is_shown = components.position.is_member
        self.shown = set()
        for element in range(len(labels)) if support is None else support:
            if self.is_shown[element]:
                self.shown.add(self.fetch(element))

    cdef object fetch(self, int element):
        label = self.labels[element]
        self.is_plain = self.is_plain and is_plain(label, 3)
        return label

    cdef int flip(self, const int* elements, int size) except -1:
        cdef int index
        for index in range(size):
            self.is_member[elements[index]] ^= 1
            self.touched.push_back(elements[index])
        return 0

    cdef frozenset take(self):
        cdef int element
        for element in self.touched:
            if self.is_shown[element] != self.is_member[element]:
                self.is_shown[element] = self.is_member[element]
                if self.singletons[element] is None:
                    self.singletons[element] = frozenset((self.fetch(element),))
                self.shown ^= self.singletons[element]
        self.touched.clear()
        cdef frozenset solution = PyFrozenSet_New(self.shown)
        if self.is_plain:  # in a long list, the garbage collector would take most of the time
            PyObject_GC_UnTrack(<void*>solution)
        return solution


@cython.final
cdef class Listing:
    """
    Makes 2L - 1 another-solution calls for L solutions. After an exception it is spent.

    It takes over the position, which serves nothing else until the listing has ended.
    """

    cdef ComponentStack components
    cdef Output output
    cdef vector[Frame] frames
    cdef bint started
    cdef readonly long long calls

    def __init__(self, ComponentStack components not None, labels, support):
        self.components = components
        self.output = Output(components, labels, support)

    def __iter__(self):
        return self

    def __next__(self):
        if self.started and not self.advance():
            raise StopIteration
        self.started = True
        return self.output.take()

    cdef bint advance(self) except -1:
        cdef Frame frame
        cdef int index
        self.components.position.poll(1)
        if self.calls == 0:
            self.calls = 1
            index = self.components.split(0, self.components.order.size(), NONE)
        elif self.frames.empty():
            return False
        else:
            index = self.after_fixing(self.frames.back().component)
        while index == NONE:
            if self.frames.empty():
                return False
            frame = self.frames.back()
            self.frames.pop_back()
            self.components.truncate(frame.stack_size)
            if self.flip(frame.component):
                self.components.leave(frame.component)
            index = self.after_fixing(frame.component)
        self.frames.push_back(Frame(index, self.components.stack.size()))
        if self.flip(index):
            self.components.enter(index)
        return True

    cdef int after_fixing(self, int index) except -2:
        """Fix the first element of a component, and return the next one to branch on, or NONE."""
        cdef Component component = self.components.stack[index]
        self.calls += 1
        if component.is_cycle:
            return component.below
        return self.components.split(component.start + 1, component.stop, component.below)

    cdef bint flip(self, int index) except -1:
        """Exchange in the output. Return whether the sides must follow, to search or to check."""
        cdef Component* component = &self.components.stack[index]
        self.output.flip(&self.components.cycles[component.cycle], component.cycle_length)
        return not component.is_cycle or self.components.position.fault is not None
