"""
Read two partition or quota matroids as a bipartite graph with bounds on the degrees.

The blocks of one matroid are the rows of a matrix, and those of the other are its columns; both
are called *lines*. Each element lies in a *cell*. The *entry* of a cell is the sum of the factors
of its elements, of which there are several only if the graph has parallel edges.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy

from ...matroids.quotas import block_bounds
from ..factors import Factors, Floats, Ones, Powers, Randrange
from ..method import Sums
from ..minors import Component, Summand
from ..scaled import Scaled
from ..work import Tools

#: About the bytes that the labels and the matroids of a family take for each element.
_CELL_BYTES = 300
#: A double that is this many powers of two below another adds nothing to it.
_NEGLIGIBLE = 1100


@dataclass(frozen=True, eq=False)
class Lines:
    """The rows or the columns, as numpy arrays."""

    #: The line of each cell.
    of: Any
    #: A solution has between ``low[i]`` and ``high[i]`` cells in line ``i``.
    low: Any
    high: Any

    def __len__(self) -> int:
        return len(self.low)

    @cached_property
    def degrees(self) -> Any:
        return numpy.bincount(self.of, minlength=len(self))

    @cached_property
    def cells(self) -> list[Any]:
        """The cells of each line."""
        return numpy.split(self.of.argsort(kind="stable"), self.degrees.cumsum()[:-1])

    def is_exact(self) -> bool:
        return bool((self.low == self.high).all())

    def bounds(self) -> list[tuple[int, int]]:
        return list(zip(self.low.tolist(), self.high.tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class BMatchings:
    """The sets of ``size`` cells that keep the bounds of all lines, with an element from each."""

    rows: Lines
    columns: Lines
    size: int
    #: Cell ``c`` holds ``elements[starts[c]:starts[c + 1]]``. Any further cells are *spare*: they
    #: hold no element, and have the entry 1.
    elements: Any
    starts: Any

    @staticmethod
    def of(component: Component) -> BMatchings | None:
        rows = _lines(component.sides[0])
        columns = rows and _lines(component.sides[1])
        if rows is None or columns is None:
            return None
        places = rows.of * len(columns) + columns.of
        order = places.argsort(kind="stable")
        starts = numpy.flatnonzero(numpy.diff(places[order], prepend=-1, append=-1))
        rows, columns = (replace(own, of=own.of[order[starts[:-1]]]) for own in (rows, columns))
        parallel = numpy.diff(starts) > 1
        if (parallel & (rows.high[rows.of] > 1) & (columns.high[columns.of] > 1)).any():
            return None  # a solution may take two elements of one cell
        elements = numpy.sort(_array(component.elements))[order]
        return BMatchings(rows, columns, len(component.members), elements, starts)

    @property
    def cell_count(self) -> int:
        return len(self.rows.of)

    @property
    def has_parallels(self) -> bool:
        return len(self.elements) >= len(self.starts)

    def room(self, tools: Tools) -> int:
        """The memory for tables. Those that take no more than the family itself always fit."""
        return max(tools.memory, _CELL_BYTES * len(self.elements))

    def transposed(self) -> BMatchings:
        return replace(self, rows=self.columns, columns=self.rows)

    def filled(self) -> BMatchings | None:
        """
        Return the same solutions with exact columns: a new row takes one cell from each column
        that falls short. That fails if a column may fall short by more than one.
        """
        rows, columns = self.rows, self.columns
        if columns.is_exact():
            return self
        if (columns.high - columns.low).max() > 1:
            return None
        short = numpy.flatnonzero(columns.low < columns.high)
        slack = int(columns.high.sum()) - self.size
        rows = Lines(
            numpy.append(rows.of, [len(rows)] * len(short)),
            numpy.append(rows.low, slack),
            numpy.append(rows.high, slack),
        )
        columns = Lines(numpy.append(columns.of, short), columns.high, columns.high)
        return replace(self, rows=rows, columns=columns, size=self.size + slack)

    def contents(self, cell: int) -> list[int]:
        if cell + 1 >= len(self.starts):
            return []
        return self.elements[self.starts[cell] : self.starts[cell + 1]].tolist()

    def entry(self, cell: int, factors: Factors) -> Any:
        contents = self.contents(cell)
        return factors.sum(map(factors.__getitem__, contents)) if contents else factors.one

    def entry_numbers(self, factors: Factors) -> Any:
        """Return an array with a number for each cell. Cells with one number have one entry."""
        if isinstance(factors, Ones):
            keys = numpy.diff(self.starts)
        else:
            keys = _numbered(_keys(factors, self.elements))
            if self.has_parallels:
                keys = _numbered(tuple(sorted(own)) for own in numpy.split(keys, self.starts[1:-1]))
        keys = numpy.append(keys, numpy.full(self.cell_count - len(keys), -1))
        return (numpy.bincount(keys + 1) > 0).cumsum()[keys + 1] - 1

    def entries(self, factors: Factors, numbers: Any) -> list[Any]:
        """Return the entry that each of the :meth:`entry_numbers` stands for."""
        examples = numpy.empty(numbers.max() + 1, int)
        examples[numbers] = numpy.arange(len(numbers))
        return [self.entry(cell, factors) for cell in examples.tolist()]

    def float_entries(self, factors: Factors) -> tuple[Any, Any]:
        """Return the mantissas and the exponents of the entries, for positive numbers."""
        if not isinstance(factors, Floats):
            numbers = self.entry_numbers(factors)
            entries = map(Scaled.of, self.entries(factors, numbers))
            pairs = numpy.array([(entry.mantissa, entry.exponent) for entry in entries])
            return pairs[numbers, 0], pairs[numbers, 1].astype(int)
        mantissas, exponents = factors.mantissas[self.elements], factors.exponents[self.elements]
        largest = numpy.maximum.reduceat(exponents, self.starts[:-1])
        aligned = shifted(mantissas, exponents - largest.repeat(numpy.diff(self.starts)))
        spare = self.cell_count - len(largest)
        sums = numpy.append(numpy.add.reduceat(aligned, self.starts[:-1]), numpy.ones(spare))
        return sums, numpy.append(largest, numpy.zeros(spare, int))

    def sums(self, factors: Factors, total: Any, derivatives: Sequence[Any] | None) -> Sums:
        """Find the marginals from the derivative of the total by the entry of each cell."""
        if derivatives is None:
            return Sums(total)
        cells = numpy.arange(len(self.starts) - 1).repeat(numpy.diff(self.starts))
        pairs = zip(self.elements.tolist(), cells.tolist(), strict=True)
        if isinstance(factors, Ones):
            return Sums(total, {element: derivatives[cell] for element, cell in pairs})
        return Sums(
            total, {e: factors.marginal(factors[e] * derivatives[c], total) for e, c in pairs}
        )

    def element_chances(self, factors: Floats, chances: Any) -> dict[int, float]:
        """Divide the probability of each cell among its elements."""
        cells = numpy.arange(len(self.starts) - 1).repeat(numpy.diff(self.starts))
        mantissas, exponents = (own[cells] for own in self.float_entries(factors))
        above = factors.mantissas[self.elements] * chances[cells] / mantissas
        own = shifted(above, factors.exponents[self.elements] - exponents)
        return dict(zip(self.elements.tolist(), own.tolist(), strict=True))

    def sample(self, cells: Iterable[int], factors: Factors, randrange: Randrange) -> list[int]:
        """Return an element of each cell that is not spare, in proportion to its factor."""
        return [
            own[factors.choose([factors[e] for e in own], randrange) if len(own) > 1 else 0]
            for own in map(self.contents, cells)
            if own
        ]


def shifted(mantissas: Any, exponents: Any) -> Any:
    """Return the arrays' ``mantissas * 2**exponents``, for exponents that are not large."""
    with numpy.errstate(under="ignore"):
        return numpy.ldexp(mantissas, numpy.maximum(exponents, -_NEGLIGIBLE).astype(numpy.intc))


