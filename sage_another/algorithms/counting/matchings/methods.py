"""The methods for a component whose solutions are b-matchings of a bipartite graph."""

from __future__ import annotations

from functools import cached_property

from ..factors import Factors, Powers, RingElements
from ..method import DirectSampler, Goal, Method
from ..minors import Component
from ..work import Tools, Work
from .b_matchings import BMatchings
from .biadjacency import Biadjacency
from .classes import LAYOUT_COST, Classes
from .permanent import Permanent
from .rejection import Rejection
from .rooks import Rooks

#: If no line has more cells, as in a grid, classes are too small to beat a diagram.
_LARGEST_SPARSE_DEGREE = 6
#: A method that costs less than this many layouts is not worth trying to beat.
_CHEAP = 3


class MatchingMethods:
    def __init__(self, component: Component, tools: Tools) -> None:
        self._component, self._tools = component, tools

    @cached_property
    def graph(self) -> BMatchings | None:
        return BMatchings.of(self._component)

    @cached_property
    def matrix(self) -> Biadjacency | None:
        """For the planar determinant. By Euler's formula, a graph with many cells is not planar."""
        graph = self.graph
        if graph is None or graph.cell_count > 2 * (len(graph.rows) + len(graph.columns)):
            return None
        return Biadjacency.of(graph, self._component.members)

    def formulas(self, factors: Factors, goal: Goal) -> Work[list[Method]]:
        graph, tools, found = self.graph, self._tools, list[Method]()
        if graph is None:
            return found
        layout_cost = LAYOUT_COST * graph.cell_count

        def is_settled(method: Method | None) -> bool:
            found.extend([method] if method else [])
            return any(own.cost(factors, goal) < _CHEAP * layout_cost for own in found)

        if goal is not Goal.SAMPLES:
            if is_settled((yield from Permanent.of(graph, factors, tools))):
                return found
            if is_settled(Rooks.of(graph, factors, tools)):
                return found
        if max(graph.rows.degrees.max(), graph.columns.degrees.max()) > _LARGEST_SPARSE_DEGREE:
            yield layout_cost, 0
            found.append(Classes(graph, factors, tools))
        return found

    def direct_samplers(self, factors: Factors) -> list[DirectSampler]:
        if self.graph is None or isinstance(factors, Powers | RingElements):
            return []
        rejection = Rejection.of(self.graph, self._tools)
        return [rejection] if rejection else []
