"""Transversal matroids, as a matching of the members into the sets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .representation import Representation, RepresentedSide


@dataclass(frozen=True)
class Transversal(Representation):
    """Element ``e`` lies in the sets numbered ``sets_of[e]``."""

    sets_of: list[list[int]]

    def __len__(self) -> int:
        return len(self.sets_of)

    def side(self) -> RepresentedSide:
        return _Matching(self)


class _Matching(RepresentedSide):
    def __init__(self, presentation: Transversal) -> None:
        super().__init__()
        self._sets_of = presentation.sets_of
        self._holder: dict[int, int] = {}
        self._held: dict[int, int] = {}
        self._circuits: dict[int, list[int] | None] = {}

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
        self._circuits.clear()
        index, claimant = self._alternate(row)
        while index is not None:
            element = claimant[index]
            released = self._held.get(element)
            self._holder[index], self._held[element] = element, index
            index = released

    def _remove(self, column: int) -> None:
        self._circuits.clear()
        del self._holder[self._held.pop(column)]

    def is_free(self, row: int) -> bool:
        return self.circuit(row) is None

    def circuit(self, row: int) -> Sequence[int] | None:
        if row not in self._circuits:
            unmatched, reached = self._alternate(row)
            spanned = unmatched is None
            self._circuits[row] = sorted(self._holder[s] for s in reached) if spanned else None
        return self._circuits[row]

    def replacements(self, column: int) -> Iterable[int]:
        rows = (row for row in range(len(self._sets_of)) if row not in self.members)
        return [row for row in rows if column in (self.circuit(row) or ())]
