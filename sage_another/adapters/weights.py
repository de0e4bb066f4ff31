"""Make the user's weights exact integers over one denominator."""

import math
import numbers
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .labels import Ground

#: Written out, a number with a larger exponent would take minutes and gigabytes.
LARGEST_EXPONENT = 100_000


@dataclass(frozen=True)
class Weights:
    """
    The weight of element ``e`` is ``scaled[e] / denominator``.

    Searches maximise the sum of ``scaled``, so a negative denominator makes them minimise.
    """

    scaled: list[int]
    denominator: int

    @staticmethod
    def read(
        table: Any, ground: Ground, elements: Sequence[int], minimize: bool = False
    ) -> "Weights":
        """Read the weights of ``elements``. All others count as zero."""
        values = ground.values(table, "weight", elements)
        exact = {e: as_exact(v, ground.labels[e]) for e, v in zip(elements, values, strict=True)}
        denominator = math.lcm(*{value.denominator for value in exact.values()})
        denominator *= -1 if minimize else 1
        scaled = [int(exact.get(element, 0) * denominator) for element in range(len(ground))]
        return Weights(scaled, denominator)

    @property
    def minimize(self) -> bool:
        return self.denominator < 0

    def total(self, elements: frozenset[int]) -> Integer | Rational:
        return self.unscaled(sum(map(self.scaled.__getitem__, elements)))

    def unscaled(self, value: int) -> Integer | Rational:
        if abs(self.denominator) == 1:
            return Integer(value * self.denominator)
        return QQ((value, self.denominator))


def as_exact(value: Any, label: Hashable, noun: str = "weight") -> int | Fraction:
    """A float counts as the decimal that it prints as."""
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
    if isinstance(value, Real | Decimal) and not (is_sage and value.parent().is_exact()):
        return _as_decimal(value)
    if not is_sage:
        raise _Refusal(TypeError, "is not a real number")
    return _as_fraction(_as_rational(value))


def _as_decimal(value: Any) -> Fraction:
    too_long = _Refusal(ValueError, f"has an exponent beyond the limit of ±{LARGEST_EXPONENT}")
    try:
        decimal = Decimal(str(value))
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
