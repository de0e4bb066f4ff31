"""A represented matroid of any kind as a Sage matroid."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

from sage.matroids.matroid import Matroid

from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.model.side import Side


class WrappedMatroid(Matroid):
    """Element ``e`` of ``represented`` is ``labels[e]``. The package reads it back as that."""

    def __init__(self, labels: Iterable[Hashable], represented: RepresentedMatroid) -> None:
        self._labels = list(labels)
        self._represented = represented
        self._groundset = frozenset(self._labels)
        self._idle: list[Side] = []

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self._labels)}

    def groundset(self) -> frozenset[Hashable]:
        return self._groundset

    def _rank(self, X: Iterable[Hashable]) -> int:
        # A side takes long to make, so it is used again. It is put back only once it is empty,
        # so that neither an interrupt nor another thread can leave it in a wrong state.
        try:
            side = self._idle.pop()
        except IndexError:
            side = self._represented.side()
        basis = []
        for element in sorted(map(self._numbers.__getitem__, X)):
            if side.is_free(element):
                side.move((), (element,))
                basis.append(element)
        side.move(basis, ())
        self._idle.append(side)
        return len(basis)

    def _repr_(self) -> str:
        return f"Matroid of rank {self.full_rank()} on {len(self._labels)} elements"

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and (self._labels, self._represented) == (
            other._labels,
            other._represented,
        )

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._groundset)


def read_wrapped(matroid: WrappedMatroid, labels: list[Hashable]) -> RepresentedMatroid:
    if labels == matroid._labels:
        return matroid._represented
    return matroid._represented.minor([matroid._numbers[label] for label in labels], ())
