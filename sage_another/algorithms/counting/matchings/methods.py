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

#: Preparing the next method takes time too. So a method is taken at once if it costs less than this
#: many preparations.
_CHEAP = 3
#: The measured nanoseconds of a preparation, apart from those for each cell.
_PREPARATION_COST = 3e6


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
        preparation = _PREPARATION_COST + LAYOUT_COST * graph.cell_count
        for method in (Classes,) if goal is Goal.SAMPLES else (Permanent, Rooks, Classes):
            if own := (yield from method.of(graph, factors, tools)):
                found.append(own)
                if own.cost(factors, goal) < _CHEAP * preparation:
                    break
        return found

    def direct_samplers(self, factors: Factors) -> list[DirectSampler]:
        if self.graph is None or isinstance(factors, Powers | RingElements):
            return []
        rejection = Rejection.of(self.graph, self._tools)
        return [rejection] if rejection else []
