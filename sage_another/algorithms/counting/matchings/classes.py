"""
Sum and sample where many rows or columns are alike, by the recursion of ``recursion.py``.

That covers complete and rectangular matrices, 0/1 tables with given margins, staircases, and
matrices that are made of a few constant blocks.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy

from ..factors import Factors, Randrange
from ..method import Goal, Sampler, Sums
from ..work import Tools, Work
from .b_matchings import BMatchings
from .prices import cost_of, price_of
from .recursion import Recursion
from .steps import RowLayout

#: The measured nanoseconds to lay out one cell, both ways round.
LAYOUT_COST = 2500
#: Classes are too small to help if no line has more cells than this, as in a grid, or if no more
#: cells than this repeat an entry.
_LARGEST_SPARSE_DEGREE = 6


class Classes:
    """The method for one set of factors, since these decide which lines are alike."""

    name = "a recursion over classes of equal rows or columns"

    def __init__(self, graph: BMatchings, factors: Factors, tools: Tools) -> None:
        self._factors, self._memory = factors, graph.room(tools)
        numbers = graph.entry_numbers(factors)
        self._entries = graph.entries(factors, numbers)
        self._graph, self._cells, self._layout = min(
            (_laid_out(own, numbers) for own in (graph, graph.transposed())),
            key=lambda laid_out: laid_out[2].estimate.moves,
        )
        self._price = price_of(factors, self._entries, graph.size)

    @staticmethod
    def of(graph: BMatchings, factors: Factors, tools: Tools) -> Work[Classes | None]:
        """Decline where a diagram would do the same in the kernel: no two lines become alike."""
        if max(graph.rows.degrees.max(), graph.columns.degrees.max()) <= _LARGEST_SPARSE_DEGREE:
            return None
        if graph.entry_numbers(factors).max() >= graph.cell_count - _LARGEST_SPARSE_DEGREE:
            return None
        yield LAYOUT_COST * graph.cell_count, 0
        return Classes(graph, factors, tools)

    def cost(self, factors: Factors, goal: Goal) -> float:
        if factors != self._factors:
            return math.inf
        # For marginals, each kind of column is followed through the rows on its own.
        kinds = sum(map(len, self._layout.beginners))
        passes = {Goal.TOTAL: 1, Goal.SAMPLES: 2, Goal.MARGINALS: 2 + 3 * kinds}[goal]
        return cost_of(self._layout, self._price, passes, self._memory)

    def _recursion(self, factors: Factors) -> Recursion:
        sizes = range(self._graph.size, self._graph.size + 1)
        return Recursion(self._layout, self._entries, factors, sizes, self._memory, self._price)

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        recursion = self._recursion(factors)
        (total,) = (yield from recursion.totals(keep=marginals)).values()
        if not marginals:
            return Sums(total)
        by_column = yield from recursion.derivatives()
        derivatives = [factors.zero] * self._graph.cell_count
        for row, cells in enumerate(self._cell_at):
            for column, cell in cells.items():
                derivatives[cell] = by_column[column].get(row, factors.zero)
        return self._graph.sums(factors, total, derivatives)

    def sampler(self, factors: Factors) -> Work[Sampler]:
        recursion = self._recursion(factors)
        yield from recursion.totals(keep=True)

        def sample(randrange: Randrange) -> Iterable[int]:
            cells = [self._cell_at[row][column] for row, column in recursion.sample(randrange)]
            return self._graph.sample(cells, factors, randrange)

        return Sampler(sample, recursion.memory())

    @cached_property
    def _cell_at(self) -> list[dict[int, int]]:
        columns = self._graph.columns.of
        return [dict(zip(columns[own].tolist(), own.tolist(), strict=True)) for own in self._cells]


def _laid_out(graph: BMatchings, numbers: Any) -> tuple[BMatchings, list[Any], RowLayout]:
    """
    Also return the cells of each row, in the order of the layout.

    Rows with the fewest cells of the commonest entry go first, so that the columns soon become
    alike. Among those, full rows go first, after which the condition of Gale and Ryser drops most.
    """
    rows, bounds = graph.rows, graph.rows.bounds()
    is_common = numbers == numpy.bincount(numbers).argmax()
    common = numpy.bincount(rows.of[is_common], minlength=len(rows)).tolist()
    pairs = [
        list(zip(graph.columns.of[own].tolist(), numbers[own].tolist(), strict=True))
        for own in rows.cells
    ]
    order = sorted(range(len(rows)), key=lambda row: (common[row], -bounds[row][1], pairs[row]))
    layout = RowLayout(
        [pairs[i] for i in order], [bounds[i] for i in order], graph.columns.bounds()
    )
    return graph, [rows.cells[row] for row in order], layout
