"""Quota matroids, as ``algorithms/matroids/quotas.py`` defines them."""

cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE, Graph
from sage_another.kernel.model.side cimport Side, read_ints


@cython.final
cdef class QuotaSide(Side):
    cdef vector[int] block_of, least, most, load
    cdef int spare  # the places that are left
    cdef vector[int] members, place  # the current set, and where each member is in that list
    cdef vector[int] node  # while describing: the auxiliary node of a block's live members

    def __init__(self, block_of, least, most, int spare):
        read_ints(block_of, self.block_of)
        read_ints(least, self.least)
        read_ints(most, self.most)
        self.spare = spare
        self.load.resize(self.least.size())
        self.node.assign(self.least.size(), NONE)
        self.place.resize(self.block_of.size())

    cdef inline bint is_full(self, int block) noexcept:
        return self.load[block] == self.most[block]

    cdef inline bint has_surplus(self, int block) noexcept:
        return self.load[block] > self.least[block]

    cdef bint is_free(self, int element) except -1:
        cdef int block = self.block_of[element]
        return self.load[block] < (self.most[block] if self.spare else self.least[block])

    cdef int add(self, int element) except -1:
        cdef int block = self.block_of[element]
        self.load[block] += 1
        self.spare -= self.has_surplus(block)
        self.place[element] = self.members.size()
        self.members.push_back(element)
        return 0

    cdef int remove(self, int member) except -1:
        cdef int block = self.block_of[member], last = self.members.back()
        self.spare += self.has_surplus(block)
        self.load[block] -= 1
        self.members[self.place[member]], self.place[last] = last, self.place[member]
        self.members.pop_back()
        return 0

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef int member, other, block = self.block_of[element]
        if self.is_free(element):
            return False
        for member in self.members:
            other = self.block_of[member]
            if other == block or (self.has_surplus(other) and not self.is_full(block)):
                members.push_back(member)
        return True

    cdef int describe(self, Graph graph) except -1:
        """One auxiliary node stands for each block, and one for all blocks with a surplus."""
        cdef int member, element, block, surplus = NONE
        cdef vector[int] blocks
        for member in graph.columns:
            block = self.block_of[member]
            if self.node[block] == NONE:
                self.node[block] = graph.new_auxiliary()
                blocks.push_back(block)
            graph.join(graph.node_of[member], self.node[block])
        for block in blocks:
            if self.has_surplus(block) and not self.spare:
                if surplus == NONE:
                    surplus = graph.new_auxiliary()
                graph.join(self.node[block], surplus)
        for element in graph.rows:
            block = self.block_of[element]
            if self.is_free(element):
                graph.free_rows.push_back(graph.node_of[element])
                continue
            if self.is_full(block) or not self.has_surplus(block):
                graph.join(self.node[block], graph.node_of[element])
            if not self.is_full(block):
                graph.join(surplus, graph.node_of[element])
        for block in blocks:
            self.node[block] = NONE
        return 0
