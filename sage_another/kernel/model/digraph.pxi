"""The strong components of an exchange graph, and a shortest cycle in each, in linear time."""

cimport cython
from libcpp.algorithm cimport sort

from sage_another.kernel.model.circuit_graph cimport NONE, Arc

cdef extern from "strong_components.h" namespace "model":
    cdef cppclass LinkedArcs[T]:
        const int* first_arc
        const T* arcs

    int strong_components(LinkedArcs[Arc]&, int, int, int*, int*, int*, Visit*)


@cython.final
cdef class ComponentSearch:
    def __init__(self, Graph graph not None):
        self.graph = graph

    cdef int find_components(self) except -1:
        """
        Name each node's component by one node of it, or NONE if it lies on no cycle.

        Until the next search, ``_open[sorted_from:]`` holds the components in topological order.
        """
        cdef int nodes = self.graph.first_arc.size()
        cdef LinkedArcs[Arc] digraph
        digraph.first_arc, digraph.arcs = self.graph.first_arc.data(), self.graph.arcs.data()
        self._parent.assign(nodes, NONE)
        self.component.resize(nodes)
        self._low.resize(nodes)
        self._open.resize(nodes)
        self._path.resize(nodes)
        self.sorted_from = strong_components(
            digraph, self.graph.size, nodes,
            self.component.data(), self._low.data(), self._open.data(), self._path.data(),
        )
        return 0

    cdef int skip_components(self) except -1:
        """Treat all nodes as one component, since one search for a cycle may visit few of them."""
        self.component.assign(self.graph.first_arc.size(), 0)
        self._parent.assign(self.component.size(), NONE)
        self._open.resize(self.component.size())
        return 0

    cdef int append_cycle(self, int start, vector[int]& cycle) except -1:
        """
        Append the elements of a shortest cycle through the node ``start``, beginning with it.

        Such a cycle has no shortcut, so its exchange is a solution. If there is none, nothing is
        appended. Call this at most once for each component.
        """
        cdef int node
        self._layer.assign(1, start)
        while self._parent[start] == NONE:
            if self._layer.empty():
                return 0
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
        """Reach the elements that follow ``tail``. Return whether ``start`` is one of them."""
        cdef int arc, head, waiting = 1  # ``tail``, and then auxiliary nodes
        self._open[0] = tail
        while waiting:
            waiting -= 1
            arc = self.graph.first_arc[self._open[waiting]]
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
                    self._open[waiting] = head
                    waiting += 1
        return False
