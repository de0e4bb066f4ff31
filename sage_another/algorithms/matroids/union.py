"""
Unions of represented matroids, of which direct sums are those on disjoint sets.

A side follows Edmonds' algorithm for matroid partition. One fundamental circuit can take a circuit
in each summand for each member.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

from .base import Minor, RepresentedMatroid, kernel_sides
from .graphic import Graphic
from .partition import Partition
from .side import CircuitSide, RepresentedSide

#: A summand, and the number that an element has in it.
Copy = tuple[int, int]
#: The nanoseconds that a side in Python spends on each entry of a matrix of fundamental circuits.
_ENTRY_COST = 1000.0


@dataclass(frozen=True)
class Union(RepresentedMatroid):
    """A set is independent if it can be cut into one independent set for each summand."""

    kind = "matroid union"
    size: int
    summands: list[RepresentedMatroid]
    #: Element ``x`` of summand ``i`` is ``elements[i][x]``.
    elements: list[list[int]]

    def __len__(self) -> int:
        return self.size

    def side(self) -> RepresentedSide:
        return _Packing(self)

    def kernel_side(self) -> Any:
        sides = [summand.kernel_side() for summand in self.summands]
        return kernel_sides().Packing(self.size, sides, self.elements)

    @cached_property
    def is_direct(self) -> bool:
        return sum(map(len, self.elements)) == self.size

    @cached_property
    def copies(self) -> list[list[Copy]]:
        copies: list[list[Copy]] = [[] for _ in range(self.size)]
        for summand, elements in enumerate(self.elements):
            for number, element in enumerate(elements):
                copies[element].append((summand, number))
        return copies

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        """Deletion goes summand by summand, but contraction only where no other one has a copy."""
        gone: dict[int, list[int]] = defaultdict(list)
        shared = []
        for element in sorted(contracted):
            if len(self.copies[element]) > 1:
                shared.append(element)
            else:
                gone[self.copies[element][0][0]].append(self.copies[element][0][1])
        own: dict[int, dict[int, int]] = defaultdict(dict)
        for place, element in enumerate([*kept, *shared]):
            for summand, number in self.copies[element]:
                own[summand][number] = place
        summands = [self.summands[i].minor(list(own[i]), gone[i]) for i in own]
        size = len(kept) + len(shared)
        whole = union(size, summands, [list(places.values()) for places in own.values()])
        return Minor(whole, range(len(kept)), range(len(kept), size)) if shared else whole

    def dual(self) -> RepresentedMatroid:
        if not self.is_direct:
            return super().dual()
        return union(self.size, [summand.dual() for summand in self.summands], self.elements)

    def direct_summands(self) -> list[list[int]]:
        summands = [sorted(elements) for elements in self.elements if elements]
        return summands if self.is_direct and len(summands) > 1 else super().direct_summands()

    def simplest(self) -> RepresentedMatroid:
        summands = [summand.simplest() for summand in self.summands]
        return union(self.size, summands, self.elements) if self.is_direct else self

    def full_rank(self) -> int:
        return sum(s.full_rank() for s in self.summands) if self.is_direct else super().full_rank()

    def description(self) -> str:
        counts = Counter(summand.description() for summand in self.summands)
        named = [f"{count} times {text}" if count > 1 else text for text, count in counts.items()]
        listed = " and ".join(named) if len(named) <= 3 else f"{len(self.summands)} matroids"
        return f"the {'direct sum' if self.is_direct else 'union'} of {listed}"

    def made_from(self) -> Sequence[RepresentedMatroid]:
        return self.summands

    def minor_cost(self) -> float:
        return super().minor_cost() + (0 if self.is_direct else _ENTRY_COST * self.size**2)

    def lacks(self) -> set[str]:
        """A diagram follows the summands of a direct sum one by one."""
        lacking = set().union(*[summand.lacks() for summand in self.summands])
        return lacking if self.is_direct else lacking | {"constraints"}


def union(
    size: int, summands: list[RepresentedMatroid], elements: list[list[int]]
) -> RepresentedMatroid:
    """The summands must cover the ground set. A sum of graphs or of partitions is one again."""
    if sum(map(len, elements)) > size:
        return Union(size, summands, elements)
    copies = sorted((e, i, x) for i, held in enumerate(elements) for x, e in enumerate(held))
    if len(summands) == 1:
        return summands[0].minor([x for _, _, x in copies], ())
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

    An element is free if a chain of displacements ends at one that some summand can simply take.
    Otherwise its circuit is all that it reaches (Edmonds, Knuth).
    """

    def __init__(self, union: Union) -> None:
        super().__init__(union.size)
        self._sides = [summand.side() for summand in union.summands]
        self._elements = union.elements
        self._copies = union.copies
        self._held: dict[int, Copy] = {}
        self._displaced: dict[Copy, list[int] | None] = {}

    def _displace(self, copy: Copy) -> list[int] | None:
        if copy not in self._displaced:
            circuit, elements = self._sides[copy[0]].circuit(copy[1]), self._elements[copy[0]]
            self._displaced[copy] = None if circuit is None else [elements[x] for x in circuit]
        return self._displaced[copy]

    def _search(self, start: int) -> tuple[Copy | None, dict[int, Copy]]:
        """Return the free copy that ends a shortest chain, and what displaces each one reached."""
        displacer: dict[int, Copy] = {}
        queue = [start]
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

    def _add(self, element: int) -> None:
        copy, displacer = self._search(element)
        chain = {}
        while copy is not None:
            moved = self._elements[copy[0]][copy[1]]
            chain[moved], copy = copy, displacer.get(moved)
        for moved in chain:
            if moved != element:
                self._remove(moved)
        for summand, number in chain.values():
            self._sides[summand].move((), (number,))
        self._held.update(chain)
        self._displaced.clear()

    def _remove(self, member: int) -> None:
        summand, number = self._held.pop(member)
        self._sides[summand].move((number,), ())
        self._displaced.clear()

    def _find_circuit(self, element: int) -> Sequence[int] | None:
        copy, displacer = self._search(element)
        return sorted(displacer) if copy is None else None
