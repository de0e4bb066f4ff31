"""The common independent sets of one size as the solutions of a pair, and the sizes there are."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

from ..adapters.oracle_side import OracleSide, Subset
from ..adapters.oracles import Oracle, RankOracle
from ..algorithms.matroids.truncated import Truncated
from ..algorithms.model.side import Side
from .instance import Instance
from .pair import MatroidPair, RepresentedOrOracle
from .quotas import QuotaPair


class TruncatedPair(MatroidPair):
    """The pair ``whole`` with its first matroid truncated, which bounds the size for both."""

    def __init__(self, whole: MatroidPair, rank: int) -> None:
        super().__init__(whole.ground, whole.arguments)
        self.whole = whole
        self.rank = rank

    def __eq__(self, other: Any) -> bool:
        return type(other) is TruncatedPair and (self.rank, self.whole) == (other.rank, other.whole)

    @cached_property
    def matroids(self) -> list[RepresentedOrOracle]:
        """An oracle stays itself, since it counts the queries; its side is truncated instead."""
        first, second = self.whole.matroids
        if isinstance(first, Oracle):
            return [first, second]
        # A truncation that cuts off nothing would only hide the structure from special methods.
        if self.whole.compiled is not None and self.rank >= largest_size(self.whole):
            return [first, second]
        return [Truncated(first, self.rank), second]

    def _empty_side(self, index: int) -> Side:
        oracle = self.matroids[index]
        if index == 1 or not isinstance(oracle, Oracle):
            return super()._empty_side(index)

        def independent(X: Subset) -> bool:
            return len(X) <= self.rank and oracle._independent(X)

        def rank(X: Subset) -> int:
            return min(self.rank, oracle._rank(X))

        has_ranks = isinstance(oracle, RankOracle)
        return OracleSide(self.ground.labels, independent, rank if has_ranks else None)


def largest_size(pair: MatroidPair) -> int:
    return len(Instance.of(pair).optimum().members)


def smallest_size(
    pair: MatroidPair, include: frozenset[int] = frozenset(), exclude: frozenset[int] = frozenset()
) -> int:
    """Return the least size of a set with these elements and without those, if there is one."""
    if not isinstance(pair, QuotaPair):
        return len(include)
    # Each unit of a lower bound takes an edge, and a matching of the units says how many edges can
    # serve two. By the theorem on minimum flows, the capacities cannot raise this number.
    unmet = pair.unmet(include)
    shared = largest_size(pair.within(unmet, include | exclude)) if all(map(any, unmet)) else 0
    return len(include) + sum(map(sum, unmet)) - shared


def feasible_sizes(pair: MatroidPair) -> range:
    """Return the sizes of the common independent sets that meet the pair's quotas, if any."""
    if not isinstance(pair, QuotaPair):
        return range(largest_size(pair) + 1)
    # An augmenting path lowers no degree, so lower bounds that can be met cost no size.
    largest = largest_size(pair.whole)
    if not largest or largest_size(QuotaPair(pair.whole, pair.least, largest)) < largest:
        return range(0)
    return range(smallest_size(pair), largest + 1)


def of_size(instance: Instance, size: int) -> Instance:
    """Return the instance whose solutions are the common independent sets of this size."""
    pair = instance.pair
    if isinstance(pair, QuotaPair):
        # The empty set is independent but meets no lower bound. So for the size zero, one element
        # is required of matroids that have rank zero.
        pair, size = QuotaPair(pair.whole, pair.least, size), max(size, 1)
    else:
        pair = TruncatedPair(pair, size)
    return replace(instance, pair=pair, required_size=size, _optimum=None)


def with_lower_bounds(instance: Instance, least: list[list[int]]) -> Instance:
    """Add a lower bound for each block of two partition matroids, and leave the size open."""
    if not any(map(any, least)):
        return instance
    return replace(instance, pair=QuotaPair(instance.pair, least, None))


def of_largest_size(instance: Instance) -> Instance:
    """Return the instance whose solutions are the largest sets that meet the quotas, if any."""
    pair = instance.pair
    return of_size(instance, largest_size(pair.whole)) if isinstance(pair, QuotaPair) else instance


def settle_if_short(instance: Instance) -> None:
    """Spare the search for the best of the largest sets, if those lack the required size."""
    largest = Instance.of(instance.pair).optimum()
    if instance.required_size not in (None, len(largest.members)):
        instance._optimum = largest
