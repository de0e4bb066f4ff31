"""Matroids that are given by all their bases."""


@cython.final
cdef class Bitmap(Side):
    """
    A basis that contains the current set, and one bit for each set of its size.

    The bit of the places p_0 < p_1 < ... is number C(p_0, 1) + C(p_1, 2) + .... With partial sums of
    those terms, each exchange is looked up in constant time.
    """

    cdef bytes bitmap
    cdef const unsigned char* bits
    cdef int rank
    cdef vector[int] place_of, basis  # sorted by place
    cdef vector[char] is_member
    cdef vector[size_t] binomials  # see ``term``
    # Partial sums of the terms of the basis: as they are, and with each moved down or up by one.
    cdef vector[size_t] level, lowered, raised
    cdef bint is_summed
    cdef vector[int] wanted  # while describing: the indices of the live members
    cdef vector[int] spares  # the indices of the basis that are not in the current set

    def __init__(self, places, basis, bytes bitmap not None):
        cdef int index, offset, corank = len(places) - len(basis)
        self.bitmap, self.bits, self.rank = bitmap, bitmap, len(basis)
        read_ints(places, self.place_of)
        read_ints(sorted(basis, key=places.__getitem__), self.basis)
        self.is_member.resize(len(places))
        for offset in range(corank + 1):
            for index in range(self.rank):
                # C(index + offset, index + 1), by Pascal's rule
                self.binomials.push_back(0)
                if offset:
                    self.binomials[offset * self.rank + index] = self.binomials[(offset - 1) * self.rank + index] + (self.binomials[offset * self.rank + index - 1] if index else 1)
        self.level.resize(self.rank + 1)
        self.lowered.resize(self.rank + 1)
        self.raised.resize(self.rank + 1)

    cdef inline size_t term(self, int element, int index) noexcept:
        """The term of an element at an index of a sorted set, or 0 if it cannot stand there."""
        cdef int offset = self.place_of[element] - index
        if index < 0 or index >= self.rank or offset < 0:
            return 0
        cdef size_t entry = <size_t>offset * self.rank + index
        return self.binomials[entry] if entry < self.binomials.size() else 0

    cdef inline int prepare(self) except -1:
        cdef int index, element
        self.spares.clear()
        for index in range(self.rank):
            element = self.basis[index]
            if not self.is_member[element]:
                self.spares.push_back(index)
            if not self.is_summed:
                self.level[index + 1] = self.level[index] + self.term(element, index)
                self.lowered[index + 1] = self.lowered[index] + self.term(element, index - 1)
                self.raised[index + 1] = self.raised[index] + self.term(element, index + 1)
        self.is_summed = True
        return 0

    cdef inline int gap_of(self, int element) noexcept:
        """The number of elements of the basis that come before ``element``."""
        cdef int gap = 0
        while gap < self.rank and self.place_of[self.basis[gap]] < self.place_of[element]:
            gap += 1
        return gap

    cdef inline bint can_replace(self, int element, int gap, int index) noexcept:
        cdef size_t number = self.level[self.rank]
        if index < gap:
            number += self.level[index] - self.level[gap] + self.term(element, gap - 1)
            number += self.lowered[gap] - self.lowered[index + 1]
        else:
            number += self.level[gap] - self.level[index + 1] + self.term(element, gap)
            number += self.raised[index] - self.raised[gap]
        return self.bits[number // 8] >> number % 8 & 1

    cdef inline int spare_index(self, int element, int gap) noexcept:
        cdef int index
        if gap < self.rank and self.basis[gap] == element:
            return gap
        for index in self.spares:
            if self.can_replace(element, gap, index):
                return index
        return NONE

    cdef bint is_free(self, int element) except -1:
        self.prepare()
        return self.spare_index(element, self.gap_of(element)) != NONE

    cdef int add(self, int element) except -1:
        self.prepare()
        cdef int gap = self.gap_of(element), index = self.spare_index(element, gap)
        self.is_member[element] = True
        if self.basis[index] != element:
            self.basis.erase(self.basis.begin() + index)
            self.basis.insert(self.basis.begin() + gap - (index < gap), element)
            self.is_summed = False
        return 0

    cdef int remove(self, int member) except -1:
        self.is_member[member] = False
        return 0

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef int index, gap = self.gap_of(element)
        if self.is_free(element):
            return False
        for index in range(self.rank):
            if self.can_replace(element, gap, index):
                members.push_back(self.basis[index])
        return True

    cdef int describe(self, Graph graph) except -1:
        cdef int element, index, gap
        self.prepare()
        self.wanted.clear()
        for index in range(self.rank):
            if self.is_member[self.basis[index]] and graph.node_of[self.basis[index]] != NONE:
                self.wanted.push_back(index)
        for element in graph.rows:
            gap = self.gap_of(element)
            if self.spare_index(element, gap) != NONE:
                graph.free_rows.push_back(graph.node_of[element])
                continue
            for index in self.wanted:
                if self.can_replace(element, gap, index):
                    graph.join(graph.node_of[self.basis[index]], graph.node_of[element])
        return 0
