"""Parts in which a solution takes a fixed number of any elements from each of disjoint blocks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .forms import Blocks
from .minors import Component, Summand
from .questions import Holders
from .work import Randrange, Sampler, Unfit, Work, at_once


@dataclass(frozen=True)
class Subsets:
    blocks: list[tuple[Sequence[int], int]]

    @staticmethod
    def of(part: Component) -> Subsets | None:
        for side, other in (part.sides, part.sides[::-1]):
            if len(other) == 1 and other[0].is_uniform() and all(map(_is_exact, side)):
                return Subsets([block for summand in side for block in _blocks(summand)])
        return None

    def cost(self, weights: Sequence[int] | None) -> float:
        return 0 if weights is None else math.inf

    def count(self) -> Work[int]:
        return at_once(math.prod(math.comb(len(block), size) for block, size in self.blocks))

    def element_counts(self) -> Work[Holders]:
        total = yield from self.count()
        holders: dict[int, int] = {}
        for block, size in self.blocks:
            holders.update(dict.fromkeys(block, total * size // len(block)))
        return total, holders

    def distribution(self, weights: Sequence[int]) -> Work[dict[int, int]]:
        raise Unfit

    def sampler(self) -> Work[Sampler]:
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
    return isinstance(summand.form, Blocks) and (summand.slack == 0 or summand.is_uniform())


def _blocks(summand: Summand) -> Sequence[tuple[Sequence[int], int]]:
    return summand.blocks if summand.slack == 0 else [(summand.elements, len(summand.members))]
