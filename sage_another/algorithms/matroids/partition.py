"""Partition matroids, of which uniform matroids are those with one block."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .base import RepresentedMatroid, is_identity, kernel_sides
from .constraint import Constraint, Demand
from .renumbering import renumbered
from .side import RepresentedSide


@dataclass(frozen=True)
class Partition(RepresentedMatroid):
    """A set is independent if it holds at most ``capacities[b]`` elements of each block ``b``."""

    kind = "partition"
    #: A list, or for a large ground set an ``array('i')``, which a numpy array becomes.
    block_of: Sequence[int]
    #: No capacity exceeds the size of the ground set, so each fits a C ``int``.
    capacities: list[int]

    def __post_init__(self) -> None:
        if hasattr(self.block_of, "astype"):  # numpy's arrays do not compare as plain data
            object.__setattr__(self, "block_of", array("i", self.block_of.astype("i").tobytes()))

    @staticmethod
    def of_blocks(blocks: Sequence[Sequence[int]], capacities: list[int]) -> "Partition":
        block_of = {element: index for index, block in enumerate(blocks) for element in block}
        return Partition([block_of[element] for element in range(len(block_of))], capacities)

    def __len__(self) -> int:
        return len(self.block_of)

    def side(self) -> RepresentedSide:
        return _Blocks(self)

    def kernel_side(self) -> Any:
        return kernel_sides().Blocks(self.block_of, self.capacities)

    def blocks(self) -> list[list[int]]:
        blocks: list[list[int]] = [[] for _ in self.capacities]
        for element, block in enumerate(self.block_of):
            blocks[block].append(element)
        return blocks

    def dual(self) -> "Partition":
        sizes = Counter(self.block_of)
        capacities = [max(0, sizes[block] - most) for block, most in enumerate(self.capacities)]
        return Partition(self.block_of, capacities)

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> "Partition":
        if is_identity(kept, len(self)):
            return self
        used = Counter(map(self.block_of.__getitem__, contracted)).get
        (block_of,), blocks = renumbered([self.block_of], kept)
        size, capacities = len(kept), self.capacities
        rests = (capacities[block] - used(block, 0) for block in blocks)
        return Partition(block_of, [0 if x < 0 else size if x > size else x for x in rests])

    def direct_summands(self) -> list[list[int]]:
        return [block for block in self.blocks() if block]

    def constraints(self, demand: Demand) -> list[Constraint]:
        blocks = zip(self.blocks(), self.capacities, strict=True)
        return [demand.uniform(block, min(len(block), most)) for block, most in blocks if block]

    def full_rank(self) -> int:
        return sum(min(size, self.capacities[b]) for b, size in Counter(self.block_of).items())

    def description(self) -> str:
        blocks = len(set(self.block_of))
        if blocks <= 1:
            return f"a uniform matroid of rank {self.full_rank()}"
        return f"a partition matroid with {blocks} blocks"

    def minor_cost(self) -> float:
        return 0


class _Blocks(RepresentedSide):
    def __init__(self, partition: Partition) -> None:
        super().__init__()
        self._block_of = partition.block_of
        self._capacities = partition.capacities
        self._blocks = partition.blocks()
        self._chosen: list[set[int]] = [set() for _ in self._blocks]

    def _add(self, element: int) -> None:
        self._chosen[self._block_of[element]].add(element)

    def _remove(self, member: int) -> None:
        self._chosen[self._block_of[member]].remove(member)

    def is_free(self, element: int) -> bool:
        block = self._block_of[element]
        return len(self._chosen[block]) < self._capacities[block]

    def circuit(self, element: int) -> Sequence[int] | None:
        block = self._block_of[element]
        chosen = self._chosen[block]
        return None if len(chosen) < self._capacities[block] else sorted(chosen)

    def replacements(self, member: int) -> Iterable[int]:
        block = self._block_of[member]
        chosen = self._chosen[block]
        if len(chosen) < self._capacities[block]:
            return ()
        return [element for element in self._blocks[block] if element not in chosen]
