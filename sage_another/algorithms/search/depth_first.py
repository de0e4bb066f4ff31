"""The algorithm ``'rank'``: a depth-first search that finds each arc by bisection."""

import math
from random import Random

from ..model.query_graph import QueryGraph
from .algorithm import Algorithm, Finding
from .shortening import chordless


class DepthFirst(Algorithm):
    """
    Gabow's path-based search for strong components, in `O(n log n)` queries.

    Each step asks for one arc from the end of the path to a vertex that is unvisited or in
    an earlier group of the path. The answer extends the path, merges groups or retreats, and
    each of these happens at most `n` times. Only the arcs that leave a column need the
    transposed question, so it is enough that one of the two matroids answers it.
    """

    decomposes = remembers = True

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        if graph.inward.transposable:
            return _Search(graph).run(patience)
        mirrored = _Search(graph.reversed()).run(patience)
        return Finding(
            mirrored.cycle and mirrored.cycle[::-1],
            mirrored.components and mirrored.components[::-1],
        )


class _Search:
    def __init__(self, graph: QueryGraph) -> None:
        self.graph = graph
        self.rows = set(graph.rows)
        # Indexed by "is a row".
        self.unvisited = (dict.fromkeys(graph.columns), dict.fromkeys(graph.rows))
        self.path: list[int] = []
        # Visited vertices with no component yet, and where each strongly connected group starts.
        self.open: list[int] = []
        self.group_starts: list[int] = []

    def run(self, patience: float) -> Finding:
        cycle = None
        components = []
        # An estimate serves here, since ``patience`` only decides whether to stop at a cycle.
        queries_a_step = len(self.graph.columns).bit_length()
        for root in self.graph.columns + self.graph.rows:
            if root in self.unvisited[root in self.rows]:
                self._enter(root)
            while self.path:
                patience -= queries_a_step
                head = self._next_head(nearest_first=cycle is None)
                if head is None:
                    if self.path.pop() == self.open[self.group_starts[-1]]:
                        start = self.group_starts.pop()
                        components.append(self.open[start:])
                        del self.open[start:]
                elif head in self.unvisited[head in self.rows]:
                    self._enter(head)
                else:
                    if cycle is None:
                        cycle = chordless(self.graph, self.path[self.path.index(head) :])
                        if patience > 0:
                            return Finding(cycle)
                    index = self.open.index(head)
                    while self.group_starts[-1] > index:
                        self.group_starts.pop()
        return Finding(cycle, components[::-1])

    def _enter(self, vertex: int) -> None:
        del self.unvisited[vertex in self.rows][vertex]
        self.group_starts.append(len(self.open))
        self.open.append(vertex)
        self.path.append(vertex)

    def _next_head(self, nearest_first: bool) -> int | None:
        """The nearest earlier vertex gives a short cycle, and the farthest merges most groups."""
        vertex = self.path[-1]
        from_row = vertex in self.rows
        earlier = self.open[: self.group_starts[-1]]
        candidates = [other for other in earlier if (other in self.rows) != from_row]
        if nearest_first:
            candidates.reverse()
        candidates.extend(self.unvisited[not from_row])
        if from_row:
            return self.graph.outward.any_column(vertex, candidates)
        return self.graph.inward.any_row(vertex, candidates)
