"""
Graphic matroids: the forests of a graph.

A fundamental circuit takes time in proportion to its length, and a minor almost linear time. In a
decision diagram, the state is the partition of the frontier into trees (Sekine, Imai and Tani).
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import chain
from typing import Any, ClassVar

from ..counting.work import Unfit
from .base import RepresentedMatroid, is_identity, kernel_sides
from .constraint import CALL_COST, Constraint, Demand, Move, Scope
from .disjoint_sets import DisjointSets, grouped
from .partition import Partition
from .renumbering import renumbered
from .side import RepresentedSide

#: The kernel keeps each slot of the frontier in one byte.
_MOST_SLOTS = 250
#: A planar frontier of k vertices has between 3^k and 4^k partitions.
_BITS_A_VERTEX = 1.7


@dataclass(frozen=True)
class Graphic(RepresentedMatroid):
    """Element ``e`` is the edge between ``tails[e]`` and ``heads[e]``."""

    kind = "graphic"
    vertices: int
    #: Lists, or for a large graph each an ``array('i')``.
    tails: Sequence[int]
    heads: Sequence[int]

    @staticmethod
    def from_ends(tails: Sequence[Hashable], heads: Sequence[Hashable]) -> Graphic:
        number = {vertex: i for i, vertex in enumerate(dict.fromkeys(chain(tails, heads)))}
        return Graphic(len(number), [number[u] for u in tails], [number[v] for v in heads])

    def __len__(self) -> int:
        return len(self.tails)

    def side(self) -> RepresentedSide:
        return _RootedTrees(self)

    def kernel_side(self) -> Any:
        return kernel_sides().Forest(self.vertices, self.tails, self.heads)

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> Graphic:
        if is_identity(kept, len(self)):
            return self
        merged = self._joined(contracted).find if contracted else None
        ends, vertices = renumbered((self.tails, self.heads), kept, merged)
        return Graphic(len(vertices), *ends)

    def _joined(self, edges: Iterable[int]) -> DisjointSets:
        trees = DisjointSets()
        for edge in edges:
            trees.join(self.tails[edge], self.heads[edge])
        return trees

    def direct_summands(self) -> list[list[int]]:
        """Return the edges of each connected component, and each loop by itself."""
        edges, tails, heads = range(len(self)), self.tails, self.heads
        tree = self._joined(edges).find
        return list(
            grouped(edges, lambda e: ~e if tails[e] == heads[e] else tree(tails[e])).values()
        )

    def constraints(self, demand: Demand) -> list[Constraint]:
        edges, rank = range(len(self)), self.full_rank()
        return [demand.uniform(edges, rank) if rank <= 1 else Forest(edges, self, demand)]

    def or_partition(self) -> Graphic | Partition:
        """Return a forest with parallel edges and loops as the partition matroid that it is."""
        number: dict[frozenset[int], int] = {}
        block_of, trees = [], DisjointSets()
        for u, v in zip(self.tails, self.heads, strict=True):
            ends = frozenset((u, v))
            if u != v and ends not in number and not trees.join(u, v):
                return self
            block_of.append(number.setdefault(ends, len(number)))
        return Partition(block_of, [len(ends) - 1 for ends in number])

    def full_rank(self) -> int:
        return sum(map(DisjointSets().join, self.tails, self.heads))

    def description(self) -> str:
        return f"a graphic matroid on {self.vertices} vertices"

    def minor_cost(self) -> float:
        return 0


class _RootedTrees(RepresentedSide):
    """Linking and cutting take time in proportion to the smaller of the two trees."""

    def __init__(self, graph: Graphic) -> None:
        super().__init__()
        self._tails, self._heads = graph.tails, graph.heads
        self._incident: list[list[tuple[int, int]]] = [[] for _ in range(graph.vertices)]
        for edge, (u, v) in enumerate(zip(graph.tails, graph.heads, strict=True)):
            self._incident[u].append((edge, v))
            self._incident[v].append((edge, u))
        self._branches: list[dict[int, int]] = [{} for _ in range(graph.vertices)]
        self._tree = list(range(graph.vertices))
        self._trees_made = graph.vertices
        # The edge to the parent and the parent. Depths are right up to a constant for each tree.
        self._up = [(-1, -1)] * graph.vertices
        self._depth = [0] * graph.vertices

    def _walk(self, start: int, cut: int) -> Iterator[tuple[int, int, int]]:
        """Yield (vertex, edge, previous vertex) over the tree of ``start``, short of ``cut``."""
        stack = [(start, cut, -1)]
        while stack:
            step = vertex, arrival, _ = stack.pop()
            yield step
            for edge, other in self._branches[vertex].items():
                if edge != arrival:
                    stack.append((other, edge, vertex))

    def _smaller_side(self, edge: int) -> list[tuple[int, int, int]]:
        walks = self._walk(self._tails[edge], edge), self._walk(self._heads[edge], edge)
        steps: tuple[list[tuple[int, int, int]], ...] = [], []
        turn = 0
        while (step := next(walks[turn], None)) is not None:
            steps[turn].append(step)
            turn = 1 - turn
        return steps[turn]

    def _add(self, element: int) -> None:
        steps = self._smaller_side(element)
        near = steps[0][0]
        far = self._tails[element] + self._heads[element] - near
        steps[0] = near, element, far
        for vertex, edge, parent in steps:
            self._up[vertex] = edge, parent
            self._depth[vertex] = self._depth[parent] + 1
            self._tree[vertex] = self._tree[far]
        self._branches[near][element], self._branches[far][element] = far, near

    def _remove(self, member: int) -> None:
        for vertex, _, _ in self._smaller_side(member):
            self._tree[vertex] = self._trees_made
        self._trees_made += 1
        del self._branches[self._tails[member]][member], self._branches[self._heads[member]][member]

    def is_free(self, element: int) -> bool:
        return self._tree[self._tails[element]] != self._tree[self._heads[element]]

    def circuit(self, element: int) -> Sequence[int] | None:
        u, v = self._tails[element], self._heads[element]
        if self._tree[u] != self._tree[v]:
            return None
        depth, up, path = self._depth, self._up, []
        while u != v:
            if depth[u] < depth[v]:
                u, v = v, u
            edge, u = up[u]
            path.append(edge)
        path.sort()
        return path

    def replacements(self, member: int) -> Iterable[int]:
        side = {vertex for vertex, _, _ in self._smaller_side(member)}
        trees, tree = self._tree, self._tree[self._tails[member]]
        return [
            edge
            for vertex in side
            for edge, other in self._incident[vertex]
            if other not in side and trees[other] == tree and edge != member
        ]


@dataclass(frozen=True)
class Forest(Constraint):
    """The forests of a connected graph. A vertex is on the frontier between its edges."""

    elements: Sequence[int]
    graph: Graphic
    demand: Demand

    def _ends(self, edge: int) -> tuple[int, int]:
        return self.graph.tails[edge], self.graph.heads[edge]

    def scopes(self) -> list[Scope]:
        stars: dict[int, list[int]] = {}
        for edge in self.elements:
            for vertex in self._ends(edge):
                stars.setdefault(vertex, []).append(edge)
        return [(star, _BITS_A_VERTEX) for star in stars.values()]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        last = {vertex: edge for edge in order for vertex in self._ends(edge)}
        slot: dict[int, int] = {}
        vacant: list[int] = []
        steps = []
        for edge in order:
            u, v = self._ends(edge)
            for vertex in (u, v):
                if vertex not in slot:
                    slot[vertex] = heappop(vacant) if vacant else len(slot)
            ends = slot[u], slot[v]
            leaving = tuple(slot.pop(end) for end in sorted({u, v}) if last[end] == edge)
            for free in leaving:
                heappush(vacant, free)
            steps.append((ends, leaving, edge == order[-1]))
        if len(vacant) > _MOST_SLOTS:
            raise Unfit
        return [Link(self.demand, len(vacant), *step) for step in steps], 8 * len(vacant)


@dataclass(slots=True)
class Link(Move):
    """
    The state is the partition of the frontier into the vertices that are connected so far.

    Each vertex there has a slot, which holds 0 if it is the first of its class, and otherwise one
    more than that first slot.
    """

    kind: ClassVar[str] = "link"
    demand: Demand
    slots: int
    ends: tuple[int, int]
    #: The slots of the ends that have no later edge.
    leaving: tuple[int, ...]
    closes: bool

    def __call__(self, state: Any, chosen: bool) -> Any:
        marks = list(state or [0] * self.slots)
        if chosen != self.demand.dual:
            low, high = sorted(marks[slot] or slot + 1 for slot in self.ends)
            if low != high:
                marks = [low if mark == high else mark for mark in marks]
                marks[high - 1] = low
            elif self.demand.independent:
                return None
        for slot in self.leaving:
            if marks[slot]:
                marks[slot] = 0
            elif slot + 1 in marks:
                successor = marks.index(slot + 1)
                marks = [successor + 1 if mark == slot + 1 else mark for mark in marks]
                marks[successor] = 0
            elif self.demand.spanning and not (self.closes and slot == self.leaving[-1]):
                return None
        return 0 if self.closes else tuple(marks)

    def cost(self, state: Any) -> float:
        return CALL_COST * (1 + self.slots / 20)

    def touched(self, bits: int) -> int:
        return sum(255 << 8 * slot for slot in set(self.ends))
