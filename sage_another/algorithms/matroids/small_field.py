"""
Arithmetic in a small finite field, by logarithms.

Sage's own elements may rest on PARI, which crashes outside the thread that started it, and
Dask runs each task in such a thread.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(slots=True)
class Power:
    """The power `g^k` of a generator of the units. Zero is the integer 0."""

    k: int
    #: The logarithm of `1 + g^i` for each `i`, or ``None`` where that is zero.
    zech: list[int | None]
    log_of_minus_one: int

    def __hash__(self) -> int:
        return self.k

    def _power(self, k: int) -> Power:
        return Power(k % len(self.zech), self.zech, self.log_of_minus_one)

    def __mul__(self, other: Power) -> Power:
        return self._power(self.k + other.k)

    def __neg__(self) -> Power:
        return self._power(self.k + self.log_of_minus_one)

    def __invert__(self) -> Power:
        return self._power(-self.k)

    def __add__(self, other: Power) -> Power | int:
        shift = self.zech[other.k - self.k]
        return 0 if shift is None else self._power(self.k + shift)
