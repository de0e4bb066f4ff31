"""
Fast versions of the ``Vector`` in ``algorithms/counting/merging/vectors.py``: for counts, and for floats.

``arcs`` holds two 32-bit integers for each state: its child without and with the element, or -1.
"""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport ldexp
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from sage_another.kernel.counting.layer cimport BETWEEN_SIGNALS, Layer, add_to, integer, number
from sage_another.kernel.counting.wide cimport uint128

cdef enum:
    STEP_COST = 10  # nanoseconds for a state


cdef inline const int32_t* children_in(bytearray arcs) noexcept:
    return <const int32_t*>PyByteArray_AS_STRING(arcs)


def path_of_rank(list steps, rank):
    """As ``Paths.sample`` in ``merging/layers.py``, where each step's sums are ``Counts``."""
    cdef const int32_t* children
    cdef int32_t state = 0
    cdef Counts ahead
    cdef bint takes
    cdef list chosen = []
    for element, arcs, ahead in steps:
        children = children_in(arcs.obj) + 2 * state
        takes = children[0] < 0
        if not takes and children[1] >= 0:
            skipping = integer(number(ahead._numbers, children[0]), ahead._numbers.limbs)
            takes = rank >= skipping
            if takes:
                rank -= skipping
        state = children[takes]
        if takes:
            chosen.append(element)
    return chosen


