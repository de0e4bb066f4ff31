"""
List the solutions by binary partition, as in section 6 of the paper.

Each step exchanges along one cycle, fixes an element of it, and undoes the exchange later. On
average a solution takes at most two searches, each linear in the exchange graph of one component.

A *star* is a component in which one element, its *centre*, is the only member or the only
non-member. Its other solutions are the exchanges of the centre with each *leaf*, so it takes no
search. Most assignments of a wide matrix come from stars.
"""

cimport cython
from cpython.set cimport PyFrozenSet_New
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE
from sage_another.kernel.model.components cimport Component, ComponentStack

cdef extern from "Python.h":
    bint PyObject_IS_GC(object)
    void PyObject_GC_UnTrack(void*)

cdef enum:
    PLAIN_DEPTH = 3  # tuples nested so deep are inspected, which covers the edges of a grid


cdef struct Frame:
    int component  # whose cycle is flipped
    int leaf  # in a star: the place in ``order`` of the leaf in that cycle; otherwise NONE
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
    """
    The last solution as a set of labels.

    It is updated and copied for each output, which is cheaper than hashing all its labels anew.
    """

    cdef object labels  # perhaps a long and lazy sequence
    cdef list singletons  # by element; they keep the hash of its label
    cdef set shown
    cdef vector[char] is_member, is_shown
    cdef vector[int] touched  # since the last output
    cdef bint is_plain  # whether all labels so far are

    def __init__(self, SidePair pair not None, labels, support):
        cdef int element
        self.labels = labels
        self.singletons = [None] * len(labels)
        self.is_plain = True
        self.is_member = self.is_shown = pair.is_member
        self.shown = set()
        for element in range(len(labels)) if support is None else support:
            if self.is_shown[element]:
                self.shown.add(self.fetch(element))

    cdef object fetch(self, int element):
        label = self.labels[element]
        self.is_plain = self.is_plain and is_plain(label, PLAIN_DEPTH)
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

    It takes over the pair, which serves nothing else until the listing has ended.
    """

    cdef ComponentStack components
    cdef Output output
    cdef vector[Frame] frames
    cdef bint started
    cdef readonly long long calls

    def __init__(self, ComponentStack components not None, labels, support):
        self.components = components
        self.output = Output(components.pair, labels, support)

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
        self.components.pair.poll(1)
        if self.calls == 0:
            self.calls = 1
            index = self.components.split(0, self.components.order.size(), NONE)
        elif self.frames.empty():
            return False
        else:
            index = self.after_fixing(self.frames.back())
        while index == NONE:
            if self.frames.empty():
                return False
            frame = self.frames.back()
            self.frames.pop_back()
            self.components.truncate(frame.stack_size)
            if self.flip(frame):
                self.components.leave(frame.component)
            if frame.leaf != NONE and frame.leaf + 2 < self.components.stack[frame.component].stop:
                self.calls += 1
                return self.branch(frame.component, frame.leaf + 1)
            index = self.after_fixing(frame)
        return self.branch(index, self.first_leaf(index))

    cdef int first_leaf(self, int index) except -2:
        """If a component is a star, put its centre last and return its start. Otherwise NONE."""
        cdef Component component = self.components.stack[index]
        cdef int* order = self.components.order.data()
        cdef int place, centre, members = 0
        if component.is_cycle or component.cycle_length > 2:
            return NONE
        for place in range(component.start, component.stop):
            members += self.output.is_member[order[place]]
        if 1 < members < component.stop - component.start - 1:
            return NONE
        centre = component.stop - 1
        while self.output.is_member[order[centre]] != (members == 1):
            centre -= 1
        order[centre], order[component.stop - 1] = order[component.stop - 1], order[centre]
        return component.start

    cdef bint branch(self, int index, int leaf) except -1:
        cdef Component component = self.components.stack[index]
        if leaf != NONE:
            self.components.cycles[component.cycle] = self.components.order[leaf]
            self.components.cycles[component.cycle + 1] = self.components.order[component.stop - 1]
        self.frames.push_back(Frame(index, leaf, self.components.stack.size()))
        if self.flip(self.frames.back()):
            self.components.enter(index)
        return True

    cdef int after_fixing(self, Frame frame) except -2:
        """Fix the first element of a cycle, and return the next component to branch on, or NONE."""
        cdef Component component = self.components.stack[frame.component]
        self.calls += 1
        if component.is_cycle or frame.leaf != NONE:
            return component.below
        return self.components.split(component.start + 1, component.stop, component.below)

    cdef bint flip(self, Frame frame) except -1:
        """
        Exchange in the output, and return whether the two matroids must make the exchange too.

        They must if a search follows, or if they may be no matroids and have to be checked.
        """
        cdef Component* component = &self.components.stack[frame.component]
        self.output.flip(&self.components.cycles[component.cycle], component.cycle_length)
        if component.is_cycle or frame.leaf != NONE:
            return self.components.pair.fault is not None
        return True
