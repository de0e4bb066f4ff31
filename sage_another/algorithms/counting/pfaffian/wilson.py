"""
Sample a spanning tree or an arborescence exactly uniformly without counting, by Wilson's algorithm.

From each vertex in turn, walk backwards along random arcs until the tree is met, and add the walk
without its loops. In a digraph a walk can take exponential time, so the method must prove itself.
"""

from __future__ import annotations

from random import Random

from ..method import Sampler
from ..work import Randrange, Work, finish
from .pair import PfaffianPair

_STEP_COST = 400
_STRIDE = 1000


class Wilson:
    """The vertices are the rows of a pair, counted from 1. Vertex 0 stands for all roots."""

    def __init__(self, pair: PfaffianPair, entering: list[list[tuple[int, int]]]) -> None:
        self._pair = pair
        #: For each vertex, the tails and the elements of the arcs into it.
        self._entering = entering

    @staticmethod
    def of(pair: PfaffianPair) -> Wilson | None:
        """Return ``None`` unless the determinant is that of the matrix-tree theorem."""
        if len(pair.left) > len(pair.elements):
            return None
        is_undirected = pair.left == pair.right
        entering: list[list[tuple[int, int]]] = [[] for _ in range(pair.order + 1)]
        for element, left, right in zip(pair.elements, pair.left, pair.right, strict=True):
            if not left:
                continue
            head, tail = max(0, *left), -min(0, *left)
            if len(left) != bool(head) + bool(tail) or not (is_undirected or right == (head,)):
                return None
            entering[head].append((tail, element))
            if is_undirected:
                entering[tail].append((head, element))
        return Wilson(pair, entering)

    def sampler(self) -> Work[Sampler]:
        """Return once a sample of its own has shown that it works."""
        yield from self._tree(Random(0).randrange)
        return Sampler(self._sample)

    def _sample(self, randrange: Randrange) -> list[int]:
        tree = finish(self._tree(randrange))
        return [e for e in self._pair.elements if (e in tree) != self._pair.dual]

    def _tree(self, randrange: Randrange) -> Work[set[int]]:
        entering, tree, steps = self._entering, set[int](), 0
        is_in_tree = [True] + [False] * self._pair.order
        last_arc = [(0, 0)] * len(entering)  # only the last way out counts, which erases the loops
        for start in range(len(entering)):
            vertex = start
            while not is_in_tree[vertex]:
                arcs = entering[vertex]
                last_arc[vertex] = arcs[randrange(len(arcs))]
                vertex = last_arc[vertex][0]
                steps += 1
                if steps % _STRIDE == 0:
                    yield _STRIDE * _STEP_COST, len(tree) / len(entering)
            vertex = start
            while not is_in_tree[vertex]:
                is_in_tree[vertex] = True
                vertex, element = last_arc[vertex]
                tree.add(element)
        return tree
