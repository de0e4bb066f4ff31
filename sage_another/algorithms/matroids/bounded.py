"""Matroids given by sets with capacities, as circuits, circuit closures and flats give them."""

from collections.abc import Sequence
from dataclasses import dataclass

from .base import CircuitSide, RepresentedMatroid, RepresentedSide


@dataclass(frozen=True)
class Bounded(RepresentedMatroid):
    """A set is independent if it holds at most ``capacities[i]`` elements of each ``sets[i]``."""

    size: int
    sets: list[list[int]]
    capacities: list[int]

    def __len__(self) -> int:
        return self.size

    def side(self) -> RepresentedSide:
        return _Bounds(self)


class _Bounds(CircuitSide):
    """The circuit of a row consists of the columns that lie in every full set with that row."""

    def __init__(self, bounded: Bounded) -> None:
        super().__init__(bounded.size)
        self._sets, self._room = bounded.sets, list(bounded.capacities)
        self._sets_of: list[list[int]] = [[] for _ in range(bounded.size)]
        for index, elements in enumerate(bounded.sets):
            for element in elements:
                self._sets_of[element].append(index)

    def _add(self, row: int) -> None:
        for index in self._sets_of[row]:
            self._room[index] -= 1

    def _remove(self, column: int) -> None:
        for index in self._sets_of[column]:
            self._room[index] += 1

    def _find_circuit(self, row: int) -> Sequence[int] | None:
        full = [self._sets[index] for index in self._sets_of[row] if not self._room[index]]
        return sorted(self.members.intersection(*full)) if full else None
