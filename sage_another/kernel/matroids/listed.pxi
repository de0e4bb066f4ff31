"""Matroids that are given by lists: of sets with capacities, or of all bases."""


cdef struct Bound:
    const uint64_t* elements
    int room  # the capacity that is left


@cython.final
cdef class Bounds(Side):
    """The circuit of a row consists of the columns that lie in every full set that holds the row."""

    cdef size_t words
    cdef vector[uint64_t] sets  # empty in a minor, which borrows them
    cdef Bounds lender
    cdef vector[Bound] bounds
    cdef vector[uint64_t] members, scratch

    def __init__(self, int size, list sets, list capacities):
        cdef Py_ssize_t index
        cdef size_t element
        self.has_minors = True
        self.words = size // 64 + 1
        self.members.resize(self.words)
        self.sets.resize(len(sets) * self.words)
        for index in range(len(sets)):
            for element in sets[index]:
                self.sets[index * self.words + element // 64] |= bit(element)
            self.bounds.push_back(Bound(&self.sets[index * self.words], capacities[index]))

    cdef bint is_free(self, int row) except -1:
        cdef Bound bound
        for bound in self.bounds:
            if bound.room == 0 and bound.elements[row // 64] & bit(row):
                return False
        return True

    cdef inline int move(self, size_t element, int change) noexcept:
        cdef size_t index
        self.members[element // 64] ^= bit(element)
        for index in range(self.bounds.size()):
            self.bounds[index].room += change * (self.bounds[index].elements[element // 64] >> element % 64 & 1)
        return 0

    cdef int add(self, int row) except -1:
        return self.move(row, -1)

    cdef int remove(self, int column) except -1:
        return self.move(column, 1)

    cdef bint circuit(self, int row, vector[int]& columns) except -1:
        cdef Bound bound
        cdef size_t word
        cdef bint is_spanned = False
        self.scratch = self.members
        for bound in self.bounds:
            if bound.room == 0 and bound.elements[row // 64] & bit(row):
                is_spanned = True
                for word in range(self.words):
                    self.scratch[word] &= bound.elements[word]
        for word in range(self.words if is_spanned else 0):
            while self.scratch[word]:
                columns.push_back(64 * word + lowest_bit(self.scratch[word]))
                self.scratch[word] &= self.scratch[word] - 1
        return is_spanned

    cdef Side minor(self, const int* live, int size, Side unused):
        """Keep the sets that the live rows can overfill."""
        cdef Bounds minor = Bounds(64 * self.words - 1, [], []) if unused is None else <Bounds>unused
        cdef Bound bound
        cdef size_t word
        cdef int index, rows
        self.scratch.assign(self.words, 0)
        for index in range(size):
            self.scratch[live[index] // 64] |= bit(live[index])
        for word in range(self.words):
            minor.members[word] = self.members[word] & self.scratch[word]
            self.scratch[word] &= ~self.members[word]
        minor.lender = self if self.lender is None else self.lender
        minor.bounds.clear()
        for bound in self.bounds:
            rows = 0
            for word in range(self.words):
                rows += bit_count(bound.elements[word] & self.scratch[word])
            if rows > bound.room:
                minor.bounds.push_back(bound)
        return minor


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
    cdef vector[int] wanted  # while describing: the indices of the live columns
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

    cdef inline int gap_of(self, int row) noexcept:
        """The number of elements of the basis that come before ``row``."""
        cdef int gap = 0
        while gap < self.rank and self.place_of[self.basis[gap]] < self.place_of[row]:
            gap += 1
        return gap

    cdef inline bint can_replace(self, int row, int gap, int index) noexcept:
        cdef size_t number = self.level[self.rank]
        if index < gap:
            number += self.level[index] - self.level[gap] + self.term(row, gap - 1)
            number += self.lowered[gap] - self.lowered[index + 1]
        else:
            number += self.level[gap] - self.level[index + 1] + self.term(row, gap)
            number += self.raised[index] - self.raised[gap]
        return self.bits[number // 8] >> number % 8 & 1

    cdef inline int spare_index(self, int row, int gap) noexcept:
        cdef int index
        if gap < self.rank and self.basis[gap] == row:
            return gap
        for index in self.spares:
            if self.can_replace(row, gap, index):
                return index
        return NONE

    cdef bint is_free(self, int row) except -1:
        self.prepare()
        return self.spare_index(row, self.gap_of(row)) != NONE

    cdef int add(self, int row) except -1:
        self.prepare()
        cdef int gap = self.gap_of(row), index = self.spare_index(row, gap)
        self.is_member[row] = True
        if self.basis[index] != row:
            self.basis.erase(self.basis.begin() + index)
            self.basis.insert(self.basis.begin() + gap - (index < gap), row)
            self.is_summed = False
        return 0

    cdef int remove(self, int column) except -1:
        self.is_member[column] = False
        return 0

    cdef bint circuit(self, int row, vector[int]& columns) except -1:
        cdef int index, gap = self.gap_of(row)
        if self.is_free(row):
            return False
        for index in range(self.rank):
            if self.can_replace(row, gap, index):
                columns.push_back(self.basis[index])
        return True

    cdef int describe(self, Graph graph) except -1:
        cdef int row, index, gap
        self.prepare()
        self.wanted.clear()
        for index in range(self.rank):
            if self.is_member[self.basis[index]] and graph.node_of[self.basis[index]] != NONE:
                self.wanted.push_back(index)
        for row in graph.rows:
            gap = self.gap_of(row)
            if self.spare_index(row, gap) != NONE:
                graph.free_rows.push_back(graph.node_of[row])
                continue
            for index in self.wanted:
                if self.can_replace(row, gap, index):
                    graph.join(graph.node_of[self.basis[index]], graph.node_of[row])
        return 0
