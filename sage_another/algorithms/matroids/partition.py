"""Partition matroids, of which uniform matroids are those with one block."""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .base import RepresentedMatroid, RepresentedSide


@dataclass(frozen=True)
class Partition(RepresentedMatroid):
    """A set is independent if it holds at most ``capacities[b]`` elements of each block ``b``."""

    #: A list, or for a very large ground set an ``array('i')``, which a numpy array becomes.
    block_of: Sequence[int]
    #: None is larger than the ground set.
    capacities: list[int]

    def __post_init__(self) -> None:
        if hasattr(self.block_of, "astype"):  # numpy's arrays do not compare as plain data
            object.__setattr__(self, "block_of", array("i", self.block_of.astype("i").tobytes()))

    def __len__(self) -> int:
        return len(self.block_of)

    def side(self) -> RepresentedSide:
        return _Blocks(self)

    def blocks(self) -> list[list[int]]:
        blocks: list[list[int]] = [[] for _ in self.capacities]
        for element, block in enumerate(self.block_of):
            blocks[block].append(element)
        return blocks

    def dual(self) -> "Partition":
        sizes = Counter(self.block_of)
        capacities = [max(0, sizes[block] - most) for block, most in enumerate(self.capacities)]
        return Partition(self.block_of, capacities)

    def minor(self, kept: int, contracted: int) -> "Partition":
        """Keep the first ``kept`` elements, contract the next ``contracted``, delete the rest."""
        used = Counter(self.block_of[kept : kept + contracted])
        capacities = [max(0, most - used[block]) for block, most in enumerate(self.capacities)]
        return Partition(self.block_of[:kept], capacities)


class _Blocks(RepresentedSide):
    def __init__(self, partition: Partition) -> None:
        super().__init__()
        self._block_of = partition.block_of
        self._capacities = partition.capacities
        self._blocks = partition.blocks()
        self._chosen: list[set[int]] = [set() for _ in self._blocks]

    def _add(self, row: int) -> None:
        self._chosen[self._block_of[row]].add(row)

    def _remove(self, column: int) -> None:
        self._chosen[self._block_of[column]].remove(column)

    def is_free(self, row: int) -> bool:
        block = self._block_of[row]
        return len(self._chosen[block]) < self._capacities[block]

    def circuit(self, row: int) -> Sequence[int] | None:
        block = self._block_of[row]
        chosen = self._chosen[block]
        return None if len(chosen) < self._capacities[block] else sorted(chosen)

    def replacements(self, column: int) -> Iterable[int]:
        block = self._block_of[column]
        chosen = self._chosen[block]
        if len(chosen) < self._capacities[block]:
            return ()
        return [row for row in self._blocks[block] if row not in chosen]
