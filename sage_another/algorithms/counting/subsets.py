"""
Components in which a solution takes a fixed number of any elements from each of disjoint blocks.

The count is a product of binomial coefficients, in linear time. With factors, each becomes an
elementary symmetric polynomial, and the usual recurrence for those is what a decision diagram does.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..matroids.partition import Partition
from .factors import Factors, Ones, Randrange
from .method import Goal, Sampler, Sums
from .minors import Component, Summand
from .work import Work, at_once


@dataclass(frozen=True)
class Subsets:
    blocks: list[tuple[Sequence[int], int]]

    name = "binomial coefficients"

    @staticmethod
    def of(component: Component) -> Subsets | None:
        if not all(isinstance(own.matroid, Partition) for side in component.sides for own in side):
            return None
        for side, other in (component.sides, component.sides[::-1]):
            if len(other) == 1 and other[0].is_uniform() and all(map(_is_exact, side)):
                return Subsets([block for summand in side for block in _blocks(summand)])
        return None

    def cost(self, factors: Factors, goal: Goal) -> float:
        return 0 if isinstance(factors, Ones) else math.inf

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        sums = Sums(math.prod(math.comb(len(block), size) for block, size in self.blocks))
        for block, size in self.blocks if marginals else ():
            sums.marginals.update(dict.fromkeys(block, sums.total * size // len(block)))
        return at_once(sums)

    def sampler(self, factors: Factors) -> Work[Sampler]:
        return at_once(Sampler(self._sample))

    def _sample(self, randrange: Randrange) -> list[int]:
        chosen = []
        for block, wanted in self.blocks:
            for seen, element in enumerate(block):
                if randrange(len(block) - seen) < wanted:
                    chosen.append(element)
                    wanted -= 1
        return chosen


def _is_exact(summand: Summand) -> bool:
    return summand.slack == 0 or summand.is_uniform()


def _blocks(summand: Summand) -> Sequence[tuple[Sequence[int], int]]:
    return summand.blocks if summand.slack == 0 else [(summand.elements, len(summand.members))]
