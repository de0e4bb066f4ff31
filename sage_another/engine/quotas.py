"""
Bipartite matchings in which each vertex has a lower bound as well as a capacity.

Those of one size are the common bases of two quota matroids. They are also the integer flows of
one value in a network with lower bounds, so their sizes form an interval, and the best weight is
concave in the size.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from typing import Any, cast

import numpy

from ..algorithms.matroids.partition import Partition
from ..algorithms.matroids.quotas import with_quotas
from .pair import MatroidPair, RepresentedOrOracle


class QuotaPair(MatroidPair):
    """
    The two partition matroids of ``whole``, with the lower bound ``least[side][block]``.

    Its common independent sets of the size ``rank`` are the matchings of that size that meet the
    bounds. Without a rank, it stands for those of any size. No two matroids describe these, so
    ``matroids`` then knows only the capacities.
    """

    def __init__(self, whole: MatroidPair, least: list[list[int]], rank: int | None) -> None:
        super().__init__(whole.ground, whole.arguments)
        self.whole = whole
        self.least = least
        self.rank = rank

    def __eq__(self, other: Any) -> bool:
        return type(other) is QuotaPair and (self.rank, self.least, self.whole) == (
            other.rank,
            other.least,
            other.whole,
        )

    @property
    def sides_with_bounds(self) -> list[tuple[Partition, list[int]]]:
        return list(zip(cast("list[Partition]", self.whole.matroids), self.least, strict=True))

    @cached_property
    def matroids(self) -> list[RepresentedOrOracle]:
        """One matroid suffices to bound the size, so a side without lower bounds stays as it is."""
        return [
            with_quotas(partition, least, self.rank)
            if self.rank is not None and any(least)
            else partition
            for partition, least in self.sides_with_bounds
        ]

    def unmet(self, members: Collection[int]) -> list[list[int]]:
        """Return for each block of each side how many elements ``members`` lacks there."""
        chosen = numpy.fromiter(members, int)
        unmet = []
        for partition, least in self.sides_with_bounds:
            blocks = numpy.asarray(partition.block_of, numpy.intc)[chosen]
            counts = numpy.bincount(blocks, minlength=len(least)).tolist()
            unmet.append([max(0, low - count) for low, count in zip(least, counts, strict=True)])
        return unmet

    def within(self, capacities: list[list[int]], barred: Collection[int]) -> MatroidPair:
        """Return the same graph with other capacities, no lower bounds, and ``barred`` as loops."""
        partitions = []
        for (partition, _), most in zip(self.sides_with_bounds, capacities, strict=True):
            blocks = numpy.array(partition.block_of, numpy.intc)
            blocks[numpy.fromiter(barred, int)] = len(most)
            clipped = [min(capacity, len(blocks)) for capacity in most]
            partitions.append(Partition(cast(Any, blocks), [*clipped, 0]))
        return MatroidPair(self.ground, partitions)
