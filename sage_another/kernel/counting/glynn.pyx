"""
A stretch of Glynn's sum for the permanent, as in ``algorithms/counting/matchings/glynn.py``, or in
floats, by ``glynn.h``.

Integer column sums are multiplied exactly, in groups whose product fits a word. Only the groups
are multiplied modulo the primes, by Montgomery's method, which divides by `2^{64}` each time.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from sage_another.kernel.counting.wide cimport int128

cdef extern from *:
    int lowest_bit "__builtin_ctzll" (uint64_t) nogil

cdef extern from "glynn.h" nogil:
    void float_sums[Real](
        const double*, const double*, int, int, int, int, uint64_t, bint, long double*
    ) except +

cdef enum:
    MOST_ROWS = 64  # one bit of a term's number for each
    MOST_COLUMNS = 512  # the arrays of one term stay on the stack
    BETWEEN_SIGNALS = 1 << 16  # terms, which take a few milliseconds

ctypedef long double extended


cdef struct Modulus:
    int64_t prime
    uint64_t inverse  # modulo 2^64


cdef inline int64_t reduced(int64_t a, int64_t b, Modulus modulus) noexcept nogil:
    cdef int128 product = <int128>a * b
    cdef int64_t multiple = <int64_t>(<uint64_t>product * modulus.inverse)
    return <int64_t>(product >> 64) - <int64_t>(<int128>multiple * modulus.prime >> 64)


def glynn_floats(
    const double[:, ::1] matrix, const double[::1] unused, int required, int fixed, uint64_t signs,
    bint derivatives, bint is_extended, long double[::1] out,
):
    cdef int rows = matrix.shape[0], columns = matrix.shape[1]
    with nogil:
        if is_extended:
            float_sums[extended](
                &matrix[0, 0], &unused[0], rows, columns, required, fixed, signs, derivatives, &out[0]
            )
        else:
            float_sums[double](
                &matrix[0, 0], &unused[0], rows, columns, required, fixed, signs, derivatives, &out[0]
            )


def glynn_sums(matrix, primes, bint derivatives, terms):
    cdef _Sum total = _Sum(matrix, primes, derivatives, terms.start, terms.stop)
    cdef uint64_t start = terms.start, stop
    while start < total.end:
        PyErr_CheckSignals()
        stop = min(total.end, start + BETWEEN_SIGNALS)
        with nogil:
            total.add(start, stop)
        start = stop
    return [total.remainders(index) for index in range(len(primes))]


@cython.final
cdef class _Sum:
    cdef int rows, columns, groups, primes
    cdef bint derivatives
    cdef uint64_t end
    cdef vector[int64_t] doubled  # twice each row, with its present sign
    cdef int64_t sums[MOST_COLUMNS]
    cdef int signs[MOST_ROWS]
    cdef int first[MOST_COLUMNS + 1]  # column of each group
    cdef vector[Modulus] moduli
    cdef vector[int128] totals, running, slopes

    def __init__(self, matrix, primes, bint derivatives, uint64_t start, uint64_t end):
        cdef int row, column
        if len(matrix) > MOST_ROWS or len(matrix[0]) > MOST_COLUMNS:
            raise ValueError("the matrix is too large for Glynn's formula")
        self.rows, self.columns = len(matrix), len(matrix[0])
        self.primes, self.derivatives, self.end = len(primes), derivatives, end
        for row in range(self.rows):
            self.signs[row] = -1 if (start ^ start >> 1) << 1 >> row & 1 else 1
            for column in range(self.columns):
                self.doubled.push_back(2 * self.signs[row] * <int64_t>matrix[row][column])
                self.sums[column] += self.doubled.back() // 2
        product = 1
        for column, entries in enumerate(zip(*matrix)):
            most = max(1, sum(map(abs, entries)))
            if (product * most).bit_length() > 63:
                self.groups, product = self.groups + 1, 1
                self.first[self.groups] = column
            product *= most
        self.groups += 1
        self.first[self.groups] = self.columns
        for prime in primes:
            self.moduli.push_back(Modulus(prime, pow(prime, -1, 1 << <object>64)))
        self.totals.resize(self.primes)
        self.running.resize(derivatives * self.primes * self.columns)
        self.slopes.resize(self.running.size() * self.rows)

    cdef void add(self, uint64_t start, uint64_t stop) noexcept nogil:
        cdef int64_t products[MOST_COLUMNS]
        cdef int64_t sums[MOST_COLUMNS]
        cdef int64_t* change
        cdef int64_t value, other
        cdef uint64_t term
        cdef int row, column, group, index, last, columns = self.columns, groups = self.groups
        for column in range(columns):
            sums[column] = self.sums[column]
        for term in range(start, stop):
            for group in range(groups):
                value, other, column, last = 1, 1, self.first[group], self.first[group + 1]
                while column + 1 < last:  # two chains, which the processor runs side by side
                    value, other, column = value * sums[column], other * sums[column + 1], column + 2
                products[group] = value * other * (sums[column] if column < last else 1)
            for index in range(self.primes):
                value = -products[0] if term & 1 else products[0]
                for group in range(1, groups):
                    value = reduced(value, products[group], self.moduli[index])
                self.totals[index] += value
            if self.derivatives:
                self._add_derivatives(sums, products, -1 if term & 1 else 1)
            if term + 1 < self.end:
                row = lowest_bit(term + 1) + 1
                change = &self.doubled[row * columns]
                for column in range(columns):
                    sums[column] -= change[column]
                    change[column] = -change[column]
                if self.derivatives:
                    self._flush(row)
                self.signs[row] = -self.signs[row]
        for column in range(columns):
            self.sums[column] = sums[column]

    cdef void _add_derivatives(self, const int64_t* sums, const int64_t* products, int sign) noexcept nogil:
        cdef int64_t others[MOST_COLUMNS]  # the product of the rest of a column's group
        cdef int64_t value
        cdef int128* running
        cdef int group, other, column, index
        for group in range(self.groups):
            value = 1
            for column in range(self.first[group], self.first[group + 1]):
                others[column], value = value, value * sums[column]
            value = 1
            for column in range(self.first[group + 1] - 1, self.first[group] - 1, -1):
                others[column], value = others[column] * value, value * sums[column]
            for index in range(self.primes):
                value, running = sign, &self.running[index * self.columns]
                for other in range(self.groups):
                    if other != group:
                        value = reduced(value, products[other], self.moduli[index])
                for column in range(self.first[group], self.first[group + 1]):
                    running[column] += reduced(others[column], value, self.moduli[index])

    cdef void _flush(self, int row) noexcept nogil:
        cdef size_t index, size = self.running.size()
        cdef int128* slopes = &self.slopes[row * size]
        cdef const int128* running = self.running.data()
        if self.signs[row] > 0:
            for index in range(size):
                slopes[index] += running[index]
        else:
            for index in range(size):
                slopes[index] -= running[index]

    def remainders(self, int index):
        cdef int64_t prime = self.moduli[index].prime
        cdef int row, column
        cdef int128 slope
        cdef object modulus = prime
        scale = pow(<object>2, 64 * (self.groups - 1), modulus)
        values = [<int64_t>(self.totals[index] % prime) * scale % modulus]
        for row in range(self.rows * self.derivatives):
            for column in range(index * self.columns, (index + 1) * self.columns):
                slope = 2 * self.slopes[row * self.running.size() + column] + self.signs[row] * self.running[column]
                values.append((<int64_t>(slope % prime) * scale << 64) % modulus)
        return values
