"""
Totally unimodular matrices of graphs and of regular matroids.

A graph's come from a spanning forest, in time linear in their size. The signs of any other regular
matroid are Camion's, which takes one search of the matrix for each row and column.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import compress
from typing import Any

import numpy

from ...matroids.graphic import Graphic
from ...matroids.linear import Linear
from ...matroids.rows import Matrix
from ..minors import Summand
from .pair import Columns

#: For each element, its coefficient on each member of a basis, if that is not zero.
Tableau = dict[int, dict[int, int]]


class RootedForest:
    """A spanning forest of a graph. Its trees hang from ``roots`` where they contain one."""

    def __init__(self, edges: dict[int, tuple[int, int]], roots: Sequence[int] = ()) -> None:
        around: dict[int, list[tuple[int, int]]] = {}
        for edge, (u, v) in edges.items():
            around.setdefault(u, []).append((edge, v))
            around.setdefault(v, []).append((edge, u))
        #: The edge to the parent, and the parent.
        self.up: dict[int, tuple[int, int]] = {}
        self._depth: dict[int, int] = {}
        self._root: dict[int, int] = {}
        for root in (*roots, *around):
            if root not in self._root:
                self._root[root], self._depth[root], queue = root, 0, [root]
                for vertex in queue:
                    for edge, child in around.get(vertex, ()):
                        if child not in self._root:
                            self._root[child], self._depth[child] = root, self._depth[vertex] + 1
                            self.up[child] = edge, vertex
                            queue.append(child)

    def spans(self, vertices: int, tails: Any, heads: Any) -> bool:
        """Whether each edge of these two arrays has both ends in one tree."""
        root = numpy.arange(vertices)
        root[list(self._root)] = list(self._root.values())
        return bool((root[tails] == root[heads]).all())

    def path(self, tail: int, head: int) -> dict[int, int]:
        """The edges from ``tail`` to ``head``: 1 for those that lead down, -1 for the others."""
        steps = {}
        while tail != head:
            if self._depth[tail] > self._depth[head]:
                edge, tail = self.up[tail]
                steps[edge] = -1
            else:
                edge, head = self.up[head]
                steps[edge] = 1
        return steps


def row_numbers(graph: Graphic, vertices: Collection[int]) -> Any:
    """Return an array that numbers ``vertices`` from 1, and has 0 for the others."""
    row_of = numpy.zeros(graph.vertices, numpy.int64)
    row_of[list(vertices)] = numpy.arange(1, len(vertices) + 1)
    return row_of


def spanning_forest(summand: Summand, basis: Collection[int]) -> RootedForest | None:
    """Return ``None`` unless ``basis`` is one of the graph."""
    graph, names = summand.matroid, summand.elements
    assert isinstance(graph, Graphic)
    places = list(compress(range(len(names)), map(basis.__contains__, names)))
    forest = RootedForest({names[i]: (graph.tails[i], graph.heads[i]) for i in places})
    ends = numpy.asarray(graph.tails), numpy.asarray(graph.heads)
    return forest if len(forest.up) == len(basis) and forest.spans(graph.vertices, *ends) else None


def circuits(summand: Summand, basis: Collection[int]) -> Tableau | None:
    """Return the tableau at ``basis``, unless that is no basis. A matrix's has no signs."""
    matroid, elements = summand.matroid, summand.elements
    if isinstance(matroid, Graphic):
        if (forest := spanning_forest(summand, basis)) is None:
            return None
        return dict(zip(elements, map(forest.path, matroid.tails, matroid.heads), strict=True))
    assert isinstance(matroid, Linear)
    if matroid.full_rank() != len(basis):
        return None
    tableau: Tableau = {element: {} for element in elements}
    matrix = Matrix(matroid.submatrix(range(len(matroid))), matroid.prime)
    for pivot, row in matrix.reduce(i for i, e in enumerate(elements) if e in basis).items():
        for column in row:
            tableau[elements[column]][elements[pivot]] = 1
    return tableau


def sign(tableau: Tableau) -> None:
    """
    Give the tableau of a regular matroid Camion's signs, which make it totally unimodular.

    The entries on each chordless cycle of its bipartite graph must add up to a multiple of 4.
    Vertices are added one by one, so that what is signed stays connected.
    """
    support: dict[int, list[int]] = {element: [] for element in tableau}
    for element, column in tableau.items():
        for member in column.keys() - {element}:
            support[element].append(member)
            support[member].append(element)
    signed: dict[int, dict[int, int]] = {}
    for start in tableau:
        queue = [] if start in signed else [start]
        queued = set(queue)
        for vertex in queue:
            signed[vertex] = _signs_at([v for v in support[vertex] if v in signed], signed)
            for neighbour, entry in signed[vertex].items():
                signed[neighbour][vertex] = entry
            queue += [v for v in support[vertex] if v not in queued]
            queued.update(support[vertex])
    for element, column in tableau.items():
        column.update({member: signed[element][member] for member in column.keys() - {element}})


def _signs_at(neighbours: list[int], signed: dict[int, dict[int, int]]) -> dict[int, int]:
    """A shortest path from one neighbour to the next closes a chordless cycle."""
    queue, waiting = neighbours[:1], set(neighbours[1:])
    entries = dict.fromkeys(queue, 1)
    sums = dict(entries)  # from the new vertex, by way of the last neighbour on the path
    for vertex in queue:
        if not waiting:
            break
        for other, entry in signed[vertex].items():
            if other not in sums:
                sums[other] = sums[vertex] + entry
                if other in waiting:
                    waiting.remove(other)
                    entries[other] = sums[other] = 1 if sums[other] % 4 == 3 else -1
                queue.append(other)
    return entries


def columns(tableau: Tableau, members: Collection[int]) -> Columns:
    row_of = {member: row for row, member in enumerate(sorted(members), 1)}
    return Columns.of([x * row_of[member] for member, x in c.items()] for c in tableau.values())
