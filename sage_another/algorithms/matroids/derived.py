"""Duals and minors of represented matroids."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from .base import RepresentedMatroid, RepresentedSide
from .linear import Linear
from .partition import Partition


def dual(matroid: RepresentedMatroid) -> RepresentedMatroid:
    return matroid.dual() if isinstance(matroid, Partition | Linear) else Dual(matroid)


def minor(matroid: RepresentedMatroid, kept: int, contracted: int) -> RepresentedMatroid:
    """Keep the first ``kept`` elements, contract the next ``contracted``, and delete the rest."""
    if kept == len(matroid):
        return matroid
    if isinstance(matroid, Partition):
        return matroid.minor(kept, contracted)
    return Minor(matroid, kept, contracted)


@dataclass(frozen=True)
class Dual(RepresentedMatroid):
    primal: RepresentedMatroid

    def __len__(self) -> int:
        return len(self.primal)

    def side(self) -> RepresentedSide:
        return _DualSide(self.primal)


@dataclass(frozen=True)
class Minor(RepresentedMatroid):
    whole: RepresentedMatroid
    kept: int
    contracted: int

    def __len__(self) -> int:
        return self.kept

    def side(self) -> RepresentedSide:
        return _MinorSide(self)


def spanning(matroid: RepresentedMatroid, elements: Iterable[int]) -> RepresentedSide:
    """Return a side that stands at a basis of ``elements``."""
    side = matroid.side()
    for element in elements:
        if side.is_free(element):
            side.move((), (element,))
    return side


class _DualSide(RepresentedSide):
    """The primal side stands at a basis that avoids ``members``; its cocircuits are ours."""

    def __init__(self, primal: RepresentedMatroid) -> None:
        super().__init__()
        self._primal = spanning(primal, range(len(primal)))

    def _stand_in(self, row: int) -> int | None:
        return self._primal.replacement(row, self.members)

    def _add(self, row: int) -> None:
        if row in self._primal.members and (stand_in := self._stand_in(row)) is not None:
            self._primal.move((row,), (stand_in,))

    def _remove(self, column: int) -> None:
        pass

    def is_free(self, row: int) -> bool:
        return row not in self._primal.members or self._stand_in(row) is not None

    def circuit(self, row: int) -> Sequence[int] | None:
        return None if self.is_free(row) else sorted(self._primal.replacements(row))

    def replacements(self, column: int) -> Iterable[int]:
        return [row for row in self._primal.circuit(column) or () if not self.is_free(row)]


class _MinorSide(RepresentedSide):
    """The whole side holds a basis of the contracted elements besides ``members``."""

    def __init__(self, minor: Minor) -> None:
        super().__init__()
        self._kept = minor.kept
        self._whole = spanning(minor.whole, range(minor.kept, minor.kept + minor.contracted))

    def focus(self, live: Collection[int]) -> None:
        self._whole.focus(live)

    def _add(self, row: int) -> None:
        self._whole.move((), (row,))

    def _remove(self, column: int) -> None:
        self._whole.move((column,), ())

    def is_free(self, row: int) -> bool:
        return self._whole.is_free(row)

    def circuit(self, row: int) -> Sequence[int] | None:
        circuit = self._whole.circuit(row)
        return circuit and [column for column in circuit if column < self._kept]

    def replacements(self, column: int) -> Iterable[int]:
        return [row for row in self._whole.replacements(column) if row < self._kept]
