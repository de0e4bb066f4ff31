"""Make the user's weights exact integers over one denominator."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .labels import Ground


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


def as_exact(value: Any, label: Hashable) -> int | Fraction:
    """A float counts as the decimal that it prints as."""
    if isinstance(value, int | Integral):
        return int(value)
    if isinstance(value, Fraction):
        return value
    rational = value if isinstance(value, Rational) else None
    if rational is None and isinstance(value, Real | Decimal):
        try:
            return Fraction(str(value))
        except ValueError:
            raise ValueError(f"the weight of {label!r} is {value}, which is not finite") from None
    if rational is None:
        rational = _as_rational(value, label)
    return Fraction(int(rational.numerator()), int(rational.denominator()))


def _as_rational(value: Any, label: Hashable) -> Rational:
    """Accept a rational number from another ring of Sage, such as the symbolic one."""
    if not hasattr(value, "parent"):
        raise TypeError(f"the weight of {label!r} is {value!r}, which is not a number")
    with suppress(TypeError, ValueError, AttributeError, NotImplementedError):
        ring = value.parent()
        if ring.is_exact() and ring.characteristic() == 0:
            return QQ(value)
        if hasattr(value, "pyobject") and isinstance(value.pyobject(), Integer | Rational):
            return QQ(value)
    raise ValueError(f"the weight of {label!r} is {value!r}, which is not a finite rational number")
