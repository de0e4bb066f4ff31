"""Read a matrix, in any of its usual forms, as pairs (row, column) and their entries."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, compress
from reprlib import repr as brief
from typing import Any

import numpy
from sage.rings.integer_ring import ZZ
from sage.rings.real_double import RDF
from sage.structure.element import Matrix

from ..adapters.containers import as_list, as_mapping, is_sequence
from ..adapters.ordering import canonical_order
from ..adapters.packed import as_array
from ..adapters.sparse import is_sparse, stored_entries
from .frames import frame_entries, is_frame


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

    def sort_keys(self, row_of: Any, column_of: Any) -> Any:
        """Return one integer for each of these pairs, which increases in the order of ours."""
        rows, columns = numpy.asarray(row_of, numpy.int64), numpy.asarray(column_of, numpy.int64)
        if self.by_column:
            return columns * len(self.rows) + rows
        return rows * len(self.columns) + columns


#: Some pairs, and a flat array or a list with the entry of each.
Entries = tuple[Cells, Any]


def kept(cells: Cells, values: Any, allowed: Any) -> Entries:
    mask = numpy.asarray(allowed, bool)
    row_of, column_of = (
        numpy.asarray(numbers)[mask] for numbers in (cells.row_of, cells.column_of)
    )
    values = list(compress(values, allowed)) if isinstance(values, list) else values[mask]
    return replace(cells, row_of=as_array(row_of), column_of=as_array(column_of)), values


def _cells(rows: Any, columns: Any, row_of: Any, column_of: Any) -> Cells:
    return Cells(list(rows), list(columns), as_array(row_of), as_array(column_of))


def _all_cells(rows: Any, columns: Any) -> Cells:
    row_of = array("i", [0]) * (len(rows) * len(columns))
    numbers = numpy.arange(len(rows), dtype=numpy.intc)
    numpy.asarray(row_of).reshape(len(rows), len(columns)).T[:] = numbers
    return Cells(list(rows), list(columns), row_of, array("i", range(len(columns))) * len(rows))


def read_cells(costs: Any, name: str) -> Entries:
    """Return the entries of the argument ``name``, but for those that are masked or not stored."""
    if type(costs) is numpy.ndarray and costs.ndim == 2:  # spares a small array the tests below
        return _of_array(costs, name)
    if is_frame(costs):
        return _of_array(frame_entries(costs), name)
    if is_sparse(costs):
        row_of, column_of, values = stored_entries(costs, name)
        return _cells(range(costs.shape[0]), range(costs.shape[1]), row_of, column_of), values
    if isinstance(costs, Matrix):
        return _of_sage_matrix(costs)
    if hasattr(costs, "ndim") and (costs.ndim != 1 or costs.dtype != object):
        return _of_array(costs, name)
    table = as_mapping(costs)
    if table is not None:
        return _of_mapping(table, name)
    if is_sequence(costs):
        return _of_rows(range(len(costs)), as_list(costs, name), name)
    raise TypeError(
        f"{name} must be a matrix, a list of rows or a dict of dicts, not {brief(costs)}"
    )


def _of_array(costs: Any, name: str) -> Entries:
    if costs.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, but has the shape {costs.shape}")
    if costs.shape[0] > costs.shape[1]:
        cells, values = _of_array(costs.T, name)
        return Cells(cells.columns, cells.rows, cells.column_of, cells.row_of, True), values
    cells, values = _all_cells(*map(range, costs.shape)), numpy.asarray(costs).ravel()
    if numpy.ma.is_masked(costs):
        return kept(cells, values, ~numpy.asarray(costs.mask).ravel())
    return cells, values


def _of_sage_matrix(costs: Any) -> Entries:
    cells = _all_cells(range(costs.nrows()), range(costs.ncols()))
    if costs.base_ring() is RDF and costs.is_dense():
        return cells, costs.numpy().ravel()
    # Sage would keep the lists that ``rows()`` and ``list()`` make.
    entries = chain.from_iterable(costs[row, :].list() for row in range(costs.nrows()))
    if costs.base_ring() is ZZ:
        with suppress(OverflowError):
            return cells, numpy.fromiter(entries, numpy.int64, len(cells))
        return cells, costs[:, :].list()
    return cells, list(entries)


def _of_mapping(table: Mapping[Any, Any], name: str) -> Entries:
    """The keys are the rows, or the pairs if their values are single entries."""
    if table and all(type(key) is tuple and len(key) == 2 for key in table):
        some = next(iter(table.values()))
        if not (is_sequence(some) or hasattr(some, "keys")):
            pairs, nested = table, dict[Hashable, dict[Hashable, Any]]()
            for (row, column), value in pairs.items():
                nested.setdefault(row, {})[column] = value
            table = nested
    names = canonical_order(list(table))
    return _of_rows(names, [table[key] for key in names], name)


def _of_rows(names: Any, rows: list[Any], name: str) -> Entries:
    if rows and hasattr(rows[0], "keys"):
        return _of_keyed_rows(names, rows, name)
    for key, row in zip(names, rows, strict=True):
        if not is_sequence(row):
            raise TypeError(f"row {key!r} of {name} is {brief(row)}, which is not a list")
        if len(row) != len(rows[0]):
            raise ValueError(
                f"row {key!r} of {name} has length {len(row)}, but row {names[0]!r} has length "
                f"{len(rows[0])}; write None for a forbidden pair"
            )
    cells = _all_cells(names, range(len(rows[0]) if rows else 0))
    kinds = {(row.dtype, row.ndim) if type(row) is numpy.ndarray else None for row in rows}
    if len(kinds) == 1 and None not in kinds and rows[0].ndim == 1:
        return cells, numpy.concatenate(rows)
    values = list(chain.from_iterable(rows))
    if any(map(numpy.ma.is_masked, rows)):
        values = [None if value is numpy.ma.masked else value for value in values]
    return cells, values


def _of_keyed_rows(names: Any, rows: list[Any], name: str) -> Entries:
    tables = []
    for key, row in zip(names, rows, strict=True):
        if (table := as_mapping(row)) is None:
            raise TypeError(f"row {key!r} of {name} is {brief(row)}, but the first row is a dict")
        tables.append(table)
    columns = canonical_order(dict.fromkeys(chain.from_iterable(tables)))
    number = {column: index for index, column in enumerate(columns)}
    column_of = numpy.fromiter(map(number.__getitem__, chain.from_iterable(tables)), int)
    row_of = numpy.arange(len(tables)).repeat(numpy.array(list(map(len, tables)), int))
    order = numpy.lexsort((column_of, row_of))
    values = list(chain.from_iterable(table.values() for table in tables))
    return _cells(names, columns, row_of, column_of[order]), list(map(values.__getitem__, order))
