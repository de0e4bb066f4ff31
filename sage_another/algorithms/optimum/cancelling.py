"""
A heaviest solution and its weight splitting, without reading whole circuits.

The first shares are distances in the graph of hints. A negative cycle there is confirmed and
exchanged along. When there is none, each row is asked for the arc that the shares violate most.
If no row has one, the shares prove the solution heaviest.
"""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from ..memory.hint_graph import HintGraph
from ..model.bitsets import bitset
from ..model.circuit_graph import FIRST_HUB, SECOND_HUB, without_hubs
from ..model.digraph import path_between
from ..model.side import Side, flip
from ..search.adaptive.lineup import Lineup
from ..search.adaptive.prober import Account, Prober
from .splitting import Optimizer, Splitting

#: After so many cycles for each element, a method with a polynomial bound takes over.
_MOST_CYCLES = 16


class CycleCanceller:
    """Move two sides from any solution to a heaviest one. One that is heaviest does not move."""

    def __init__(self, first: Side, second: Side, live: Sequence[int], weights: list[int]) -> None:
        self._graph = HintGraph(first, second, live)
        self._weights = weights
        self._distances = _Distances(self._graph, weights)
        account = Account()
        self._probers = Prober(first, account), Prober(second, account)
        #: Set when :meth:`improvements` has ended.
        self.splitting = Splitting([], [])

    def improvements(self) -> Iterator[list[int]]:
        """Do the work, and yield each cycle that gains weight after exchanging along it."""
        graph, distances = self._graph, self._distances
        cycles_left = _MOST_CYCLES * len(graph.live)
        while True:
            while walk := distances.negative_cycle():
                cycle = without_hubs(walk)
                if graph.holds([*cycle, cycle[0]]):
                    cycle = self._exchangeable(cycle)
                    flip((graph.first, graph.second), cycle)
                    yield cycle
                    cycles_left -= 1
                if not cycles_left:
                    yield from self._read_circuits()
                    return
                distances.reconsider(walk)
            self.splitting = self._shares()
            if not self._find_violations():
                return

    def _read_circuits(self) -> Iterator[list[int]]:
        graph = self._graph
        optimizer = Optimizer(graph.first, graph.second, list(graph.live), self._weights)
        yield from optimizer.improvements()
        self.splitting = optimizer.splitting

    def _shares(self) -> Splitting:
        graph, first = self._graph, self._distances.distance.copy()
        second = [
            weight - share for weight, share in zip([*self._weights, 0, 0], first, strict=True)
        ]
        for side, shares, hub in (
            (graph.first, first, FIRST_HUB),
            (graph.second, second, SECOND_HUB),
        ):
            yielding = filter(side.yields_to_free_rows, graph.columns())
            shares[hub] = min(map(shares.__getitem__, yielding), default=max(shares))
        return Splitting(first, second)

    def _find_violations(self) -> bool:
        """Ask each row for the column of least share that it can replace, if that is too little."""
        graph, tails = self._graph, []
        columns = graph.columns()
        if not columns:
            return False
        everything = bitset(columns)
        sides = (graph.first, self.splitting.first), (graph.second, self.splitting.second)
        for (side, shares), prober in zip(sides, self._probers, strict=True):
            order = sorted(columns, key=shares.__getitem__)
            levels = [shares[column] for column in order]
            lineup = Lineup(order)
            for row in graph.rows():
                lighter = lineup.marked(lineup.mark(bisect_left(levels, shares[row])))
                if lighter := lighter & side.possible(row):
                    candidates = lineup.in_order(lighter)
                    for column in prober.first(row, candidates, lighter, 1):
                        if column == candidates[0]:
                            side.note_if_free(row)
                        prober.try_to_finish(row, everything)
                        tails.append(column if side is graph.first else row)
        self._distances.revisit([*tails, FIRST_HUB])
        return bool(tails)

    def _exchangeable(self, cycle: list[int]) -> list[int]:
        """
        Shorten a cycle that gains weight, until no chord closes a shorter one that does.

        Each matroid then has one perfect matching on it. The chords of a second one would close
        cycles that cover this one evenly, and so one of them would gain.
        """
        graph, weights, members = self._graph, self._weights, self._graph.first.members
        if cycle[0] in members:
            cycle = cycle[1:] + cycle[:1]
        unchanged = 0
        while unchanged < len(cycle) and len(cycle) > 2:
            row = cycle[0]
            gains = list(accumulate(-weights[e] if e in members else weights[e] for e in cycle))
            rest = gains[-1] + weights[row]
            tails = [cycle[i] for i in range(1, len(cycle) - 1, 2) if gains[i] > 0]
            heads = [cycle[i] for i in range(len(cycle) - 1, 1, -2) if rest > gains[i - 1]]
            if (tail := graph.first.find(row, tails)) is not None:
                cycle, unchanged = cycle[: cycle.index(tail) + 1], 0
            elif (head := graph.second.find(row, heads)) is not None:
                cycle, unchanged = [row, *cycle[cycle.index(head) :]], 0
            else:
                cycle, unchanged = cycle[2:] + cycle[:2], unchanged + 2
        for row in cycle[::2]:
            graph.first.note_if_free(row)
            graph.second.note_if_free(row)
        return cycle


