"""Matroids that are given by sets with capacities."""


cdef struct Bound:
    const uint64_t* elements
    int room  # the capacity that is left


@cython.final
cdef class Bounds(Side):
    """The circuit of an element consists of the members that lie in every full set that holds the element."""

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

    cdef bint is_free(self, int element) except -1:
        cdef Bound bound
        for bound in self.bounds:
            if bound.room == 0 and bound.elements[element // 64] & bit(element):
                return False
        return True

    cdef inline int move(self, size_t element, int change) noexcept:
        cdef size_t index
        self.members[element // 64] ^= bit(element)
        for index in range(self.bounds.size()):
            self.bounds[index].room += change * (self.bounds[index].elements[element // 64] >> element % 64 & 1)
        return 0

    cdef int add(self, int element) except -1:
        return self.move(element, -1)

    cdef int remove(self, int member) except -1:
        return self.move(member, 1)

    cdef bint circuit(self, int element, vector[int]& members) except -1:
        cdef Bound bound
        cdef size_t word
        cdef bint is_spanned = False
        self.scratch = self.members
        for bound in self.bounds:
            if bound.room == 0 and bound.elements[element // 64] & bit(element):
                is_spanned = True
                for word in range(self.words):
                    self.scratch[word] &= bound.elements[word]
        for word in range(self.words if is_spanned else 0):
            while self.scratch[word]:
                members.push_back(64 * word + lowest_bit(self.scratch[word]))
                self.scratch[word] &= self.scratch[word] - 1
        return is_spanned

    cdef Side minor(self, const int* live, int size, Side unused):
        """Keep the sets that the live elements can overfill."""
        cdef Bounds minor = Bounds(64 * self.words - 1, [], []) if unused is None else <Bounds>unused
        cdef Bound bound
        cdef size_t word
        cdef int index, elements
        self.scratch.assign(self.words, 0)
        for index in range(size):
            self.scratch[live[index] // 64] |= bit(live[index])
        for word in range(self.words):
            minor.members[word] = self.members[word] & self.scratch[word]
            self.scratch[word] &= ~self.members[word]
        minor.lender = self if self.lender is None else self.lender
        minor.bounds.clear()
        for bound in self.bounds:
            elements = 0
            for word in range(self.words):
                elements += bit_count(bound.elements[word] & self.scratch[word])
            if elements > bound.room:
                minor.bounds.push_back(bound)
        return minor
