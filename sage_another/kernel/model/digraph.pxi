"""Strong components and shortest cycles."""

cimport cython
from libc.limits cimport INT_MAX
from libcpp.algorithm cimport sort

from sage_another.kernel.model.circuit_graph cimport NONE, Arc


@cython.final
cdef class Search:
    def __init__(self, Graph graph not None):
        self.graph = graph

    cdef int find_components(self) except -1:
        """
        Name each node's component by one node of it, or NONE if it lies on no cycle (Tarjan).

        Until the next search, ``_open[sorted_from:]`` holds the components in topological order.
        """
        cdef int nodes = self.graph.first_arc.size(), root, node, index
        cdef const Arc* arcs = self.graph.arcs.data()
        cdef const int* first_arc = self.graph.first_arc.data()
        cdef Visit visit
        self.component.assign(nodes, NONE)
        self._parent.assign(nodes, NONE)
        self._low.assign(nodes, NONE)
        self._open.resize(nodes)
        self._path.resize(nodes)
        cdef int* low = self._low.data()
        cdef int opened = 0, depth = 0
        for root in range(self.graph.size):
            if low[root] != NONE:
                continue
            visit = Visit(root, first_arc[root], 0)
            low[root], self._open[0], opened = 0, root, 1
            while True:
                if visit.arc != NONE:
                    node, visit.arc = arcs[visit.arc].head, arcs[visit.arc].next
                    if low[node] == NONE:
                        self._path[depth] = visit
                        depth += 1
                        visit = Visit(node, first_arc[node], opened)
                        low[node], self._open[opened] = opened, node
                        opened += 1
                        continue
                else:
                    node = visit.node
                    if low[node] == visit.index:
                        for index in range(opened - 1, visit.index - 1, -1):
                            low[self._open[index]] = INT_MAX
                            if opened - visit.index > 1:
                                self.component[self._open[index]] = node
                            nodes -= 1
                            self._open[nodes] = self._open[index]
                        opened = visit.index
                    if depth == 0:
                        break
                    depth -= 1
                    visit = self._path[depth]
                low[visit.node] = min(low[visit.node], low[node])
        self.sorted_from = nodes
        return 0

    cdef int append_cycle(self, int start, vector[int]& cycle) except -1:
        """
        Append the elements of a shortest cycle through the node ``start``, beginning with it.

        Such a cycle has no shortcut, so its exchange is a solution. Call this at most once for
        each component that :meth:`find_components` named.
        """
        cdef int node
        self._layer.assign(1, start)
        while self._parent[start] == NONE:
            self._next_layer.clear()
            for node in self._layer:
                if self._expand(node, start):
                    break
            self._layer.swap(self._next_layer)
            sort(self._layer.begin(), self._layer.end())
        node = start
        while True:
            cycle.push_back(self.graph.elements[node])
            node = self._parent[node]
            if node == start:
                return 0

    cdef int _expand(self, int tail, int start) except -1:
        """Reach the successors of ``tail`` through any hubs. Return whether ``start`` is one."""
        cdef int arc, head, hubs = 1
        self._open[0] = tail
        while hubs:
            hubs -= 1
            arc = self.graph.first_arc[self._open[hubs]]
            while arc != NONE:
                head, arc = self.graph.arcs[arc].head, self.graph.arcs[arc].next
                if self._parent[head] != NONE or self.component[head] != self.component[start]:
                    continue
                self._parent[head] = tail
                if head == start:
                    return True
                if head < self.graph.size:
                    self._next_layer.push_back(head)
                else:
                    self._open[hubs] = head
                    hubs += 1
        return False
