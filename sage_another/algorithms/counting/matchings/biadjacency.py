"""Recognise two partition matroids with capacity 1 as the perfect matchings of one graph."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..forms import Blocks
from ..minors import Component, Summand

Cell = tuple[int, int]


@dataclass(frozen=True)
class Biadjacency:
    """
    A square array, in which the part's own solution is the diagonal.

    Where some rows stay unmatched, as many *spare* columns are added to take them, and the same
    the other way round. Each solution is then ``repeats`` perfect matchings.
    """

    order: int
    elements: Sequence[int]
    #: The cell of each element.
    cells: list[Cell]
    #: Rows and columns, all of whose crossings are spare cells.
    spares: list[tuple[Sequence[int], Sequence[int]]]
    repeats: int

    @staticmethod
    def of(part: Component) -> Biadjacency | None:
        summands = [summand for side in part.sides for summand in side]
        if not all(isinstance(summand.form, Blocks) for summand in summands):
            return None
        if any(capacity != 1 for summand in summands for _, capacity in summand.blocks):
            return None
        diagonal = {member: index for index, member in enumerate(sorted(part.members))}
        order, repeats = len(diagonal), 1
        lines: list[dict[int, int]] = [{}, {}]
        spares: list[tuple[Sequence[int], Sequence[int]]] = []
        for side, line_of in enumerate(lines):
            for summand in part.sides[side]:
                own = _number_blocks(summand, diagonal, order, line_of)
                if slack := summand.slack:
                    spare = range(order, order + slack)
                    spares.append((spare, own) if side else (own, spare))
                    order, repeats = order + slack, repeats * math.factorial(slack)
        cells = [(lines[0][element], lines[1][element]) for element in part.elements]
        return Biadjacency(order, part.elements, cells, spares, repeats)

    def spare_cells(self) -> list[Cell]:
        return [(i, j) for rows, columns in self.spares for i in rows for j in columns]

    def size(self) -> int:
        """The number of elements and spare cells."""
        return len(self.cells) + sum(len(rows) * len(columns) for rows, columns in self.spares)

    @cached_property
    def contents(self) -> dict[Cell, list[int | None]]:
        """The elements in each cell that is not empty. A spare cell holds ``None``."""
        contents: dict[Cell, list[int | None]] = {cell: [None] for cell in self.spare_cells()}
        for element, cell in zip(self.elements, self.cells, strict=True):
            contents.setdefault(cell, []).append(element)
        return contents

    def degrees(self) -> Counter[int]:
        """The number of cells in each row that are not empty."""
        return Counter(row for row, _ in self.contents)

    def log_bound(self) -> float:
        """The logarithm of Bregman's bound on the number of ways to choose the cells."""
        return sum(math.lgamma(degree + 1) / degree for degree in self.degrees().values())


def _number_blocks(
    summand: Summand, diagonal: dict[int, int], unused: int, line_of: dict[int, int]
) -> list[int]:
    """Give each block the number of its member, or else the next from ``unused`` on."""
    numbers = []
    for block, _ in summand.blocks:
        number = next((diagonal[element] for element in block if element in diagonal), unused)
        unused += number == unused
        line_of.update(dict.fromkeys(block, number))
        numbers.append(number)
    return numbers
