"""
Matrices over a prime field, as a tableau: each element in terms of a basis.

The basis contains the current set, so removing an element takes no work and adding one takes
a pivot. The support of each vector is a bitset, and over GF(2) that is all there is.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_another.kernel.circuit_graph cimport Graph
from sage_another.kernel.side cimport Side
from sage_another.kernel.words cimport bit, lowest_bit


@cython.final
cdef class Tableau(Side):
    cdef uint32_t prime
    cdef size_t size, rank, words
    cdef vector[uint64_t] supports  # ``words`` for each element
    cdef vector[uint16_t] entries  # ``rank`` for each element; empty over GF(2)
    cdef vector[int] basis  # by place
    cdef vector[int] place_of  # by element, for those in the current set
    cdef vector[uint64_t] spare  # the places whose element is not in the current set
    cdef vector[uint64_t] live  # while describing: the places of the live columns

    def __init__(self, int prime, list basis, dict vectors):
        cdef size_t place, element
        self.prime = prime
        self.rank = len(basis)
        self.size = self.rank + len(vectors)
        self.words = self.rank // 64 + 1
        self.basis = basis
        self.place_of.resize(self.size)
        self.supports.resize(self.size * self.words)
        self.spare.resize(self.words)
        if prime != 2:
            self.entries.resize(self.size * self.rank)
        for place in range(self.rank):
            self.place_of[self.basis[place]] = place
            self.spare[place // 64] |= bit(place)
            self.set(self.basis[place], place, 1)
        for element, coefficients in vectors.items():
            PyErr_CheckSignals()
            for basic, value in (<dict>coefficients).items():
                self.set(element, self.place_of[<int>basic], value)

    cdef inline void set(self, size_t element, size_t place, uint32_t value) noexcept:
        if value:
            self.supports[element * self.words + place // 64] |= bit(place)
        else:
            self.supports[element * self.words + place // 64] &= ~bit(place)
        if self.prime != 2:
            self.entries[element * self.rank + place] = value

    cdef inline int spare_place(self, size_t row) noexcept:
        """Return a spare place in the support of ``row``, or -1."""
        cdef size_t word
        cdef uint64_t common
        for word in range(self.words):
            common = self.supports[row * self.words + word] & self.spare[word]
            if common:
                return 64 * word + lowest_bit(common)
        return -1

    cdef bint is_free(self, int row) except -1:
        return self.spare_place(row) >= 0

    cdef int add(self, int row) except -1:
        cdef size_t place = self.spare_place(row)
        if self.basis[place] != row:
            PyErr_CheckSignals()
            self.pivot(row, place)
        self.basis[place] = row
        self.place_of[row] = place
        self.spare[place // 64] &= ~bit(place)
        return 0

    cdef int remove(self, int column) except -1:
        self.spare[self.place_of[column] // 64] |= bit(self.place_of[column])
        return 0

    cdef void pivot(self, size_t row, size_t place) noexcept:
        cdef size_t element, word
        cdef uint32_t inverse = 1
        cdef uint64_t* pivot = &self.supports[row * self.words]
        cdef uint64_t* support
        if self.prime != 2:
            inverse = self.invert(self.entries[row * self.rank + place])
        pivot[place // 64] &= ~bit(place)
        for element in range(self.size):
            support = &self.supports[element * self.words]
            if not support[place // 64] & bit(place):
                continue
            if self.prime == 2:
                for word in range(self.words):
                    support[word] ^= pivot[word]
            else:
                self.eliminate(element, row, place, inverse)
        for word in range(self.words):
            while pivot[word]:
                self.set(row, 64 * word + lowest_bit(pivot[word]), 0)
        self.set(row, place, 1)

    cdef void eliminate(self, size_t element, size_t row, size_t place, uint32_t inverse) noexcept:
        cdef uint16_t* target = &self.entries[element * self.rank]
        cdef uint16_t* source = &self.entries[row * self.rank]
        cdef uint32_t factor = target[place] * inverse % self.prime
        cdef uint32_t negated = self.prime - factor
        cdef size_t word, other
        cdef uint64_t rest
        target[place] = factor
        for word in range(self.words):
            rest = self.supports[row * self.words + word]
            while rest:
                other = 64 * word + lowest_bit(rest)
                rest &= rest - 1
                self.set(element, other, (target[other] + negated * source[other]) % self.prime)

    cdef uint32_t invert(self, uint32_t value) noexcept:
        """By Fermat's little theorem."""
        cdef uint32_t result = 1, exponent = self.prime - 2
        while exponent:
            if exponent & 1:
                result = result * value % self.prime
            value = value * value % self.prime
            exponent >>= 1
        return result

    cdef int describe(self, Graph graph) except -1:
        cdef int column, row, node
        cdef size_t word
        cdef uint64_t rest
        self.live.assign(self.words, 0)
        for column in graph.columns:
            self.live[self.place_of[column] // 64] |= bit(self.place_of[column])
        for row in graph.rows:
            PyErr_CheckSignals()
            node = graph.node_of[row]
            if self.spare_place(row) >= 0:
                graph.free_rows.push_back(node)
                continue
            for word in range(self.words):
                rest = self.supports[row * self.words + word] & self.live[word]
                while rest:
                    graph.join(graph.node_of[self.basis[64 * word + lowest_bit(rest)]], node)
                    rest &= rest - 1
        return 0
