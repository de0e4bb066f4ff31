"""Count solutions: multiply over strong components, and add over the two fates of an element."""

from libcpp.vector cimport vector

from sage_another.kernel.graph cimport NONE
from sage_another.kernel.parts cimport Parts


cdef struct Frame:
    int part
    bint flipped
    size_t stack_size


def count(Parts parts not None):
    """Return the number of solutions, and leave the pair where it was."""
    cdef vector[Frame] frames
    cdef Frame frame
    cdef list outer = []  # for each frame: the product so far, and the count before the flip
    cdef int part = parts.split(0, parts.order.size(), NONE)
    cdef object product = 1
    while True:
        if part != NONE and parts.stack[part].is_cycle:
            product *= 2
            part = parts.stack[part].below
            continue
        if part != NONE:
            frame = Frame(part, False, parts.stack.size())
        elif frames.empty():
            return product
        else:
            frame = frames.back()
            frames.pop_back()
            parts.truncate(frame.stack_size)
            parts.flip(frame.part)
            if frame.flipped:
                product = (outer.pop() + product) * outer.pop()
                part = parts.stack[frame.part].below
                continue
            frame.flipped = True
        frames.push_back(frame)
        outer.append(product)
        product = 1
        part = parts.split(parts.stack[frame.part].start + 1, parts.stack[frame.part].stop, NONE)
