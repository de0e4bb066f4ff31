"""The cycle that loses least weight, by Dijkstra's algorithm on the slacks of a splitting."""

cimport cython
from libc.limits cimport LLONG_MAX
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport NONE, Graph
from sage_another.kernel.position cimport Position


cdef struct Label:
    long long slack
    int hops
    int parent  # the last element on the way; hubs do not count


ctypedef long long longlong
# Negated slack and hops, so that the top of the queue is the least; and the node.
ctypedef pair[pair[long long, int], int] Entry


cdef inline bint is_better(Label a, Label b) noexcept:
    """Fewer hops rule out a tight shortcut, and the parent makes the choice canonical."""
    if a.slack != b.slack:
        return a.slack < b.slack
    return a.hops < b.hops or (a.hops == b.hops and a.parent < b.parent)


@cython.final
cdef class CheapestCycles:
    cdef Position position
    cdef Graph graph
    cdef vector[Label] labels  # by node; that of the start is for the way back to it
    cdef vector[int] reached
    cdef vector[char] avoided
    cdef priority_queue[Entry] queue

    def __init__(self, Position position not None):
        self.position = position
        self.graph = position.graph

    def exchange(self, vector[int] live, list first_shares, list second_shares):
        """As ``cheapest_exchange`` in ``algorithms/optimum/splitting.py``, in machine words."""
        cdef long long loss = LLONG_MAX
        cdef int column, node, best = NONE
        self.position.shares[0], self.position.shares[1] = first_shares, second_shares
        self.position.build_graph(live.data(), live.size())
        self.position.shares[0].clear()
        self.position.shares[1].clear()
        self.labels.assign(self.graph.first_arc.size(), Label(LLONG_MAX, 0, NONE))
        self.avoided.assign(self.labels.size(), False)
        for column in self.graph.columns:
            node = self.graph.node_of[column]
            if self.search(node, loss):
                best, loss = node, self.labels[node].slack
            self.avoided[node] = True
        if best == NONE:
            return None
        self.avoided.assign(self.labels.size(), False)
        self.search(best, loss + 1)
        return (self.cycle(best), loss, *self.tightened(best, first_shares[:], second_shares[:]))

    cdef bint search(self, int start, long long bound) except -1:
        """Return whether a cycle through ``start`` has a slack below ``bound``."""
        cdef Entry entry
        cdef Label label
        cdef int node
        for node in self.reached:
            self.labels[node].slack = LLONG_MAX
        self.position.poll(1 + self.reached.size())
        self.reached.clear()
        self.relax(start, Label(0, 0, NONE), bound)
        while not self.queue.empty():
            entry = self.queue.top()
            self.queue.pop()
            label = self.labels[entry.second]
            if entry.second == start:
                bound = label.slack + 1  # go on among the ties, which may offer a lower parent
            elif label.slack == -entry.first.first < bound and label.hops == -entry.first.second:
                self.relax(entry.second, label, bound)
        return self.labels[start].slack < bound

    cdef int relax(self, int tail, Label label, long long bound) except -1:
        cdef int head, arc = self.graph.first_arc[tail]
        cdef Label offer = label
        if tail < self.graph.size:
            offer.hops, offer.parent = label.hops + 1, tail
        while arc != NONE:
            head, offer.slack = self.graph.arcs[arc].head, label.slack + self.graph.slacks[arc]
            arc = self.graph.arcs[arc].next
            if offer.slack >= bound or self.avoided[head] or not is_better(offer, self.labels[head]):
                continue
            if self.labels[head].slack == LLONG_MAX:
                self.reached.push_back(head)
            self.labels[head] = offer
            self.queue.push(Entry(pair[longlong, int](-offer.slack, -offer.hops), head))
        return 0

    cdef list cycle(self, int start):
        cdef list backwards = []
        cdef int node = self.labels[start].parent
        while node != start:
            backwards.append(self.graph.elements[node])
            node = self.labels[node].parent
        return [self.graph.elements[start], *reversed(backwards)]

    cdef tuple tightened(self, int start, list first, list second):
        """The shares of ``start`` are left as they are, since it is about to be fixed."""
        cdef long long shift
        cdef int node
        for node in self.reached:
            shift = self.labels[start].slack - self.labels[node].slack
            if node < self.graph.size and shift > 0:
                first[self.graph.elements[node]] -= shift
                second[self.graph.elements[node]] += shift
        return first, second
