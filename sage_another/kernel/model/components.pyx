"""
A stack of the strong components that a search has yet to branch on.

Each is a range of one permutation of the live elements. Splitting a range permutes it in
place and leaves the elements on no cycle at its end, where no later step looks at them.

The solutions are a product over the components, and the minor on one component does not depend on
the choice in another. So a matroid in which an exchange is expensive, such as a linear one, makes
a copy of that minor. The exchanges are made in the copy, which is dropped afterwards. A *view*
says which two sides, the originals or such copies, are in use.
"""

cimport cython
from libc.stdint cimport uint64_t

from sage_another.kernel.model.circuit_graph cimport NONE
from sage_another.kernel.model.side cimport read_ints
from sage_another.kernel.model.words cimport lowest_bit

include "digraph.pxi"

cdef enum:
    WORD_SIZE = 64  # the most elements of a ``WordGraph``


@cython.final
cdef class ComponentStack:
    def __init__(self, SidePair pair not None, live):
        self.pair = pair
        self.search = ComponentSearch(pair.graph)
        self.words = WordGraph()
        read_ints(live, self.order)
        self.sides = [pair.first, pair.second]
        self.views.push_back(View(0, 1, pair.is_member.size()))
        self._idle = Side()

    cdef int split(self, int start, int stop, int below) except -2:
        """
        Push the components of ``order[start:stop]``, and return the index of the last.

        Each names the one before it as ``below``, and the first names the argument ``below``.
        """
        cdef int index, first = self.stack.size()
        cdef Component* component
        if stop - start < 2:
            return below
        if stop - start <= WORD_SIZE:
            return self._split_small(start, stop, below)
        self.pair.build_graph(&self.order[start], stop - start)
        self.search.find_components()
        if not self._gather(start, stop):
            return below
        self._recognise_cycles()
        for index in range(first, <int>self.stack.size()):
            component = &self.stack[index]
            component.cycle = self.cycles.size()
            self.search.append_cycle(self._first_node[index - first], self.cycles)
            component.cycle_length = self.cycles.size() - component.cycle
            component.below, below = below, index
        return below

    cdef int _split_small(self, int start, int stop, int below) except -2:
        cdef uint64_t nodes, rest = ~<uint64_t>0 >> (WORD_SIZE - (stop - start))
        cdef Component component
        self.pair.build_words(&self.order[start], stop - start, self.words)
        cdef const int* elements = self.pair.graph.elements.data()
        while rest:
            nodes = self.words.component(lowest_bit(rest), rest)
            rest &= ~nodes
            if not nodes & (nodes - 1):
                stop -= 1
                self.order[stop] = elements[lowest_bit(nodes)]
                continue
            component = Component(start, 0, self.cycles.size(), 0, False, below, self.view)
            component.is_cycle = self.words.is_cycle(nodes)
            self.words.append_cycle(self.pair.graph, nodes, self.cycles)
            while nodes:
                self.order[start] = elements[lowest_bit(nodes)]
                nodes &= nodes - 1
                start += 1
            component.stop, component.cycle_length = start, self.cycles.size() - component.cycle
            below = self.stack.size()
            self.stack.push_back(component)
        return below

    cdef int _gather(self, int start, int stop) except -1:
        """Push each strong component, with its elements in their old order. Count them."""
        cdef const int* leader = self.search.component.data()
        cdef int node, index, size, first = self.stack.size()
        cdef Component* component
        self._first_node.clear()
        for node in range(stop - start):
            if leader[node] == NONE:
                continue
            if self._first_node.empty():
                self._index_of.assign(self.search.component.size(), NONE)
            if self._index_of[leader[node]] == NONE:
                self._index_of[leader[node]] = self.stack.size()
                self._first_node.push_back(node)
                self.stack.push_back(Component(0, 0, 0, 0, True, NONE, self.view))
            self.stack[self._index_of[leader[node]]].stop += 1
        if self._first_node.empty():
            return 0
        for index in range(first, <int>self.stack.size()):
            size = self.stack[index].stop
            self.stack[index].start = self.stack[index].stop = start
            start += size
        for node in range(self.pair.graph.size):
            if leader[node] == NONE:
                self.order[start] = self.pair.graph.elements[node]
                start += 1
            else:
                component = &self.stack[self._index_of[leader[node]]]
                self.order[component.stop] = self.pair.graph.elements[node]
                component.stop += 1
        return self._first_node.size()

    cdef void _recognise_cycles(self) noexcept:
        """A component is more than a cycle if one of its nodes has two arcs inside it."""
        cdef const int* leader = self.search.component.data()
        cdef int node, arc, inside
        cdef Component* component
        for node in range(<int>self.search.component.size()):
            if leader[node] == NONE:
                continue
            component = &self.stack[self._index_of[leader[node]]]
            arc, inside = self.pair.graph.first_arc[node], 0
            while component.is_cycle and arc != NONE:
                inside += leader[self.pair.graph.arcs[arc].head] == leader[node]
                component.is_cycle = inside < 2
                arc = self.pair.graph.arcs[arc].next

    cdef int flip(self, int index) except -1:
        """Exchange along the cycle of a component, or undo that."""
        cdef Component* component = &self.stack[index]
        return self.pair.flip(&self.cycles[component.cycle], component.cycle_length)

    cdef int enter(self, int index) except -1:
        """
        Exchange along the cycle of a component, in a copy of its minor where that is cheaper.

        Until :meth:`leave`, the pair serves only to split that component and to enter others.
        """
        cdef Component* component = &self.stack[index]
        cdef View view = self.views[component.view]
        cdef int size = component.stop - component.start, slot = 2 * self.views.size()
        # Each large copy is at most half of the last, so together they take little memory.
        if size <= WORD_SIZE or 2 * size <= view.size:
            view.first = self._copy_minor(view.first, slot, component)
            view.second = self._copy_minor(view.second, slot + 1, component)
            view.size = size
        self.views.push_back(view)
        self._use_view(self.views.size() - 1)
        return self.flip(index)

    cdef int leave(self, int index) except -1:
        """Undo the last :meth:`enter`. The pair can then split that component again."""
        cdef int slot = 2 * self.views.size() - 2
        self._use_view(self.views.size() - 1)
        if self.views.back().first == slot:
            self.pair.first = self._idle
        if self.views.back().second == slot + 1:
            self.pair.second = self._idle
        self.flip(index)
        self.views.pop_back()
        return self._use_view(self.stack[index].view)

    cdef int _use_view(self, int view) except -1:
        self.view = view
        self.pair.first = <Side>self.sides[self.views[view].first]
        self.pair.second = <Side>self.sides[self.views[view].second]
        return 0

    cdef int _copy_minor(self, int side, int slot, Component* component) except -1:
        cdef Side whole = <Side>self.sides[side]
        cdef int size = component.stop - component.start
        if not whole.has_minors:
            return side
        while len(self.sides) <= slot:
            self.sides.append(None)
        self.sides[slot] = whole.minor(&self.order[component.start], size, <Side>self.sides[slot])
        return slot

    cdef void truncate(self, size_t size) noexcept:
        if size < self.stack.size():
            self.cycles.erase(self.cycles.begin() + self.stack[size].cycle, self.cycles.end())
            self.stack.erase(self.stack.begin() + size, self.stack.end())
