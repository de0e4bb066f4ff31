"""The assignment problem: a cost matrix as two partition matroids on its allowed pairs."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..algorithms.matroids.partition import Partition
from ..engine.instance import Instance
from ..engine.pair import MatroidPair
from ..engine.solutions import Solutions
from ..engine.union import SizeUnion, over_sizes
from ..family import SolutionFamily
from .costs import read_costs
from .costs_ground import CostGround


def assignments(costs: Any, *, minimize: bool = True, partial: bool = False) -> SolutionFamily:
    r"""
    Return the optimal assignments of a cost matrix, as frozensets of pairs ``(row, column)``.

    The shorter side is matched completely, and the family is empty if that is impossible.
    Its method ``ranked()`` goes on to the second best, the third best and so on.

    INPUT:

    - ``costs`` -- a list of rows, a Sage matrix, a numpy or masked array, a scipy sparse matrix,
      or a dict of dicts whose keys name the rows and columns; square or not
    - ``minimize`` -- (default: ``True``) if not, the largest total is best
    - ``partial`` -- (default: ``False``) whether any rows and columns may stay unmatched, at
      no cost

    Zero is a cost. A pair is forbidden by ``None``, by a masked entry, by an entry that a scipy
    matrix or a dict does not store, and by the infinity on the bad side. Arithmetic is exact,
    and a float is the decimal that it prints as.

    ALGORITHM:

    Shortest augmenting paths with potentials, and Murty's partition for the runners-up.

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
    """
    ground, weights = read_costs(costs, bool(minimize))
    cells = ground.labels
    rows = Partition(cells.row_of, [1] * len(cells.rows))
    columns = Partition(cells.column_of, [1] * len(cells.columns))
    instance = replace(Instance.of(MatroidPair(ground, (rows, columns))), weights=weights)
    if partial:
        return AssignmentFamily(over_sizes(instance))
    instance.required_size = min(len(cells.rows), len(cells.columns))
    return AssignmentFamily(Solutions(instance))


class AssignmentFamily(SolutionFamily):
    _ground: CostGround

    def __init__(self, solutions: Solutions | SizeUnion) -> None:
        super().__init__(solutions)
        if self._ground.entries is None:  # it was stored by a release that kept only the weights
            self._ground.entries = solutions.instance.weights

    def _description(self) -> tuple[str, str]:
        cells = self._ground.labels
        noun = "assignments" if isinstance(self._solutions, Solutions) else "partial assignments"
        return noun, f"a {len(cells.rows)} x {len(cells.columns)} matrix"
