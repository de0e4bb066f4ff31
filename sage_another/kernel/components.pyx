"""
A stack of the strong components that a search has yet to branch on.

Each is a range of one permutation of the live elements. Splitting a range permutes it in
place and leaves the elements on no cycle at its end, where no later step looks at them.
"""

cimport cython
from libc.stdint cimport uint64_t

from sage_another.kernel.circuit_graph cimport NONE
from sage_another.kernel.words cimport lowest_bit


@cython.final
cdef class ComponentStack:
    def __init__(self, Position position not None, live):
        self.position = position
        self.search = Search(position.graph)
        self.words = WordGraph()
        self.order = live

    cdef int split(self, int start, int stop, int below) except -2:
        """Push the components of ``order[start:stop]``, chained to ``below``. Return the top."""
        cdef int index, first = self.stack.size()
        cdef Component* part
        if stop - start < 2:
            return below
        if stop - start <= 64:
            return self._split_small(start, stop, below)
        self.position.build_graph(&self.order[start], stop - start)
        self.search.find_components()
        if not self._gather(start, stop):
            return below
        self._recognise_cycles()
        for index in range(first, <int>self.stack.size()):
            part = &self.stack[index]
            part.cycle = self.cycles.size()
            self.search.append_cycle(self._first_node[index - first], self.cycles)
            part.cycle_length = self.cycles.size() - part.cycle
            part.below, below = below, index
        return below

    cdef int _split_small(self, int start, int stop, int below) except -2:
        cdef uint64_t component, rest = ~<uint64_t>0 >> (64 - (stop - start))
        cdef Component part
        self.position.build_words(&self.order[start], stop - start, self.words)
        cdef const int* elements = self.position.graph.elements.data()
        while rest:
            component = self.words.component(lowest_bit(rest), rest)
            rest &= ~component
            if not component & (component - 1):
                stop -= 1
                self.order[stop] = elements[lowest_bit(component)]
                continue
            part = Component(start, 0, self.cycles.size(), 0, self.words.is_cycle(component), below)
            self.words.append_cycle(self.position.graph, component, self.cycles)
            while component:
                self.order[start] = elements[lowest_bit(component)]
                component &= component - 1
                start += 1
            part.stop, part.cycle_length = start, self.cycles.size() - part.cycle
            below = self.stack.size()
            self.stack.push_back(part)
        return below

    cdef int _gather(self, int start, int stop) except -1:
        """Push a part for each component, with its elements in their old order. Count them."""
        cdef const int* component = self.search.component.data()
        cdef int node, index, size, first = self.stack.size()
        cdef Component* part
        self._first_node.clear()
        for node in range(stop - start):
            if component[node] == NONE:
                continue
            if self._first_node.empty():
                self._part_of.assign(self.search.component.size(), NONE)
            if self._part_of[component[node]] == NONE:
                self._part_of[component[node]] = self.stack.size()
                self._first_node.push_back(node)
                self.stack.push_back(Component(0, 0, 0, 0, True, NONE))
            self.stack[self._part_of[component[node]]].stop += 1
        if self._first_node.empty():
            return 0
        for index in range(first, <int>self.stack.size()):
            size = self.stack[index].stop
            self.stack[index].start = self.stack[index].stop = start
            start += size
        for node in range(self.position.graph.size):
            if component[node] == NONE:
                self.order[start] = self.position.graph.elements[node]
                start += 1
            else:
                part = &self.stack[self._part_of[component[node]]]
                self.order[part.stop] = self.position.graph.elements[node]
                part.stop += 1
        return self._first_node.size()

    cdef void _recognise_cycles(self) noexcept:
        """A component is more than a cycle if one of its nodes has two arcs inside it."""
        cdef const int* component = self.search.component.data()
        cdef int node, arc, inside
        cdef Component* part
        for node in range(<int>self.search.component.size()):
            if component[node] == NONE:
                continue
            part = &self.stack[self._part_of[component[node]]]
            arc, inside = self.position.graph.first_arc[node], 0
            while part.is_cycle and arc != NONE:
                inside += component[self.position.graph.arcs[arc].head] == component[node]
                part.is_cycle = inside < 2
                arc = self.position.graph.arcs[arc].next

    cdef int flip(self, int part) except -1:
        """Exchange along the cycle of ``part``, or undo that."""
        return self.position.flip(&self.cycles[self.stack[part].cycle], self.stack[part].cycle_length)

    cdef void truncate(self, size_t size) noexcept:
        if size < self.stack.size():
            self.cycles.erase(self.cycles.begin() + self.stack[size].cycle, self.cycles.end())
            self.stack.erase(self.stack.begin() + size, self.stack.end())
