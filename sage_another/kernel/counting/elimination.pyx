"""Sparse elimination modulo a prime, as in ``algorithms/counting/pfaffian/elimination.py``."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport lower_bound
from libcpp.vector cimport vector

from sage_another.kernel.counting.wide cimport uint128

cdef enum:
    BETWEEN_SIGNALS = 1 << 22


cdef struct Entry:
    int row
    int sign

cdef struct Term:
    size_t place
    int column
    int sign

cdef struct Visit:
    # An earlier pivot, and the place in ``later`` where it names this one.
    size_t place
    int pivot


cdef inline uint64_t times(uint64_t a, uint64_t b, uint64_t prime) noexcept nogil:
    """The quotient in doubles is off by a few at most, since the prime has 52 bits."""
    cdef int64_t quotient = <int64_t>(<double><int64_t>a * <double><int64_t>b / <double><int64_t>prime)
    cdef int64_t rest = <int64_t>(a * b - <uint64_t>quotient * prime)
    while rest < 0:
        rest += prime
    while rest >= <int64_t>prime:
        rest -= prime
    return rest


cdef inline uint64_t signed_sum(uint64_t total, uint64_t term, int sign, uint64_t prime) noexcept nogil:
    total += term if sign > 0 else prime - term
    return total - prime if total >= prime else total


cdef uint64_t power(uint64_t base, uint64_t exponent, uint64_t prime) noexcept nogil:
    cdef uint64_t result = 1
    while exponent:
        if exponent & 1:
            result = times(result, base, prime)
        base, exponent = times(base, base, prime), exponent >> 1
    return result


cdef uint64_t inverse_of(int64_t value, int64_t prime) noexcept nogil:
    cdef int64_t other = prime, factor = 1, other_factor = 0, quotient
    while other:
        quotient = value // other
        value, other = other, value - quotient * other
        factor, other_factor = other_factor, factor - quotient * other_factor
    return factor + prime if factor < 0 else factor


@cython.final
cdef class System:
    """Values stand in one array: the diagonal, the rows above it, and the columns below it."""

    cdef tuple _arguments
    cdef int order, seats
    cdef vector[size_t] start  # of each pivot in ``later``
    cdef vector[int] later, seat_of
    cdef vector[vector[Visit]] visits
    cdef vector[size_t] bounds  # in ``entries``, of a, b, the next a, and so on
    cdef vector[Entry] entries
    cdef vector[Term] terms
    cdef vector[uint64_t] exponents

    def __init__(self, pair, pattern, exponents):
        cdef vector[int] turn_of = pattern.turn_of
        cdef int pivot, row, index
        cdef size_t i, j
        cdef tuple column
        self._arguments = pair, pattern, exponents
        self.order, self.seats, self.seat_of, self.exponents = pair.order, pattern.seats(), pattern.seat_of, exponents
        self.visits.resize(self.order)
        self.start.push_back(0)
        for pivot in range(self.order):
            PyErr_CheckSignals()
            for row in pattern.later[pivot]:
                self.visits[row].push_back(Visit(self.later.size(), pivot))
                self.later.push_back(row)
            self.start.push_back(self.later.size())
        self.bounds.push_back(0)
        for index, columns in enumerate(zip(pair.left, pair.right)):
            PyErr_CheckSignals()
            for column in columns:
                for row in column:
                    self.entries.push_back(Entry(turn_of[abs(row) - 1], 1 if row > 0 else -1))
                self.bounds.push_back(self.entries.size())
            for i in range(self.bounds[2 * index], self.bounds[2 * index + 1]):
                for j in range(self.bounds[2 * index + 1], self.bounds[2 * index + 2]):
                    self.terms.push_back(Term(self._place(self.entries[i].row, self.entries[j].row), index, self.entries[i].sign * self.entries[j].sign))

    def __reduce__(self):
        return System, self._arguments

    cdef size_t _place(self, int row, int column) noexcept:
        if row == column:
            return row
        cdef int first = min(row, column), last = max(row, column)
        cdef size_t place = lower_bound(self.later.begin() + self.start[first], self.later.begin() + self.start[first + 1], last) - self.later.begin()
        return self.order + place + (self.later.size() if row > column else 0)

    def factor(self, uint64_t prime, uint64_t x):
        return Factors(self, prime, x)


@cython.final
cdef class Factors:
    cdef readonly uint64_t determinant
    cdef System _system
    cdef uint64_t _prime
    cdef vector[uint64_t] _values, _window
    cdef uint64_t* _upper
    cdef uint64_t* _lower
    cdef int _reach

    def __init__(self, System system not None, uint64_t prime, uint64_t x):
        cdef vector[uint128] sums = vector[uint128](2 * system.order)
        cdef vector[uint64_t] powers
        cdef Term term
        cdef uint64_t exponent
        cdef int pivot = 0
        self._system, self._prime, self.determinant = system, prime, 1
        self._values.resize(system.order + 2 * system.later.size())
        self._upper = self._values.data() + system.order
        self._lower = self._upper + system.later.size()
        for exponent in system.exponents:
            powers.push_back(power(x % prime, exponent, prime))
        powers.resize(system.bounds.size() // 2, 1)
        for term in system.terms:
            self._values[term.place] = signed_sum(self._values[term.place], powers[term.column], term.sign, prime)
        while pivot < system.order and self.determinant:
            PyErr_CheckSignals()
            with nogil:
                pivot = self._eliminate(pivot, sums.data(), sums.data() + system.order)

    cdef int _eliminate(self, int pivot, uint128* row, uint128* column) noexcept nogil:
        """Finish pivots for a while, and return the next. Each gathers from the earlier ones."""
        cdef const int* later = self._system.later.data()
        cdef const size_t* start = self._system.start.data()
        cdef uint64_t* upper = self._upper
        cdef uint64_t* lower = self._lower
        cdef uint64_t prime = self._prime, multiplier, entry, inverse
        cdef uint128 diagonal
        cdef size_t place, index, work = 0
        cdef Visit visit
        while pivot < self._system.order and work < BETWEEN_SIGNALS:
            diagonal = self._values[pivot]
            for place in range(start[pivot], start[pivot + 1]):
                row[later[place]], column[later[place]] = upper[place], lower[place]
            for index in range(self._system.visits[pivot].size()):
                visit = self._system.visits[pivot][index]
                multiplier, entry = lower[visit.place], upper[visit.place]
                diagonal += <uint128>multiplier * entry
                for place in range(visit.place + 1, start[visit.pivot + 1]):
                    row[later[place]] += <uint128>multiplier * upper[place]
                    column[later[place]] += <uint128>lower[place] * entry
                work += start[visit.pivot + 1] - visit.place
            entry = <uint64_t>(diagonal % prime)
            self.determinant = times(self.determinant, entry, prime)
            if not entry:
                break
            self._values[pivot] = inverse = inverse_of(entry, prime)
            for place in range(start[pivot], start[pivot + 1]):
                upper[place] = <uint64_t>(row[later[place]] % prime)
                lower[place] = times(<uint64_t>(column[later[place]] % prime), prime - inverse, prime)
            pivot, work = pivot + 1, work + 100
        return pivot

    def reveal(self, int pivot, bint everywhere):
        cdef System system = self._system
        cdef size_t seats = system.seats, own = system.seat_of[pivot], seat, place, link
        cdef size_t first = system.start[pivot], last = system.start[pivot + 1]
        cdef uint64_t prime = self._prime, inverse = self._values[pivot]
        cdef uint128 down, across
        cdef vector[size_t] linked
        self._window.resize(seats * seats)
        cdef uint64_t* window = self._window.data()
        self._reach = max(self._reach, <int>own + 1)
        for place in range(first, last):
            linked.push_back(system.seat_of[system.later[place]])
        for place in range(<size_t>self._reach if everywhere else linked.size()):
            seat, down, across = place if everywhere else linked[place], 0, 0
            for link in range(linked.size()):
                down += <uint128>window[seat * seats + linked[link]] * self._lower[first + link]
                across += <uint128>window[linked[link] * seats + seat] * self._upper[first + link]
            window[seat * seats + own] = <uint64_t>(down % prime)
            window[own * seats + seat] = times(<uint64_t>(across % prime), prime - inverse, prime)
        across = prime - 1
        for link in range(linked.size()):
            across += <uint128>window[linked[link] * seats + own] * self._upper[first + link]
        window[own * seats + own] = times(<uint64_t>(across % prime), prime - inverse, prime)

    cdef uint64_t _against(self, size_t side, size_t offset, size_t stride) noexcept:
        """The product of a column of the pair with a line of the window."""
        cdef uint64_t total = 0
        cdef size_t index
        cdef Entry entry
        for index in range(self._system.bounds[side], self._system.bounds[side + 1]):
            entry = self._system.entries[index]
            total = signed_sum(total, self._window[offset + self._system.seat_of[entry.row] * stride], entry.sign, self._prime)
        return total

    cpdef uint64_t chance(self, size_t column) noexcept:
        cdef uint64_t total = 0
        cdef size_t index, seats = self._system.seats
        cdef Entry entry
        for index in range(self._system.bounds[2 * column + 1], self._system.bounds[2 * column + 2]):
            entry = self._system.entries[index]
            total = signed_sum(total, self._against(2 * column, self._system.seat_of[entry.row] * seats, 1), entry.sign, self._prime)
        return total

    def decide(self, size_t column, bint chosen):
        cdef uint64_t prime = self._prime, factor, quotient, rest
        cdef uint64_t divisor = signed_sum(self.chance(column), not chosen, -1, prime)
        cdef size_t seats = self._system.seats, reach = self._reach, i, j
        cdef vector[uint64_t] across = vector[uint64_t](reach)
        cdef uint64_t* row
        if not divisor:
            return False
        factor = prime - inverse_of(divisor, prime)
        for j in range(reach):
            across[j] = times(self._against(2 * column + 1, j, seats), factor, prime)
        for i in range(reach):
            factor, row = self._against(2 * column, i * seats, 1), self._window.data() + i * seats
            if factor:  # Shoup's product, which is below twice the prime
                quotient = <uint64_t>((<uint128>factor << 64) // prime)
                for j in range(reach):
                    rest = row[j] + factor * across[j] - <uint64_t>(<uint128>quotient * across[j] >> 64) * prime
                    rest = min(rest, rest - 2 * prime)
                    row[j] = min(rest, rest - prime)
        return True
