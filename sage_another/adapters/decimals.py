"""
An array of floats as integers over one power of ten. Each is the decimal that it prints as.

That is the shortest decimal which reads back as the float. Typed numbers have few digits, and numpy
finds them by rounding. For the others, ``kernel/optimum/decimals.h`` takes constant time each.
"""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

import numpy

from .. import kernel
from .packed import Packed, as_words, width_for

#: A number of decimal places is tried on this many floats first, since most tries fail at once.
_SAMPLE = 64
#: Two decimals of up to this many digits never read back as the same double.
_SAFE_DIGITS = 15
#: Doubles below ``2**_LEAST_EXPONENT`` all have the same exponent field.
_LEAST_EXPONENT = -1022
#: The tables for this many ranges of exponents are kept, since a series of matrices meets few.
_KEPT_TABLES = 64
#: The bits to leave above the numbers, so that a search seldom has to widen them.
_SPARE_BITS = 16


def scale_floats(floats: Any, sign: int) -> tuple[Packed, int]:
    """Return integers, and a denominator of this ``sign``, for a flat array of finite floats."""
    least, most = float(floats.min(initial=math.inf)), float(floats.max(initial=0))
    largest = max(most, -least)
    short = _short_decimals(floats, largest)
    if short is not None:
        return Packed.of_array(short[0], sign), sign * 10 ** short[1]
    if least <= 0:
        least = float(numpy.abs(floats).min(where=floats != 0, initial=math.inf))
    return _long_decimals(floats, least, largest, sign)


def _short_decimals(floats: Any, largest: float) -> tuple[Any, int] | None:
    """Return integers and a number of decimal places, if short decimals read back as the floats."""
    sample, is_double = floats[:_SAMPLE], floats.dtype == float
    first = float(sample[0]) if len(sample) else 0.0
    for places in range(_SAFE_DIGITS + 1 if is_double else 1):
        scale = 10.0**places
        limit = 10.0**_SAFE_DIGITS if places else 2.0 ** numpy.finfo(floats.dtype).nmant
        if largest * scale >= limit:
            break
        if round(first * scale) / scale != first:
            continue
        if (numpy.rint(sample * scale) / scale == sample).all():
            integers = numpy.rint(floats * scale)
            is_wrong = integers / scale != floats
            if not is_wrong.any():
                return integers.astype(numpy.int64), places
            sample = floats[is_wrong][:_SAMPLE]
    return None


def _long_decimals(floats: Any, least: float, largest: float, sign: int) -> tuple[Packed, int]:
    kind = numpy.finfo(floats.dtype)
    precision = kind.nmant + 1
    lowest, highest = (max(math.frexp(x)[1], _LEAST_EXPONENT) for x in (least, largest))
    # Each float is a multiple of 2**step for one of these steps.
    steps = range(lowest - precision, highest - precision + 1)
    places = max(0, 1 - _unit(steps[0])[0])
    denominator = sign * 10**places
    above, below = largest.as_integer_ratio()
    bits = (2 * above * 10**places // below + 1).bit_length()
    width = width_for(bits + _SPARE_BITS)
    words = numpy.empty((len(floats), width), numpy.int64)
    if kernel.has_kernel():
        doubles, table = numpy.ascontiguousarray(floats, float), _table(steps, places, sign, width)
        left = kernel.weighted.scale_decimals(
            doubles, precision, float(kind.tiny), lowest - _LEAST_EXPONENT, table, words
        )
        undecided = numpy.frombuffer(left, numpy.intc)
    else:
        undecided = numpy.arange(len(floats))
    if len(undecided):
        distinct, which = numpy.unique(floats[undecided], return_inverse=True)
        ratios = (Decimal(numpy.format_float_scientific(x)).as_integer_ratio() for x in distinct)
        words[undecided] = as_words([p * denominator // q for p, q in ratios], width)[which]
    return Packed(words, bits), denominator


@lru_cache(_KEPT_TABLES)
def _table(steps: range, places: int, sign: int, width: int) -> Any:
    """Return for each step two words for its factor, and ``width`` words for its power of ten."""
    rows = [factor + (sign * 10 ** (power + places) << 128) for power, factor in map(_unit, steps)]
    return as_words(rows, width + 2)


@cache
def _unit(step: int) -> tuple[int, int]:
    """Write ``2**step`` as a power of ten and a factor in [1, 10), which has 124 binary places."""
    power = math.floor(step * math.log10(2))
    return power, math.floor(Fraction(2) ** (step + 124) / Fraction(10) ** power)
