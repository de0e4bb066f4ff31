"""
Count by branching, as ``algorithms/counting/by_components.py`` does, and find the marginals too.

The solutions that hold an element are those that would if nothing were ever exchanged, plus those
behind each exchange that brings it in, less those behind each that takes it out. These *changes*
are collected on a stack, and multiplied by the counts of the other components as they come in.
"""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE
from sage_another.kernel.model.components cimport Component, ComponentStack

#: A larger count gets no marginals here: the changes are machine words, and can reach the count.
cdef object LARGEST_WITH_MARGINALS = 2**60


cdef struct Frame:
    int component
    bint flipped
    size_t stack_size
    # Where the changes begin: of the product that the component belongs to, and of the component.
    size_t outer_changes, own_changes


cdef struct Change:
    int element
    int64_t amount


def count(ComponentStack components not None):
    """Return the number of solutions, and leave the pair where it was."""
    cdef Branching counter = Branching.__new__(Branching)
    counter._begin(components)
    while counter.total is None:
        counter.run(1 << 30)
    return counter.total


@cython.final
cdef class Branching:
    """A count that can pause. It has the cursor to itself until it ends or is rewound."""

    cdef readonly object total
    cdef readonly long long branchings, work
    cdef ComponentStack _components
    cdef vector[Frame] _frames
    cdef list _outer  # for each frame: the product so far, and the count before the flip
    cdef int _next  # the next component of the current product
    cdef object _product
    cdef bint _has_marginals
    cdef vector[Change] _changes
    cdef size_t _product_changes  # where those of the current product begin
    cdef vector[int64_t] _sums  # by element; all zero between uses

    def __init__(self, cursor, live, bint with_marginals=False):
        self._begin(ComponentStack(cursor.pair, live))
        self._has_marginals = with_marginals
        self._sums.resize(with_marginals * self._components.pair.is_member.size())

    cdef int _begin(self, ComponentStack components) except -1:
        self._components, self._outer, self._product = components, [], 1
        self._next = components.split(0, components.order.size(), NONE)
        return 0

    def run(self, long long branchings):
        cdef ComponentStack components = self._components
        cdef Component component
        cdef Frame frame
        cdef size_t first_change
        branchings += self.branchings
        while True:
            if self._next != NONE:
                component, first_change = components.stack[self._next], self._changes.size()
                if component.is_cycle:
                    self._note_cycle(component, 1)
                    self._multiply(2, first_change)
                    self._next = component.below
                    continue
                if self._note_if_star(component):
                    self._multiply(component.stop - component.start, first_change)
                    self._next = component.below
                    continue
                if self.branchings == branchings:
                    return
                self.branchings += 1
                self.work += component.stop - component.start
                frame = Frame(self._next, False, components.stack.size(), self._product_changes, first_change)
            elif self._frames.empty():
                self.total = self._product
                return
            else:
                frame = self._frames.back()
                self._frames.pop_back()
                components.truncate(frame.stack_size)
                component = components.stack[frame.component]
                if frame.flipped:
                    components.leave(frame.component)
                    self._close(frame, component)
                    continue
                components.enter(frame.component)
                frame.flipped = True
            self._frames.push_back(frame)
            self._outer.append(self._product)
            self._product, self._product_changes = 1, self._changes.size()
            self._next = components.split(component.start + 1, component.stop, NONE)

    cdef int _close(self, Frame frame, Component component) except -1:
        """Both branches of a component are counted. Go on with the product that it belongs to."""
        both = self._outer.pop() + self._product
        if self._has_marginals:
            self._note_cycle(component, self._product)
            self._gather(frame.own_changes, component)
        self._product, self._product_changes = self._outer.pop(), frame.outer_changes
        self._next = component.below
        return self._multiply(both, frame.own_changes)

    cdef int _multiply(self, factor, size_t first_change) except -1:
        """Bring in the count of a component, whose changes begin at ``first_change``."""
        cdef int64_t ours, theirs
        cdef size_t index
        before, self._product = self._product, self._product * factor
        if self._has_marginals and self._product > LARGEST_WITH_MARGINALS:
            self._has_marginals = False
        if self._has_marginals and before != 1:
            ours, theirs = factor, before
            for index in range(self._product_changes, self._changes.size()):
                self._changes[index].amount *= ours if index < first_change else theirs
        return 0

    cdef int _note(self, int element, int64_t solutions) except -1:
        self._changes.push_back(Change(element, -solutions if self._components.pair.is_member[element] else solutions))
        return 0

    cdef int _note_cycle(self, Component component, int64_t solutions) except -1:
        cdef int index
        for index in range(component.cycle_length if self._has_marginals else 0):
            self._note(self._components.cycles[component.cycle + index], solutions)
        return 0

    cdef bint _note_if_star(self, Component component) except -1:
        """If a solution has just one element of it, or all but one, any element can be that one."""
        cdef const int* elements = &self._components.order[component.start]
        cdef const char* is_member = self._components.pair.is_member.data()
        cdef int index, size = component.stop - component.start, members = 0
        if component.cycle_length > 2:
            return False
        for index in range(size):
            members += is_member[elements[index]]
        if 1 < members < size - 1:
            return False
        for index in range(size if self._has_marginals else 0):
            self._note(elements[index], size - 1 if is_member[elements[index]] == (members == 1) else 1)
        return True

    cdef int _gather(self, size_t first_change, Component component) except -1:
        """Leave one change for each element, so that the stack stays short."""
        cdef size_t index
        cdef int place, element
        for index in range(first_change, self._changes.size()):
            self._sums[self._changes[index].element] += self._changes[index].amount
        self._changes.resize(first_change)
        for place in range(component.start, component.stop):
            element = self._components.order[place]
            self._changes.push_back(Change(element, self._sums[element]))
            self._sums[element] = 0
        return 0

    def marginals(self):
        """Once ``total`` is known: the solutions that hold each live element, or ``None`` if too many."""
        cdef Change change
        cdef int element
        if not self._has_marginals:
            return None
        holding = {}
        for element in self._components.order:
            holding[element] = self.total if self._components.pair.is_member[element] else 0
        for change in self._changes:
            holding[change.element] += change.amount
        return holding

    def fraction(self):
        cdef double done = 0, width = 1
        cdef Frame frame
        for frame in self._frames:
            width /= 2
            done += width * frame.flipped
        return done

    def rewind(self):
        while not self._frames.empty():
            if self._frames.back().flipped:
                self._components.leave(self._frames.back().component)
            self._frames.pop_back()
