"""
Weighted matroid intersection by weight splitting.

A splitting `w = w_1 + w_2` certifies a solution that is the heaviest set of its size in each
matroid for that matroid's share. Each arc then has a slack that is not negative, and the
slacks along a cycle add up to the weight that its exchange loses. This is Frank's theorem.

A heaviest solution, and a cheapest exchange, each take at most `n` runs of Dijkstra's algorithm
on the exchange graph.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any

from ..model.circuit_graph import (
    FIRST_AUXILIARY,
    SECOND_AUXILIARY,
    CircuitGraph,
    without_auxiliaries,
)
from ..model.cursor import Exchange
from ..model.digraph import path_between
from ..model.errors import contradiction
from ..model.side import Side


@dataclass
class Splitting:
    """The two shares of each weight. The last two entries are for the auxiliary nodes."""

    #: Lists, unless the kernel has made them. Those are read-only sequences.
    first: Any
    second: Any
    #: If known: the elements outside which no cycle is without slack.
    tight: Sequence[int] | None = field(default=None, compare=False)


@dataclass(frozen=True)
class CycleSearch:
    """The outcome of Dijkstra's algorithm from an element back to itself."""

    start: int
    cycle: list[int] | None
    #: The slack of the cycle, or the bound if there is no cycle below it.
    length: float
    distances: dict[int, int]


def cheapest_cycle(
    graph: CircuitGraph,
    splitting: Splitting,
    start: int,
    bound: float = math.inf,
    avoided: Collection[int] = (),
) -> CycleSearch:
    """
    Search for the cycle through ``start`` of least slack below ``bound``.

    Ties go to fewer arcs. So the cycle has no tight shortcut, and its exchange is a solution.
    """
    first, second, rows = splitting.first, splitting.second, graph.rows
    settled: dict[int, int] = {}
    parent: dict[int, int] = {}
    offered: dict[int, int] = {}
    heap = [(0, 0, start, start)]
    while heap:
        distance, hops, vertex, tail = heappop(heap)
        if vertex == start and hops:
            cycle = without_auxiliaries(path_between(start, tail, parent))
            return CycleSearch(start, cycle, distance, settled)
        if vertex in settled:
            continue
        settled[vertex], parent[vertex] = distance, tail
        share, sign = (second, 1) if vertex in rows or vertex == SECOND_AUXILIARY else (first, -1)
        base = distance - sign * share[vertex]
        for head in graph.successors(vertex):
            offer = base + sign * share[head]
            if offer < distance:
                raise contradiction("an exchange gains weight where none can")
            if offer < bound and offer <= offered.get(head, offer) and head not in avoided:
                offered[head] = offer
                heappush(heap, (offer, hops + 1, head, vertex))
    return CycleSearch(start, None, bound, settled)


def tighten(graph: CircuitGraph, splitting: Splitting, search: CycleSearch) -> None:
    """
    Shift the shares so that no slack is negative and the found cycle has none.

    This changes the total of ``search.start`` alone: a row gains the length, a column loses it.
    """
    length = int(search.length)
    for vertex, distance in search.distances.items():
        splitting.first[vertex] -= length - distance
        splitting.second[vertex] += length - distance
    if search.start in graph.rows:
        splitting.first[search.start] += length
    else:
        splitting.second[search.start] -= length


def cheapest_exchange(graph: CircuitGraph, splitting: Splitting) -> Exchange | None:
    """Return the exchange that loses least weight, if there is any."""
    best, loss = None, math.inf
    searched: set[int] = set()
    for column in sorted(graph.columns):
        search = cheapest_cycle(graph, splitting, column, loss, searched)
        searched.add(column)
        if search.cycle:
            best, loss = column, search.length
    if best is None:
        return None
    search = cheapest_cycle(graph, splitting, best, loss + 1)
    shifted = Splitting(list(splitting.first), list(splitting.second))
    tighten(graph, shifted, search)
    assert search.cycle is not None  # the graph keeps the arcs that it has read
    return search.cycle, int(loss), shifted.first, shifted.second


class Optimizer:
    """
    Move two sides from any solution to a heaviest one, by admitting the rows one at a time.

    If the best solution among the admitted elements changes, it does so by one cheapest cycle
    through the new row. A solution that is already heaviest does not move.
    """

    def __init__(
        self, first: Side, second: Side, live: Sequence[int], weights: Sequence[int]
    ) -> None:
        columns = [element for element in live if element in first.members]
        self._waiting = [element for element in live if element not in first.members]
        self._waiting.sort(key=weights.__getitem__, reverse=True)
        self._weights = weights
        self._graph = CircuitGraph(first, second, columns)
        self.splitting = Splitting([*weights, 0, 0], [0] * (len(weights) + 2))
        self.splitting.first[FIRST_AUXILIARY] = min((weights[x] for x in columns), default=0)

    def improvements(self) -> Iterator[list[int]]:
        """Do the work, and yield each cycle that gains weight after exchanging along it."""
        graph, splitting = self._graph, self.splitting
        for row in self._waiting:
            graph.add_row(row)
            weight = self._weights[row]
            most_first = self._largest_share(graph.first, splitting.first, FIRST_AUXILIARY, row)
            most_second = self._largest_share(graph.second, splitting.second, SECOND_AUXILIARY, row)
            if most_first is None:
                most_first = weight - (most_second or 0)
            splitting.first[row] = most_first
            cycle = None
            if most_second is not None and most_first + most_second < weight:
                splitting.second[row] = most_second
                search = cheapest_cycle(graph, splitting, row, weight - most_first - most_second)
                tighten(graph, splitting, search)
                cycle = search.cycle
            splitting.second[row] = weight - splitting.first[row]
            if cycle:
                graph.flip(cycle)
                yield cycle

    def _largest_share(self, side: Side, share: list[int], auxiliary: int, row: int) -> int | None:
        """The most that leaves no arc at ``row`` a negative slack; ``None`` if it has no arc."""
        circuit = side.circuit(row)
        if circuit is None:
            return share[auxiliary]
        return min((share[x] for x in circuit if x in self._graph.columns), default=None)
