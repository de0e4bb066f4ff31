"""The vertices that the paper calls *explicit*: all their active in-neighbours are stored."""

from collections import defaultdict
from collections.abc import Callable, Collection


class ExplicitVertices:
    """Emits a vertex when the last of its stored in-neighbours is deleted."""

    def __init__(self, emit: Callable[[int], None]) -> None:
        self._emit = emit
        self._indegree: dict[int, int] = {}
        self._heads: defaultdict[int, list[int]] = defaultdict(list)

    def add(self, vertex: int, in_neighbours: Collection[int]) -> None:
        self._indegree[vertex] = len(in_neighbours)
        for tail in in_neighbours:
            self._heads[tail].append(vertex)
        if not in_neighbours:
            self._emit(vertex)

    def discard(self, vertex: int) -> None:
        self._indegree.pop(vertex, None)

    def delete_tail(self, tail: int) -> None:
        for vertex in self._heads.pop(tail, ()):
            if vertex in self._indegree:
                self._indegree[vertex] -= 1
                if self._indegree[vertex] == 0:
                    self._emit(vertex)
