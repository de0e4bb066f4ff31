"""Count solutions: multiply over strong components, and add over the two fates of an element."""

from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport NONE
from sage_another.kernel.components cimport ComponentStack


cdef struct Frame:
    int part
    bint flipped
    size_t stack_size


def count(ComponentStack components not None):
    """Return the number of solutions, and leave the position where it was."""
    cdef vector[Frame] frames
    cdef Frame frame
    cdef list outer = []  # for each frame: the product so far, and the count before the flip
    cdef int part = components.split(0, components.order.size(), NONE)
    cdef object product = 1
    while True:
        if part != NONE and components.stack[part].is_cycle:
            product *= 2
            part = components.stack[part].below
            continue
        if part != NONE:
            frame = Frame(part, False, components.stack.size())
        elif frames.empty():
            return product
        else:
            frame = frames.back()
            frames.pop_back()
            components.truncate(frame.stack_size)
            components.flip(frame.part)
            if frame.flipped:
                product = (outer.pop() + product) * outer.pop()
                part = components.stack[frame.part].below
                continue
            frame.flipped = True
        frames.push_back(frame)
        outer.append(product)
        product = 1
        part = components.split(components.stack[frame.part].start + 1, components.stack[frame.part].stop, NONE)
