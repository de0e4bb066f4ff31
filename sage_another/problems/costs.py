"""Read a cost matrix, in any of its usual forms, as the allowed pairs and their costs."""

from __future__ import annotations

import math
from array import array
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, compress
from reprlib import repr as brief
from typing import Any

import numpy
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.real_double import RDF
from sage.structure.element import Element, Matrix

from ..adapters.containers import as_list, as_mapping, is_sequence
from ..adapters.ordering import canonical_order
from ..adapters.packed import as_array
from ..adapters.sparse import is_sparse, stored_entries
from ..adapters.weights import RATIONALS, Incomparable, Weights, plain_array
from .costs_ground import Cells, CostGround
from .frames import frame_entries, frame_labels, is_frame

#: Some pairs, and a flat array or a list with the entry of each.
Entries = tuple[Cells, Any]


def read_costs(costs: Any, minimize: bool, labels: bool | None) -> tuple[CostGround, Weights]:
    """Take a snapshot of ``costs``, without the forbidden pairs."""
    cells, values = _entries(costs)
    if is_frame(costs):
        cells.rows, cells.columns = frame_labels(costs, labels)
    elif labels is not None and not labels and hasattr(costs, "keys"):
        raise ValueError("labels=False is for data frames; the keys of a dict are always its names")
    plain = plain_array(values)
    if plain is None:
        cells, values = _kept(cells, list(values), [value is not None for value in values])
        plain = plain_array(values)
    cells, values = _without_infinities(cells, values if plain is None else plain, minimize)
    if isinstance(values, list):
        return CostGround(cells, values), _weights_of_objects(cells, values, minimize)
    weights = Weights.of_array(values, minimize)
    if values.dtype.kind != "f":
        return CostGround(cells, weights), weights
    return CostGround(cells, as_array(values, "f" if values.itemsize < 8 else "d")), weights


def _weights_of_objects(cells: Cells, values: list[Any], minimize: bool) -> Weights:
    """Entries with variables cannot be compared, but their products can still be added up."""
    try:
        return Weights.of_values(values, cells, minimize, "cost")
    except (TypeError, ValueError):
        place = next((e for e, value in enumerate(values) if _has_variables(value)), None)
        if place is None:
            raise
    error = (
        f"the cost of {cells[place]!r} is {values[place]!r}, so no assignment is the best; "
        "unweighted() gives the family of all assignments"
    )
    return Weights(Incomparable(values, error), -1 if minimize else 1)


def _has_variables(value: Any) -> bool:
    if isinstance(value, FractionFieldElement):
        return _has_variables(value.numerator()) or _has_variables(value.denominator())
    return isinstance(value, Element) and hasattr(value, "variables") and bool(value.variables())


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


def _entries(costs: Any) -> Entries:
    """Return the entries, but for those that are masked or not stored."""
    if type(costs) is numpy.ndarray and costs.ndim == 2:  # spares a small array the tests below
        return _of_array(costs)
    if is_frame(costs):
        return _of_array(frame_entries(costs))
    if is_sparse(costs):
        row_of, column_of, values = stored_entries(costs, "costs")
        return _cells(range(costs.shape[0]), range(costs.shape[1]), row_of, column_of), values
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


def _of_array(costs: Any) -> Entries:
    if costs.ndim != 2:
        raise ValueError(f"costs must have two dimensions, but has the shape {costs.shape}")
    if costs.shape[0] > costs.shape[1]:
        cells, values = _of_array(costs.T)
        return Cells(cells.columns, cells.rows, cells.column_of, cells.row_of, True), values
    cells, values = _all_cells(*map(range, costs.shape)), numpy.asarray(costs).ravel()
    if numpy.ma.is_masked(costs):
        return _kept(cells, values, ~numpy.asarray(costs.mask).ravel())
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
