"""Make the user's weights exact integers over one denominator."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import cached_property
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealLiteral, RealNumber

from .decimals import scale_floats
from .labels import Ground
from .packed import Packed

#: Written out, a number with a larger exponent would take minutes and gigabytes.
LARGEST_EXPONENT = 100_000

#: Up to this many weights are read one by one, which is quicker than setting up numpy's arrays.
_FEW = 50
#: Up to this many are added one by one, for the same reason.
_FEW_TO_ADD = 16
#: From this many on, weights stay in one array. Fewer become a list, which Python indexes faster.
_MANY = 10_000
_INTEGERS = {int, bool, Integer, numpy.int64, numpy.int32}
_DOUBLES = {float, numpy.float64, type(RDF(0))}
RATIONALS = {int, bool, Integer, Rational, Fraction}
_SAGE_REALS = {RealNumber, RealLiteral}


@dataclass(frozen=True, eq=False)
class Weights:
    """
    The weight of element ``e`` is ``scaled[e] / denominator``.

    Searches maximise the sum of ``scaled``, so a negative denominator makes them minimise.
    """

    scaled: Sequence[int]
    denominator: int

    @staticmethod
    def read(
        table: Any, ground: Ground, elements: Sequence[int], minimize: bool = False
    ) -> Weights:
        """Read the weights of ``elements``. All others count as zero."""
        values: Any = ground.values(table, "weight", elements)
        if elements != range(len(ground)):
            given, values = values, [0] * len(ground)
            for element, value in zip(elements, given, strict=True):
                values[element] = value
        array = plain_array(values) if len(values) > _FEW else None
        if array is None or not numpy.isfinite(array).all():
            return Weights.of_values(list(values), ground.labels, minimize)
        weights = Weights.of_array(array, minimize)
        if len(array) >= _MANY:
            return weights
        scaled = list(weights.scaled)
        common = math.gcd(weights.denominator, *scaled)
        return Weights([value // common for value in scaled], weights.denominator // common)

    @staticmethod
    def of_values(
        values: Sequence[Any], labels: Sequence[Hashable], minimize: bool, noun: str = "weight"
    ) -> Weights:
        sign, types = -1 if minimize else 1, set(map(type, values))
        if types <= _INTEGERS:
            return Weights([sign * int(value) for value in values], sign)
        if not types <= RATIONALS:
            values = [as_exact(x, label, noun) for x, label in zip(values, labels, strict=True)]
        ratios = [x.as_integer_ratio() for x in values]
        distinct = {int(q) for _, q in ratios}
        denominator = sign * math.lcm(*distinct)
        factor = {q: denominator // q for q in distinct}
        return Weights([int(p) * factor[int(q)] for p, q in ratios], denominator)

    @staticmethod
    def of_array(array: Any, minimize: bool) -> Weights:
        """Read a flat array of integers or finite floats, and make no object for each."""
        sign = -1 if minimize else 1
        if array.dtype.kind == "f":
            return Weights(*scale_floats(array, sign))
        return Weights(Packed.of_array(array, sign), sign)

    def __eq__(self, other: object) -> bool:
        """Equal weights can have different denominators, depending on how they were read."""
        if not isinstance(other, Weights) or self.minimize != other.minimize:
            return False
        if self.denominator == other.denominator:
            return self.scaled == other.scaled
        ours = [value * other.denominator for value in self.scaled]
        return ours == [value * self.denominator for value in other.scaled]

    @property
    def minimize(self) -> bool:
        return self.denominator < 0

    def total(self, elements: frozenset[int]) -> Integer | Rational:
        if isinstance(self.scaled, Packed) and len(elements) > _FEW_TO_ADD:
            return self.unscaled(self.scaled.total(numpy.fromiter(elements, int)))
        return self.unscaled(sum(map(self.scaled.__getitem__, elements)))

    def unscaled(self, value: int) -> Integer | Rational:
        if abs(self.denominator) == 1:
            return Integer(value * self.denominator)
        return Integer(value) / self._sage_denominator

    @cached_property
    def _sage_denominator(self) -> Integer:
        return Integer(self.denominator)


@dataclass(frozen=True)
class Incomparable(Sequence[int]):
    """Stands in for the integers of weights that have no order. Reading one raises the error."""

    values: list[Any]
    error: str

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, place: Any) -> NoReturn:
        raise ValueError(self.error)


def plain_array(values: Any) -> Any:
    """Return a list or an array as an array of machine numbers, or ``None`` if that is inexact."""
    if isinstance(values, numpy.ndarray):
        dtype = values.dtype
        if dtype.kind in "biuf" and dtype.itemsize <= 8 and dtype.isnative:
            return values
    types = set(map(type, values))
    if types & _SAGE_REALS:
        values = [_as_printed(x) if type(x) in _SAGE_REALS else x for x in values]
        types = set(map(type, values))
    try:
        if types <= _INTEGERS:
            return numpy.fromiter(values, numpy.int64, len(values))
        if types <= _INTEGERS | _DOUBLES:
            array = numpy.fromiter(values, float, len(values))
            if types <= _DOUBLES:
                return array
            # Only an integer from 2**53 on can be rounded, or print otherwise as a float.
            large = numpy.flatnonzero(numpy.abs(array) >= 2.0**53).tolist()
            return array if all(type(values[place]) in _DOUBLES for place in large) else None
    except OverflowError:
        pass
    return None


def _as_printed(real: RealNumber) -> float | RealNumber:
    """Return the double that prints as the same 15 digits, or else ``real``."""
    if real.precision() == 53:
        double = float(str(real))
        # Near the ends of their range, doubles overflow or lose digits.
        if 1e-300 < abs(double) < 1e300 or not real or real.is_infinity():
            return double
    return real


def as_exact(value: Any, label: Hashable, noun: str = "weight") -> int | Fraction:
    """A float counts as the decimal that it prints as."""
    if isinstance(value, numpy.timedelta64):  # numpy calls it an integer, whatever its unit is
        raise TypeError(f"the {noun} of {label!r} is the duration {value}; divide it by a unit")
    if isinstance(value, int | Integral | numpy.bool_):
        return int(value)
    if isinstance(value, Fraction):
        return value
    try:
        return _as_fraction(value)
    except _Refusal as refusal:
        kind, fault = refusal.args
        raise kind(f"the {noun} of {label!r} is {value!r}, which {fault}") from None


class _Refusal(Exception):
    """The class of the error to raise, and what is wrong with the number."""


def _as_fraction(value: Any) -> Fraction:
    if isinstance(value, Rational):
        return Fraction(int(value.numerator()), int(value.denominator()))
    if isinstance(value, numbers.Rational):
        return Fraction(str(value))
    is_sage = hasattr(value, "parent")
    if not (is_sage and value.parent().is_exact()) and isinstance(value, Real | Decimal):
        return _as_decimal(value)
    if not is_sage:
        raise _Refusal(TypeError, "is not a real number")
    return _as_fraction(_as_rational(value))


def _as_decimal(value: Any) -> Fraction:
    too_long = _Refusal(ValueError, f"has an exponent beyond the limit of ±{LARGEST_EXPONENT}")
    # What ``str`` makes of numpy's floats depends on its print options.
    text = numpy.format_float_scientific(value) if isinstance(value, numpy.floating) else str(value)
    try:
        decimal = Decimal(text)
    except InvalidOperation:
        raise too_long from None
    if not decimal.is_finite():
        raise _Refusal(ValueError, "is not finite")
    if decimal and abs(decimal.adjusted()) > LARGEST_EXPONENT:
        raise too_long
    return Fraction(decimal or 0)


def _as_rational(value: Any) -> Rational:
    """Accept a rational number from another ring of Sage, such as the symbolic one."""
    failures = TypeError, ValueError, AttributeError, ArithmeticError, NotImplementedError
    with suppress(*failures):
        ring = value.parent()
        if ring.is_exact() and ring.characteristic() == 0:
            return QQ(value)
        if hasattr(value, "pyobject") and isinstance(value.pyobject(), Integer | Rational):
            return QQ(value)
    fault = "is not a rational number"
    with suppress(*failures):
        if not math.isfinite(float(value)):
            fault = "is not finite"
        elif value.parent().characteristic() == 0:
            fault = "is irrational, or not written as a fraction; round it first, as float() does"
    raise _Refusal(ValueError, fault)
