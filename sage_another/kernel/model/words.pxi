"""
An exchange graph on at most 64 nodes, with each set of nodes in one word.

Nearly all graphs of a listing are this small, since the search drops what it has fixed.
"""

from sage_another.kernel.model.circuit_graph cimport Link
from sage_another.kernel.model.words cimport bit, lowest_bit


cdef inline uint64_t neighbours(const uint64_t* adjacency, uint64_t nodes) noexcept:
    cdef uint64_t found = 0
    while nodes:
        found |= adjacency[lowest_bit(nodes)]
        nodes &= nodes - 1
    return found


cdef inline uint64_t reach(const uint64_t* adjacency, int start, uint64_t within) noexcept:
    cdef uint64_t reached = bit(start), waiting = reached, found
    while waiting:
        found = adjacency[lowest_bit(waiting)] & within & ~reached
        reached |= found
        waiting = waiting & (waiting - 1) | found
    return reached


@cython.final
cdef class WordGraph:
    cdef void clear(self, int size) noexcept:
        cdef int node
        for node in range(size):
            self.successors[node] = self.predecessors[node] = 0

    cdef int commit(self, Graph graph, bint into_rows) except -1:
        """Turn the links of one matroid into arcs. An auxiliary node is replaced by its columns."""
        cdef uint64_t* of_row = self.successors
        cdef uint64_t* of_column = self.predecessors
        cdef int size = graph.size
        cdef uint64_t columns
        cdef Link link
        if into_rows:
            of_row, of_column = of_column, of_row
        if graph.first_arc.size() > <size_t>size:
            self._columns_of.assign(graph.first_arc.size(), 0)
        for link in graph.links:
            columns = bit(link.inner) if link.inner < size else self._columns_of[link.inner]
            if link.outer >= size:
                self._columns_of[link.outer] |= columns
                continue
            of_row[link.outer] |= columns
            while columns:
                of_column[lowest_bit(columns)] |= bit(link.outer)
                columns &= columns - 1
        graph.links.clear()
        graph.free_rows.clear()
        return 0

    cdef uint64_t component(self, int node, uint64_t within) noexcept:
        if not self.predecessors[node] & within:
            return bit(node)
        return reach(self.predecessors, node, reach(self.successors, node, within))

    cdef bint is_cycle(self, uint64_t component) noexcept:
        cdef uint64_t rest = component, heads
        while rest:
            heads = self.successors[lowest_bit(rest)] & component
            if heads & (heads - 1):
                return False
            rest &= rest - 1
        return True

    cdef int append_cycle(self, Graph graph, uint64_t component, vector[int]& cycle) except -1:
        """Append the elements of a shortest cycle through the lowest node, beginning with it."""
        cdef uint64_t[64] layers  # by distance to that node
        cdef int node = lowest_bit(component), depth = 0
        layers[0] = bit(node)
        while not layers[depth] & self.successors[node]:
            component &= ~layers[depth]
            layers[depth + 1] = neighbours(self.predecessors, layers[depth]) & component
            depth += 1
        while depth >= 0:
            cycle.push_back(graph.elements[node])
            node = lowest_bit(layers[depth] & self.successors[node])
            depth -= 1
        return 0
