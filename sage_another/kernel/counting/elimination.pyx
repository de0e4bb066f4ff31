"""Sparse elimination modulo a prime, as in ``algorithms/counting/pfaffian/elimination.py``."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

include "residues.pxi"

cdef enum:
    # The products between two checks for Ctrl-C, which take a few milliseconds.
    BETWEEN_SIGNALS = 1 << 22
    # The inverse of a pivot takes about as long as this many products.
    INVERSE_COST = 100

#: The columns in which a row is not zero, in their order, each with its entry.
ctypedef vector[pair[int, uint64_t]] SparseRow


cdef size_t append_column(Layout* layout, const int64_t* entries, size_t start, size_t length, const vector[int]& turn_of) except? 0:
    """Return where the next column starts."""
    cdef int row
    for row in entries[start : start + length]:
        layout.entries.push_back(Entry(turn_of[abs(row) - 1], 1 if row > 0 else -1))
    layout.bounds.push_back(layout.entries.size())
    return start + length


@cython.final
cdef class System:
    def __init__(self, pair, pattern, value_of):
        cdef Layout* layout = &self.layout
        cdef vector[int] turn_of = pattern.turn_of
        cdef int pivot, row, index
        cdef size_t i, j
        cdef const int64_t[::1] left = pair.left.entries, left_lengths = pair.left.lengths
        cdef const int64_t[::1] right = pair.right.entries, right_lengths = pair.right.lengths
        cdef size_t a = 0, b = 0
        self._arguments, self.value_of = (pair, pattern, value_of), value_of
        layout.order, layout.dual = pair.order, pair.dual
        layout.slots, layout.slot_of = pattern.slots, pattern.slot_of
        layout.visits.resize(layout.order)
        layout.start.push_back(0)
        for pivot in range(layout.order):
            PyErr_CheckSignals()
            for row in pattern.later[pivot]:
                layout.visits[row].push_back(Visit(layout.later.size(), pivot))
                layout.later.push_back(row)
            layout.start.push_back(layout.later.size())
        layout.bounds.push_back(0)
        for index in range(len(left_lengths)):
            PyErr_CheckSignals()
            a = append_column(layout, &left[0], a, left_lengths[index], turn_of)
            b = append_column(layout, &right[0], b, right_lengths[index], turn_of)
            for i in range(layout.bounds[2 * index], layout.bounds[2 * index + 1]):
                for j in range(layout.bounds[2 * index + 1], layout.bounds[2 * index + 2]):
                    layout.terms.push_back(Term(layout.place(layout.entries[i].row, layout.entries[j].row), index, layout.entries[i].sign * layout.entries[j].sign))

    def __reduce__(self):
        return System, self._arguments

    def eliminate(self, uint64_t prime, values):
        cdef Elimination elimination = Elimination(self, prime, values)
        elimination._eliminate()
        return elimination

    def total_modulo(self, uint64_t prime, values):
        cdef Elimination elimination = Elimination(self, prime, values)
        if not elimination.total:
            return None
        elimination._eliminate()
        return elimination.total or Elimination(self, prime, values)._total_by_pivoting()


@cython.final
cdef class Elimination:
    cdef readonly uint64_t total
    cdef System _system
    cdef const Layout* _layout
    cdef uint64_t _prime
    cdef vector[uint64_t] _factors, _matrix, _window
    cdef uint64_t* _upper
    cdef uint64_t* _lower
    cdef int _reach

    def __init__(self, System system not None, uint64_t prime, vector[uint64_t] values):
        """Only fill the matrix. ``total`` is what its determinant has to be multiplied by."""
        cdef Term term
        cdef size_t index
        self._system, self._layout, self._prime, self.total = system, &system.layout, prime, 1
        if system.layout.dual:
            for index in system.value_of:
                self.total = times(self.total, values[index], prime)
            for index in range(values.size()):
                values[index] = inverse_of(values[index], prime)
        self._factors.resize(system.layout.bounds.size() // 2, 1)
        for index in range(system.value_of.size()):
            self._factors[index] = values[system.value_of[index]]
        self._matrix.resize(system.layout.order + 2 * system.layout.later.size())
        self._upper = self._matrix.data() + system.layout.order
        self._lower = self._upper + system.layout.later.size()
        for term in system.layout.terms:
            self._matrix[term.place] = signed_sum(self._matrix[term.place], self._factors[term.column], term.sign, prime)

    cdef _eliminate(self):
        cdef int pivot = 0, order = self._layout.order
        cdef vector[uint128] sums = vector[uint128](2 * order)
        while pivot < order and self.total:
            PyErr_CheckSignals()
            with nogil:
                pivot = self._finish_pivots(pivot, sums.data(), sums.data() + order)

    cdef int _finish_pivots(self, int pivot, uint128* row, uint128* column) noexcept nogil:
        """Go on for a while, and return the next pivot. Each gathers from the earlier ones."""
        cdef const int* later = self._layout.later.const_data()
        cdef const size_t* start = self._layout.start.const_data()
        cdef uint64_t* upper = self._upper
        cdef uint64_t* lower = self._lower
        cdef uint64_t prime = self._prime, multiplier, entry, inverse
        cdef uint128 diagonal
        cdef size_t place, index, work = 0
        cdef Visit visit
        while pivot < self._layout.order and work < BETWEEN_SIGNALS:
            diagonal = self._matrix[pivot]
            for place in range(start[pivot], start[pivot + 1]):
                row[later[place]], column[later[place]] = upper[place], lower[place]
            for index in range(self._layout.visits[pivot].size()):
                visit = self._layout.visits[pivot][index]
                multiplier, entry = lower[visit.place], upper[visit.place]
                diagonal += <uint128>multiplier * entry
                for place in range(visit.place + 1, start[visit.pivot + 1]):
                    row[later[place]] += <uint128>multiplier * upper[place]
                    column[later[place]] += <uint128>lower[place] * entry
                work += start[visit.pivot + 1] - visit.place
            entry = <uint64_t>(diagonal % prime)
            self.total = times(self.total, entry, prime)
            if not entry:
                break
            self._matrix[pivot] = inverse = inverse_of(entry, prime)
            for place in range(start[pivot], start[pivot + 1]):
                upper[place] = <uint64_t>(row[later[place]] % prime)
                lower[place] = times(<uint64_t>(column[later[place]] % prime), prime - inverse, prime)
            pivot, work = pivot + 1, work + INVERSE_COST
        return pivot

    cdef vector[SparseRow] _rows(self) except *:
        cdef vector[SparseRow] rows = vector[SparseRow](self._layout.order)
        cdef int pivot, other
        cdef size_t place
        for pivot in range(self._layout.order):
            if self._matrix[pivot]:
                rows[pivot].push_back(pair[int, uint64_t](pivot, self._matrix[pivot]))
            for place in range(self._layout.start[pivot], self._layout.start[pivot + 1]):
                other = self._layout.later[place]
                if self._upper[place]:
                    rows[pivot].push_back(pair[int, uint64_t](other, self._upper[place]))
                if self._lower[place]:
                    rows[other].push_back(pair[int, uint64_t](pivot, self._lower[place]))
        return rows

    cdef object _total_by_pivoting(self):
        cdef vector[SparseRow] rows = self._rows()
        cdef int order = rows.size(), row, column, chosen
        cdef vector[vector[int]] starting_at = vector[vector[int]](order)
        cdef vector[int] row_of
        cdef uint64_t prime = self._prime, total = self.total, inverse
        cdef SparseRow scratch
        for row in range(order):
            if rows[row].empty():
                return 0
            starting_at[rows[row][0].first].push_back(row)
        for column in range(order):
            PyErr_CheckSignals()
            if starting_at[column].empty():
                return 0
            sort(starting_at[column].begin(), starting_at[column].end())
            chosen = starting_at[column][0]
            row_of.push_back(chosen)
            total, inverse = times(total, rows[chosen][0].second, prime), inverse_of(rows[chosen][0].second, prime)
            for row in starting_at[column]:
                if row != chosen:
                    add_multiple(rows[row], rows[chosen], times(rows[row][0].second, prime - inverse, prime), prime, scratch)
                    if rows[row].empty():
                        return 0
                    starting_at[rows[row][0].first].push_back(row)
            rows[chosen].clear()
            rows[chosen].shrink_to_fit()
        for column in range(order):  # each exchange that sorts the rows changes the sign
            while row_of[column] != column:
                row = row_of[column]
                row_of[column], row_of[row], total = row_of[row], row, prime - total
        return total

    def extend_inverse(self, int pivot, bint everywhere):
        cdef const Layout* layout = self._layout
        cdef size_t slots = layout.slots, own = layout.slot_of[pivot], slot, place, link
        cdef size_t first = layout.start[pivot], last = layout.start[pivot + 1]
        cdef uint64_t prime = self._prime, inverse = self._matrix[pivot]
        cdef uint128 down, across
        cdef vector[size_t] linked
        self._window.resize(slots * slots)
        cdef uint64_t* window = self._window.data()
        self._reach = max(self._reach, <int>own + 1)
        for place in range(first, last):
            linked.push_back(layout.slot_of[layout.later[place]])
        for place in range(<size_t>self._reach if everywhere else linked.size()):
            slot, down, across = place if everywhere else linked[place], 0, 0
            for link in range(linked.size()):
                down += <uint128>window[slot * slots + linked[link]] * self._lower[first + link]
                across += <uint128>window[linked[link] * slots + slot] * self._upper[first + link]
            window[slot * slots + own] = <uint64_t>(down % prime)
            window[own * slots + slot] = times(<uint64_t>(across % prime), prime - inverse, prime)
        across = prime - 1
        for link in range(linked.size()):
            across += <uint128>window[linked[link] * slots + own] * self._upper[first + link]
        window[own * slots + own] = times(<uint64_t>(across % prime), prime - inverse, prime)

    cdef uint64_t _against(self, size_t side, size_t offset, size_t stride) noexcept:
        """The product of a column of the pair with a line of the window."""
        cdef uint64_t total = 0
        cdef size_t index
        cdef Entry entry
        for index in range(self._layout.bounds[side], self._layout.bounds[side + 1]):
            entry = self._layout.entries[index]
            total = signed_sum(total, self._window[offset + self._layout.slot_of[entry.row] * stride], entry.sign, self._prime)
        return total

    cpdef uint64_t probability(self, size_t column) noexcept:
        cdef uint64_t total = 0
        cdef size_t index, slots = self._layout.slots
        cdef Entry entry
        for index in range(self._layout.bounds[2 * column + 1], self._layout.bounds[2 * column + 2]):
            entry = self._layout.entries[index]
            total = signed_sum(total, self._against(2 * column, self._layout.slot_of[entry.row] * slots, 1), entry.sign, self._prime)
        return times(total, self._factors[column], self._prime)

    def condition(self, size_t column, bint chosen):
        cdef uint64_t prime = self._prime, factor, quotient
        cdef uint64_t divisor = signed_sum(self.probability(column), not chosen, -1, prime)
        cdef size_t slots = self._layout.slots, reach = self._reach, i, j
        cdef vector[uint64_t] across = vector[uint64_t](reach)
        cdef uint64_t* row
        if not divisor:
            return False
        factor = times(prime - inverse_of(divisor, prime), self._factors[column], prime)
        for j in range(reach):
            across[j] = times(self._against(2 * column + 1, j, slots), factor, prime)
        for i in range(reach):
            factor, row = self._against(2 * column, i * slots, 1), self._window.data() + i * slots
            if factor:
                quotient = shoup_quotient(factor, prime)
                for j in range(reach):
                    row[j] = plus_product(row[j], factor, quotient, across[j], prime)
        return True


cdef int add_multiple(SparseRow& row, const SparseRow& other, uint64_t factor, uint64_t prime, SparseRow& scratch) except -1:
    """The first entries of the two rows must cancel."""
    cdef uint64_t quotient = shoup_quotient(factor, prime), entry
    cdef size_t i = 1, j, length = 0
    scratch.resize(row.size() + other.size())
    for j in range(1, other.size()):
        while i < row.size() and row[i].first < other[j].first:
            scratch[length] = row[i]
            i, length = i + 1, length + 1
        entry = 0
        if i < row.size() and row[i].first == other[j].first:
            entry, i = row[i].second, i + 1
        entry = plus_product(entry, factor, quotient, other[j].second, prime)
        scratch[length] = pair[int, uint64_t](other[j].first, entry)
        length += entry != 0
    for j in range(i, row.size()):
        scratch[length] = row[j]
        length += 1
    row.assign(scratch.begin(), scratch.begin() + length)
    return 0