@cython.final
cdef class Counts:
    """Natural numbers, for factors that are all 1. The diagram itself carries them forward."""

    cdef Layer _numbers

    def __init__(self, Layer numbers not None):
        self._numbers = numbers

    def __len__(self):
        return self._numbers.size

    def __getitem__(self, size_t index):
        return integer(number(self._numbers, index), self._numbers.limbs)

    def memory(self):
        return self._numbers.record_bytes

    def cost(self):
        return STEP_COST * self._numbers.size * self._numbers.limbs

    def ones(self):
        cdef Layer ones = _zeros(self._numbers.size, 1)
        cdef size_t index
        for index in range(ones.size):
            ones.records[index] = 1
        return Counts(ones)

    def pulled(self, bytearray arcs not None, factor, only):
        cdef const int32_t* children = children_in(arcs)
        cdef Layer ahead = self._numbers, leaving = _zeros(len(arcs) // 8, ahead.limbs_for_sums())
        cdef size_t index
        cdef int32_t child
        cdef int chosen, first = only is True, last = only is not False
        for index in range(leaving.size):
            if index % BETWEEN_SIGNALS == 0:
                PyErr_CheckSignals()
            for chosen in range(first, last + 1):
                child = children[2 * index + chosen]
                if child >= 0:
                    add_to(number(leaving, index), leaving.limbs, number(ahead, child), ahead.limbs)
        return Counts(leaving)

    def joined(self, bytearray arcs not None, Counts other not None, bint chosen):
        cdef const int32_t* children = children_in(arcs)
        cdef Layer reaching = self._numbers, ahead = other._numbers
        cdef vector[uint64_t] total = vector[uint64_t](reaching.limbs + ahead.limbs + 1)
        cdef size_t index
        cdef int32_t child
        for index in range(reaching.size):
            if index % BETWEEN_SIGNALS == 0:
                PyErr_CheckSignals()
            child = children[2 * index + chosen]
            if child >= 0:
                _add_product(total.data(), number(reaching, index), reaching.limbs, number(ahead, child), ahead.limbs)
        return integer(total.data(), total.size())


cdef Layer _zeros(size_t size, int limbs):
    cdef Layer zeros = Layer()
    zeros.reset(size, 0, limbs)
    zeros.size = size
    memset(zeros.records, 0, 8 * size * limbs)
    return zeros


cdef inline void _add_product(uint64_t* total, const uint64_t* first, int m, const uint64_t* second, int n) noexcept:
    """The sum must fit."""
    cdef uint128 carry
    cdef int i, j
    for i in range(m):
        carry, j = 0, 0
        while j < n or carry:
            carry += total[i + j]
            if j < n:
                carry += <uint128>first[i] * second[j]
            total[i + j] = <uint64_t>carry
            carry >>= 64
            j += 1


# The number value * 2^(STRIDE * scale). The value is 0, or lies within 2^(STRIDE / 2) of 1 either
# way. With so coarse a scale, most sums need no alignment and most products no correction.
cdef struct Real:
    double value
    int64_t scale

cdef enum:
    STRIDE = 256

cdef double UP = ldexp(1, STRIDE), DOWN = ldexp(1, -STRIDE)
cdef double LARGE = ldexp(1, STRIDE // 2), SMALL = ldexp(1, -STRIDE // 2)


cdef inline Real _times(Real a, Real b) noexcept nogil:
    a.value, a.scale = a.value * b.value, a.scale + b.scale
    if a.value >= LARGE:
        a.value, a.scale = a.value * DOWN, a.scale + 1
    elif a.value < SMALL:
        a.value, a.scale = a.value * UP, a.scale - 1 if a.value else 0
    return a


cdef inline void _add(Real* total, Real term) noexcept nogil:
    if total.scale != term.scale:
        if term.value == 0:
            return
        if total.value == 0 or total.scale < term.scale:
            total[0], term = term, total[0]
        # Two strides lower, a term is far below the rounding error.
        term.value = term.value * DOWN if term.scale + 1 == total.scale else 0
    total.value += term.value
    if total.value >= LARGE:
        total.value, total.scale = total.value * DOWN, total.scale + 1


cdef Real _read(scaled) except *:
    scale, rest = divmod(scaled.exponent + STRIDE // 2 - 1, STRIDE)
    return Real(ldexp(scaled.mantissa, rest - STRIDE // 2 + 1), scale)


@cython.final
cdef class Reals:
    """Floats that are not negative. ``make`` turns a float and a binary exponent into a ``Scaled``."""

    cdef vector[Real] _values
    cdef object _make

    def __init__(self, make, size_t size, double value):
        self._make = make
        self._values.assign(size, Real(value, 0))

    cdef object _written(self, Real real):
        return self._make(real.value, real.scale * STRIDE)

    def __len__(self):
        return self._values.size()

    def __getitem__(self, size_t index):
        return self._written(self._values[index])

    def memory(self):
        return sizeof(Real) * self._values.size()

    def cost(self):
        return STEP_COST * self._values.size()

    def ones(self):
        return Reals(self._make, self._values.size(), 1)

    def pushed(self, bytearray arcs not None, factor, size_t size):
        cdef const int32_t* children = children_in(arcs)
        cdef Reals reached = Reals(self._make, size, 0)
        cdef Real times = _read(factor)
        cdef size_t index
        for index in range(self._values.size()):
            if children[2 * index] >= 0:
                _add(&reached._values[children[2 * index]], self._values[index])
            if children[2 * index + 1] >= 0:
                _add(&reached._values[children[2 * index + 1]], _times(self._values[index], times))
        return reached

    def pulled(self, bytearray arcs not None, factor, only):
        cdef const int32_t* children = children_in(arcs)
        cdef Reals leaving = Reals(self._make, len(arcs) // 8, 0)
        cdef Real times = _read(factor)
        cdef bint may_skip = only is not True, may_choose = only is not False
        cdef size_t index
        for index in range(leaving._values.size()):
            if may_skip and children[2 * index] >= 0:
                leaving._values[index] = self._values[children[2 * index]]
            if may_choose and children[2 * index + 1] >= 0:
                _add(&leaving._values[index], _times(self._values[children[2 * index + 1]], times))
        return leaving

    def joined(self, bytearray arcs not None, Reals ahead not None, bint chosen):
        cdef const int32_t* children = children_in(arcs)
        cdef Real total = Real(0, 0), run = Real(0, 0)
        cdef size_t index
        cdef int32_t child
        for index in range(self._values.size()):
            child = children[2 * index + chosen]
            if child >= 0:
                _add(&run, _times(self._values[index], ahead._values[child]))
            if index % BETWEEN_SIGNALS == 0:  # adding in runs keeps the rounding error of a long sum small
                PyErr_CheckSignals()
                _add(&total, run)
                run = Real(0, 0)
        _add(&total, run)
        return self._written(total)
