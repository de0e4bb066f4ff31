"""Number the vertices or blocks that a minor keeps, in the order in which they first occur."""

from array import array
from collections.abc import Callable, Sequence
from itertools import chain

import numpy

#: From about so many elements on, numpy makes up for the time that it takes to call.
_MANY = 300


def renumbered(
    tables: Sequence[Sequence[int]], kept: Sequence[int], merged: Callable[[int], int] | None = None
) -> tuple[list[Sequence[int]], list[int]]:
    """
    Return the new number of ``table[e]`` for each table and each kept ``e``, and the old numbers.

    ``merged`` maps old numbers that are to become one to the same old number.
    """
    if len(kept) < _MANY:
        rows = [list(map(table.__getitem__, kept)) for table in tables]
        rows = [list(map(merged, row)) for row in rows] if merged else rows
        number = {old: new for new, old in enumerate(dict.fromkeys(chain(*rows)))}
        return [list(map(number.__getitem__, row)) for row in rows], list(number)
    places = numpy.fromiter(kept, int, len(kept))
    values = numpy.concatenate([_entries(table, kept, places) for table in tables])
    distinct, firsts, indices = _distinct(values)
    olds = distinct.tolist() if merged is None else list(map(merged, distinct.tolist()))
    in_order = dict.fromkeys(map(olds.__getitem__, firsts.argsort().tolist()))
    number = {old: new for new, old in enumerate(in_order)}
    news = numpy.array(list(map(number.__getitem__, olds)), "i")[indices]
    return [array("i", row.tobytes()) for row in numpy.split(news, len(tables))], list(number)


def _entries(table: Sequence[int], kept: Sequence[int], places: numpy.ndarray) -> numpy.ndarray:
    if isinstance(table, array):
        return numpy.asarray(table)[places]
    return numpy.fromiter(map(table.__getitem__, kept), int, len(kept))


def _distinct(values: numpy.ndarray) -> tuple[numpy.ndarray, numpy.ndarray, numpy.ndarray]:
    """Return the distinct values, where each first occurs, and which of them each entry is."""
    if values.max() > len(values):
        return numpy.unique(values, return_index=True, return_inverse=True)
    # The values are small, so a table takes the place of sorting.
    firsts = numpy.full(values.max() + 1, len(values))
    numpy.minimum.at(firsts, values, numpy.arange(len(values)))
    occurs = firsts < len(values)
    return numpy.flatnonzero(occurs), firsts[occurs], (occurs.cumsum() - 1)[values]
