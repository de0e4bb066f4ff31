"""The allowed pairs of a cost matrix as a ground set, with no object for each pair."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy

from ..adapters.containers import is_matrix, is_sequence
from ..adapters.labels import Ground
from ..adapters.notices import warn_user
from ..adapters.packed import Packed
from ..adapters.weights import Weights
from .cells import Cells, read_cells
from .frames import frame_labels, is_frame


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

    def values(self, table: Any, noun: str, elements: Iterable[int]) -> Any:
        """``True`` stands for the entries. Another matrix gives its entries at the same pairs."""
        if table is not True and not self._is_matrix(table):
            return super().values(table, noun, elements)
        places = numpy.fromiter(elements, int)
        if table is True:
            values = self.own_numbers()
        else:
            theirs, values = self._read(table, f"the matrix of {noun}s")
            places = self._places_in(theirs, places, noun)
        return list(map(values.__getitem__, places)) if isinstance(values, list) else values[places]

    def _is_matrix(self, table: Any) -> bool:
        if isinstance(table, Mapping):
            key, row = next(iter(table.items()), (None, None))
            return self.find(key) is None and (isinstance(row, Mapping) or is_sequence(row))
        return is_matrix(table) or is_sequence(table)

    def _read(self, matrix: Any, name: str) -> tuple[Cells, Any]:
        """A dict goes by its keys, a data frame as the costs did, and all else by position."""
        ours, (theirs, values) = self.labels, read_cells(matrix, name)
        if isinstance(matrix, Mapping):
            return theirs, values
        positions = [list(range(len(names))) for names in (ours.rows, ours.columns)]
        if [list(ours.rows), list(ours.columns)] != positions:
            if not is_frame(matrix):
                raise TypeError(
                    f"the rows and columns have names, so {name} must be a data frame or a dict"
                )
            theirs.rows, theirs.columns = frame_labels(matrix, True)
            return theirs, values
        shape, expected = ((len(cells.rows), len(cells.columns)) for cells in (theirs, ours))
        if shape != expected:
            raise ValueError(f"{name} must have the shape {expected}, not {shape}")
        if is_frame(matrix) and any(
            names.tolist() != numbers and set(names) == set(numbers)
            for names, numbers in zip(matrix.axes, positions, strict=True)
        ):
            warn_user(f"{name} is read by position, though its labels are in another order")
        return theirs, values

    def _places_in(self, theirs: Cells, elements: Any, noun: str) -> Any:
        """Return for each of the ``elements`` the number of the same pair among ``theirs``."""
        ours = self.labels
        rows = _renumbered(ours.rows, theirs.rows)[numpy.asarray(ours.row_of)[elements]]
        columns = _renumbered(ours.columns, theirs.columns)[numpy.asarray(ours.column_of)[elements]]
        wanted = theirs.sort_keys(rows, columns)
        present = numpy.append(theirs.sort_keys(theirs.row_of, theirs.column_of), -1)
        places = present[:-1].searchsorted(wanted)
        is_missing = (present[places] != wanted) | (rows < 0) | (columns < 0)
        if is_missing.any():
            label = ours[elements[is_missing.argmax()]]
            raise ValueError(f"no {noun} is given for the element {label!r}")
        return places


def _renumbered(ours: Iterable[Hashable], theirs: Iterable[Hashable]) -> Any:
    """Return the place of each of our names among theirs, or -1."""
    places = map(Ground(list(theirs)).find, ours)
    return numpy.array([-1 if place is None else place for place in places], int)
