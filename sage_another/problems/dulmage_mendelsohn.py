"""The decomposition of the two partition matroids of a pattern, by its rows and columns."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from reprlib import repr as brief
from typing import Any, NamedTuple

import numpy

from ..adapters.containers import as_frozenset, as_list, as_mapping, is_sequence
from ..adapters.labels import Ground
from ..adapters.ordering import canonical_order
from ..adapters.packed import as_array
from ..algorithms.matroids.partition import Partition
from ..algorithms.optimum.decomposition import ALWAYS, NEVER
from ..engine.decomposition import by_level, matching_levels
from ..engine.instance import Instance
from ..engine.pair import MatroidPair
from ..storage import register
from .costs_ground import Cells
from .entries import is_graph_matrix, read_entries
from .reading import without_garbage_collection

Submatrix = tuple[list[Hashable], list[Hashable]]


class _Fields(NamedTuple):
    underdetermined: Submatrix
    square: list[Submatrix]
    overdetermined: Submatrix


_Fields.underdetermined.__doc__ = "The pair ``(rows, columns)`` with more unknowns than equations."
_Fields.square.__doc__ = "The square pairs ``(rows, columns)``, in an order in which to solve them."
_Fields.overdetermined.__doc__ = "The pair ``(rows, columns)`` with more equations than unknowns."


class DulmageMendelsohn(_Fields):
    """The named tuple that :func:`dulmage_mendelsohn` returns."""

    #: For the plot. A tuple that is made from the three fields alone has none.
    _pattern: Cells | None = None

    def plot(self, **options: Any) -> Any:
        r"""
        Plot the pattern in its block lower triangular form, with the blocks coloured.

        The ``options`` are those of Sage's ``show``, such as ``figsize``.

        EXAMPLES::

            sage: from sage_another.problems import dulmage_mendelsohn
            sage: dulmage_mendelsohn([[1, 1, 0], [1, 1, 0], [0, 1, 1]]).plot()
            Graphics object consisting of ... graphics primitives
        """
        from .matrix_pictures import plot_block_triangular

        if self._pattern is None:
            raise ValueError("only the result of dulmage_mendelsohn itself has a pattern to plot")
        under, square, over = self
        return plot_block_triangular(self._pattern, under, square, over, options)


def _write(parts: DulmageMendelsohn) -> dict[str, Any]:
    return {"parts": tuple(parts), "pattern": parts._pattern}


def _read(data: dict[str, Any]) -> DulmageMendelsohn:
    parts = DulmageMendelsohn(*data["parts"])
    parts._pattern = data["pattern"]
    return parts


register("dulmage mendelsohn", DulmageMendelsohn, _write, _read)


def dulmage_mendelsohn(A: Any) -> DulmageMendelsohn:
    r"""
    Return the decomposition of Dulmage and Mendelsohn of a system of equations.

    It depends only on which unknowns occur in which equations, and not on the coefficients.

    INPUT:

    - ``A`` -- a matrix whose rows are the equations and whose columns are the unknowns, or a dict
      from each equation to its unknowns. The nonzero entries of a Sage matrix, a numpy array, a
      data frame or a list of rows count, and the stored entries of a scipy sparse matrix.

    OUTPUT: the named tuple ``(underdetermined, square, overdetermined)``, made of pairs
    ``(rows, columns)`` of sorted lists. A data frame keeps its own labels and their order.

    - ``overdetermined`` has the equations that some maximum matching leaves out, and all their
      unknowns, which are fewer.
    - ``underdetermined`` has the unknowns that some maximum matching leaves out, and all the
      equations in which they occur, which are fewer.
    - ``square`` is a list of the smallest square blocks of the rest. The equations of a block
      hold only its own unknowns, those of earlier blocks, and overdetermined ones.

    ALGORITHM:

    :meth:`~sage_another.SolutionFamily.decomposition` for the matchings of the pattern: one
    maximum matching, and the strong components of its exchange graph.

    EXAMPLES:

    Two equations give `x` and `y`, and then the third gives `z`::

        sage: from sage_another.problems import dulmage_mendelsohn
        sage: dulmage_mendelsohn({'f': ['x', 'y'], 'g': ['x', 'y'], 'h': ['y', 'z']}).square
        [(['f', 'g'], ['x', 'y']), (['h'], ['z'])]

    Three equations in three unknowns, which are singular whatever the coefficients are::

        sage: parts = dulmage_mendelsohn(matrix([[1, 0, 0], [2, 0, 0], [3, 4, 5]]))
        sage: parts.overdetermined, parts.square, parts.underdetermined
        (([0, 1], [0]), [], ([2], [1, 2]))
    """
    pattern = _read_pattern(A)
    # With the columns first, the arcs lead from an unknown to the equations in which it occurs.
    by_column = Partition(pattern.column_of, [1] * len(pattern.columns))
    by_row = Partition(pattern.row_of, [1] * len(pattern.rows))
    entries = Ground(pattern)  # type: ignore[arg-type]
    matching, levels = matching_levels(Instance.of(MatroidPair(entries, (by_column, by_row))))

    def grouped(names: Sequence[Hashable], line_of: Any, unmatched: int) -> list[list[Hashable]]:
        their_levels = numpy.full(len(names), unmatched)
        their_levels[numpy.asarray(line_of)[matching]] = levels
        return by_level(names, their_levels)

    with without_garbage_collection():
        rows = grouped(pattern.rows, pattern.row_of, ALWAYS)
        columns = grouped(pattern.columns, pattern.column_of, NEVER)
        overdetermined, underdetermined, *square = zip(rows, columns, strict=True)
    parts = DulmageMendelsohn(underdetermined, square, overdetermined)
    parts._pattern = pattern
    return parts


def _read_pattern(A: Any) -> Cells:
    if is_graph_matrix(A):
        return _of_matrix(A)
    if hasattr(A, "columns") and hasattr(A, "to_numpy"):
        return _of_frame(A)
    if (table := as_mapping(A)) is not None:
        return _of_mapping(table)
    if is_sequence(A):
        return _of_matrix(_as_array(as_list(A, "A")))
    raise TypeError(f"A must be a matrix or a dict from equations to unknowns, not {brief(A)}")


def _of_matrix(matrix: Any) -> Cells:
    entries = read_entries(matrix, "A")
    rows, columns = map(range, entries.shape)
    return Cells(rows, columns, as_array(entries.rows), as_array(entries.columns))


def _of_frame(frame: Any) -> Cells:
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise ValueError("A repeats a label of its rows or columns; A.to_numpy() has positions")
    if frame.isna().to_numpy().any():
        raise ValueError("A has missing values; A.fillna(0) leaves them out of the pattern")
    pattern = _of_matrix(frame.to_numpy())
    pattern.rows, pattern.columns = frame.index.tolist(), frame.columns.tolist()
    return pattern


def _as_array(rows: list[Any]) -> Any:
    advice = "to list the unknowns of each equation, give a dict"
    is_entry = []
    for number, row in enumerate(rows):
        if not is_sequence(row) or any(isinstance(entry, str) for entry in row):
            raise TypeError(f"row {number} of A is {brief(row)}, not a list of numbers; {advice}")
        if len(row) != len(rows[0]):
            raise ValueError(
                f"row {number} of A has length {len(row)}, but row 0 has {len(rows[0])}; {advice}"
            )
        is_entry.append(list(map(bool, row)))
    return numpy.array(is_entry, bool).reshape(len(rows), len(rows[0]) if rows else 0)


def _of_mapping(table: Mapping[Any, Any]) -> Cells:
    rows = canonical_order(list(table))
    unknowns = [as_frozenset(table[row], f"the unknowns of {row!r}") for row in rows]
    columns = canonical_order(dict.fromkeys(chain.from_iterable(unknowns)))
    number = {column: index for index, column in enumerate(columns)}
    row_of, column_of = array("i"), array("i")
    for row, names in enumerate(unknowns):
        row_of.extend([row] * len(names))
        column_of.extend(sorted(map(number.__getitem__, names)))
    return Cells(rows, columns, row_of, column_of)
