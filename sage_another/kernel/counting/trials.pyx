"""The trials of rejection, as in ``algorithms/counting/matchings/trials.py``."""

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int64_t, uint32_t
from libcpp.vector cimport vector

cdef double FLOOR = 1e-280  # explained in trials.py


@cython.final
cdef class Trials:
    cdef const int64_t[::1] ends, wanted, rows, offsets, low, high
    cdef const double[::1] limits
    cdef const double[:, ::1] odds
    cdef double tickets
    cdef vector[int] used, candidates
    cdef vector[double] stay, take, table
    cdef vector[int64_t] picks
    cdef const uint32_t* word
    cdef const uint32_t* last
    cdef double log_chance

    def __init__(self, tables):
        self.ends, self.wanted, self.rows = tables.ends, tables.wanted, tables.rows
        self.offsets, self.low, self.high = tables.offsets, tables.low, tables.high
        self.limits, self.odds, self.tickets = tables.limits, tables.odds, tables.tickets
        cdef size_t most = 0, longest = 0, degree, column
        for column in range(self.wanted.shape[0]):
            degree = self.ends[column + 1] - self.ends[column]
            longest = max(longest, degree)
            most = max(most, (degree + 1) * <size_t>(self.wanted[column] + 1))
        self.table.resize(most)
        self.candidates.resize(longest)
        self.stay.resize(longest)
        self.take.resize(longest)

    def run(self, const uint32_t[::1] words, int64_t size, bint is_probe):
        self.word, self.last = &words[0], &words[0] + words.shape[0]
        cdef bint succeeded = False
        chances = []
        while self.last - self.word >= size and not succeeded:
            with nogil:
                succeeded = self._trial(is_probe)
                while not (succeeded or is_probe) and self.last - self.word >= size:
                    succeeded = self._trial(False)
            if is_probe:
                chances.append(self.log_chance if succeeded else -INFINITY)
                succeeded = False
        if is_probe:
            return chances
        return [self.picks[i] for i in range(self.picks.size())] if succeeded else []

    cdef bint _trial(self, bint is_probe) noexcept nogil:
        cdef Py_ssize_t column, row
        self.used.assign(self.low.shape[0], 0)
        self.picks.clear()
        self.log_chance = 0
        for column in range(self.wanted.shape[0]):
            if not self._fill(column, is_probe):
                return False
        for row in range(self.low.shape[0]):
            if self.used[row] < self.low[row]:
                return False
        return True

    cdef bint _fill(self, Py_ssize_t column, bint is_probe) noexcept nogil:
        cdef int* used = self.used.data()
        cdef int* candidates = self.candidates.data()
        cdef double* stay = self.stay.data()
        cdef double* take = self.take.data()
        cdef double* table = self.table.data()
        cdef double* own
        cdef Py_ssize_t cell, row, count = 0, i, t, wanted = self.wanted[column], width = wanted + 1
        cdef int64_t ticket, tickets, start = self.ends[column]
        cdef double whole = self.limits[column], scale, none = 1, one = 0
        for cell in range(start, self.ends[column + 1]):
            row = self.rows[cell]
            candidates[count] = cell - start
            count += used[row] < self.high[row]
        for t in range(width):
            table[count * width + t] = t == 0
        for i in range(count - 1, -1, -1):
            cell = start + candidates[i]
            cell = self.offsets[cell] + used[self.rows[cell]]
            stay[i], take[i], own = self.odds[cell, 0], self.odds[cell, 1], table + i * width
            # The first two entries stay in registers: most columns want one cell.
            one = stay[i] * one + (take[i] * none + FLOOR)
            none = stay[i] * none + FLOOR
            own[0], own[1] = none, one
            for t in range(2, width):
                own[t] = stay[i] * own[width + t] + (take[i] * own[width + t - 1] + FLOOR)
        if is_probe and count:
            self.log_chance += log(table[wanted] / whole)
            whole = table[wanted]
        i = 0
        for t in range(wanted - 1, -1, -1):
            ticket, scale = self.word[0], self.tickets / whole
            self.word += 1
            while True:
                if i + t >= count:
                    return False
                whole = table[(i + 1) * width + t]
                tickets = <int64_t>(scale * take[i] * whole) + 1
                if ticket < tickets:
                    break
                ticket, scale, i = ticket - tickets, scale * stay[i], i + 1
            used[self.rows[start + candidates[i]]] += 1
            self.picks.push_back(start + candidates[i])
            self.picks.push_back(tickets)
            i += 1
        return True
