"""The methods for a component whose solutions are the terms of a determinant."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from ..factors import Factors, Ones, Polynomial, Powers
from ..forms import Edges
from ..matchings.biadjacency import Biadjacency
from ..method import DirectSampler, Goal, Method, Sampler, Sums
from ..minors import Component
from ..work import Tools, Unfit, Work
from .arborescences import arborescence_pair
from .bases import regular_pair
from .kasteleyn import planar_pair
from .method import Determinant
from .pair import PfaffianPair
from .pattern import pattern_of
from .wilson import Wilson


class PfaffianMethods:
    def __init__(self, component: Component, matrix: Biadjacency | None, tools: Tools) -> None:
        self._component, self._matrix, self._tools = component, matrix, tools

    @cached_property
    def _trees(self) -> PfaffianPair | None:
        return regular_pair(self._component) or arborescence_pair(self._component)

    def formulas(self, factors: Factors, goal: Goal) -> Work[list[Method]]:
        tools = self._tools
        pair = planar_pair(self._matrix, tools.embed) if self._matrix else None
        if not (pair := pair or self._trees):
            return []
        try:
            pattern = yield from pattern_of(pair, tools.memory)
        except Unfit:
            return []
        return [_Unweighted("a determinant", Determinant(pair, pattern, tools))]

    def direct_samplers(self, factors: Factors) -> list[DirectSampler]:
        has_graph = any(isinstance(summand.form, Edges) for summand in self._component.untied)
        walks = Wilson.of(self._trees) if has_graph and self._trees else None
        return [_Unweighted("Wilson's walks", walks)] if walks and isinstance(factors, Ones) else []


class _Unweighted:
    def __init__(self, name: str, method: Any) -> None:
        self.name, self._method = name, method

    def cost(self, factors: Factors, goal: Goal = Goal.SAMPLES) -> float:
        if not isinstance(factors, Ones | Powers):
            return math.inf
        cost = getattr(self._method, "cost", lambda _: 0)
        return cost(factors.weights if isinstance(factors, Powers) else None)

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        if isinstance(factors, Powers):
            return Sums(Polynomial((yield from self._method.distribution(factors.weights))))
        if marginals:
            return Sums(*(yield from self._method.element_counts()))
        return Sums((yield from self._method.count()))

    def sampler(self, factors: Factors) -> Work[Sampler]:
        return self._method.sampler()
