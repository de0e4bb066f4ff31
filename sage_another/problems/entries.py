"""Read the entries of a scipy, numpy or Sage matrix that count as edges of a graph."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy
from sage.rings.integer_ring import ZZ
from sage.rings.real_double import RDF
from sage.structure.element import Matrix

from ..adapters.sparse import is_sparse, stored_entries


@dataclass
class Entries:
    """Entry ``e`` is ``values[e]``, at ``(rows[e], columns[e])``. The positions are sorted."""

    shape: tuple[int, int]
    #: Three flat numpy arrays. Values that are not machine numbers have the type ``object``.
    rows: Any
    columns: Any
    values: Any

    def take(self, places: Any) -> Entries:
        return Entries(self.shape, self.rows[places], self.columns[places], self.values[places])

    def keys(self) -> Any:
        """Return an integer for each position, in increasing order."""
        return self.rows.astype(numpy.int64) * self.shape[1] + self.columns

    def at(self, rows: Any, columns: Any) -> Any:
        """Return the values at these positions, with zero where there is no entry."""
        keys, wanted = self.keys(), rows.astype(numpy.int64) * self.shape[1] + columns
        places = keys.searchsorted(wanted)
        is_found = numpy.append(keys, -1)[places] == wanted
        values = numpy.zeros(len(wanted), self.values.dtype)
        values[is_found] = self.values[places[is_found]]
        return values


def is_graph_matrix(value: object) -> bool:
    return isinstance(value, numpy.ndarray | Matrix) or is_sparse(value)


def read_entries(matrix: Any, name: str) -> Entries:
    """Copy the entries that a scipy matrix stores, or the nonzero ones of any other matrix."""
    if isinstance(matrix, Matrix):
        return _of_sage_matrix(matrix)
    if matrix.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, but has the shape {matrix.shape}")
    if matrix.dtype.kind not in "biufcO":
        raise TypeError(f"the entries of {name} must be numbers, not of the type {matrix.dtype}")
    if is_sparse(matrix):
        return _entries(matrix.shape, *stored_entries(matrix, name))
    return _of_array(matrix)


def _entries(shape: Sequence[int], rows: Any, columns: Any, values: Any) -> Entries:
    height, width = map(int, shape)
    rows, columns = numpy.asarray(rows, numpy.intc), numpy.asarray(columns, numpy.intc)
    values = values.astype(values.dtype.newbyteorder("="), copy=False)
    return Entries((height, width), rows, columns, values)


def _of_array(matrix: Any) -> Entries:
    plain = numpy.asarray(matrix)
    is_edge = plain.astype(bool)
    if numpy.ma.is_masked(matrix):
        is_edge &= ~numpy.asarray(matrix.mask)
    rows, columns = is_edge.nonzero()
    return _entries(matrix.shape, rows, columns, plain[is_edge])


def _of_sage_matrix(matrix: Any) -> Entries:
    """Sage caches the lists that it makes of a matrix, so they are made of copies."""
    if matrix.base_ring() is RDF and matrix.is_dense():
        return _of_array(matrix.numpy().reshape(matrix.dimensions()))
    rows: list[int] = []
    columns: list[int] = []
    values: list[Any] = []
    if matrix.is_sparse():
        for (row, column), value in sorted(copy(matrix).dict().items()):
            if value:
                rows.append(row)
                columns.append(column)
                values.append(value)
    else:
        for row in range(matrix.nrows()):
            line = matrix[row, :].list()
            nonzero = [column for column, value in enumerate(line) if value]
            rows += [row] * len(nonzero)
            columns += nonzero
            values += map(line.__getitem__, nonzero)
    if matrix.base_ring() is ZZ:
        with suppress(OverflowError):
            integers = numpy.fromiter(map(int, values), numpy.int64, len(values))
            return _entries(matrix.dimensions(), rows, columns, integers)
    return _entries(matrix.dimensions(), rows, columns, numpy.fromiter(values, object, len(values)))


def each_edge_once(entries: Entries, name: str) -> Entries:
    """Drop the entries below the diagonal of a square matrix that repeat one above it."""
    rows, columns, values = entries.rows, entries.columns, entries.values
    upper, lower = numpy.flatnonzero(rows < columns), numpy.flatnonzero(rows > columns)
    if not len(upper) or not len(lower):
        return entries
    # Put the lower entries in the order of their mirror images. This is a stable sort by column,
    # and much faster than ``argsort``.
    lower = numpy.sort(columns[lower].astype(numpy.int64) << 32 | lower) & 0xFFFFFFFF
    keys = entries.keys()[upper]
    mirrored = columns[lower].astype(numpy.int64) * entries.shape[1] + rows[lower]
    if not numpy.array_equal(keys, mirrored):
        places = keys.searchsorted(mirrored).clip(max=len(keys) - 1)
        is_repeat = keys[places] == mirrored
        upper, lower = upper[places[is_repeat]], lower[is_repeat]
    for place in differences(values[upper], values[lower])[:1]:
        above, below = upper[place], lower[place]
        i, j = rows[above], columns[above]
        raise ValueError(
            f"{name} has two different entries for one edge: {values[above]} at ({i}, {j}) and "
            f"{values[below]} at ({j}, {i}); give a symmetric or a triangular matrix"
        )
    is_kept = numpy.ones(len(rows), bool)
    is_kept[lower] = False
    return entries.take(numpy.flatnonzero(is_kept))


def differences(ours: Any, theirs: Any) -> Any:
    """Return the places at which two flat arrays differ. NaN does not differ from NaN."""
    places = numpy.flatnonzero(~(ours == theirs))
    ours, theirs = ours[places], theirs[places]
    return places[(ours == ours) | (theirs == theirs)]
