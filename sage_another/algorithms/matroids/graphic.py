"""Graphic matroids, as a forest of rooted trees."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from .base import RepresentedMatroid, RepresentedSide


@dataclass(frozen=True)
class Graphic(RepresentedMatroid):
    """Element ``e`` is the edge between ``tails[e]`` and ``heads[e]``."""

    vertices: int
    tails: list[int]
    heads: list[int]

    @staticmethod
    def from_ends(tails: Sequence[Hashable], heads: Sequence[Hashable]) -> "Graphic":
        number = {vertex: i for i, vertex in enumerate(dict.fromkeys(chain(tails, heads)))}
        return Graphic(len(number), [number[u] for u in tails], [number[v] for v in heads])

    def __len__(self) -> int:
        return len(self.tails)

    def side(self) -> RepresentedSide:
        return _Forest(self)


class _Forest(RepresentedSide):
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

    def _add(self, row: int) -> None:
        steps = self._smaller_side(row)
        near = steps[0][0]
        far = self._tails[row] + self._heads[row] - near
        steps[0] = near, row, far
        for vertex, edge, parent in steps:
            self._up[vertex] = edge, parent
            self._depth[vertex] = self._depth[parent] + 1
            self._tree[vertex] = self._tree[far]
        self._branches[near][row], self._branches[far][row] = far, near

    def _remove(self, column: int) -> None:
        for vertex, _, _ in self._smaller_side(column):
            self._tree[vertex] = self._trees_made
        self._trees_made += 1
        del self._branches[self._tails[column]][column], self._branches[self._heads[column]][column]

    def is_free(self, row: int) -> bool:
        return self._tree[self._tails[row]] != self._tree[self._heads[row]]

    def circuit(self, row: int) -> Sequence[int] | None:
        u, v = self._tails[row], self._heads[row]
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

    def replacements(self, column: int) -> Iterable[int]:
        side = {vertex for vertex, _, _ in self._smaller_side(column)}
        trees, tree = self._tree, self._tree[self._tails[column]]
        return [
            edge
            for vertex in side
            for edge, other in self._incident[vertex]
            if other not in side and trees[other] == tree and edge != column
        ]
