"""The maximal common independent sets of a pair, on integers."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from ..algorithms.listing.maximal import is_maximal, reverse_search
from .instance import Instance


@dataclass(frozen=True)
class Maximal:
    """Those with ``at_least`` so many elements. The instance's solutions are the largest."""

    instance: Instance
    at_least: int

    def __bool__(self) -> bool:
        return len(self.instance.optimum().members) >= self.at_least

    def first(self) -> frozenset[int] | None:
        return self.instance.optimum().members if self else None

    def contains(self, elements: frozenset[int]) -> bool:
        searcher = self.instance.searcher
        if len(elements) < self.at_least or not searcher.is_common_independent(elements):
            return False
        return is_maximal(searcher.plain_sides(elements), len(self.instance.everything))

    def listing(self) -> Iterator[frozenset[Hashable]]:
        if not self:
            return iter(())
        instance, pair = self.instance, self.instance.pair
        goal, everything = instance.optimum().members, instance.everything
        roots: Any = instance.cursor(goal).listing(everything, everything, None)
        if pair.compiled is not None:
            return pair.kernel(goal).maximal_listing(roots, self.at_least, pair.ground.labels)
        sides = instance.searcher.plain_sides(goal)
        found = reverse_search(sides, len(everything), roots, self.at_least)
        return map(pair.ground.labelled, found)
