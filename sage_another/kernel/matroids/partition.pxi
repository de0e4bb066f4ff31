"""Partition matroids."""


@cython.final
cdef class Blocks(Side):
    cdef vector[int] block_of
    cdef vector[int] room  # the capacity that is left
    cdef vector[int] node  # while describing: the one live member of a block, or their auxiliary node
    cdef vector[char] is_member
    cdef vector[int] first, following  # the blocks as linked lists, once a circuit is asked for

    def __init__(self, block_of, capacities):
        read_ints(block_of, self.block_of)
        read_ints(capacities, self.room)
        self.node.assign(self.room.size(), NONE)
        self.is_member.resize(self.block_of.size())

    cdef bint is_free(self, int element) except -1:
        return self.room[self.block_of[element]] > 0

    cdef int add(self, int element) except -1:
        self.room[self.block_of[element]] -= 1
        self.is_member[element] = True
        return 0

    cdef int remove(self, int member) except -1:
        self.room[self.block_of[member]] += 1
        self.is_member[member] = False
        return 0

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef int other
        if self.is_free(element):
            return False
        if self.first.empty():
            self.first.assign(self.room.size(), NONE)
            for other in range(<int>self.block_of.size()):
                self.following.push_back(self.first[self.block_of[other]])
                self.first[self.block_of[other]] = other
        other = self.first[self.block_of[element]]
        while other != NONE:
            if self.is_member[other]:
                members.push_back(other)
            other = self.following[other]
        return True

    cdef int describe(self, Graph graph) except -1:
        cdef int member, element, block, auxiliary
        for member in graph.columns:
            block = self.block_of[member]
            if self.node[block] == NONE:
                self.node[block] = graph.node_of[member]
                continue
            if self.node[block] < graph.size:
                auxiliary = graph.new_auxiliary()
                graph.join(self.node[block], auxiliary)
                self.node[block] = auxiliary
            graph.join(graph.node_of[member], self.node[block])
        for element in graph.rows:
            block = self.block_of[element]
            if self.room[block] > 0:
                graph.free_rows.push_back(graph.node_of[element])
            else:
                graph.join(self.node[block], graph.node_of[element])
        for member in graph.columns:
            self.node[self.block_of[member]] = NONE
        return 0
