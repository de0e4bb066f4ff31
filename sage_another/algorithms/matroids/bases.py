"""
Matroids given by all their bases, as one bit for each set of that size.

A fundamental circuit takes one look-up in that table for each member of a basis.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, prod
from typing import Any

from .base import RepresentedMatroid, kernel_sides
from .partition import Partition
from .side import CircuitSide, RepresentedSide


@dataclass(frozen=True)
class Bases(RepresentedMatroid):
    """The sets of ``rank`` places are numbered in colexicographic order."""

    kind = "bases"
    may_break_axioms = True
    #: A permutation: element ``e`` stands at ``places[e]``.
    places: list[int]
    rank: int
    #: Bit ``k % 8`` of byte ``k // 8`` is set if set number ``k`` is a basis.
    bitmap: bytes

    def __len__(self) -> int:
        return len(self.places)

    def side(self) -> RepresentedSide:
        return _Exchanges(self)

    def kernel_side(self) -> Any:
        return kernel_sides().Bitmap(self.places, self.last_basis, self.bitmap)

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        if self._partition is not None:
            return self._partition.minor(kept, contracted)
        return super().minor(kept, contracted)

    @cached_property
    def _partition(self) -> Partition | None:
        """
        Return it as a partition matroid, if it has as many bases as uniform summands would give.
        """
        blocks, basis = self.direct_summands(), set(self.last_basis)
        ranks = [len(basis.intersection(block)) for block in blocks]
        if self.count() < prod(map(comb, map(len, blocks), ranks)):
            return None
        return Partition.of_blocks(blocks, ranks)

    def lacks(self) -> set[str]:
        """Its minors are generic, unless it is a partition matroid."""
        return {"minor", "constraints"}

    def description(self) -> str:
        return f"a list of {self.count()} bases"

    def is_basis(self, elements: Iterable[int]) -> bool:
        """``elements`` must be ``rank`` distinct ones."""
        places = sorted(map(self.places.__getitem__, elements))
        number = sum(map(comb, places, range(1, self.rank + 1)))
        return bool(self.bitmap[number // 8] >> number % 8 & 1)

    def numbered(self, number: int) -> list[int]:
        """Return the set with this number."""
        places, place = set(), len(self)
        for size in range(self.rank, 0, -1):
            while comb(place, size) > number:
                place -= 1
            number -= comb(place, size)
            places.add(place)
        return [element for element, place in enumerate(self.places) if place in places]

    def count(self) -> int:
        return int.from_bytes(self.bitmap, "little").bit_count()

    @cached_property
    def last_basis(self) -> list[int]:
        used = self.bitmap.rstrip(b"\0")
        return self.numbered(8 * (len(used) - 1) + used[-1].bit_length() - 1)


class _Exchanges(CircuitSide):
    """Keeps a basis that contains ``members``, and looks up the exchanges with it."""

    def __init__(self, bases: Bases) -> None:
        super().__init__(len(bases))
        self._is_basis = bases.is_basis
        self._basis = set(bases.last_basis)

    def _can_replace(self, element: int, basic: int) -> bool:
        return self._is_basis(self._basis ^ {element, basic})

    def _substitute(self, element: int) -> int | None:
        if element in self._basis:
            return element
        return next((e for e in self._basis - self.members if self._can_replace(element, e)), None)

    def _add(self, element: int) -> None:
        self._basis.discard(self._substitute(element))
        self._basis.add(element)

    def is_free(self, element: int) -> bool:
        return self._substitute(element) is not None

    def _find_circuit(self, element: int) -> Sequence[int] | None:
        if self.is_free(element):
            return None
        return sorted(member for member in self.members if self._can_replace(element, member))
