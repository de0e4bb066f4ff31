"""
The exchange graph on the live elements, as adjacency lists.

As in the paper, a *column* is a member of the current independent set, and a *row* is any other
element. A matroid describes its fundamental circuits by *links*. A link leads from a column to a
row whose circuit holds it, perhaps through *auxiliary nodes*, each of which stands for a set of
columns. These keep the graph near-linear in size where circuits are large. All links into an
auxiliary node must come before the links out of it.

With weights, each element has a *level* in each matroid, which is the rank of its share in a
weight splitting. An exchange keeps the weight exactly if all its links stay on one level.
"""

cimport cython
from libc.limits cimport INT_MAX, LLONG_MAX


@cython.final
cdef class Graph:
    def __init__(self, int ground_size):
        self.node_of.assign(ground_size, NONE)

    cdef int reset(self, const int* live, int size, const char* is_member) except -1:
        cdef int node, element
        for element in self.elements:
            self.node_of[element] = NONE
        self.size = size
        self.elements.resize(size)
        self.first_arc.assign(size, NONE)
        self.columns.clear()
        self.rows.clear()
        self.arcs.clear()
        for node in range(size):
            element = live[node]
            self.elements[node] = element
            self.node_of[element] = node
            if is_member[element]:
                self.columns.push_back(element)
            else:
                self.rows.push_back(element)
        return 0

    cdef int join_free_rows(self) except -1:
        """Let the free rows replace every column."""
        cdef int column, node, auxiliary = self.new_auxiliary()
        for column in self.columns:
            self.join(self.node_of[column], auxiliary)
        for node in self.free_rows:
            self.join(auxiliary, node)
        return 0

    cdef int keep_tight(self, const vector[long long]& levels) except -1:
        """Drop the links whose ends differ in level."""
        cdef Link link
        cdef size_t kept = 0
        self._set_levels(levels)
        for link in self.links:
            if self._level[link.inner] == self._level[link.outer]:
                self.links[kept] = link
                kept += 1
        self.links.resize(kept)
        return 0

    cdef int _set_levels(self, const vector[long long]& levels) except -1:
        """
        Give an auxiliary node the least level of its columns.

        No row is above a column of its circuit, so only those columns can be level with a row.
        """
        cdef Link link
        cdef int node
        self._level.assign(self.first_arc.size(), LLONG_MAX)
        for node in range(self.size):
            self._level[node] = levels[self.elements[node]]
        for link in self.links:
            if link.outer >= self.size:
                self._level[link.outer] = min(self._level[link.outer], self._level[link.inner])
        return 0

    cdef int commit(self, bint into_rows) except -1:
        """Turn the links of one matroid into arcs."""
        cdef Link link
        cdef int tail
        if self.arcs.size() + self.links.size() >= <size_t>INT_MAX:
            raise MemoryError("the exchange graph has too many arcs")
        for link in self.links:
            tail = link.inner if into_rows else link.outer
            self.arcs.push_back(Arc(link.outer if into_rows else link.inner, self.first_arc[tail]))
            self.first_arc[tail] = self.arcs.size() - 1
        self.links.clear()
        self.free_rows.clear()
        return 0
