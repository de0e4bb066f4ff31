"""Floats with an exponent of any size, so that a long product neither overflows nor vanishes."""

from __future__ import annotations

import math
from dataclasses import dataclass

#: Two doubles whose exponents differ by more than this have a quotient of 0 or infinity.
_FAR_APART = 1100


@dataclass(frozen=True, slots=True)
class Scaled:
    """The number ``mantissa * 2**exponent``. The mantissa is 0 or lies in [1/2, 1)."""

    mantissa: float
    exponent: int

    @staticmethod
    def of(number: float, exponent: int = 0) -> Scaled:
        """Return ``number * 2**exponent``. The number may be an integer of any length."""
        if isinstance(number, int):
            shift = max(0, number.bit_length() - 64)
            number, exponent = float(number >> shift), exponent + shift
        mantissa, more = math.frexp(number)
        return Scaled(mantissa, exponent + more if mantissa else 0)

    def __bool__(self) -> bool:
        return self.mantissa != 0

    def __mul__(self, other: Scaled) -> Scaled:
        return Scaled.of(self.mantissa * other.mantissa, self.exponent + other.exponent)

    def __add__(self, other: Scaled) -> Scaled:
        if not self or not other:
            return self or other
        large, small = (self, other) if self.exponent >= other.exponent else (other, self)
        aligned = math.ldexp(small.mantissa, max(small.exponent - large.exponent, -_FAR_APART))
        return Scaled.of(large.mantissa + aligned, large.exponent)

    def __truediv__(self, other: Scaled) -> float:
        """Return the quotient as a plain float, for a number that is not much above ``other``."""
        shift = max(self.exponent - other.exponent, -_FAR_APART) if self else 0
        return math.ldexp(self.mantissa / other.mantissa, shift)

    def log(self) -> float:
        return math.log(self.mantissa) + self.exponent * math.log(2)
