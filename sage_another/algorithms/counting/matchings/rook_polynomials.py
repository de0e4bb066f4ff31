r"""
The rook polynomial `\sum_j r_j z^j` of a sparse matrix: `r_j` sums over its matchings of `j` cells.

It is a product over the connected components, each of which ``recursion.py`` goes through once for
all `j`. The time is exponential only in their width, and equal components are summed only once.

With integer entries, a polynomial is held as its value at a large power of two (Kronecker's
substitution), so that Python's integers do its arithmetic.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from operator import mul
from typing import Any

from ..factors import Factors, Ones
from ..work import Unfit, Work
from .frontier import connected_rows
from .prices import MOVE_COST, Price, cost_of
from .recursion import Recursion
from .steps import RowLayout

#: Python's integers have digits of this many bits. Two digits multiply in about a nanosecond.
_DIGIT = 30
#: Karatsuba's product of two numbers takes their length to this power.
_KARATSUBA = math.log2(3)
#: The cells between two yields, since a yield for each would cost more than most cells.
_STRIDE = 256

#: For each row, its cells as pairs of a column and the number of an entry.
_Shape = tuple[tuple[tuple[int, int], ...], ...]


@dataclass(frozen=True)
class _Component:
    rows: list[int]
    columns: list[int]
    #: Its rows and columns are numbered by their places in those lists.
    shape: _Shape


class RookPolynomials:
    """``cells[i][j]`` is the place in ``entries`` of the entry in row ``i`` and column ``j``."""

    def __init__(
        self, cells: Mapping[int, Mapping[int, int]], entries: Sequence[Any], memory: int
    ) -> None:
        self._entries, self._memory, self._degree = entries, memory, len(cells)
        self._components = []
        for rows in connected_rows(cells):
            place: dict[int, int] = {}
            shape = tuple(
                tuple(sorted((place.setdefault(j, len(place)), n) for j, n in cells[i].items()))
                for i in rows
            )
            self._components.append(_Component(rows, list(place), shape))
        self._layouts = {
            component.shape: _layout(component.shape, len(component.columns))
            for component in self._components
        }

    def coefficients_cost(self, price: Price) -> float:
        costs = (
            cost_of(self._layouts[own.shape], price, 1, self._memory) for own in self._components
        )
        return sum(costs) * self._degree / 2

    def coefficients(self, factors: Factors, most: int, price: Price) -> Work[dict[int, Any]]:
        """Return `r_0` to ``r_most``, for entries that are values of ``factors``."""
        rows: list[list[tuple[int, int]]] = []
        for component in self._components:
            rows += (
                [(component.columns[j], number) for j, number in row] for row in component.shape
            )
        layout = _layout(
            rows, 1 + max((max(component.columns) for component in self._components), default=0)
        )
        recursion = Recursion(layout, self._entries, factors, range(most + 1), self._memory, price)
        return (yield from recursion.totals(keep=False))

    # The rest is for integer entries.

    @cached_property
    def _bytes(self) -> int:
        """Enough for a coefficient, with its sign. Their sum is at most a product over rows."""
        rows = (row for component in self._components for row in component.shape)
        bits = sum(math.log2(1 + sum(abs(self._entries[n]) for _, n in row)) for row in rows)
        return int(bits) // 8 + 2

    def _price(self, rows: int, with_minors: bool) -> Price:
        """A move multiplies a polynomial by a term, and for a derivative by another polynomial."""
        digits = 8 * self._bytes / _DIGIT
        length = rows * digits / 2
        cost = MOVE_COST + length * digits + with_minors * length**_KARATSUBA / 2
        return Price(cost, self._bytes * rows)

    def cost(self, with_minors: bool) -> float:
        if 4 * self._degree * self._bytes > self._memory:
            return math.inf
        digits = 8 * self._bytes / _DIGIT
        cost = 10 * (self._degree * digits) ** _KARATSUBA
        for shape, layout in self._layouts.items():
            price = self._price(len(shape), with_minors)
            if with_minors:  # a few passes for each row that is left out
                cost += len(set(shape)) * cost_of(layout, price, 4, self._memory)
            else:
                cost += cost_of(layout, price, 1, self._memory)
        if with_minors:
            lines = 1 + sum(len(set(shape)) for shape in self._layouts)
            cost += lines**2 * self._degree * (MOVE_COST + 10 * digits**2)
        return cost

    def whole(self) -> Work[int]:
        polynomials = {}
        for shape, layout in self._layouts.items():
            polynomials[shape], _ = yield from self._polynomials(layout, without_columns=False)
        terms = [polynomials[component.shape] for component in self._components] or [1]
        while len(terms) > 1:  # in pairs, since products of equal lengths are the quickest
            yield sum(10 * (term.bit_length() / _DIGIT) ** _KARATSUBA for term in terms), 1
            terms = [math.prod(terms[at : at + 2]) for at in range(0, len(terms), 2)]
        return terms[0]

    def combined(self, polynomial: int, multipliers: Sequence[int]) -> int:
        """Return the sum of the coefficients, each times its multiplier."""
        width = self._bytes
        count, half = polynomial.bit_length() // (8 * width) + 1, 1 << 8 * width - 1
        # Adding half of its range makes each coefficient positive, so that none borrows.
        polynomial += int.from_bytes(half.to_bytes(width, "little") * count, "little")
        data = polynomial.to_bytes(width * count, "little")
        words = (data[at : at + width] for at in range(0, len(data), width))
        return sum(map(mul, (int.from_bytes(own, "little") - half for own in words), multipliers))

    def _polynomials(self, layout: RowLayout, without_columns: bool) -> Work[tuple[int, list[int]]]:
        """Return the rook polynomial and, if asked, that without each of the columns."""
        entries = [entry << 8 * self._bytes for entry in self._entries]
        price = self._price(len(layout.rows), without_columns)
        recursion = Recursion(layout, entries, Ones(), None, self._memory, price)
        (whole,) = (yield from recursion.totals(keep=without_columns)).values()
        without = [whole] * len(layout.column_bounds)
        if without_columns:
            derivatives = yield from recursion.derivatives()
            for row, cells in enumerate(layout.rows):
                for column, number in cells:
                    without[column] -= entries[number] * derivatives[column].get(row, 0)
        return whole, without

    def minors(
        self, whole: int, cells: Iterable[tuple[int, int]], multipliers: Sequence[int]
    ) -> Work[list[int]]:
        """For each cell, combine the polynomial of the matrix without its row and its column."""
        known: dict[tuple[_Shape, int], tuple[int, list[int]]] = {}
        # For each line: its component, the polynomial of that, and the same without the line.
        rows: dict[int, tuple[int, int, int]] = {}
        columns: dict[int, tuple[int, int, int]] = {}
        without_both: dict[int, dict[int, int]] = {}
        held = 0
        for index, component in enumerate(self._components):
            shape, width = component.shape, len(component.columns)
            shapes = [shape, *(shape[:i] + shape[i + 1 :] for i in range(len(shape)))]
            for own in shapes:
                if (own, width) not in known:
                    if (held := held + width * len(own) * self._bytes) > self._memory:
                        raise Unfit
                    known[own, width] = yield from self._polynomials(_layout(own, width), True)
            (polynomial, without), *less = (known[own, width] for own in shapes)
            for column, rest in zip(component.columns, without, strict=True):
                columns[column] = index, polynomial, rest
            for row, (rest, without) in zip(component.rows, less, strict=True):
                rows[row] = index, polynomial, rest
                without_both[row] = dict(zip(component.columns, without, strict=True))

        @cache
        def minor(*replaced: tuple[int, int]) -> int:
            polynomial = whole
            for old, new in replaced:
                polynomial = polynomial // old * new
            return self.combined(polynomial, multipliers)

        minors, computed = [], 0
        for i, j in cells:
            by_row, by_column = rows.get(i, (-1, 1, 1)), columns.get(j, (-2, 1, 1))
            if by_row[0] == by_column[0]:
                minors.append(minor((by_row[1], without_both[i][j])))
            else:
                minors.append(minor(by_row[1:], by_column[1:]))
            if len(minors) % _STRIDE == 0:
                new, computed = minor.cache_info().misses - computed, minor.cache_info().misses
                yield MOVE_COST * (_STRIDE + 3 * new * self._degree), 1
        return minors


def _layout(rows: Sequence[Sequence[tuple[int, int]]], columns: int) -> RowLayout:
    return RowLayout(rows, [(0, 1)] * len(rows), [(0, 1)] * columns)
