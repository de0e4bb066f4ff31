"""B-matchings as the terms of the permanent of a matrix with few rows."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy

from .b_matchings import BMatchings

#: With more rows, Glynn's formula takes months.
_MOST_ROWS = 48


@dataclass(frozen=True, eq=False)
class Rectangle:
    """
    Each row is matched, and so is each of the first ``required`` columns.

    A line that takes exactly `b` cells has `b` copies, so each solution appears ``orders`` times.
    """

    graph: BMatchings
    #: The line of the graph of which each column is a copy.
    lines: Any
    required: int
    orders: int

    @staticmethod
    def of(graph: BMatchings) -> Rectangle | None:
        ways = []
        for own in (graph, graph.transposed()):
            if len(own.columns) <= _MOST_ROWS and own.columns.high.max() == 1:
                filled = own.filled()
                assert filled is not None
                lines, is_exact = filled.rows, filled.rows.low == filled.rows.high
                if (is_exact | (lines.high == 1)).all():
                    order = (~is_exact).argsort(kind="stable")
                    copies = order.repeat(lines.high[order])
                    orders = math.prod(map(math.factorial, lines.high.tolist()))
                    ways.append(
                        Rectangle(filled.transposed(), copies, int(lines.low.sum()), orders)
                    )
        return min(ways, key=lambda rectangle: rectangle.height, default=None)

    @property
    def height(self) -> int:
        return len(self.graph.rows)

    @property
    def width(self) -> int:
        return len(self.lines)

    @property
    def slack(self) -> int:
        return self.width - self.height

    def matrix(self, entries: Any) -> Any:
        """Arrange an array with an entry for each cell."""
        graph = self.graph
        matrix = numpy.zeros((self.height, len(graph.columns)), entries.dtype)
        matrix[graph.rows.of, graph.columns.of] = entries
        return matrix[:, self.lines]

    def by_cell(self, derivatives: Any) -> Any:
        """Turn those by the entries of the matrix, row by row, into those by the cells."""
        rows, columns = self.graph.rows, self.graph.columns
        _, first = numpy.unique(self.lines, return_index=True)
        copies = columns.high.astype(derivatives.dtype)[columns.of]
        return derivatives[rows.of * self.width + first[columns.of]] * copies
