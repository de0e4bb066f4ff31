"""
Long augmenting paths, with few independence queries.

Paths are sought among the hints, and confirmed with a query for each doubtful arc. Only when
none is left are the oracles asked for new arcs. The paths need not be shortest: it is enough
that they have no shortcuts. This is a heuristic, which its caller stops at a budget of queries.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from random import Random

from ..memory.hint_graph import HintGraph
from ..memory.remembering_side import RememberingSide
from ..model.digraph import path_between
from ..search.reach import Explorer
from ..search.shortening import without_shortcuts


class HintedAugmentation:
    """Paths from the rows that the first side can add to those that the second can."""

    def __init__(
        self, first: RememberingSide, second: RememberingSide, elements: Sequence[int]
    ) -> None:
        self._first, self._second = first, second
        self._graph = HintGraph(first, second, elements)
        self._explorer = Explorer(self._graph, Random(0))
        #: If :meth:`paths` has found them all: a set `A` with `r_1(A) + r_2(E - A) = r`.
        self.cover: set[int] | None = None

    def paths(self, budget: int) -> Iterator[list[int]]:
        """
        Yield augmenting paths, until none is left or about ``budget`` queries are made.

        The caller exchanges along each at once.
        """
        confirming, limit = False, self._first.asked + self._second.asked + budget
        while self._first.asked + self._second.asked < limit and self._explore(confirming):
            found = confirming = True  # if false hints spoil this round, the next confirms them all
            while found:
                found = False
                dead: set[int] = set()
                for source in list(self._first.hinted_free()):
                    if path := self._path_from(source, dead):
                        found, confirming = True, False
                        yield path

    def _explore(self, confirming: bool) -> bool:
        """Add hints until they lead from a source to a sink, and return whether they do."""
        rows = self._graph.rows()
        sources = list(self._first.free_rows(rows))
        sinks = set(self._second.free_rows(rows))
        if not sinks:
            self.cover = set()
            return False
        found = 0
        for vertex in self._explorer.spread(sources, confirming):
            found += vertex in sinks
            if found == len(sinks) or (found and vertex is None):
                return True
        if not found:
            self.cover = self._graph.live.keys() - self._explorer.reached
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
