"""Elimination in ball arithmetic, for ``algorithms/counting/pfaffian/balls.py``."""

cimport cython
from libc.stdint cimport int64_t

from sage_another.kernel.counting.elimination cimport Layout, System

cdef extern from "ball.h": pass

cdef extern from "ball_elimination.h" namespace "counting":
    cdef struct Estimate:
        double value
        double error
        int64_t exponent

    cdef cppclass CBallElimination "counting::BallElimination":
        void finish_pivot(int pivot) except +
        Estimate total()
        void extend_inverse(int pivot, bint everywhere) except +
        Estimate probability(size_t column) except +
        void condition(size_t column, bint chosen) except +

    CBallElimination* new_ball_elimination(int, const Layout&, const double*, const int64_t*, size_t) except +


@cython.final
cdef class BallElimination:
    """A step raises ``ArithmeticError`` if it would divide by a ball that comes close to zero."""

    cdef System _system
    cdef CBallElimination* _steps

    def __init__(self, System system not None, int words, const double[::1] mantissas, const int64_t[::1] exponents):
        self._system = system
        self._steps = new_ball_elimination(words, system.layout, &mantissas[0], &exponents[0], len(mantissas))

    def __dealloc__(self):
        del self._steps

    def finish_pivot(self, int pivot):
        self._steps.finish_pivot(pivot)

    def total(self):
        """Return a mantissa, a bound on its error, and the exponent."""
        cdef Estimate total = self._steps.total()
        return total.value, total.error, total.exponent

    def extend_inverse(self, int pivot, bint everywhere):
        self._steps.extend_inverse(pivot, everywhere)

    def probability(self, size_t column):
        """Also return a bound on its error, before it was rounded to a double."""
        cdef Estimate probability = self._steps.probability(column)
        return probability.value, probability.error

    def condition(self, size_t column, bint chosen):
        self._steps.condition(column, chosen)
