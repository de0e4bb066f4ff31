"""Elimination without subtraction, for ``algorithms/counting/pfaffian/laplacian.py``."""

cimport cython
from libc.float cimport LDBL_EPSILON
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

cdef extern from "laplacian.h" namespace "counting":
    cdef cppclass CLaplacian "counting::Laplacian":
        vector[double] marginals
        double roundings
        size_t entries
        void push(int vertex) except +
        void pop()
        void differentiate(bint passing_on) except +
        int64_t choose_arc(int vertex, uint64_t ticket) except +
        void start_anew()
        double determinant(int64_t* exponent)

    cdef cppclass LaplacianOf[Real](CLaplacian):
        LaplacianOf(int, size_t, const int64_t*, const int64_t*, const double*, const int64_t*, bint) except +

ctypedef long double long_double

#: The largest relative error of one operation on long floats. It depends on the machine.
LONG_ROUNDOFF = <double>LDBL_EPSILON / 2


@cython.final
cdef class Laplacian:
    cdef CLaplacian* _rows

    def __init__(
        self, int vertices, const int64_t[::1] heads, const int64_t[::1] tails, const double[::1] mantissas,
        const int64_t[::1] exponents, bint inverted, bint is_long,
    ):
        if is_long:
            self._rows = new LaplacianOf[long_double](vertices, len(heads), &heads[0], &tails[0], &mantissas[0], &exponents[0], inverted)
        else:
            self._rows = new LaplacianOf[double](vertices, len(heads), &heads[0], &tails[0], &mantissas[0], &exponents[0], inverted)

    def __dealloc__(self):
        del self._rows

    def push(self, int vertex):
        """Eliminate it, and return the number of entries that are then held."""
        self._rows.push(vertex)
        return self._rows.entries

    def pop(self, int count):
        for _ in range(count):
            self._rows.pop()

    def differentiate(self, bint passing_on):
        self._rows.differentiate(passing_on)

    def roundings(self):
        return self._rows.roundings

    def write_marginals(self, double[::1] marginals):
        cdef size_t arc
        for arc in range(self._rows.marginals.size()):
            marginals[arc] = self._rows.marginals[arc]

    def choose_arc(self, int vertex, uint64_t ticket):
        return self._rows.choose_arc(vertex, ticket)

    def start_anew(self):
        self._rows.start_anew()

    def determinant(self):
        """Return a float, and the power of two that it stands before."""
        cdef int64_t exponent
        cdef double mantissa = self._rows.determinant(&exponent)
        return mantissa, 256 * <object>exponent
