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
    int part  # whose cycle is flipped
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

    cdef tuple labels
    cdef set shown
    cdef vector[char] is_shown
    cdef vector[int] touched  # since the last output
    cdef bint is_plain

    def __init__(self, ComponentStack components not None, labels, support):
        cdef int element
        self.labels = tuple(labels)
        self.is_plain = is_plain(self.labels, 4)
        self.is_shown = components.position.is_member
        self.shown = set()
        for element in range(len(labels)) if support is None else support:
            if self.is_shown[element]:
                self.shown.add(self.labels[element])

    cdef frozenset take(self, const char* is_member):
        cdef int element
        for element in self.touched:
            if self.is_shown[element] != is_member[element]:
                self.is_shown[element] = is_member[element]
                if is_member[element]:
                    self.shown.add(self.labels[element])
                else:
                    self.shown.discard(self.labels[element])
        self.touched.clear()
        cdef frozenset solution = PyFrozenSet_New(self.shown)
        if self.is_plain:  # in a long list, the garbage collector would take most of the time
            PyObject_GC_UnTrack(<void*>solution)
        return solution


@cython.final
cdef class Listing:
    """Makes 2L - 1 another-solution calls for L solutions. After an exception it is spent."""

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
        return self.output.take(self.components.position.is_member.data())

    cdef bint advance(self) except -1:
        cdef Frame frame
        cdef int part
        if self.calls == 0:
            self.calls = 1
            part = self.components.split(0, self.components.order.size(), NONE)
        elif self.frames.empty():
            return False
        else:
            part = self.after_fixing(self.frames.back().part)
        while part == NONE:
            if self.frames.empty():
                return False
            frame = self.frames.back()
            self.frames.pop_back()
            self.components.truncate(frame.stack_size)
            self.flip(frame.part)
            part = self.after_fixing(frame.part)
        self.frames.push_back(Frame(part, self.components.stack.size()))
        self.flip(part)
        return True

    cdef int after_fixing(self, int index) except -2:
        """Fix the first element of a part, and return the next part to branch on, or NONE."""
        cdef Component part = self.components.stack[index]
        self.calls += 1
        if part.is_cycle:
            return part.below
        return self.components.split(part.start + 1, part.stop, part.below)

    cdef int flip(self, int index) except -1:
        cdef Component part = self.components.stack[index]
        cdef size_t offset
        for offset in range(part.cycle, part.cycle + part.cycle_length):
            self.output.touched.push_back(self.components.cycles[offset])
        return self.components.flip(index)
