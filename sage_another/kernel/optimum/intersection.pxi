"""
A maximum common independent set: a greedy start, then phases of disjoint augmenting paths.

A phase builds the exchange graph once, and searches it as in Cunningham's algorithm. The first
path is always valid. Later ones may be out of date, so each is tried on the two matroids, and is
dropped if it fails. For matchings none fails, and this is the algorithm of Hopcroft and Karp.
A phase takes time linear in the exchange graph besides those trials, and there are at most r.
"""

cimport cython
from libc.limits cimport INT_MAX
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE, Graph, Link
from sage_another.kernel.model.side_pair cimport SidePair
from sage_another.kernel.model.side cimport read_ints

cdef enum:
    SPENT = -2  # in place of a distance: the node has been used in this phase, or leads nowhere


cdef struct Span:
    int start
    int stop


@cython.final
cdef class Augmenter:
    """Works on the whole ground set, so the node of an element is its own number."""

    cdef SidePair pair
    cdef Graph graph
    cdef vector[int] everything, sources, distance
    cdef vector[char] is_sink
    # The arcs out of a node lie side by side, for the cache's sake. Useless ones are dropped.
    cdef vector[Link] inward
    cdef vector[Span] spans  # by node
    cdef vector[int] heads
    cdef vector[int] path, choices
    cdef vector[int] pending  # an element, and the auxiliary nodes through which its arcs lead
    cdef vector[size_t] choices_start  # for each element of the path
    cdef vector[int] opened_at  # by auxiliary node: ``augmentations`` at its last visit
    cdef int augmentations
    cdef bint has_grown  # in this phase

    def __init__(self, SidePair pair not None):
        self.pair = pair
        self.graph = pair.graph
        read_ints(range(pair.is_member.size()), self.everything)

    def maximize(self, order):
        """Move the empty pair to a solution, trying elements in ``order`` first."""
        cdef int element
        cdef vector[int] elements
        read_ints(order, elements)
        for element in elements:
            self.pair.poll(1)
            self.pair.try_add(element)
        while self.find_distances():
            self.opened_at.assign(self.distance.size(), NONE)
            self.has_grown = False
            for element in self.sources:
                if self.pair.first.is_free(element):
                    self.augment_from(element)
            if not self.has_grown:
                self.pair.fail("an augmenting path has vanished")

    def cover(self):
        """Return a set that proves the current solution maximum, or ``None`` if it is not."""
        cdef int element
        if self.find_distances():
            return None
        return {element for element in self.everything if self.distance[element] == NONE}

    cdef bint find_distances(self) except -1:
        """Find the distances from the sources, and return whether a sink has one."""
        cdef vector[int] queue
        cdef size_t index = 0
        cdef int node
        cdef bint found = False
        self.graph.reset(self.everything.data(), self.everything.size(), self.pair.is_member.data())
        self.pair.first.describe(self.graph)
        self.sources = self.graph.free_rows
        self.graph.free_rows.clear()
        self.inward.swap(self.graph.links)
        self.graph.links.clear()
        if self.sources.empty():
            self.distance.assign(self.graph.size, NONE)
            return False
        self.pair.second.describe(self.graph)
        self.is_sink.assign(self.graph.size, False)
        for node in self.graph.free_rows:
            self.is_sink[node] = True
        self.graph.free_rows.clear()
        self.sort_arcs()
        self.graph.links.clear()
        self.pair.poll(self.graph.size + self.heads.size())
        self.distance.assign(self.graph.first_arc.size(), NONE)
        queue = self.sources
        for node in queue:
            self.distance[node] = 0
        while index < queue.size():
            found |= self.is_sink[queue[index]]
            self.reach_from(queue[index], queue)
            index += 1
        return found

    cdef int sort_arcs(self) except -1:
        cdef Link link
        cdef size_t node, count = self.inward.size() + self.graph.links.size()
        cdef int start = 0, degree
        if count >= <size_t>INT_MAX:
            raise MemoryError("the exchange graph has too many arcs")
        self.heads.resize(count)
        self.spans.assign(self.graph.first_arc.size(), Span(0, 0))
        for link in self.inward:
            self.spans[link.inner].stop += 1
        for link in self.graph.links:
            self.spans[link.outer].stop += 1
        for node in range(self.spans.size()):
            degree = self.spans[node].stop
            self.spans[node] = Span(start, start)
            start += degree
        for link in self.inward:
            self.heads[self.spans[link.inner].stop] = link.outer
            self.spans[link.inner].stop += 1
        for link in self.graph.links:
            self.heads[self.spans[link.outer].stop] = link.inner
            self.spans[link.outer].stop += 1
        return 0

    cdef int reach_from(self, int tail, vector[int]& queue) except -1:
        """Keep only the arcs that raise the distance."""
        cdef int arc, head, stop, distance = self.distance[tail] + 1
        cdef Span* span
        self.pending.assign(1, tail)
        while not self.pending.empty():
            span = &self.spans[self.pending.back()]
            self.pending.pop_back()
            stop, span.stop = span.stop, span.start
            for arc in range(span.start, stop):
                head = self.heads[arc]
                if self.distance[head] == NONE:
                    self.distance[head] = distance
                    if head < self.graph.size:
                        queue.push_back(head)
                    else:
                        self.pending.push_back(head)
                if self.distance[head] == distance:
                    self.heads[span.stop] = head
                    span.stop += 1
        return 0

    cdef int augment_from(self, int source) except -1:
        """Search depth first, along arcs that raise the distance, for one path to a sink."""
        cdef int element
        self.path.clear()
        self.choices_start.clear()
        self.choices.assign(1, source)
        while not self.choices.empty():
            while not self.path.empty() and self.choices_start.back() == self.choices.size():
                self.path.pop_back()
                self.choices_start.pop_back()
            element = self.choices.back()
            self.choices.pop_back()
            if self.distance[element] == SPENT:  # it was a choice twice
                continue
            self.distance[element] = SPENT
            self.path.push_back(element)
            self.choices_start.push_back(self.choices.size())
            self.pair.poll(1)
            if not self.is_sink[element]:
                self.push_choices(element)
            elif self.pair.second.is_free(element):
                self.has_grown |= self.pair.try_flip(self.path.data(), self.path.size())
                self.augmentations += 1
                break
        return 0

    cdef int push_choices(self, int tail) except -1:
        cdef int arc, head, stop, node
        cdef Span* span
        self.pending.assign(1, tail)
        while not self.pending.empty():
            node = self.pending.back()
            self.pending.pop_back()
            span = &self.spans[node]
            stop, span.stop = span.stop, span.start
            for arc in range(span.start, stop):
                head = self.heads[arc]
                if self.distance[head] == SPENT:
                    continue
                self.heads[span.stop] = head
                span.stop += 1
                if head < self.graph.size:
                    self.choices.push_back(head)
                elif self.opened_at[head] != self.augmentations:
                    self.opened_at[head] = self.augmentations
                    self.pending.push_back(head)
            if span.stop == span.start:
                self.distance[node] = SPENT
        sort(self.choices.begin() + self.choices_start.back(), self.choices.end())
        return 0
