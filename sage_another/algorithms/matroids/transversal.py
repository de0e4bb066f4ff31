"""Transversal matroids, as a matching of the members into the sets."""

from collections.abc import Sequence
from dataclasses import dataclass

from .base import CircuitSide, RepresentedMatroid, RepresentedSide


@dataclass(frozen=True)
class Transversal(RepresentedMatroid):
    """Element ``e`` lies in the sets numbered ``sets_of[e]``."""

    sets_of: list[list[int]]

    def __len__(self) -> int:
        return len(self.sets_of)

    def side(self) -> RepresentedSide:
        return _Matching(self)

    def sets(self) -> list[list[int]]:
        """Return those sets that are not empty."""
        sets: dict[int, list[int]] = {}
        for element, indices in enumerate(self.sets_of):
            for index in indices:
                sets.setdefault(index, []).append(element)
        return list(sets.values())


class _Matching(CircuitSide):
    def __init__(self, presentation: Transversal) -> None:
        super().__init__(len(presentation))
        self._sets_of = presentation.sets_of
        self._holder: dict[int, int] = {}
        self._held: dict[int, int] = {}

    def _alternate(self, row: int) -> tuple[int | None, dict[int, int]]:
        """Return an unmatched set that ``row`` reaches, and the element before each set reached."""
        claimant: dict[int, int] = {}
        queue = [row]
        for element in queue:
            for index in self._sets_of[element]:
                if index not in claimant:
                    claimant[index] = element
                    if index not in self._holder:
                        return index, claimant
                    queue.append(self._holder[index])
        return None, claimant

    def _add(self, row: int) -> None:
        index, claimant = self._alternate(row)
        while index is not None:
            element = claimant[index]
            released = self._held.get(element)
            self._holder[index], self._held[element] = element, index
            index = released

    def _remove(self, column: int) -> None:
        del self._holder[self._held.pop(column)]

    def _find_circuit(self, row: int) -> Sequence[int] | None:
        unmatched, reached = self._alternate(row)
        return sorted(self._holder[index] for index in reached) if unmatched is None else None
