"""
Quota matroids, also called generalised partition matroids.

The sets of one size that hold between ``least[b]`` and ``most[b]`` elements of each block ``b`` are
the bases of a matroid. Think of ``least[b]`` places that are reserved for block ``b``, and of
``spare`` more places that any block may use, up to its ``most``. A set is independent if its
elements can all be given a place. The *surplus* of a block is the number of spare places it uses.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy

from .base import RepresentedMatroid
from .partition import Partition
from .side import CircuitSide, RepresentedSide


@dataclass(frozen=True)
class Quotas(RepresentedMatroid):
    """No block has fewer than ``most`` elements, and no ``least`` exceeds its ``most``."""

    block_of: Sequence[int]
    least: list[int]
    most: list[int]
    spare: int

    def __len__(self) -> int:
        return len(self.block_of)

    def side(self) -> RepresentedSide:
        return _QuotaSide(self)


def with_quotas(partition: Partition, least: list[int], size: int) -> Quotas | Partition:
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
    if spare == 0 or size >= sum(most):
        return Partition(block_of, most if spare else least)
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
