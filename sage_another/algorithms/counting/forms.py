"""
Represented matroids in forms whose minors are cheap, and stay of the same kind.

Elements keep their numbers, and a form does not list them. ``minor(kept, contracted)`` deletes
all others.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from ..matroids.derived import Dual, Minor, spanning
from ..matroids.graphic import Graphic
from ..matroids.linear import Linear
from ..matroids.partition import Partition
from ..matroids.transversal import Transversal
from ..matroids.truncated import Truncated
from .rows import Matrix, Row

Table = Sequence[int] | Mapping[int, int]


class Classes:
    """Disjoint sets of integers, each of which starts alone."""

    def __init__(self) -> None:
        self._parent: dict[int, int] = {}

    def find(self, item: int) -> int:
        parent = self._parent
        while item in parent:
            above = parent[item]
            parent[item] = parent.get(above, above)
            item = parent[item]
        return item

    def join(self, first: int, second: int) -> bool:
        first, second = self.find(first), self.find(second)
        if first != second:
            self._parent[first] = second
        return first != second


@dataclass(frozen=True)
class Blocks:
    block_of: Table
    capacities: Table

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> Blocks:
        used = Counter(map(self.block_of.__getitem__, contracted))
        blocks = set(map(self.block_of.__getitem__, kept))
        return Blocks(self.block_of, {b: max(0, self.capacities[b] - used[b]) for b in blocks})


@dataclass(frozen=True)
class Edges:
    tails: Table
    heads: Table

    def ends(self, edges: Sequence[int]) -> tuple[list[int], list[int]]:
        return [self.tails[e] for e in edges], [self.heads[e] for e in edges]

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> Edges:
        if not contracted:
            return self
        merged = Classes()
        for edge in sorted(contracted):
            merged.join(self.tails[edge], self.heads[edge])
        return Edges(
            *({e: merged.find(ends[e]) for e in kept} for ends in (self.tails, self.heads))
        )


@dataclass(frozen=True)
class Vectors:
    """The columns of a matrix with independent rows."""

    rows: list[Row]
    prime: int | None
    #: Whether it is known to be a regular matroid, over GF(2).
    regular: bool

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> Vectors:
        gone = set(contracted)
        present = gone.union(kept)
        rows = [{e: x for e, x in row.items() if e in present} for row in self.rows]
        uses = Counter(chain.from_iterable(rows))
        order = sorted(present, key=lambda e: (e not in gone, uses[e], e))
        reduced = Matrix(rows, self.prime).reduce(order)
        return replace(self, rows=[row for pivot, row in reduced.items() if pivot not in gone])


@dataclass(frozen=True)
class Sets:
    """A transversal matroid in which the independent set ``matched`` is contracted."""

    presentation: Transversal
    matched: tuple[int, ...] = ()

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> Sets:
        return Sets(self.presentation, (*self.matched, *sorted(contracted)))


@dataclass(frozen=True)
class Complements:
    """The dual of ``primal``."""

    primal: Edges | Vectors
    ground: Sequence[int]

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> Complements:
        deleted = set(self.ground).difference(kept, contracted)
        return Complements(self.primal.minor(kept, deleted), kept)


Form = Blocks | Edges | Vectors | Sets | Complements


def form_of(matroid: object, regular: bool = False) -> Form | None:
    """
    Return a form with the same independent sets up to the rank of ``matroid``, if its kind has one.

    A matrix over GF(2) may be vouched for as ``regular``.
    """
    if type(matroid) is Truncated:
        return form_of(matroid.whole, regular)
    return _exact_form(matroid, regular)


def _exact_form(matroid: object, regular: bool) -> Form | None:
    if type(matroid) is Partition:
        return Blocks(matroid.block_of, matroid.capacities)
    if type(matroid) is Graphic:
        return Edges(matroid.tails, matroid.heads)
    if type(matroid) is Linear:
        return _vectors(matroid, regular)
    if type(matroid) is Transversal:
        return Sets(matroid)
    if type(matroid) is Minor:
        whole = _exact_form(matroid.whole, regular)
        if whole is None:
            return None
        contracted: Collection[int] = range(matroid.kept, matroid.kept + matroid.contracted)
        if isinstance(whole, Sets):
            contracted = spanning(whole.presentation, [*whole.matched, *contracted]).members
            whole = Sets(whole.presentation)
        return whole.minor(range(matroid.kept), contracted)
    if type(matroid) is Dual:
        primal = _exact_form(matroid.primal, regular)
        if isinstance(primal, Edges | Vectors):
            return Complements(primal, range(len(matroid)))
    return None


def _vectors(matrix: Linear, regular: bool) -> Vectors | None:
    sample: Any = next((x for vector in matrix.vectors.values() for x in vector.values()), None)
    if type(sample).__hash__ is None:
        return None
    prime = 2 if sample is None else matrix.prime
    one = 1 if prime or sample is None else sample * ~sample
    rows = {basic: {basic: one} for basic in matrix.basis}
    for element, vector in matrix.vectors.items():
        for basic, entry in vector.items():
            rows[basic][element] = entry
    return Vectors(list(rows.values()), prime, regular and prime == 2)
