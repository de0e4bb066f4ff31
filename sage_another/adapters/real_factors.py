"""Real factors, or their logarithms, as arrays of mantissas and binary exponents."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

import numpy
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from .containers import is_array

#: Raises the error for a bad value, given its position, what is wrong, and perhaps the error's
#: class.
Refuse = Callable[..., NoReturn]
#: The mantissas, the exponents, and which factors are negligible.
Reals = tuple[Any, Any, Any]

#: Below this, sums of exponents fit a machine word, and a logarithm that is a double still has 12
#: binary places.
LARGEST_EXPONENT = 2**39
#: Enough for such an exponent and a double's mantissa together.
_PRECISE = RealField(120)
#: A double holds a logarithm below this to 1e-12.
_SHORT_LOGARITHM = 2.0**13
#: log(2) in two parts. The first has 32 bits, so that its product with an exponent is exact.
_LOG_2 = math.ldexp(math.floor(math.ldexp(math.log(2), 32)), -32)
_LOG_2_REST = float(_PRECISE(2).log() - _PRECISE(_LOG_2))
#: A probability below `e` to the minus this is 0 as a double.
_UNDERFLOW = 800


def from_reals(values: Any, refuse: Refuse) -> Reals:
    doubles = _doubles(values, refuse)
    mantissas, exponents = numpy.frexp(doubles)
    exponents = exponents.astype("i8")
    # A long integer, or one of Sage's reals, may lie beyond the range of a double.
    for place in numpy.flatnonzero(~(numpy.isfinite(doubles) & (doubles > 1e-300))).tolist():
        if type(values[place]) in (float, int, numpy.float64) and values[place] == 0:
            continue
        real = _precisely(values[place], place, refuse)
        if real.is_NaN() or real.is_infinity() or real < 0:
            refuse(place, "is negative" if real < 0 else "is not finite")
        _, mantissa, exponent = real.sign_mantissa_exponent()
        if real and abs(exponent) >= LARGEST_EXPONENT:
            refuse(place, f"has a binary exponent beyond ±{LARGEST_EXPONENT}")
        mantissas[place], more = math.frexp(int(mantissa))
        exponents[place] = exponent + more if real else 0
    return mantissas, exponents, ()


def from_logarithms(values: Any, refuse: Refuse) -> Reals:
    """A negligible logarithm that is out of range gets the exponent ``-LARGEST_EXPONENT``."""
    logs = _doubles(values, refuse)
    for place in numpy.flatnonzero(numpy.isnan(logs) | (logs == math.inf)).tolist():
        refuse(place, "is not the logarithm of a finite number")
    is_zero, negligible = logs == -math.inf, _negligible(logs)
    is_long = ~is_zero & (numpy.abs(logs) > _SHORT_LOGARITHM)
    short = numpy.where(is_zero | is_long, 0.0, logs)
    powers = numpy.rint(short / math.log(2))
    rests = short - powers * _LOG_2 - powers * _LOG_2_REST
    is_beyond = is_long & (numpy.abs(logs) >= LARGEST_EXPONENT * _LOG_2)
    for place in numpy.flatnonzero(is_beyond & ~negligible).tolist():
        refuse(place, f"as a logarithm is beyond ±{LARGEST_EXPONENT * _LOG_2:.1e}")
    powers[is_beyond] = -LARGEST_EXPONENT - 1
    log_2 = _PRECISE(2).log()
    for place in numpy.flatnonzero(is_long & ~is_beyond).tolist():
        powers[place] = power = round(float(logs[place]) / math.log(2))
        rests[place] = float(_precisely(values[place], place, refuse) - power * log_2)
    mantissas, exponents = numpy.frexp(numpy.where(is_zero, 0.0, numpy.exp(rests)))
    return mantissas, exponents + powers.astype("i8"), negligible


def _negligible(logs: Any) -> Any:
    """
    Find masks such as -1e9, which people write for a forbidden element.

    All sets with one of them must together weigh nothing beside any one set without them.
    """
    count, finite = len(logs), logs[logs > -math.inf]
    if not len(finite) or finite.min() > -_UNDERFLOW:
        return numpy.zeros(count, bool)
    ordered = numpy.sort(finite)
    with numpy.errstate(over="ignore"):
        floors = count * (numpy.minimum(ordered[1:], 0) - max(ordered[-1], 0) - 1) - _UNDERFLOW
    return (logs > -math.inf) & (logs <= ordered[:-1][ordered[:-1] < floors].max(initial=-math.inf))


def _doubles(values: Any, refuse: Refuse) -> Any:
    if is_array(values) or set(map(type, values)) <= {float, numpy.float64}:
        with numpy.errstate(over="ignore"):
            return numpy.array(values, float)
    return numpy.array([float(_precisely(x, i, refuse)) for i, x in enumerate(values)], float)


def _precisely(value: Any, place: int, refuse: Refuse) -> Any:
    try:
        if isinstance(value, str | bytes) or (
            hasattr(value, "parent") and getattr(value.parent(), "characteristic", int)() != 0
        ):
            raise TypeError
        if isinstance(value, numpy.floating) and numpy.isfinite(value) or type(value) is Fraction:
            return _PRECISE(QQ(value.as_integer_ratio()))
        return _PRECISE(value.item() if isinstance(value, numpy.generic) else value)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        refuse(place, "is not a real number", TypeError)
