"""The assignment problem: a cost matrix as two partition matroids on its allowed pairs."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any

from sage.rings.integer import Integer

from ..adapters.arguments import whole_number
from ..adapters.containers import as_list, is_sequence
from ..algorithms.matroids.partition import Partition
from ..engine.instance import Instance
from ..engine.pair import MatroidPair
from ..engine.quotas import QuotaPair
from ..engine.solutions import Solutions
from ..engine.truncation import (
    TruncatedPair,
    of_largest_size,
    of_size,
    settle_if_short,
    with_lower_bounds,
)
from ..engine.union import SizeUnion, over_sizes
from ..family import SolutionFamily
from .capacities import Capacities, is_bare_pair, read_capacities
from .costs import read_costs
from .costs_ground import CostGround
from .crowding import AssignmentObstructions
from .frames import aligned, is_frame

#: A large sparse matrix often has no assignment. A matching without costs shows that in a fiftieth
#: of the time, and is tried first from this many allowed pairs on, up to this density.
_MANY_PAIRS = 10_000
_SPARSE = 0.01


def assignments(
    costs: Any,
    *,
    minimize: bool = True,
    partial: bool = False,
    size: int | str | None = None,
    row_capacities: Any = 1,
    column_capacities: Any = 1,
    labels: bool | None = None,
) -> SolutionFamily:
    r"""
    Return the optimal assignments of a cost matrix, as frozensets of pairs ``(row, column)``.

    Without ``size`` or ``partial``, the side with the smaller total capacity is filled, and the
    family is empty if that is impossible. Its method ``ranked()`` goes on to the second best, the
    third best and so on.

    INPUT:

    - ``costs`` -- a list of rows, a Sage matrix, a numpy or masked array, a scipy sparse matrix,
      a pandas data frame, or a dict of dicts whose keys name the rows and columns; square or not
    - ``minimize`` -- (default: ``True``) if not, the largest total is best
    - ``partial`` -- (default: ``False``) whether any number of pairs will do
    - ``size`` -- (optional) the number of pairs, or ``'largest'`` for as many as possible
    - ``row_capacities``, ``column_capacities`` -- (default: 1) in how many pairs a row or column
      may be: a number, or a quota ``(low, high)``. Give one for all, a list, a function, or a
      dict in which a missing key has capacity 1. ``oo`` is no upper bound.
    - ``labels`` -- (optional) whether the pairs hold the labels of a data frame. By default they
      hold positions, with a warning if the labels are others.

    Zero is a cost. A pair is forbidden by ``None``, by a masked entry, by an entry that a scipy
    matrix or a dict does not store, and by the infinity on the bad side. Arithmetic is exact,
    and a float is the decimal that it prints as.

    ALGORITHM:

    Shortest augmenting paths with potentials, and Murty's partition for the runners-up. The sets
    of one size that meet the quotas of one side are the bases of a matroid.

    EXAMPLES::

        sage: from sage_another.problems import assignments
        sage: F = assignments([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
        sage: F.weight(), sorted(F.first()), F.is_unique()
        (5, [(0, 1), (1, 0), (2, 2)], True)
        sage: [cost for cost, _ in F.ranked()]
        [5, 6, 6, 7, 9, 11]

    With names, and only the pairs that are possible::

        sage: hours = {'ann': {'cook': 2, 'wash': 1.5}, 'bob': {'wash': 1, 'shop': 3}}
        sage: [(cost, sorted(X)) for cost, X in assignments(hours).ranked()[:2]]
        [(3, [('ann', 'cook'), ('bob', 'wash')]), (9/2, [('ann', 'wash'), ('bob', 'shop')])]
        sage: assignments([[5, oo], [8, oo]]).list()
        []

    Leaving rows and columns unmatched::

        sage: [cost for cost, _ in assignments([[-8, 3], [4, -1]], partial=True).ranked()]
        [-9, -8, -1, 0, 3, 4, 7]

    As many pairs as possible, or just one::

        sage: costs = [[None, 8, 4], [3, None, None], [6, None, None]]
        sage: [sorted(assignments(costs, size=size).first()) for size in ('largest', 1)]
        [[(0, 2), (1, 0)], [(1, 0)]]

    Two reviewers have scored three papers, and each must take from one to three::

        sage: F = assignments([[9, 8, 7], [1, 2, 4]], minimize=False,
        ....:                 row_capacities=[(1, 3), (1, 3)])
        sage: F.weight(), sorted(F.first())
        (21, [(0, 0), (0, 1), (1, 2)])
    """
    size = _read_size(size, partial)
    ground, weights = read_costs(costs, bool(minimize), labels)
    cells, axes = ground.labels, costs.axes if is_frame(costs) else (None, None)
    rows = _capacities(row_capacities, cells.rows, "row", axes[0])
    columns = _capacities(column_capacities, cells.columns, "column", axes[1])
    partitions = (
        Partition(cells.row_of, rows.at_most(len(cells))),
        Partition(cells.column_of, columns.at_most(len(cells))),
    )
    instance = Instance.of(MatroidPair(ground, partitions))
    instance.weights = weights
    instance = with_lower_bounds(instance, [rows.least, columns.least])
    if partial:
        return AssignmentFamily(over_sizes(instance))
    if isinstance(size, str):
        instance = of_largest_size(instance)
    elif size is not None:
        instance = of_size(instance, size)
    elif isinstance(instance.pair, QuotaPair):
        instance = of_size(instance, _smaller_total(rows, columns))
    else:  # no assignment is larger, so no truncation is needed
        instance.required_size = _smaller_total(rows, columns)
    is_sparse = _MANY_PAIRS <= len(cells) <= _SPARSE * len(cells.rows) * len(cells.columns)
    if is_sparse and instance.required_size is not None:
        settle_if_short(instance)
    return AssignmentFamily(Solutions(instance))


def _read_size(size: Any, partial: bool) -> int | str | None:
    if size is None:
        return None
    if partial:
        raise ValueError("partial=True allows any number of pairs, so it cannot go with a size")
    if isinstance(size, str) and size != "largest":
        raise ValueError(f"size must be an integer or 'largest', not {size!r}")
    return size if isinstance(size, str) else whole_number("size", size, 0)


def _capacities(given: Any, names: Sequence[Hashable], noun: str, axis: Any) -> Capacities:
    """A list goes by position if the names are positions, or stand for a data frame's ``axis``."""
    name, is_ordered = f"{noun}_capacities", axis is not None
    if is_ordered:
        given = aligned(given, axis)
    if is_bare_pair(given):
        if len(names) == 2:
            raise ValueError(
                f"{name}={given!r} is ambiguous, since there are two {noun}s: write "
                f"{[given, given]!r} for one quota each, or {list(given)!r} for two capacities"
            )
    elif is_ordered and is_sequence(given) and len(given) == len(names):
        given = dict(zip(names, as_list(given, name), strict=True))
    elif is_ordered and is_sequence(given):
        names = range(len(names))  # for the error about its length
    return read_capacities(given, names, name, noun, "costs")


def _smaller_total(rows: Capacities, columns: Capacities) -> int:
    totals = [sum(side.most) for side in (rows, columns) if math.inf not in side.most]
    if not totals:
        raise ValueError(
            "neither the rows nor the columns can be filled, since both have unbounded "
            "capacities; give a size, or partial=True"
        )
    return min(totals)


class AssignmentFamily(SolutionFamily):
    _ground: CostGround

    def __init__(self, solutions: Solutions | SizeUnion) -> None:
        super().__init__(solutions)
        if self._ground.entries is None:  # it was stored by a release that kept only the weights
            self._ground.entries = solutions.instance.weights

    def plot(self, X: Any = None, *, shades: Any = None, **options: Any) -> Any:
        r"""
        Plot the matrix with the pairs ``X`` marked, or with a shade for each pair.

        The arguments are those of :meth:`SolutionFamily.plot`. Forbidden pairs are white.

        EXAMPLES::

            sage: from sage_another.problems import assignments
            sage: assignments([[4, 1, 3], [2, 0, None], [3, 2, 2]]).plot()
            Graphics object consisting of 20 graphics primitives
        """
        from ..drawing.marks import Marks
        from .matrix_pictures import plot_on_matrix

        marks = Marks.read(self._ground, X, shades, self.first)
        return plot_on_matrix(self._ground, marks, options)

    def _new_obstructions(self) -> AssignmentObstructions:
        return AssignmentObstructions(self._solutions)

    def _description(self) -> tuple[str, str]:
        cells, pair = self._ground.labels, self._solutions.instance.pair
        noun = "assignments" if isinstance(self._solutions, Solutions) else "partial assignments"
        subject = f"a {len(cells.rows)} x {len(cells.columns)} matrix"
        if isinstance(pair, TruncatedPair):
            noun += f" of size {pair.rank}"
        return noun, subject + " under quotas" * isinstance(pair, QuotaPair)

    def solution_size(self) -> Integer:
        r"""
        Return the number of pairs in a member, or in an empty family the number it would have.

        EXAMPLES::

            sage: from sage_another.problems import assignments
            sage: assignments([[1, 2, 3]], row_capacities=2).solution_size()
            2
        """
        pair = self._solutions.instance.pair
        is_zero = isinstance(pair, QuotaPair) and pair.rank == 0  # see ``of_size``
        return Integer(0) if is_zero else super().solution_size()
