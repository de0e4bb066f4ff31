"""The methods for a component whose solutions are matchings of a bipartite graph."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from ..factors import Factors, Ones, Polynomial, Powers
from ..method import DirectSampler, Goal, Method, Sampler, Sums
from ..minors import Component
from ..work import Tools, Work
from .biadjacency import Biadjacency
from .permanent import Permanent
from .rejection import Rejection


class MatchingMethods:
    def __init__(self, component: Component, tools: Tools) -> None:
        self._component, self._tools = component, tools

    @cached_property
    def matrix(self) -> Biadjacency | None:
        """The planar determinant uses it too."""
        return Biadjacency.of(self._component)

    def formulas(self, factors: Factors, goal: Goal) -> Work[list[Method]]:
        yield from ()
        permanent = Permanent.of(self.matrix, self._tools) if self.matrix else None
        return [_Unweighted("a permanent", permanent)] if permanent else []

    def direct_samplers(self, factors: Factors) -> list[DirectSampler]:
        trials = Rejection.of(self.matrix) if self.matrix and isinstance(factors, Ones) else None
        return [_Unweighted("rejection", trials)] if trials else []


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
