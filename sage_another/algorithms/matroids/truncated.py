"""Truncations: the independent sets of a represented matroid, up to a size."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .base import RepresentedMatroid, kernel_sides
from .side import RepresentedSide


@dataclass(frozen=True)
class Truncated(RepresentedMatroid):
    """A set is independent if it is so in ``whole`` and has at most ``rank`` elements."""

    kind = "truncated"
    whole: RepresentedMatroid
    rank: int

    def __len__(self) -> int:
        return len(self.whole)

    def side(self) -> RepresentedSide:
        return _TruncatedSide(self)

    def kernel_side(self) -> Any:
        size = len(self)
        return kernel_sides().Truncation(self.whole.kernel_side(), size, min(self.rank, size))

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        used = self.whole.minor(sorted(contracted), ()).full_rank()
        return Truncated(self.whole.minor(kept, contracted), max(0, self.rank - used))

    def full_rank(self) -> int:
        return min(self.rank, self.whole.full_rank())

    def description(self) -> str:
        return f"{self.whole.description()}, truncated to rank {self.rank}"

    def made_from(self) -> Sequence[RepresentedMatroid]:
        return (self.whole,)

    def lacks(self) -> set[str]:
        """A diagram follows the whole matroid, with a bound on the size."""
        return self.whole.lacks()


class _TruncatedSide(RepresentedSide):
    """At full size, an element that is free in the whole matroid has all members as its circuit."""

    def __init__(self, truncated: Truncated) -> None:
        super().__init__()
        self._whole = truncated.whole.side()
        self._rank = truncated.rank
        self._live: Collection[int] = range(len(truncated))

    def focus(self, live: Collection[int]) -> None:
        self._whole.focus(live)
        self._live = live

    def _add(self, element: int) -> None:
        self._whole.move((), (element,))

    def _remove(self, member: int) -> None:
        self._whole.move((member,), ())

    def is_free(self, element: int) -> bool:
        return len(self.members) < self._rank and self._whole.is_free(element)

    def circuit(self, element: int) -> Sequence[int] | None:
        circuit = self._whole.circuit(element)
        is_full = len(self.members) == self._rank
        return sorted(self.members) if circuit is None and is_full else circuit

    def replacements(self, member: int) -> Iterable[int]:
        elements = list(self._whole.replacements(member))
        if len(self.members) == self._rank:
            elements += self._whole.free_rows([e for e in self._live if e not in self.members])
        return elements
