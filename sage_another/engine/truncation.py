"""The common independent sets of one size, as the solutions of a truncated pair."""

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


def of_size(instance: Instance, size: int) -> Instance:
    """Return the instance whose solutions are the common independent sets of this size."""
    pair = TruncatedPair(instance.pair, size)
    return replace(instance, pair=pair, required_size=size, _optimum=None)
