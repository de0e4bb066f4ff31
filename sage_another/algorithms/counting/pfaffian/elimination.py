"""
Sparse elimination modulo a prime. ``kernel/elimination.pyx`` does the same.

FLINT's matrices are dense, and so far slower on a large grid. The sparse factors also give the few
entries of the inverse that element counts and samples need.
"""

from __future__ import annotations

from collections.abc import Sequence

from .pair import Column, PfaffianPair
from .pattern import Pattern


class System:
    r"""The matrix `\sum_e x^{w_e} a_e b_e^T` of a pair. Missing exponents `w_e` are zero."""

    def __init__(self, pair: PfaffianPair, pattern: Pattern, exponents: Sequence[int]) -> None:
        def placed(column: Column) -> list[tuple[int, int]]:
            return [(pattern.turn_of[abs(row) - 1], 1 if row > 0 else -1) for row in column]

        self.pattern = pattern
        self.left, self.right = list(map(placed, pair.left)), list(map(placed, pair.right))
        self.exponents = [*exponents, *[0] * (len(self.left) - len(exponents))]

    def factor(self, prime: int, x: int) -> Factors:
        return Factors(self, prime, x)


class Factors:
    """The triangular factors. If the prime divides a pivot, ``determinant`` is zero."""

    def __init__(self, system: System, prime: int, x: int) -> None:
        self._system, self._prime = system, prime
        later = system.pattern.later
        rows = [dict.fromkeys([pivot, *others], 0) for pivot, others in enumerate(later)]
        for pivot, others in enumerate(later):
            for other in others:
                rows[other][pivot] = 0
        for a, b, exponent in zip(system.left, system.right, system.exponents, strict=True):
            power = pow(x, exponent, prime)
            for i, first in a:
                for j, second in b:
                    rows[i][j] += first * second * power
        self.determinant = 1
        # In the end, the diagonal holds inverse pivots, and below it are negated multipliers.
        for pivot, row in enumerate(rows):
            self.determinant = self.determinant * row[pivot] % prime
            if not self.determinant:
                break
            row[pivot] = inverse = pow(row[pivot], -1, prime)
            upper = {j: row[j] % prime for j in later[pivot]}
            row.update(upper)
            for i in later[pivot]:
                target = rows[i]
                target[pivot] = multiplier = -target[pivot] * inverse % prime
                for j, entry in upper.items():
                    target[j] += multiplier * entry
        self._rows = rows
        self._window: list[list[int]] = []
        self._reach = 0

    def reveal(self, pivot: int, everywhere: bool) -> None:
        """
        Bring the inverse's row and column ``pivot`` into the window, after all later ones.

        Unless ``everywhere``, only the entries of the pattern are right.
        """
        pattern, prime, rows = self._system.pattern, self._prime, self._rows
        if not self._window:
            self._window = [[0] * pattern.seats() for _ in range(pattern.seats())]
        window, own = self._window, pattern.seat_of[pivot]
        self._reach = max(self._reach, own + 1)
        links = [(pattern.seat_of[j], rows[j][pivot], rows[pivot][j]) for j in pattern.later[pivot]]
        inverse = rows[pivot][pivot]
        for seat in range(self._reach) if everywhere else [seat for seat, _, _ in links]:
            window[seat][own] = sum(window[seat][j] * lower for j, lower, _ in links) % prime
            window[own][seat] = -inverse * sum(up * window[j][seat] for j, _, up in links) % prime
        window[own][own] = inverse * (1 - sum(up * window[j][own] for j, _, up in links)) % prime

    def _seated(self, index: int) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        system, seat_of = self._system, self._system.pattern.seat_of
        a, b = ([(seat_of[i], x) for i, x in side[index]] for side in (system.left, system.right))
        return a, b

    def chance(self, index: int) -> int:
        """The probability of a column whose rows are all in the window."""
        a, b = self._seated(index)
        return sum(y * self._window[j][i] * x for i, x in a for j, y in b) % self._prime

    def decide(self, index: int, chosen: bool) -> bool:
        """Condition the window on the fate of a column, unless the prime divides its chance."""
        prime, window, reach = self._prime, self._window, self._reach
        divisor = (self.chance(index) - (not chosen)) % prime
        if not divisor:
            return False
        a, b = self._seated(index)
        inverse = pow(divisor, -1, prime)
        across = [inverse * sum(y * window[j][s] for j, y in b) % prime for s in range(reach)]
        for row in window[:reach]:
            if factor := sum(row[i] * x for i, x in a):
                row[:reach] = [(z - factor * y) % prime for z, y in zip(row, across, strict=False)]
        return True
