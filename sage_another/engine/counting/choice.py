"""Which method counts a strong component, by the structure of its two minors."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from ...algorithms.counting.forms import Edges, Form, Vectors
from ...algorithms.counting.matchings.biadjacency import Biadjacency
from ...algorithms.counting.matchings.permanent import Permanent
from ...algorithms.counting.matchings.rejection import Rejection
from ...algorithms.counting.merging.method import Merging
from ...algorithms.counting.minors import Component
from ...algorithms.counting.pfaffian.arborescences import arborescence_pair
from ...algorithms.counting.pfaffian.bases import regular_pair
from ...algorithms.counting.pfaffian.kasteleyn import planar_pair
from ...algorithms.counting.pfaffian.method import Determinant
from ...algorithms.counting.pfaffian.pair import PfaffianPair
from ...algorithms.counting.pfaffian.pattern import pattern_of
from ...algorithms.counting.pfaffian.wilson import Wilson
from ...algorithms.counting.questions import Method
from ...algorithms.counting.subsets import Subsets
from ...algorithms.counting.work import FORMULA_PRICE, Tools, Unfit, Work

A = TypeVar("A")
Formula = Subsets | Determinant | Permanent

#: What it costs to lay out a diagram, for each element.
_PLANNING = 100_000


class Choice:
    """
    A *formula* has a cost that is known beforehand. The diagram runs if none is cheaper.

    ===================================================== ==================
    the two minors                                        formula
    ===================================================== ==================
    a partition matroid and a uniform one                 binomials
    a regular matroid, and itself or a uniform one        a determinant
    a graph, and at most one arc into each vertex         a determinant
    the matchings of a planar bipartite graph             a determinant
    the matchings of another graph, up to order 48        a permanent
    ===================================================== ==================
    """

    def __init__(self, part: Callable[[], Component], tools: Tools) -> None:
        self._make_part, self._tools = part, tools

    @cached_property
    def part(self) -> Component:
        return self._make_part()

    @cached_property
    def _board(self) -> Biadjacency | None:
        return Biadjacency.of(self.part)

    @cached_property
    def _trees(self) -> PfaffianPair | None:
        return regular_pair(self.part) or arborescence_pair(self.part)

    def _formula(self) -> Work[Formula | None]:
        part, tools = self.part, self._tools
        if subsets := Subsets.of(part):
            return subsets
        board = self._board
        pair = planar_pair(board, tools.embed) if board else None
        if pair := pair or self._trees:
            try:
                return Determinant(pair, (yield from pattern_of(pair, tools.memory)), tools)
            except Unfit:
                pass
        return Permanent.of(board, tools) if board else None

    def answer(self, ask: Callable[[Method], Work[A]], weights: Sequence[int] | None) -> Work[A]:
        """May raise ``Unfit``. ``weights`` are those of a distribution."""
        formula: Any = yield from self._formula()
        cost = math.inf if formula is None else formula.cost(weights)
        if cost <= _PLANNING * len(self.part.elements) * self._tools.slowness:
            try:
                return (yield from ask(formula))
            except Unfit:
                cost = math.inf
        merging = Merging(self.part, self._tools)
        estimate = yield from merging.plan(cost, weights)
        methods = [merging] if cost == math.inf else [merging, formula]
        methods.sort(key=lambda method: estimate if method is merging else cost)
        for method in methods:
            try:
                if method is formula and weights is not None:
                    yield cost * FORMULA_PRICE, 0  # there may be far fewer solutions than totals
                return (yield from ask(method))
            except Unfit:
                pass
        raise Unfit

    @cached_property
    def without_count(self) -> Rejection | Wilson | None:
        """A way to sample that needs no count, and may or may not be quicker."""
        if self._board:
            return Rejection.of(self._board)
        has_graph = any(isinstance(summand.form, Edges) for summand in self.part.untied)
        return Wilson.of(self._trees) if has_graph and self._trees else None


def reading_cost(forms: Sequence[Form]) -> float:
    """What it takes to find a minor and to look at it, if that may dwarf some branching."""
    matrices = [getattr(form, "primal", form) for form in forms]
    return sum(
        100.0 * sum(map(len, matrix.rows)) * min(len(matrix.rows), 100)
        for matrix in matrices
        if isinstance(matrix, Vectors)
    )
