"""Shortest distances among the hints, as they change, or a negative cycle, in `O(nm)`."""

from collections import deque
from collections.abc import Iterable, Sequence

from ..memory.hint_graph import HintGraph
from ..model.circuit_graph import FIRST_AUXILIARY, SECOND_AUXILIARY

# The states of a vertex: its arcs have been relaxed; they are to be relaxed; or that can wait,
# since an ancestor has come closer and so the vertex soon will.
_DONE, _DUE, _RESTING = range(3)


class Distances:
    """
    Bellman and Ford's method with Tarjan's subtree disassembly.

    An arc of the first matroid has length 0, and one of the second the weight of its head less
    that of its tail. So the length of a cycle is the weight that it loses, and distances that no
    arc can lower are the first shares of a splitting.
    """

    def __init__(self, graph: HintGraph, weights: Sequence[int]) -> None:
        self._graph = graph
        self._weights = [*weights, 0, 0]
        size = len(self._weights)
        self.distance = [0] * size
        self.distance[SECOND_AUXILIARY] = max(map(abs, self._weights))
        self._parent = [0] * size
        self._is_attached = [False] * size
        #: These lists may still hold former children.
        self._children: list[list[int]] = [[] for _ in range(size)]
        self._state = [_DONE] * size
        self._queue: deque[int] = deque()
        self._resting: set[int] = set()
        self.revisit(graph.live)

    def revisit(self, vertices: Iterable[int]) -> None:
        """Take note that ``vertices`` have new arcs."""
        for vertex in vertices:
            if self._state[vertex] != _DUE:
                self._state[vertex] = _DUE
                self._queue.append(vertex)

    def reconsider(self, cycle: list[int]) -> None:
        """Take note that any arc into or out of these vertices may have changed."""
        graph = self._graph
        for vertex in cycle:
            self._is_attached[vertex] = False
            self._children[vertex] = []
            if vertex >= 0:
                side = graph.second if vertex in graph.first.members else graph.first
                self.revisit(filter(graph.live.__contains__, side.hinted(vertex)))
        self.revisit(cycle)

    def negative_cycle(self) -> list[int] | None:
        """Lower the distances until no hint is violated, or a negative cycle shows."""
        while True:
            if cycle := self._relax():
                return cycle
            self.revisit(v for v in sorted(self._resting) if self._state[v] == _RESTING)
            self._resting.clear()
            if not self._queue:
                return None

    def _relax(self) -> list[int] | None:
        distance, weights, state, queue = self.distance, self._weights, self._state, self._queue
        parent, is_attached, children = self._parent, self._is_attached, self._children
        members, successors = self._graph.first.members, self._graph.successors
        while queue:
            tail = queue.popleft()
            if state[tail] != _DUE:
                continue
            state[tail] = _DONE
            in_first = tail in members or tail == FIRST_AUXILIARY
            offer = distance[tail]
            base = offer - weights[tail]
            for head in successors(tail):
                if not in_first:
                    offer = base + weights[head]
                if offer < distance[head]:
                    if children[head] and self._disassemble(head, tail):
                        cycle = [tail]
                        while cycle[-1] != head:
                            cycle.append(parent[cycle[-1]])
                        return cycle[::-1]
                    distance[head], parent[head], is_attached[head] = offer, tail, True
                    children[tail].append(head)
                    if state[head] != _DUE:
                        state[head] = _DUE
                        queue.append(head)
        return None

    def _disassemble(self, root: int, tail: int) -> bool:
        """Take apart the tree below ``root``, and return whether ``tail`` was in it."""
        parent, is_attached, children = self._parent, self._is_attached, self._children
        state, below = self._state, [root]
        for vertex in below:
            for child in children[vertex]:
                if is_attached[child] and parent[child] == vertex:
                    if child == tail:
                        return True
                    is_attached[child] = False
                    below.append(child)
                    if state[child] == _DUE:
                        state[child] = _RESTING
                        self._resting.add(child)
            children[vertex] = []
        return False
