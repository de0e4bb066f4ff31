r"""
Sum over the matchings of a complete bipartite graph in which few cells differ from the rest.

Write the matrix as `cJ + D`, where `c` is the commonest entry and `D` is sparse; a forbidden cell
has `D_{ij} = -c`. Let `r_j` be the sum over the matchings of `j` cells in `D`. Then the sum over
the matchings of `k` cells in the `m \times n` matrix is

.. MATH:: \sum_j r_j c^{k-j} \binom{m-j}{k-j} \binom{n-j}{k-j} (k-j)!.

This is inclusion and exclusion with rook numbers (Kaplansky and Riordan, 1946). The polynomial
`\sum_j r_j z^j` is a product over the connected components of `D`, each of which ``recursion.py``
goes through once for all `j`. The time is exponential only in the width of those components.

With integer entries, a polynomial is held as its value at a large power of two. Floats are turned
into integers, so the cancellation does no harm.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from operator import mul
from typing import Any

import numpy

from ..factors import Factors, Floats, Ones, Polynomial, Powers, RingElements
from ..method import Goal, Sampler, Sums
from ..scaled import Scaled
from ..work import Tools, Unfit, Work
from .b_matchings import BMatchings, Lines
from .classes import value_price
from .frontier import connected_rows
from .recursion import MOVE_COST, STEP_COST, Recursion
from .steps import Layout

#: Floats that are more powers of two apart would make very long integers.
_WIDEST_SPREAD = 2000
#: With more exceptions in the average line, even a band has millions of states.
_MOST_IN_A_LINE = 24
#: The bytes and the nanoseconds to list, order and lay out one exception, as measured.
_CELL_BYTES, _CELL_COST = 200, 3000
#: Python's integers have digits of 30 bits, and a product of two digits takes about a nanosecond.
_DIGIT = 30

#: A connected component of `D`, as the rows of a layout. Equal components share their work.
_Shape = tuple[tuple[tuple[int, int], ...], ...]


class Rooks:
    """Made for one set of factors. A line that takes exactly `b` cells becomes `b` copies."""

    name = "inclusion and exclusion over the exceptional pairs"

    def __init__(self, graph: BMatchings, factors: Factors, tools: Tools) -> None:
        self._graph, self._factors, self._tools = graph, factors, tools
        numbers = graph.entry_numbers(factors)
        entries = graph.entries(factors, numbers)
        self._is_packed, self._shift = not isinstance(factors, Powers | RingElements), 0
        if isinstance(factors, Floats):
            self._shift = min(entry.exponent for entry in entries) - 53
            entries = [int(e.mantissa * 2**53) << e.exponent - 53 - self._shift for e in entries]
        self._arithmetic = Ones() if self._is_packed else factors
        common = int(numpy.bincount(numbers).argmax())
        self._common = entries[common]
        negated = self._common * self._arithmetic.multiple(-1)
        self._differences = [*(entry + negated for entry in entries), negated]

        matrix = numpy.full((len(graph.rows), len(graph.columns)), len(entries))
        matrix[graph.rows.of, graph.columns.of] = numbers
        self._first_copies = [own.high.cumsum() - own.high for own in (graph.rows, graph.columns)]
        self._height, self._length = int(graph.rows.high.sum()), int(graph.columns.high.sum())
        cells: dict[int, dict[int, int]] = {}
        row_copies, column_copies = _copies(graph.rows), _copies(graph.columns)
        for i, j in numpy.argwhere(matrix != common).tolist():
            for row in row_copies[i]:
                cells.setdefault(row, {}).update(dict.fromkeys(column_copies[j], int(matrix[i, j])))
        #: The rows, the columns and the shape of each component of `D`.
        self._components: list[tuple[list[int], list[int], _Shape]] = []
        for rows in connected_rows(cells):
            place: dict[int, int] = {}
            shape = tuple(
                tuple(sorted((place.setdefault(j, len(place)), n) for j, n in cells[i].items()))
                for i in rows
            )
            self._components.append((rows, list(place), shape))
        self._layouts = {shape: _layout(shape) for _, _, shape in self._components}

    @staticmethod
    def of(graph: BMatchings, factors: Factors, tools: Tools) -> Work[Rooks | None]:
        sides = graph.rows, graph.columns
        pairs, copies = len(sides[0]) * len(sides[1]), [int(own.high.max()) for own in sides]
        if pairs > 3 * graph.cell_count or min(copies) > 1:
            return None
        # All lines of a side must be alike: exact, or else free to take one cell or none.
        if not all(own.is_exact() or (own.high.max(), own.low.max()) == (1, 0) for own in sides):
            return None
        if max(copies) > 1 and isinstance(factors, Powers | RingElements):
            return None  # the orders of the copies could not be divided out
        spread = numpy.ptp(factors.exponents[graph.elements]) if isinstance(factors, Floats) else 0
        if spread > _WIDEST_SPREAD:
            return None
        numbers = graph.entry_numbers(factors)
        is_common = numbers == numpy.bincount(numbers).argmax()
        exceptions = pairs - int(is_common.sum())
        if 3 * exceptions > 2 * pairs:
            return None
        # Lines with the same exceptions cost as one. Look at the pattern without repeated lines.
        pattern = numpy.ones((len(sides[0]), len(sides[1])), bool)
        pattern[sides[0].of[is_common], sides[1].of[is_common]] = False
        for _ in sides:
            pattern = numpy.array([*{line.tobytes(): line for line in pattern}.values()]).T
        if pattern.sum() > _MOST_IN_A_LINE * max(pattern.shape):
            return None
        if _CELL_BYTES * exceptions * max(copies) > max(tools.memory, _CELL_BYTES * pairs):
            return None
        yield _CELL_COST * exceptions * max(copies), 0
        return Rooks(graph, factors, tools)

    @cached_property
    def _bytes(self) -> int:
        """Enough for a coefficient, with its sign. Their sum is at most a product over rows."""
        bits = sum(
            math.log2(1 + sum(abs(self._differences[number]) for _, number in row))
            for _, _, shape in self._components
            for row in shape
        )
        return int(bits) // 8 + 2

    def cost(self, factors: Factors, goal: Goal) -> float:
        if factors != self._factors or goal is Goal.SAMPLES:
            return math.inf
        if goal is Goal.MARGINALS and not self._is_packed:
            return math.inf
        degree = sum(len(shape) for _, _, shape in self._components)
        if not self._is_packed:
            price, _ = value_price(factors, self._differences, self._graph.size)
            moves = sum(self._layouts[shape].estimate for _, _, shape in self._components)
            return price * (moves * degree / 2 + self._graph.size)
        if 4 * degree * self._bytes > self._tools.memory:
            return math.inf
        digits = 8 * self._bytes / _DIGIT
        cost = 3 * (degree * digits) ** 1.585  # Karatsuba's products
        for shape, layout in self._layouts.items():
            length = len(shape) * digits / 2
            own = layout.estimate * (MOVE_COST + length * digits / 3) + STEP_COST * 4 * len(shape)
            if goal is Goal.MARGINALS:
                own += len(shape) * (4 * own + layout.estimate * length**1.585)
            cost += own
        if goal is Goal.MARGINALS:
            lines = sum(len(set(shape)) for shape in self._layouts)
            cost += (lines + 1) ** 2 * degree * (500 + 10 * digits**2)
        return cost

    def sampler(self, factors: Factors) -> Work[Sampler]:
        raise Unfit

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        if not self._is_packed:
            return Sums((yield from self._by_size(factors)))
        graph, polynomials = self._graph, {}
        for shape, layout in self._layouts.items():
            polynomials[shape], _ = yield from self._polynomials(layout, without_columns=False)
        terms = [polynomials[shape] for _, _, shape in self._components] or [1]
        while len(terms) > 1:  # in pairs, since products of equal lengths are the quickest
            yield sum(term.bit_length() for term in terms), 1
            terms = [math.prod(terms[at : at + 2]) for at in range(0, len(terms), 2)]
        orders = math.prod(map(math.factorial, [*graph.rows.high, *graph.columns.high]))

        def value(number: int, size: int) -> Any:
            number //= orders
            return Scaled.of(number, self._shift * size) if isinstance(factors, Floats) else number

        total = value(self._combined(terms[0], self._completions(0)), graph.size)
        if not marginals:
            return Sums(total)
        minors = yield from self._minors(terms[0])
        copies = graph.rows.high[graph.rows.of] * graph.columns.high[graph.columns.of]
        derivative = cache(lambda minor, times: value(minor * times, graph.size - 1))
        return graph.sums(factors, total, list(map(derivative, minors, copies.tolist())))

    def _completions(self, removed: int) -> list[Any]:
        """Return the multiplier of each `r_j`, once as many rows and columns are ``removed``."""
        size, arithmetic = self._graph.size, self._arithmetic
        ways, power, completions = 1, arithmetic.one, [arithmetic.one]
        for more in range(1, size - removed + 1):
            ways = ways * (self._height - size + more) * (self._length - size + more) // more
            power = power * self._common
            completions.append(arithmetic.multiple(ways) * power)
        return completions[::-1]

    def _combined(self, polynomial: int, completions: Sequence[int]) -> int:
        """Adding half of the range to each coefficient makes it positive, and so easy to read."""
        width = self._bytes
        count, half = polynomial.bit_length() // (8 * width) + 1, 1 << 8 * width - 1
        polynomial += int.from_bytes(half.to_bytes(width, "little") * count, "little")
        data = polynomial.to_bytes(width * count, "little")
        words = (data[at : at + width] for at in range(0, len(data), width))
        return sum(map(mul, (int.from_bytes(own, "little") - half for own in words), completions))

    def _polynomials(self, layout: Layout, without_columns: bool) -> Work[tuple[int, list[int]]]:
        """Return the rook polynomial and, if asked, that without each of the columns."""
        entries = [difference << 8 * self._bytes for difference in self._differences]
        length = self._bytes * len(layout.rows)
        recursion = Recursion(layout, entries, Ones(), None, self._tools.memory, length)
        (whole,) = (yield from recursion.totals(keep=without_columns)).values()
        without = [whole] * len(layout.column_bounds)
        if without_columns:
            derivatives = yield from recursion.derivatives()
            for row, cells in enumerate(layout.rows):
                for column, number in cells:
                    without[column] -= entries[number] * derivatives[column].get(row, 0)
        return whole, without

    def _minors(self, whole: int) -> Work[list[int]]:
        """Return for each cell the sum without its row and its column."""
        known: dict[tuple[_Shape, int], tuple[int, list[int]]] = {}
        # For each line: its component, the polynomial of that, and the same without the line.
        rows: dict[int, tuple[int, int, int]] = {}
        columns: dict[int, tuple[int, int, int]] = {}
        without_both: dict[int, dict[int, int]] = {}
        for index, (own_rows, own_columns, shape) in enumerate(self._components):
            for place in range(-1, len(shape)):
                rest = shape if place < 0 else shape[:place] + shape[place + 1 :]
                if (key := (rest, len(own_columns))) not in known:
                    layout = replace(
                        self._layouts[shape], rows=rest, row_bounds=[(0, 1)] * len(rest)
                    )
                    known[key] = yield from self._polynomials(layout, without_columns=True)
                    if len(known) * len(own_columns) * len(rest) * self._bytes > self._tools.memory:
                        raise Unfit
                polynomial, without = known[key]
                by_column = dict(zip(own_columns, without, strict=True))
                if place < 0:
                    own = polynomial
                    columns.update({j: (index, own, less) for j, less in by_column.items()})
                else:
                    rows[own_rows[place]] = index, own, polynomial
                    without_both[own_rows[place]] = by_column
        completions = self._completions(1)

        @cache
        def minor(*replaced: tuple[int, int]) -> int:
            polynomial = whole
            for old, new in replaced:
                polynomial = new if old == polynomial else polynomial // old * new
            return self._combined(polynomial, completions)

        minors, graph = [], self._graph
        first_rows, first_columns = self._first_copies
        firsts = first_rows[graph.rows.of].tolist(), first_columns[graph.columns.of].tolist()
        for i, j in zip(*firsts, strict=True):
            row, column = rows.get(i, (-1, 1, 1)), columns.get(j, (-2, 1, 1))
            if row[0] == column[0]:
                minors.append(minor((row[1], without_both[i][j])))
            else:
                minors.append(minor(row[1:], column[1:]))
            if len(minors) % self._length == 0:
                yield self._length * 10 * MOVE_COST, len(minors) / graph.cell_count
        return minors

    def _by_size(self, factors: Factors) -> Work[Any]:
        """Other values than integers cannot be packed, so the state holds the size."""
        rows: list[tuple[tuple[int, int], ...]] = []
        for _, columns, shape in self._components:
            rows += (tuple((columns[j], number) for j, number in row) for row in shape)
        layout = Layout(rows, [(0, 1)] * len(rows), [(0, 1)] * self._length)
        size, differences = self._graph.size, self._differences
        _, length = value_price(factors, differences, size)
        recursion = Recursion(
            layout, differences, factors, range(size + 1), self._tools.memory, length
        )
        numbers, completions = (yield from recursion.totals(keep=False)), self._completions(0)
        total = factors.sum(number * completions[j] for j, number in numbers.items())
        if isinstance(factors, Powers):
            return Polynomial({weight: count for weight, count in total.items() if count})
        return total


def _copies(lines: Lines) -> list[range]:
    ends = lines.high.cumsum().tolist()
    return [range(start, end) for start, end in zip([0, *ends], ends, strict=False)]


def _layout(shape: _Shape) -> Layout:
    columns = 1 + max(column for row in shape for column, _ in row)
    return Layout(shape, [(0, 1)] * len(shape), [(0, 1)] * columns)
