"""Partition matroids."""


@cython.final
cdef class Blocks(Side):
    cdef vector[int] block_of
    cdef vector[int] room  # the capacity that is left
    cdef vector[int] node  # while describing: the one live column of a block, or their hub
    cdef vector[char] is_member
    cdef vector[int] first, following  # the blocks as linked lists, once a circuit is asked for

    def __init__(self, block_of, capacities):
        read_ints(block_of, self.block_of)
        read_ints(capacities, self.room)
        self.node.assign(self.room.size(), NONE)
        self.is_member.resize(self.block_of.size())

    cdef bint is_free(self, int row) except -1:
        return self.room[self.block_of[row]] > 0

    cdef int add(self, int row) except -1:
        self.room[self.block_of[row]] -= 1
        self.is_member[row] = True
        return 0

    cdef int remove(self, int column) except -1:
        self.room[self.block_of[column]] += 1
        self.is_member[column] = False
        return 0

    cdef bint circuit(self, int row, vector[int]& columns) except -1:
        cdef int element
        if self.is_free(row):
            return False
        if self.first.empty():
            self.first.assign(self.room.size(), NONE)
            for element in range(<int>self.block_of.size()):
                self.following.push_back(self.first[self.block_of[element]])
                self.first[self.block_of[element]] = element
        element = self.first[self.block_of[row]]
        while element != NONE:
            if self.is_member[element]:
                columns.push_back(element)
            element = self.following[element]
        return True

    cdef int describe(self, Graph graph) except -1:
        cdef int column, row, block, hub
        for column in graph.columns:
            block = self.block_of[column]
            if self.node[block] == NONE:
                self.node[block] = graph.node_of[column]
                continue
            if self.node[block] < graph.size:
                hub = graph.new_auxiliary()
                graph.join(self.node[block], hub)
                self.node[block] = hub
            graph.join(graph.node_of[column], self.node[block])
        for row in graph.rows:
            block = self.block_of[row]
            if self.room[block] > 0:
                graph.free_rows.push_back(graph.node_of[row])
            else:
                graph.join(self.node[block], graph.node_of[row])
        for column in graph.columns:
            self.node[self.block_of[column]] = NONE
        return 0
