"""Truncations: the independent sets of a represented matroid, up to a size."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from .base import RepresentedMatroid, RepresentedSide


@dataclass(frozen=True)
class Truncated(RepresentedMatroid):
    """A set is independent if it is so in ``whole`` and has at most ``rank`` elements."""

    whole: RepresentedMatroid
    rank: int

    def __len__(self) -> int:
        return len(self.whole)

    def side(self) -> RepresentedSide:
        return _TruncatedSide(self)


class _TruncatedSide(RepresentedSide):
    """At full size, a row that is free in the whole matroid has all columns as its circuit."""

    def __init__(self, truncated: Truncated) -> None:
        super().__init__()
        self._whole = truncated.whole.side()
        self._rank = truncated.rank
        self._live: Collection[int] = range(len(truncated))

    def focus(self, live: Collection[int]) -> None:
        self._whole.focus(live)
        self._live = live

    def _add(self, row: int) -> None:
        self._whole.move((), (row,))

    def _remove(self, column: int) -> None:
        self._whole.move((column,), ())

    def is_free(self, row: int) -> bool:
        return len(self.members) < self._rank and self._whole.is_free(row)

    def circuit(self, row: int) -> Sequence[int] | None:
        circuit = self._whole.circuit(row)
        is_full = len(self.members) == self._rank
        return sorted(self.members) if circuit is None and is_full else circuit

    def replacements(self, column: int) -> Iterable[int]:
        rows = list(self._whole.replacements(column))
        if len(self.members) == self._rank:
            rows += self._whole.free_rows([e for e in self._live if e not in self.members])
        return rows
