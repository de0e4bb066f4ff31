"""
Factors from any ring, written as polynomials with integer coefficients.

A sum of products of such polynomials can be found with integers alone, and taken back to the ring
at the very end. No division is needed there, and no test for zero.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

#: The exponent of each variable that occurs. It may be negative.
Monomial = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Expansion:
    #: The distinct factors. None is zero.
    polynomials: Sequence[dict[Monomial, int]]
    #: For each element in turn, the index of its factor among them.
    value_of: Sequence[int]
    #: Takes a sum of products to the ring, given the number of factors in each product.
    restore: Callable[[dict[Monomial, int], int], Any]
    #: The nanoseconds that this takes for a term.
    term_cost: float

    def in_one_variable(
        self, size: int
    ) -> tuple[list[dict[int, int]], Callable[[dict[int, int]], Any]]:
        """
        Put a power of `x` for each variable, so high that products of ``size`` factors stay apart.

        Also return the way back, from the coefficients of a sum of such products to the ring.
        """
        least: dict[int, int] = {}
        most: dict[int, int] = {}
        for polynomial in self.polynomials:
            for variable, exponent in (power for monomial in polynomial for power in monomial):
                least[variable] = min(exponent, least.get(variable, 0))
                most[variable] = max(exponent, most.get(variable, 0))
        bases = {variable: size * (most[variable] - least[variable]) + 1 for variable in least}
        unit_of, unit = {}, 1
        for variable, base in bases.items():
            unit_of[variable], unit = unit, unit * base
        lowest = size * sum(least[variable] * unit_of[variable] for variable in bases)

        def monomial_of(total: int) -> Monomial:
            rest, powers = total - lowest, []
            for variable, base in bases.items():
                rest, digit = divmod(rest, base)
                if exponent := digit + size * least[variable]:
                    powers.append((variable, exponent))
            return tuple(powers)

        def restore(coefficients: dict[int, int]) -> Any:
            return self.restore({monomial_of(t): c for t, c in coefficients.items()}, size)

        packed = [
            {sum(unit_of[v] * k for v, k in monomial): c for monomial, c in polynomial.items()}
            for polynomial in self.polynomials
        ]
        return packed, restore
