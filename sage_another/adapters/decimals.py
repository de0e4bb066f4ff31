"""An array of floats as integers over one power of ten. Each is the decimal that it prints as."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import numpy

from .. import kernel
from .packed import Packed, as_words, width_for

_SAMPLE = 64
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
    """A decimal of at most 15 digits that reads back as a double is what the double prints as."""
    sample = floats[:_SAMPLE]
    for places in range(16 if floats.dtype == float else 1):
        scale = 10.0**places
        if largest * scale >= (1e15 if places else 2.0 ** numpy.finfo(floats.dtype).nmant):
            break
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
    # A float is a multiple of 2**step. Doubles below 2**-1022 all have the same exponent field.
    lowest, highest = (max(math.frexp(x)[1], -1022) for x in (least, largest))
    steps = range(lowest - precision, highest - precision + 1)
    places = max(0, 1 - _unit(steps[0])[0])
    denominator = sign * 10**places
    bits = math.ceil(Fraction(largest) * 2 * 10**places).bit_length()
    width = width_for(bits + _SPARE_BITS)
    words = numpy.empty((len(floats), width), numpy.int64)
    undecided = numpy.arange(0 if kernel.has_kernel() else len(floats))
    if kernel.has_kernel():
        units = list(map(_unit, steps))
        rows = [length + (sign * 10 ** (power + places) << 128) for power, length in units]
        doubles, table = numpy.ascontiguousarray(floats, float), as_words(rows, width + 2)
        left = kernel.weighted.scale_decimals(
            doubles, precision, float(kind.tiny), lowest + 1022, table, words
        )
        undecided = numpy.frombuffer(left, numpy.intc)
    distinct, which = numpy.unique(floats[undecided], return_inverse=True)
    ratios = (Decimal(numpy.format_float_scientific(x)).as_integer_ratio() for x in distinct)
    words[undecided] = as_words([p * denominator // q for p, q in ratios], width)[which]
    return Packed(words, bits), denominator


@cache
def _unit(step: int) -> tuple[int, int]:
    """Write ``2**step`` as a power of ten and a factor in [1, 10), which has 124 binary places."""
    power = math.floor(step * math.log10(2))
    return power, math.floor(Fraction(2) ** (step + 124) / Fraction(10) ** power)
