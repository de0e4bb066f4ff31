"""The methods for a component whose solutions are the terms of a determinant."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property

import numpy

from ....kernel import has_kernel
from ...matroids.graphic import Graphic
from ..factors import Factors, Floats, Integers, Ones, Powers, RingElements
from ..matchings.biadjacency import Biadjacency
from ..method import DirectSampler, Goal, Method
from ..minors import Component
from ..work import Tools, Unfit, Work
from .arborescences import arborescence_pair
from .balls import Balls
from .bases import regular_pair
from .diagonal import at_first_basis, at_heaviest_matching
from .digraph import Digraph
from .integers import Determinant
from .kasteleyn import planar_pair
from .laplacian import Laplacian
from .pair import PfaffianPair
from .pattern import Pattern, pattern_of
from .polynomials import for_expansion, for_powers
from .rings import RingDeterminant
from .wilson import Wilson

#: Measured nanoseconds for each edge, to embed a graph in the plane and give it signs.
_EMBEDDING_COST = 5000
#: If the factors lie within this many bits, the shortest numbers of ``balls.py`` suffice without
#: putting the heaviest basis on the diagonal.
_NARROW_SPREAD = 32


class PfaffianMethods:
    def __init__(self, component: Component, matrix: Biadjacency | None, tools: Tools) -> None:
        self._component, self._matrix, self._tools = component, matrix, tools

    @cached_property
    def _planar(self) -> PfaffianPair | None:
        return planar_pair(self._matrix, self._tools.embed) if self._matrix else None

    @cached_property
    def _trees(self) -> PfaffianPair | None:
        return arborescence_pair(self._component) or regular_pair(self._component)

    @cached_property
    def _digraph(self) -> Digraph | None:
        has_graph = any(isinstance(summand.matroid, Graphic) for summand in self._component.untied)
        return Digraph.of(self._trees) if has_graph and self._trees else None

    def formulas(self, factors: Factors, goal: Goal) -> Work[list[Method]]:
        if self._matrix:
            yield _EMBEDDING_COST * len(self._matrix.cells), 0
        try:
            if isinstance(factors, Floats) and has_kernel():
                return (yield from self._for_floats(factors, goal))
            if pair := self._planar or self._trees:
                pattern = yield from pattern_of(pair, self._tools.memory)
                return (yield from self._exact(pair, pattern, factors, goal))
        except Unfit:
            pass
        return []

    def _exact(
        self, pair: PfaffianPair, pattern: Pattern, factors: Factors, goal: Goal
    ) -> Work[list[Method]]:
        tools = self._tools
        if isinstance(factors, Powers):
            return [*(yield from for_powers(pair, pattern, factors, tools))]
        if not isinstance(factors, RingElements):
            return [Determinant(pair, pattern, tools)]
        methods: list[Method] = [RingDeterminant(pair, pattern, tools)]
        for expansion in factors.expansions(factors, pair.elements) if goal is Goal.TOTAL else ():
            rival = min(method.cost(factors, goal) for method in methods)
            methods += yield from for_expansion(pair, pattern, expansion, rival, tools)
        return methods

    def _for_floats(self, factors: Floats, goal: Goal) -> Work[list[Method]]:
        tools = self._tools
        laplacian = None if self._planar else (yield from self._laplacian())
        if laplacian and laplacian.cost(factors, goal) < math.inf:
            return [laplacian]
        if not (pair := self._planar or self._trees):
            return []
        elements = list(pair.elements)
        logarithms = numpy.log2(factors.mantissas[elements]) + factors.exponents[elements]
        spread = int(numpy.ptp(logarithms))
        if self._planar:
            pair, spread = at_heaviest_matching(pair, logarithms), 0
        elif spread > _NARROW_SPREAD and not laplacian and pair.left is pair.right:
            heaviest_first = numpy.argsort(logarithms if pair.dual else -logarithms, kind="stable")
            pair, spread = (yield from at_first_basis(pair, heaviest_first.tolist())), 0
        pattern = yield from pattern_of(pair, tools.memory)
        return [Balls(pair, pattern, spread, tools), Determinant(pair, pattern, tools)]

    def _laplacian(self) -> Work[Laplacian | None]:
        """Tied arborescences are the best of all, and need no pair of their own."""
        component, shares = self._component, self._component.shares
        is_tied = shares is not None and sum(map(len, component.sides)) > len(component.untied)
        untied = [[summand] for summand in component.untied]
        pair = arborescence_pair(replace(component, sides=untied)) if is_tied else None
        digraph = Digraph.of(pair) if pair else self._digraph
        if digraph is None:
            return None
        pattern = yield from pattern_of(digraph.pair, self._tools.memory)
        return Laplacian(digraph, shares if pair and shares else (), pattern, self._tools)

    def direct_samplers(self, factors: Factors) -> list[DirectSampler]:
        digraph = self._digraph if isinstance(factors, Ones | Integers | Floats) else None
        return [Wilson(digraph, self._tools)] if digraph and not digraph.has_free_root else []
