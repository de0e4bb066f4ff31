"""
Matroids given by sets with capacities, as circuits, circuit closures and flats give them.

A fundamental circuit takes at most one pass over the list of sets.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .base import RepresentedMatroid, kernel_sides
from .constraint import Constraint, Demand
from .partition import Partition
from .side import CircuitSide, RepresentedSide

#: With more sets than this for each element, so many are open at once that no states merge.
_MOST_SETS = 2
#: The nanoseconds that a minor and its fundamental circuits spend on each element of each set.
_ENTRY_COST = 2000.0


def bounded(size: int, bounds: Iterable[tuple[Iterable[int], int]]) -> Bounded | Partition:
    """Drop the bounds that plainly follow from others. Disjoint ones make a partition matroid."""
    least: dict[tuple[int, ...], int] = {}
    for elements, most in bounds:
        key = tuple(sorted(elements))
        least[key] = min(most, least.get(key, most))
    rank = least.get(tuple(range(size)), size)
    binding = sorted(
        (most, list(held))
        for held, most in least.items()
        if most < len(held) and (most < rank or len(held) == size)
    )
    sets, capacities = [held for _, held in binding], [most for most, _ in binding]
    blocks = [held for held in sets if len(held) < size]
    unbounded = sorted(set(range(size)).difference(*blocks))
    if len(unbounded) + sum(map(len, blocks)) == size:
        own = capacities[: len(blocks)]
        partition = Partition.of_blocks([*blocks, unbounded], [*own, min(rank, len(unbounded))])
        if partition.full_rank() <= rank:
            return partition
    return Bounded(size, sets, capacities)


@dataclass(frozen=True)
class Bounded(RepresentedMatroid):
    """A set is independent if it holds at most ``capacities[i]`` elements of each ``sets[i]``."""

    kind = "bounded"
    may_break_axioms = True
    size: int
    sets: list[list[int]]
    capacities: list[int]

    def __len__(self) -> int:
        return self.size

    def side(self) -> RepresentedSide:
        return _Bounds(self)

    def kernel_side(self) -> Any:
        return kernel_sides().Bounds(self.size, self.sets, self.capacities)

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        basis = self.side().fill(sorted(contracted)).members
        number = {element: index for index, element in enumerate(kept)}
        bounds = (
            ([number[e] for e in held if e in number], most - len(basis.intersection(held)))
            for held, most in zip(self.sets, self.capacities, strict=True)
        )
        return bounded(len(kept), bounds)

    def constraints(self, demand: Demand) -> list[Constraint] | None:
        if not demand.independent or len(self.sets) > _MOST_SETS * self.size:
            return super().constraints(demand)
        bounds = zip(self.sets, self.capacities, strict=True)
        quotas = [demand.quota(held, 0, most) for held, most in bounds]
        return [*quotas, demand.uniform(range(self.size), self.full_rank())]

    def description(self) -> str:
        return f"a list of {len(self.sets)} sets with capacities"

    def minor_cost(self) -> float:
        return _ENTRY_COST * sum(map(len, self.sets))


class _Bounds(CircuitSide):
    """The circuit of an element consists of the members that lie in every full set with it."""

    def __init__(self, bounded: Bounded) -> None:
        super().__init__(bounded.size)
        self._sets, self._room = bounded.sets, list(bounded.capacities)
        self._sets_of: list[list[int]] = [[] for _ in range(bounded.size)]
        for index, elements in enumerate(bounded.sets):
            for element in elements:
                self._sets_of[element].append(index)

    def _add(self, element: int) -> None:
        for index in self._sets_of[element]:
            self._room[index] -= 1

    def _remove(self, member: int) -> None:
        for index in self._sets_of[member]:
            self._room[index] += 1

    def _find_circuit(self, element: int) -> Sequence[int] | None:
        full = [self._sets[index] for index in self._sets_of[element] if not self._room[index]]
        return sorted(self.members.intersection(*full)) if full else None
