"""Read a cost matrix, in any of its usual forms, as the allowed pairs and their costs."""

from __future__ import annotations

import math
import sys
from array import array
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, compress
from reprlib import repr as brief
from typing import Any

import numpy
from sage.rings.integer_ring import ZZ
from sage.rings.real_double import RDF
from sage.structure.element import Matrix

from ..adapters.containers import as_list, as_mapping, is_sequence
from ..adapters.ordering import canonical_order
from ..adapters.weights import RATIONALS, Weights, plain_array
from .costs_ground import Cells

#: Some pairs, and a flat array or a list with the entry of each.
Entries = tuple[Cells, Any]


def read_costs(costs: Any, minimize: bool) -> tuple[Cells, Weights]:
    """Take a snapshot of ``costs``, without the forbidden pairs."""
    cells, values = _entries(costs)
    if not isinstance(values, list) and not _is_plain(values.dtype):
        values = list(values)
    if isinstance(values, list):
        plain = plain_array(values)
        if plain is None:
            cells, values = _kept(cells, values, [value is not None for value in values])
            plain = plain_array(values)
        values = values if plain is None else plain
    cells, values = _without_infinities(cells, values, minimize)
    if isinstance(values, list):
        return cells, Weights.of_values(values, cells, minimize, "cost")
    return cells, Weights.of_array(values, minimize)


def _is_plain(dtype: Any) -> bool:
    return dtype.kind in "biuf" and dtype.itemsize <= 8 and dtype.isnative


def _without_infinities(cells: Cells, values: Any, minimize: bool) -> Entries:
    if isinstance(values, list) and set(map(type, values)) <= RATIONALS:
        return cells, values
    worst = math.inf if minimize else -math.inf
    floats = numpy.array(list(map(_if_infinite, values))) if isinstance(values, list) else values
    if floats.dtype.kind != "f" or (allowed := numpy.isfinite(floats)).all():
        return cells, values
    for place in numpy.flatnonzero(~allowed & (floats != worst))[:1]:
        raise ValueError(
            f"the cost of {cells[place]!r} is {values[place]}; a pair is forbidden by None, "
            f"or by {worst} when {'minimizing' if minimize else 'maximizing'}"
        )
    return _kept(cells, values, allowed)


def _if_infinite(value: Any) -> float:
    """Return an infinity or NaN as a float, and 0 for all else, however large."""
    with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError):
        if not isinstance(value, str | bytes | complex) and not math.isfinite(
            number := float(value)
        ):
            text = str(value).lower() if not hasattr(value, "numerator") else ""
            return number if "inf" in text or "nan" in text else 0.0
    return 0.0


def _kept(cells: Cells, values: Any, allowed: Any) -> Entries:
    mask = numpy.asarray(allowed, bool)
    row_of, column_of = (numpy.asarray(part)[mask] for part in (cells.row_of, cells.column_of))
    values = list(compress(values, allowed)) if isinstance(values, list) else values[mask]
    return replace(cells, row_of=_as_ints(row_of), column_of=_as_ints(column_of)), values


def _cells(rows: Any, columns: Any, row_of: Any, column_of: Any) -> Cells:
    return Cells(list(rows), list(columns), _as_ints(row_of), _as_ints(column_of))


def _as_ints(numbers: Any) -> array[int]:
    ints = array("i")
    ints.frombytes(numpy.ascontiguousarray(numbers, numpy.intc).view(numpy.uint8))
    return ints


def _all_cells(rows: Any, columns: Any) -> Cells:
    row_of, column_of = (array("i", [0]) * (len(rows) * len(columns)) for _ in (0, 1))
    shape = len(rows), len(columns)
    numpy.asarray(row_of).reshape(shape)[:] = numpy.arange(len(rows), dtype=numpy.intc)[:, None]
    numpy.asarray(column_of).reshape(shape)[:] = numpy.arange(len(columns), dtype=numpy.intc)
    return Cells(list(rows), list(columns), row_of, column_of)


