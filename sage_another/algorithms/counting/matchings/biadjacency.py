"""The matchings of a bipartite graph as the terms of the determinant of one square matrix."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy

from .b_matchings import BMatchings

Cell = tuple[int, int]


@dataclass(frozen=True)
class Biadjacency:
    """
    A square matrix, in which the component's own solution is the diagonal.

    If one row stays unmatched, a *spare* column is added to take it, and the same the other way
    round. With more than one, a solution would be several perfect matchings.
    """

    order: int
    elements: Sequence[int]
    #: The cell of each element.
    cells: list[Cell]
    #: Rows and columns, all of whose crossings are spare cells.
    spares: list[tuple[Sequence[int], Sequence[int]]]

    @staticmethod
    def of(graph: BMatchings, members: Collection[int]) -> Biadjacency | None:
        sides = graph.rows, graph.columns
        if any(lines.high.max() > 1 or len(lines) > graph.size + 1 for lines in sides):
            return None
        order, copies = graph.size, numpy.diff(graph.starts)
        is_member = numpy.isin(graph.elements, list(members))
        numbers, spares = [], list[tuple[Sequence[int], Sequence[int]]]()
        for side, lines in enumerate(sides):
            line_of = lines.of.repeat(copies)
            number = numpy.full(len(lines), order)
            number[line_of[is_member]] = range(graph.size)
            numbers.append(number[line_of].tolist())
            if len(lines) > graph.size:
                optional = number[lines.low == 0].tolist()
                spares.append(([order], optional) if side else (optional, [order]))
                order += 1
        return Biadjacency(order, graph.elements.tolist(), list(zip(*numbers, strict=True)), spares)

    def spare_cells(self) -> list[Cell]:
        return [(i, j) for rows, columns in self.spares for i in rows for j in columns]