def _lines(summands: Sequence[Summand]) -> Lines | None:
    """Return the lines of one side, where ``of`` goes by the elements in increasing order."""
    lines, lows, highs, count = [], [], [], 0
    for summand in summands:
        bounds, size = block_bounds(summand.matroid), len(summand.members)
        # A truncation of a quota matroid does not keep the lower quotas.
        if bounds is None or summand.dual or (bounds.least is not None and size < bounds.size):
            return None
        blocks = _array(bounds.block_of)
        sizes = numpy.bincount(blocks)
        used = numpy.flatnonzero(sizes)
        low = 0 * used if bounds.least is None else _array(bounds.least)[used]
        high = numpy.minimum(_array(bounds.most)[used], sizes[used])
        # The other lines can make up only so much of the size.
        lows.append(numpy.maximum(low, high - (high.sum() - size)))
        highs.append(numpy.minimum(high, low + (size - low.sum())))
        lines.append(((sizes > 0).cumsum() + (count - 1))[blocks])
        count += len(used)
    if sum(bool((low < high).any()) for low, high in zip(lows, highs, strict=True)) > 1:
        return None  # the size of a solution would not tell how many it has from each summand
    order = numpy.concatenate([_array(own.elements) for own in summands]).argsort(kind="stable")
    return Lines(numpy.concatenate(lines)[order], numpy.concatenate(lows), numpy.concatenate(highs))


def _array(numbers: Sequence[int]) -> Any:
    return numpy.fromiter(numbers, int, len(numbers))


def _keys(factors: Factors, elements: Any) -> Iterable[Hashable]:
    """Elements with equal keys have equal factors."""
    if isinstance(factors, Floats):
        arrays = factors.mantissas, factors.exponents
        return zip(*(array[elements].tolist() for array in arrays), strict=True)
    if isinstance(factors, Powers):
        return map(factors.weights.__getitem__, elements.tolist())
    values = [factors[element] for element in elements.tolist()]
    try:
        set(values)
    except TypeError:  # some rings have no hash
        return map(id, values)
    return values


def _numbered(keys: Iterable[Hashable]) -> Any:
    numbers: dict[Hashable, int] = {}
    return numpy.array([numbers.setdefault(key, len(numbers)) for key in keys])
