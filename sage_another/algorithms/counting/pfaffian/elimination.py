r"""
Sparse Gaussian elimination over a field. ``kernel/counting/elimination.pyx`` does it modulo primes.

The matrix is `M = \sum_e f_e a_e b_e^T`, with the columns `a_e` and `b_e` of a pair and the factors
`f_e`. Its determinant is the sum of products. The probability of the element `e` is
`f_e b_e^T M^{-1} a_e`, and choosing or rejecting `e` changes that inverse by rank one.

The few entries of the inverse that this needs come from the triangular factors, by Takahashi's
recurrence. That takes twice as long as the elimination, whose products ``Pattern.products`` counts.
FLINT's matrices are dense, and so far slower on a large grid.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ....kernel import has_kernel, module
from ..work import Work, finish
from .pair import PfaffianPair
from .pattern import Pattern

#: For each row, the columns that may have an entry other than zero, with those entries.
Rows = list[dict[int, Any]]


class Field(NamedTuple):
    """What is needed besides ``+`` and ``*``."""

    reduced: Callable[[Any], Any]
    inverse: Callable[[Any], Any]

    @staticmethod
    def modulo(prime: int) -> Field:
        return Field(prime.__rmod__, lambda value: pow(value, -1, prime))


def fastest_system(pair: PfaffianPair, pattern: Pattern, value_of: Sequence[int]) -> Any:
    """Return a system for work modulo primes."""
    kind = module("counting.elimination").System if has_kernel() else System
    return kind(pair, pattern, value_of)


class System:
    """
    The matrix of a pair, before the factors are put in.

    The factor of the `i`-th element will be ``values[value_of[i]]``, and that of further columns 1.
    The terms of a dual pair are the complements of the solutions. So there each factor is inverted,
    and the determinant is multiplied by the product of all factors.
    """

    def __init__(self, pair: PfaffianPair, pattern: Pattern, value_of: Sequence[int]) -> None:
        def placed(column: list[int]) -> list[tuple[int, int]]:
            return [(pattern.turn_of[abs(row) - 1], 1 if row > 0 else -1) for row in column]

        self.pattern, self._dual, self._value_of = pattern, pair.dual, value_of
        self.left, self.right = list(map(placed, pair.left)), list(map(placed, pair.right))

    def scaled(self, field: Field, values: Sequence[Any]) -> tuple[Any, list[Any]]:
        """Return what the determinant is to be multiplied by, and the factor of each column."""
        scale = 1
        if self._dual:
            for index in self._value_of:
                scale = field.reduced(scale * values[index])
            values = list(map(field.inverse, values)) if scale else values
        further = [1] * (len(self.left) - len(self._value_of))
        return scale, [values[index] for index in self._value_of] + further

    def rows(self, factors: Sequence[Any]) -> Rows:
        rows: Rows = [{} for _ in self.pattern.later]
        for a, b, factor in zip(self.left, self.right, factors, strict=True):
            for i, first in a:
                for j, second in b:
                    rows[i][j] = rows[i].get(j, 0) + first * second * factor
        return rows

    def eliminate(self, prime: int, values: Sequence[int]) -> Elimination:
        return Elimination(self, Field.modulo(prime), values)

    def total_modulo(self, prime: int, values: Sequence[int]) -> int | None:
        """Any pivot may vanish. Return ``None`` if a value that must be inverted does."""
        field = Field.modulo(prime)
        scale, factors = self.scaled(field, values)
        return scale * finish(determinant(self.rows(factors), field)) % prime if scale else None


def determinant(rows: Rows, field: Field) -> Work[Any]:
    """
    Use up ``rows``. The cost of a step is its number of products.

    Each pivot is in the first row that has one. While none vanishes, that is the planned order.
    """
    reduced, total, row_of = field.reduced, 1, []
    rows = [{j: x for j, entry in row.items() if (x := reduced(entry))} for row in rows]
    starting_at: list[list[int]] = [[] for _ in rows]
    for index, row in enumerate(rows):
        starting_at[min(row, default=0)].append(index)
    for column, starting in enumerate(starting_at):
        if not starting or not all(rows[index] for index in starting):
            return 0
        chosen, *others = sorted(starting)
        row_of.append(chosen)
        upper, rows[chosen] = rows[chosen], {}
        pivot = upper.pop(column)
        total, inverse = reduced(total * pivot), field.inverse(pivot)
        for index in others:
            row = rows[index]
            multiplier = reduced(-row.pop(column) * inverse)
            for j, entry in upper.items():
                if updated := reduced(multiplier * entry + row.pop(j, 0)):
                    row[j] = updated
            if not row:
                return 0
            starting_at[min(row)].append(index)
        yield len(starting) * (1 + len(upper)), column / len(rows)
    for column in range(len(rows)):  # each exchange that sorts the rows changes the sign
        while (other := row_of[column]) != column:
            row_of[column], row_of[other], total = row_of[other], other, -total
    return reduced(total)


class Elimination:
    """The triangular factors, with pivots on the diagonal. If one vanishes, ``total`` is zero."""

    def __init__(self, system: System, field: Field, values: Sequence[Any]) -> None:
        self._system, self._field = system, field
        self.total, self._factors = system.scaled(field, values)
        self._rows = rows = system.rows(self._factors)
        self._window: list[list[Any]] = []
        self._reach = 0
        # In the end, the diagonal holds inverse pivots, and below it are negated multipliers.
        for pivot, (row, later) in enumerate(zip(rows, system.pattern.later, strict=True)):
            self.total = field.reduced(self.total * row.get(pivot, 0))
            if not self.total:
                break
            row[pivot] = inverse = field.inverse(row[pivot])
            upper = {j: field.reduced(row.get(j, 0)) for j in later}
            row.update(upper)
            for i in later:
                target = rows[i]
                target[pivot] = multiplier = field.reduced(-target.get(pivot, 0) * inverse)
                for j, entry in upper.items():
                    target[j] = target.get(j, 0) + multiplier * entry

    def extend_inverse(self, pivot: int, everywhere: bool) -> None:
        """
        Bring the inverse's row and column ``pivot`` into the window, after all later ones.

        Unless ``everywhere``, only the entries of the pattern are right.
        """
        pattern, reduced, rows = self._system.pattern, self._field.reduced, self._rows
        if not self._window:
            self._window = [[0] * pattern.slots for _ in range(pattern.slots)]
        window, own = self._window, pattern.slot_of[pivot]
        self._reach = max(self._reach, own + 1)
        links = [(pattern.slot_of[j], rows[j][pivot], rows[pivot][j]) for j in pattern.later[pivot]]
        inverse = rows[pivot][pivot]
        for slot in range(self._reach) if everywhere else [slot for slot, _, _ in links]:
            window[slot][own] = reduced(sum(window[slot][j] * lower for j, lower, _ in links))
            window[own][slot] = reduced(-inverse * sum(up * window[j][slot] for j, _, up in links))
        window[own][own] = reduced(inverse * (1 - sum(up * window[j][own] for j, _, up in links)))

    def _in_window(self, index: int) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        system, slot_of = self._system, self._system.pattern.slot_of
        a, b = ([(slot_of[i], x) for i, x in side[index]] for side in (system.left, system.right))
        return a, b

    def probability(self, index: int) -> Any:
        """Return the probability that a term has a column, whose rows must be in the window."""
        a, b = self._in_window(index)
        product = sum(x * y * self._window[j][i] for i, x in a for j, y in b)
        return self._field.reduced(product * self._factors[index])

    def condition(self, index: int, chosen: bool) -> bool:
        """Keep the terms that have a column, or lack it, unless their probability vanishes."""
        reduced, window, reach = self._field.reduced, self._window, self._reach
        divisor = reduced(self.probability(index) - int(not chosen))
        if not divisor:
            return False
        a, b = self._in_window(index)
        scale = self._field.inverse(divisor) * self._factors[index]
        across = [reduced(scale * sum(y * window[j][s] for j, y in b)) for s in range(reach)]
        for row in window[:reach]:
            if factor := sum(row[i] * x for i, x in a):
                row[:reach] = [reduced(z - factor * y) for z, y in zip(row, across, strict=False)]
        return True


def probabilities(elimination: Any, schedule: list[list[int]], count: int) -> list[Any]:
    """Return the probability of each of the first ``count`` columns."""
    found = [0] * count
    for pivot in reversed(range(len(schedule))):
        elimination.extend_inverse(pivot, False)
        for index in schedule[pivot]:
            found[index] = elimination.probability(index)
    return found
