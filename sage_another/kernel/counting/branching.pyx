"""Count solutions: multiply over strong components, and add the solutions with and without an element."""

cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE
from sage_another.kernel.model.components cimport ComponentStack


cdef struct Frame:
    int component
    bint flipped
    size_t stack_size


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
    cdef int _component
    cdef object _product

    def __init__(self, cursor, live):
        self._begin(ComponentStack(cursor.pair, live))

    cdef int _begin(self, ComponentStack components) except -1:
        self._components, self._outer, self._product = components, [], 1
        self._component = components.split(0, components.order.size(), NONE)
        return 0

    def run(self, long long branchings):
        cdef ComponentStack components = self._components
        cdef list outer = self._outer
        cdef int component = self._component
        cdef object product = self._product
        cdef Frame frame
        branchings += self.branchings
        while True:
            if component != NONE and components.stack[component].is_cycle:
                product *= 2
                component = components.stack[component].below
                continue
            if component != NONE:
                if self.branchings == branchings:
                    self._component, self._product = component, product
                    return
                self.branchings += 1
                self.work += components.stack[component].stop - components.stack[component].start
                frame = Frame(component, False, components.stack.size())
            elif self._frames.empty():
                self.total = product
                return
            else:
                frame = self._frames.back()
                self._frames.pop_back()
                components.truncate(frame.stack_size)
                if frame.flipped:
                    components.leave(frame.component)
                    product = (outer.pop() + product) * outer.pop()
                    component = components.stack[frame.component].below
                    continue
                components.enter(frame.component)
                frame.flipped = True
            self._frames.push_back(frame)
            outer.append(product)
            product = 1
            component = components.split(components.stack[frame.component].start + 1, components.stack[frame.component].stop, NONE)

    def fraction(self):
        cdef double done = 0, width = 1
        cdef size_t depth
        for depth in range(min(self._frames.size(), <size_t>60)):
            width /= 2
            done += width * self._frames[depth].flipped
        return done

    def rewind(self):
        while not self._frames.empty():
            if self._frames.back().flipped:
                self._components.leave(self._frames.back().component)
            self._frames.pop_back()
