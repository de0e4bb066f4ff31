"""
Quota matroids, also called generalised partition matroids.

The sets of one size that hold between ``least[b]`` and ``most[b]`` elements of each block ``b`` are
the bases of a matroid. Think of ``least[b]`` places that are reserved for block ``b``, and of
``spare`` more places that any block may use, up to its ``most``. A set is independent if its
elements can all be given a place. The *surplus* of a block is the number of spare places it uses.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy

from ... import kernel
from .base import RepresentedMatroid
from .constraint import Constraint, Demand
from .disjoint_sets import grouped
from .partition import Partition
from .side import CircuitSide, RepresentedSide
from .truncated import Truncated


@dataclass(frozen=True)
class Quotas(RepresentedMatroid):
    """
    Each block has ``least <= most <=`` its size, and ``spare`` places can all be used.

    :func:`with_quotas` brings any bounds into this shape.
    """

    kind = "quotas"
    block_of: Sequence[int]
    least: list[int]
    most: list[int]
    spare: int

    def __len__(self) -> int:
        return len(self.block_of)

    def side(self) -> RepresentedSide:
        return _QuotaSide(self)

    def kernel_side(self) -> Any:
        sides = kernel.module("matroids.quotas")
        return sides.QuotaSide(self.block_of, self.least, self.most, self.spare)

    def full_rank(self) -> int:
        return sum(self.least) + self.spare

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        used = Counter(map(self.block_of.__getitem__, contracted))
        surplus = sum(max(0, min(count, self.most[b]) - self.least[b]) for b, count in used.items())
        blocks = list(map(self.block_of.__getitem__, kept))
        sizes = Counter(blocks)
        number = {block: index for index, block in enumerate(sizes)}
        least, most = (
            [min(size, max(0, bounds[b] - used[b])) for b, size in sizes.items()]
            for bounds in (self.least, self.most)
        )
        block_of = list(map(number.__getitem__, blocks))
        return _simplest(block_of, least, most, max(0, self.spare - surplus))

    def dual(self) -> RepresentedMatroid:
        sizes = Counter(self.block_of)
        least, most = (
            [sizes[block] - bound for block, bound in enumerate(bounds)]
            for bounds in (self.most, self.least)
        )
        return _simplest(self.block_of, least, most, sum(self.most) - self.full_rank())

    def direct_summands(self) -> list[list[int]]:
        """The spare places tie together all blocks that can use one."""
        keys = [b if low == self.most[b] else -1 for b, low in enumerate(self.least)]
        return list(grouped(range(len(self)), lambda e: keys[self.block_of[e]]).values())

    def constraints(self, demand: Demand) -> list[Constraint] | None:
        if demand.slack:  # bounds on the blocks describe the bases only
            return super().constraints(demand)
        rank = self.full_rank()
        unused = sum(self.most) - rank
        found: list[Constraint] = [demand.quota(range(len(self)), rank, rank)]
        for b, block in grouped(range(len(self)), self.block_of.__getitem__).items():
            low, high = self.least[b], self.most[b]
            found.append(demand.quota(block, max(low, high - unused), min(high, low + self.spare)))
        return found

    def description(self) -> str:
        blocks = len(set(self.block_of))
        return f"a matroid of rank {self.full_rank()} with quotas on {blocks} blocks"

    def minor_cost(self) -> float:
        return 0


def with_quotas(partition: Partition, least: list[int], size: int) -> RepresentedMatroid:
    """
    Return a matroid whose independent sets of this size are those of ``partition`` that hold at
    least ``least[b]`` elements of each block ``b``. It has no larger ones.

    If the bounds contradict each other or the size, its rank is zero.
    """
    block_of = partition.block_of
    sizes = numpy.bincount(numpy.asarray(block_of, numpy.intc), minlength=len(least))
    most = numpy.minimum(sizes, partition.capacities).tolist()
    spare = size - sum(least)
    if spare < 0 or any(low > high for low, high in zip(least, most, strict=True)):
        return Partition(block_of, [0] * len(least))
    return _simplest(block_of, least, most, spare)


class BlockBounds(NamedTuple):
    """What is needed to see two matroids as a bipartite graph, with a vertex for each block."""

    block_of: Sequence[int]
    #: What every basis holds of each block, or ``None`` for a partition matroid.
    least: list[int] | None
    most: list[int]
    #: No independent set is larger.
    size: int


def block_bounds(matroid: RepresentedMatroid) -> BlockBounds | None:
    """Recognise a partition matroid, a truncation of one, or a quota matroid."""
    size = len(matroid)
    while isinstance(matroid, Truncated):
        size, matroid = min(size, matroid.rank), matroid.whole
    if isinstance(matroid, Partition):
        return BlockBounds(matroid.block_of, None, matroid.capacities, size)
    if isinstance(matroid, Quotas) and size >= (rank := matroid.full_rank()):
        return BlockBounds(matroid.block_of, matroid.least, matroid.most, rank)
    return None


def _simplest(
    block_of: Sequence[int], least: list[int], most: list[int], spare: int
) -> RepresentedMatroid:
    """More methods apply to a partition matroid, so return one if it will do."""
    if spare == 0 or sum(least) + spare >= sum(most):
        return Partition(block_of, most if spare else least)
    if not any(least):
        return Truncated(Partition(block_of, most), spare)
    return Quotas(block_of, least, most, spare)


class _QuotaSide(CircuitSide):
    def __init__(self, quotas: Quotas) -> None:
        super().__init__(len(quotas))
        self._quotas = quotas
        self._chosen: list[set[int]] = [set() for _ in quotas.least]
        self._spare = quotas.spare

    def _has_surplus(self, block: int) -> bool:
        return len(self._chosen[block]) > self._quotas.least[block]

    def _add(self, element: int) -> None:
        block = self._quotas.block_of[element]
        self._chosen[block].add(element)
        self._spare -= self._has_surplus(block)

    def _remove(self, member: int) -> None:
        block = self._quotas.block_of[member]
        self._spare += self._has_surplus(block)
        self._chosen[block].remove(member)

    def _find_circuit(self, element: int) -> Sequence[int] | None:
        block_of = self._quotas.block_of
        block = block_of[element]
        own = self._chosen[block]
        if len(own) == self._quotas.most[block]:
            return sorted(own)
        if self._spare or len(own) < self._quotas.least[block]:
            return None
        return sorted(own.union(e for e in self.members if self._has_surplus(block_of[e])))
