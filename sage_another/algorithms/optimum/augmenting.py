"""
A first solution, and the test that a set is maximum, with few oracle queries.

Paths are sought among the hints, and confirmed with a query for each doubtful arc. Only when
none is left are the oracles asked for new arcs. The paths need not be shortest: it is enough
that they have no shortcuts.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from random import Random

from ..memory.hint_graph import HintGraph
from ..model.digraph import path_between
from ..model.side import Side, flip
from ..search.reach import Explorer
from ..search.shortening import without_shortcuts


class HintedAugmentation:
    """Paths from the rows that one side can add to those that the other can."""

    def __init__(self, first: Side, second: Side, elements: Sequence[int], rng: Random) -> None:
        self._mirrored = second.transposable and (second.costless or not first.transposable)
        self._first, self._second = (second, first) if self._mirrored else (first, second)
        self._graph = HintGraph(self._first, self._second, elements)
        self._explorer = Explorer(self._graph, rng)
        self._reached: set[int] = set()

    def maximize(self) -> None:
        """Move two empty sides to a solution, trying the elements greedily in their order."""
        sides = self._first, self._second
        for element in self._graph.live:
            if all(side.is_free(element) for side in sides):
                flip(sides, (element,))
        for path in self.paths():
            flip(sides, path)

    def paths(self) -> Iterator[list[int]]:
        """Yield augmenting paths until none is left. The caller exchanges along each at once."""
        while self._explore():
            found = True
            while found:
                found = False
                dead: set[int] = set()
                for source in list(self._first.hinted_free()):
                    if path := self._path_from(source, dead):
                        found = True
                        yield path

    def cover(self) -> set[int]:
        """When :meth:`paths` has ended: a set `A` with `r_1(A) + r_2(E - A) = r`."""
        return self._reached if self._mirrored else self._graph.live.keys() - self._reached

    def _explore(self) -> bool:
        """Add hints until they lead from a source to a sink, and return whether they do."""
        rows = self._graph.rows()
        sources = list(self._first.free_rows(rows))
        if not sources:
            self._reached = set()
            return False
        sinks = set(self._second.free_rows(rows))
        if not sinks:
            self._reached = set(self._graph.live)
            return False
        found = 0
        for vertex in self._explorer.spread(sources):
            found += vertex in sinks
            if found == len(sinks) or (found and vertex is None):
                return True
        self._reached = self._explorer.reached
        return found > 0

    def _path_from(self, source: int, dead: set[int]) -> list[int] | None:
        first, second = self._first, self._second
        while source in first.hinted_free() and (path := self._hinted_path(source, dead)):
            if first.is_free(source) and second.is_free(path[-1]) and self._graph.holds(path):
                path = path[max(i for i in range(0, len(path), 2) if first.is_free(path[i])) :]
                end = next(i for i in range(0, len(path), 2) if second.is_free(path[i]))
                return without_shortcuts(first, second, path[: end + 1])
        return None

    def _hinted_path(self, source: int, dead: set[int]) -> list[int] | None:
        """Search breadth first. ``dead`` holds and gains vertices from which that has failed."""
        sinks = self._second.hinted_free()
        parent = {source: source}
        queue = deque([source])
        while queue:
            vertex = queue.popleft()
            if vertex in sinks:
                return path_between(source, vertex, parent)
            for head in self._graph.neighbours(vertex):
                if head not in parent and head not in dead:
                    parent[head] = vertex
                    queue.append(head)
        dead.update(parent)
        return None