def _entries(costs: Any) -> Entries:
    sparse = sys.modules.get("scipy.sparse")
    if sparse is not None and sparse.issparse(costs):
        return _of_sparse(costs)
    if isinstance(costs, Matrix):
        return _of_sage_matrix(costs)
    if hasattr(costs, "ndim") and (costs.ndim != 1 or costs.dtype != object):
        return _of_array(costs)
    table = as_mapping(costs)
    if table is not None:
        return _of_mapping(table)
    if is_sequence(costs):
        return _of_rows(range(len(costs)), as_list(costs, "costs"))
    raise TypeError(
        f"costs must be a matrix, a list of rows or a dict of dicts, not {brief(costs)}"
    )


def _require_two_dimensions(costs: Any) -> None:
    if costs.ndim != 2:
        raise ValueError(f"costs must have two dimensions, but has the shape {costs.shape}")


def _of_array(costs: Any) -> Entries:
    _require_two_dimensions(costs)
    if costs.shape[0] > costs.shape[1]:
        cells, values = _of_array(costs.T)
        return Cells(cells.columns, cells.rows, cells.column_of, cells.row_of, True), values
    cells, values = _all_cells(*map(range, costs.shape)), numpy.asarray(costs).ravel()
    if numpy.ma.is_masked(costs):
        return _kept(cells, values, ~numpy.asarray(costs.mask).ravel())
    return cells, values


def _of_sparse(costs: Any) -> Entries:
    _require_two_dimensions(costs)
    stored = costs.copy()
    if costs.format == "dia":  # whose conversions drop the zeros, so convert their places instead
        stored.data = numpy.arange(1, costs.data.size + 1).reshape(costs.data.shape)
    stored = stored.tocsr()
    stored.sum_duplicates()
    values = costs.data.ravel()[stored.data - 1] if costs.format == "dia" else stored.data
    row_of = numpy.arange(costs.shape[0], dtype=numpy.intc).repeat(numpy.diff(stored.indptr))
    return _cells(range(costs.shape[0]), range(costs.shape[1]), row_of, stored.indices), values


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


def _of_mapping(table: Mapping[Any, Any]) -> Entries:
    """The keys are the rows, or the pairs if their values are single entries."""
    if table and all(type(key) is tuple and len(key) == 2 for key in table):
        some = next(iter(table.values()))
        if not (is_sequence(some) or hasattr(some, "keys")):
            pairs, nested = table, dict[Hashable, dict[Hashable, Any]]()
            for (row, column), value in pairs.items():
                nested.setdefault(row, {})[column] = value
            table = nested
    names = canonical_order(list(table))
    return _of_rows(names, [table[name] for name in names])


def _of_rows(names: Any, rows: list[Any]) -> Entries:
    if rows and hasattr(rows[0], "keys"):
        return _of_keyed_rows(names, rows)
    for name, row in zip(names, rows, strict=True):
        if not is_sequence(row):
            raise TypeError(f"row {name!r} of costs is {brief(row)}, which is not a list of costs")
        if len(row) != len(rows[0]):
            raise ValueError(
                f"row {name!r} of costs has length {len(row)}, but row {names[0]!r} has length "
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


def _of_keyed_rows(names: Any, rows: list[Any]) -> Entries:
    tables = []
    for name, row in zip(names, rows, strict=True):
        if (table := as_mapping(row)) is None:
            raise TypeError(f"row {name!r} of costs is {brief(row)}, but the first row is a dict")
        tables.append(table)
    columns = canonical_order(dict.fromkeys(chain.from_iterable(tables)))
    number = {column: index for index, column in enumerate(columns)}
    column_of = numpy.fromiter(map(number.__getitem__, chain.from_iterable(tables)), int)
    row_of = numpy.arange(len(tables)).repeat(numpy.array(list(map(len, tables)), int))
    order = numpy.lexsort((column_of, row_of))
    values = list(chain.from_iterable(table.values() for table in tables))
    return _cells(names, columns, row_of, column_of[order]), list(map(values.__getitem__, order))
