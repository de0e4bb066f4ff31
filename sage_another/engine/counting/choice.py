"""Which method sums over a strong component, by the structure of its two minors."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import Any, TypeVar

from ...algorithms.counting.factors import Factors
from ...algorithms.counting.matchings.methods import MatchingMethods
from ...algorithms.counting.merging.constraints import constraints_of
from ...algorithms.counting.merging.method import Merging
from ...algorithms.counting.method import DirectSampler, Goal, Method
from ...algorithms.counting.minors import Component, Minors, component_of
from ...algorithms.counting.pfaffian.methods import PfaffianMethods
from ...algorithms.counting.subsets import Subsets
from ...algorithms.counting.summand_product import SummandProduct, summands_alone
from ...algorithms.counting.work import Unfit, Work, at_once, named
from ..instance import Instance
from .runner import Runner

A = TypeVar("A")

#: Nanoseconds to plan and lay out a diagram, for each element. A cheaper formula runs at once.
_PLANNING_COST = 100_000
#: Nanoseconds to find the minors of sparse matroids and to try the formulas, for each element.
RECOGNITION_COST = 3000


class MethodChoice:
    """
    A *formula* has a cost that is known beforehand. The diagram runs if none is cheaper.

    ===================================================== ==================
    the two minors                                        formula
    ===================================================== ==================
    a partition matroid and a uniform one                 binomials
    a regular matroid, and itself or a uniform one        a determinant
    a graph, and at most one arc into each vertex         a determinant
    the matchings of a planar bipartite graph             a determinant
    any other two partition matroids, also with quotas    ``matchings/``
    ===================================================== ==================
    """

    def __init__(
        self, minors: Callable[[], Component], reading_cost: float, runner: Runner
    ) -> None:
        self._minors, self._runner = minors, runner
        #: What it takes to find the minors and to look at them.
        self.reading_cost = reading_cost

    @cached_property
    def component(self) -> Component:
        return self._minors()

    @property
    def planning_cost(self) -> float:
        return _PLANNING_COST * len(self.component.elements) * self._runner.tools.slowness

    @cached_property
    def _matchings(self) -> MatchingMethods:
        return MatchingMethods(self.component, self._runner.tools)

    @cached_property
    def _pfaffian(self) -> PfaffianMethods:
        return PfaffianMethods(self.component, self._matchings.matrix, self._runner.tools)

    def _formulas(self, factors: Factors, goal: Goal) -> Iterator[Work[list[Method]]]:
        subsets = Subsets.of(self.component)
        yield at_once([] if subsets is None else [subsets])
        yield self._pfaffian.formulas(factors, goal)
        yield self._matchings.formulas(factors, goal)
        yield self._by_summands(factors, goal)

    def _by_summands(self, factors: Factors, goal: Goal) -> Work[list[Method]]:
        methods = []
        for summand in summands_alone(self.component):
            choice = MethodChoice(partial(lambda same: same, summand), 0, self._runner)
            try:
                methods.append((yield from choice.answer(factors, goal, at_once))[1])
            except Unfit:
                return []
        return [SummandProduct(methods)] if methods else []

    def answer(
        self, factors: Factors, goal: Goal, ask: Callable[[Method], Work[A]]
    ) -> Work[tuple[str, A]]:
        """Ask the methods, the cheapest first, until one is not ``Unfit``. Also name that one."""
        elements, tools = self.component.elements, self._runner.tools
        waiting: list[tuple[float, Method]] = []
        for search in self._formulas(factors, goal):
            waiting += [(method.cost(factors, goal), method) for method in (yield from search)]
            if answer := (yield from self._first_fit(waiting, self.planning_cost, ask)):
                return answer
        size = len(self.component.members)
        with suppress(Unfit):
            diagram = Merging(elements, constraints_of(self.component), size, tools)
            yield from diagram.plan(factors, min([self._runner.horizon, *(c for c, _ in waiting)]))
            waiting.append((diagram.cost(factors, goal), diagram))
        if answer := (yield from self._first_fit(waiting, math.inf, ask)):
            return answer
        raise Unfit

    def _first_fit(
        self, waiting: list[tuple[float, Method]], limit: float, ask: Callable[[Method], Work[A]]
    ) -> Work[tuple[str, A] | None]:
        """Take the methods that cost less than ``limit`` out of ``waiting``, and try them."""
        waiting.sort(key=lambda entry: entry[0])
        while waiting and waiting[0][0] < limit:
            _, method = waiting.pop(0)
            self._runner.method = method.name
            try:
                return (yield from named(method.name, ask(method)))
            except Unfit:
                pass
        return None

    def direct_samplers(self, factors: Factors) -> list[DirectSampler]:
        """The ways to sample that need no sum, and may or may not be quicker."""
        return self._matchings.direct_samplers(factors) or self._pfaffian.direct_samplers(factors)


def method_choices(
    instance: Instance, members: frozenset[int], components: list[list[int]], runner: Runner
) -> Iterator[MethodChoice | None]:
    """Yield ``None`` for each component if there is an oracle, which only branching can take."""
    pair, ties = instance.pair, instance.ties()
    if pair.oracles():
        yield from [None] * len(components)
        return
    matroids: Any = pair.matroids
    # Packed shares are slow to read one at a time.
    shares = cache(lambda: None if ties is None else (list(ties.first), list(ties.second)))
    minors = [Minors(matroid, members, components) for matroid in matroids]
    cost = sum(matroid.minor_cost() for matroid in matroids)

    def component(index: int) -> Component:
        return component_of(components[index], members, [side[index] for side in minors], shares())

    for index in range(len(components)):
        yield MethodChoice(
            partial(component, index), cost + RECOGNITION_COST * len(components[index]), runner
        )
