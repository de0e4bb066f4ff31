"""The allowed pairs of a cost matrix as a ground set, with no object for each pair."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy

from ..adapters.containers import is_sequence
from ..adapters.labels import Ground
from ..adapters.packed import Packed
from ..adapters.weights import Weights


@dataclass
class Cells(Sequence[tuple[Hashable, Hashable]]):
    """Pair ``e`` is ``(rows[row_of[e]], columns[column_of[e]])``. They are sorted."""

    rows: Sequence[Hashable]
    columns: Sequence[Hashable]
    row_of: array[int]
    column_of: array[int]
    #: Whether they are sorted by column first, which suits the search in a tall matrix.
    by_column: bool = False

    def __len__(self) -> int:
        return len(self.row_of)

    def __getitem__(self, e: Any) -> Any:
        if isinstance(e, slice):
            return [self[place] for place in range(len(self))[e]]
        return self.rows[self.row_of[e]], self.columns[self.column_of[e]]

    def __iter__(self) -> Iterator[tuple[Hashable, Hashable]]:
        rows = map(self.rows.__getitem__, self.row_of)
        return zip(rows, map(self.columns.__getitem__, self.column_of), strict=True)


class _Pairs(dict[int, Any]):
    """The pairs that have been output, since the next solution will have most of them too."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells

    def __missing__(self, e: int) -> Any:
        cells = self._cells
        self[e] = pair = cells.rows[cells.row_of[e]], cells.columns[cells.column_of[e]]
        return pair


@dataclass
class CostGround(Ground):
    labels: Cells  # type: ignore[assignment]
    #: The matrix's entries: a list, an array of floats, or the weights where those lose nothing.
    entries: list[Any] | array[float] | Weights | None = field(default=None, compare=False)

    def own_numbers(self) -> Any:
        """Return a new numpy array, or else a list, with the entry of each pair."""
        entries = self.entries
        assert entries is not None
        if not isinstance(entries, Weights):
            return list(entries) if isinstance(entries, list) else numpy.array(entries)
        scaled, sign = entries.scaled, entries.denominator
        if isinstance(scaled, Packed) and scaled.words.shape[1] == 1 and abs(sign) == 1:
            return scaled.words[:, 0] * sign
        return list(map(entries.unscaled, scaled))

    @cached_property
    def _axes(self) -> tuple[Ground, Ground]:
        return Ground(list(self.labels.rows)), Ground(list(self.labels.columns))

    @cached_property
    def _pairs_so_far(self) -> _Pairs:
        return _Pairs(self.labels)

    def find(self, label: Any) -> int | None:
        if not is_sequence(label) or len(label) != 2:
            return None
        row, column = map(Ground.find, self._axes, label)
        if row is None or column is None:
            return None
        cells = self.labels
        keys = (cells.row_of, row), (cells.column_of, column)
        start, stop = 0, len(cells)
        for numbers, number in reversed(keys) if cells.by_column else keys:
            start = bisect_left(numbers, number, start, stop)
            stop = bisect_right(numbers, number, start, stop)
        return start if start < stop else None

    def labelled(self, numbers: Iterable[int]) -> frozenset[Hashable]:
        return frozenset(map(self._pairs_so_far.__getitem__, numbers))