class _Distances:
    """Bellman and Ford's method with Tarjan's subtree disassembly, on a graph that changes."""

    def __init__(self, graph: HintGraph, weights: list[int]) -> None:
        self._graph = graph
        self._weights = [*weights, 0, 0]
        self.distance = [0] * len(self._weights)
        self.distance[SECOND_HUB] = 2 * max(map(abs, self._weights))
        self._parent: dict[int, int] = {}
        self._children: defaultdict[int, set[int]] = defaultdict(set)
        self._queue = deque(graph.live)
        #: The vertices whose arcs may be violated. Those in ``_resting`` are about to get closer.
        self._due = set(graph.live)
        self._resting: set[int] = set()

    def revisit(self, vertices: Iterable[int]) -> None:
        for vertex in vertices:
            if vertex not in self._due:
                self._due.add(vertex)
                self._resting.discard(vertex)
                self._queue.append(vertex)

    def reconsider(self, cycle: list[int]) -> None:
        """Take note that the arcs at these vertices have changed."""
        graph = self._graph
        for vertex in cycle:
            self._cut(vertex)
            for child in self._children.pop(vertex, ()):
                del self._parent[child]
            if vertex >= 0:
                side = graph.second if vertex in graph.first.members else graph.first
                self.revisit(filter(graph.live.__contains__, side.hinted(vertex)))
        self.revisit(cycle)

    def _cut(self, vertex: int) -> None:
        if vertex in self._parent:
            self._children[self._parent.pop(vertex)].remove(vertex)

    def negative_cycle(self) -> list[int] | None:
        """Lower the distances until no hint is violated, or a negative cycle shows."""
        distance, weights, members = self.distance, self._weights, self._graph.first.members
        while self._queue or self._resting:
            if not self._queue:
                self.revisit(sorted(self._resting))
            tail = self._queue.popleft()
            if tail not in self._due:
                continue
            self._due.remove(tail)
            in_first = tail in members or tail == FIRST_HUB
            base = distance[tail] if in_first else distance[tail] - weights[tail]
            for head in self._graph.successors(tail):
                offer = base if in_first else base + weights[head]
                if offer < distance[head]:
                    if not self._disassemble(head, tail):
                        return path_between(head, tail, self._parent)
                    distance[head] = offer
                    self._parent[head] = tail
                    self._children[tail].add(head)
                    self.revisit((head,))
        return None

    def _disassemble(self, root: int, tail: int) -> bool:
        """Take apart the tree below ``root``, unless ``tail`` is in it."""
        below = list(self._children[root])
        for vertex in below:
            if vertex == tail:
                return False
            below += self._children[vertex]
        for vertex in below:
            self._cut(vertex)
            if vertex in self._due:
                self._due.remove(vertex)
                self._resting.add(vertex)
        self._cut(root)
        return True
