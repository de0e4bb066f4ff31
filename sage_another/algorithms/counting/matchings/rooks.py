r"""
Sum over the matchings of a complete bipartite graph in which few cells differ from the rest.

Write the matrix as `cJ + D`, where `c` is the commonest entry and `D` is sparse; a forbidden cell
has `D_{ij} = -c`. Let `r_j` be the sum over the matchings of `j` cells in `D`. Then the sum over
the matchings of `k` cells in the `m \times n` matrix is

.. MATH:: \sum_j r_j c^{k-j} \binom{m-j}{k-j} \binom{n-j}{k-j} (k-j)!.

This is inclusion and exclusion with rook numbers (Kaplansky and Riordan, 1946). The time goes to
the `r_j`; see ``rook_polynomials.py``. Floats are turned into integers, so the cancellation does no
harm. A line that takes exactly `b` cells becomes `b` copies that take one each.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy

from ..factors import Factors, Floats, Ones, Polynomial, Powers, RingElements
from ..method import Goal, Sampler, Sums
from ..scaled import Scaled
from ..work import Tools, Unfit, Work
from .b_matchings import BMatchings, Lines
from .prices import price_of
from .rook_polynomials import RookPolynomials

#: Floats that are more powers of two apart would make very long integers.
_WIDEST_SPREAD = 2000
#: With more exceptions in the average line, even a band has millions of states.
_MOST_IN_A_LINE = 24
#: The bytes and the nanoseconds to list, order and lay out one exception, as measured.
_CELL_BYTES, _CELL_COST = 200, 3000


class Rooks:
    """The method for one set of factors. An *exception* is a cell without the commonest entry."""

    name = "inclusion and exclusion over the exceptional pairs"

    def __init__(self, graph: BMatchings, factors: Factors, numbers: Any, memory: int) -> None:
        self._graph, self._factors = graph, factors
        entries = graph.entries(factors, numbers)
        self._is_numeric, self._shift = not isinstance(factors, Powers | RingElements), 0
        if isinstance(factors, Floats):
            self._shift = min(entry.exponent for entry in entries) - 53
            entries = [int(e.mantissa * 2**53) << e.exponent - 53 - self._shift for e in entries]
        self._arithmetic = Ones() if self._is_numeric else factors
        common = int(numpy.bincount(numbers).argmax())
        self._common = entries[common]
        negated = self._common * self._arithmetic.multiple(-1)
        self._differences = [*(entry + negated for entry in entries), negated]

        matrix = numpy.full((len(graph.rows), len(graph.columns)), len(entries))
        matrix[graph.rows.of, graph.columns.of] = numbers
        cells: dict[int, dict[int, int]] = {}
        rows, columns = _copies(graph.rows), _copies(graph.columns)
        for i, j in numpy.argwhere(matrix != common).tolist():
            for row in rows[i]:
                cells.setdefault(row, {}).update(dict.fromkeys(columns[j], int(matrix[i, j])))
        self._polynomials = RookPolynomials(cells, self._differences, memory)

    @staticmethod
    def of(graph: BMatchings, factors: Factors, tools: Tools) -> Work[Rooks | None]:
        sides = graph.rows, graph.columns
        pairs, copies = len(sides[0]) * len(sides[1]), [int(own.high.max()) for own in sides]
        # At least a third of the pairs must have the commonest entry. Beyond that the cells
        # themselves are the sparser matrix by far.
        if pairs > 3 * graph.cell_count or min(copies) > 1:
            return None
        # All lines of a side must be alike: exact, or else free to take one cell or none.
        if not all(own.is_exact() or (own.high.max(), own.low.max()) == (1, 0) for own in sides):
            return None
        if max(copies) > 1 and isinstance(factors, RingElements):
            return None  # the orders of the copies could not be divided out
        spread = numpy.ptp(factors.exponents[graph.elements]) if isinstance(factors, Floats) else 0
        numbers = graph.entry_numbers(factors)
        is_common = numbers == numpy.bincount(numbers).argmax()
        if spread > _WIDEST_SPREAD or pairs > 3 * is_common.sum():
            return None
        # Lines with the same exceptions cost as one, so look at the pattern without repetitions.
        pattern = numpy.ones((len(sides[0]), len(sides[1])), bool)
        pattern[sides[0].of[is_common], sides[1].of[is_common]] = False
        exceptions, memory = int(pattern.sum()) * max(copies), graph.room(tools)
        for _ in sides:
            pattern = numpy.array([*{line.tobytes(): line for line in pattern}.values()]).T
        if (
            pattern.sum() > _MOST_IN_A_LINE * max(pattern.shape)
            or _CELL_BYTES * exceptions > memory
        ):
            return None
        yield _CELL_COST * exceptions, 0
        return Rooks(graph, factors, numbers, memory)

    def cost(self, factors: Factors, goal: Goal) -> float:
        if factors != self._factors or goal is Goal.SAMPLES:
            return math.inf
        if self._is_numeric:
            return self._polynomials.cost(with_minors=goal is Goal.MARGINALS)
        price = price_of(factors, self._differences, self._graph.size)
        return self._polynomials.coefficients_cost(price) if goal is Goal.TOTAL else math.inf

    def sampler(self, factors: Factors) -> Work[Sampler]:
        raise Unfit

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        graph, polynomials = self._graph, self._polynomials
        rows, columns = graph.rows, graph.columns
        orders = math.prod(map(math.factorial, [*rows.high.tolist(), *columns.high.tolist()]))
        if not self._is_numeric:
            price = price_of(factors, self._differences, graph.size)
            numbers = yield from polynomials.coefficients(factors, graph.size, price)
            multipliers = self._multipliers(0)
            total = factors.sum(number * multipliers[j] for j, number in numbers.items())
            if isinstance(factors, Powers):
                total = Polynomial({w: count // orders for w, count in total.items() if count})
            return Sums(total)

        @cache
        def value(number: int, copies: int, size: int) -> Any:
            number = number * copies // orders
            return Scaled.of(number, self._shift * size) if isinstance(factors, Floats) else number

        whole = yield from polynomials.whole()
        total = value(polynomials.combined(whole, self._multipliers(0)), 1, graph.size)
        if not marginals:
            return Sums(total)
        firsts = ((own.high.cumsum() - own.high)[own.of].tolist() for own in (rows, columns))
        minors = yield from polynomials.minors(
            whole, zip(*firsts, strict=True), self._multipliers(1)
        )
        pairs = zip(minors, (rows.high[rows.of] * columns.high[columns.of]).tolist(), strict=True)
        return graph.sums(factors, total, [value(*pair, graph.size - 1) for pair in pairs])

    def _multipliers(self, removed: int) -> list[Any]:
        """Return that of each `r_j`, once so many rows and columns are ``removed``."""
        graph, arithmetic = self._graph, self._arithmetic
        rows, columns = (int(own.high.sum()) - graph.size for own in (graph.rows, graph.columns))
        ways, power, multipliers = 1, arithmetic.one, [arithmetic.one]
        for more in range(1, graph.size - removed + 1):
            ways, power = ways * (rows + more) * (columns + more) // more, power * self._common
            multipliers.append(arithmetic.multiple(ways) * power)
        return multipliers[::-1]


def _copies(lines: Lines) -> list[range]:
    ends = lines.high.cumsum().tolist()
    return [range(start, end) for start, end in zip([0, *ends], ends, strict=False)]
