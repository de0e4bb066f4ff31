"""Unions of represented matroids, of which sums are those on disjoint sets."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from .base import CircuitSide, RepresentedMatroid, RepresentedSide
from .graphic import Graphic
from .partition import Partition

#: A summand, and the number that an element has in it.
Copy = tuple[int, int]


@dataclass(frozen=True)
class Union(RepresentedMatroid):
    """A set is independent if it can be cut into one independent set for each summand."""

    size: int
    summands: list[RepresentedMatroid]
    #: Element ``x`` of summand ``i`` is ``elements[i][x]``.
    elements: list[list[int]]

    def __len__(self) -> int:
        return self.size

    def side(self) -> RepresentedSide:
        return _Packing(self)


def union(
    size: int, summands: list[RepresentedMatroid], elements: list[list[int]]
) -> RepresentedMatroid:
    """The summands must cover the ground set. A sum of graphs or of partitions is one again."""
    if sum(map(len, elements)) > size:
        return Union(size, summands, elements)
    copies = sorted((e, i, x) for i, held in enumerate(elements) for x, e in enumerate(held))
    if len(graphs := [s for s in summands if isinstance(s, Graphic)]) == len(summands):
        starts = [0, *accumulate(graph.vertices for graph in graphs)]
        tails = [starts[i] + graphs[i].tails[x] for _, i, x in copies]
        return Graphic(starts[-1], tails, [starts[i] + graphs[i].heads[x] for _, i, x in copies])
    if len(partitions := [s for s in summands if isinstance(s, Partition)]) == len(summands):
        starts = [0, *accumulate(len(partition.capacities) for partition in partitions)]
        block_of = [starts[i] + partitions[i].block_of[x] for _, i, x in copies]
        return Partition(block_of, [most for p in partitions for most in p.capacities])
    return Union(size, summands, elements)


class _Packing(CircuitSide):
    """
    Each member is held by one summand, and displaces its circuit in each other one.

    A row is free if a chain of displacements ends at an element that some summand can simply take.
    Otherwise its circuit is all that it reaches (Edmonds, Knuth).
    """

    def __init__(self, union: Union) -> None:
        super().__init__(union.size)
        self._sides = [summand.side() for summand in union.summands]
        self._elements = union.elements
        self._copies: list[list[Copy]] = [[] for _ in range(union.size)]
        for summand, elements in enumerate(union.elements):
            for number, element in enumerate(elements):
                self._copies[element].append((summand, number))
        self._held: dict[int, Copy] = {}
        self._displaced: dict[Copy, list[int] | None] = {}

    def _displace(self, copy: Copy) -> list[int] | None:
        if copy not in self._displaced:
            circuit, elements = self._sides[copy[0]].circuit(copy[1]), self._elements[copy[0]]
            self._displaced[copy] = None if circuit is None else [elements[x] for x in circuit]
        return self._displaced[copy]

    def _search(self, row: int) -> tuple[Copy | None, dict[int, Copy]]:
        """Return the free copy that ends a shortest chain, and what displaces each one reached."""
        displacer: dict[int, Copy] = {}
        queue = [row]
        for element in queue:
            for copy in self._copies[element]:
                if copy == self._held.get(element):
                    continue
                displaced = self._displace(copy)
                if displaced is None:
                    return copy, displacer
                for other in displaced:
                    if other not in displacer:
                        displacer[other] = copy
                        queue.append(other)
        return None, displacer

    def _add(self, row: int) -> None:
        copy, displacer = self._search(row)
        chain = {}
        while copy is not None:
            element = self._elements[copy[0]][copy[1]]
            chain[element], copy = copy, displacer.get(element)
        for element in chain:
            if element != row:
                self._remove(element)
        for summand, number in chain.values():
            self._sides[summand].move((), (number,))
        self._held.update(chain)
        self._displaced.clear()

    def _remove(self, column: int) -> None:
        summand, number = self._held.pop(column)
        self._sides[summand].move((number,), ())
        self._displaced.clear()

    def _find_circuit(self, row: int) -> Sequence[int] | None:
        copy, displacer = self._search(row)
        return sorted(displacer) if copy is None else None
