"""
Kasteleyn's signs (1961), which make the permanent of a planar bipartite graph a determinant.

Given an embedding in the plane, they take linear time.
"""

from __future__ import annotations

import math
from collections import Counter

from ..matchings.biadjacency import Biadjacency
from ..work import Embed
from .pair import Columns, PfaffianPair

Edge = tuple[int, int]


def planar_pair(matrix: Biadjacency, embed: Embed) -> PfaffianPair | None:
    order, cells = matrix.order, matrix.cells + matrix.spare_cells()
    multiplicity = Counter(cells)
    rotation = embed([(row, order + column) for row, column in multiplicity])
    negative = None if rotation is None else _negative_edges(rotation)
    if negative is None:
        return None
    # Negate rows so that the diagonal is positive.
    flips = [(row, order + row) in negative for row in range(order)]
    left = [i + 1 if ((i, order + j) in negative) == flips[i] else -i - 1 for i, j in cells]
    sides = Columns.single(left), Columns.single([j + 1 for _, j in cells])
    squares = [0] * order
    for (row, _), entry in multiplicity.items():
        squares[row] += entry * entry
    hadamard = math.isqrt(math.prod(squares))
    return PfaffianPair(order, matrix.elements, order - len(matrix.spares), *sides, hadamard)


def _negative_edges(rotation: dict[int, list[int]]) -> set[Edge] | None:
    """
    Give each face of length `2k` a number of negative edges that has the parity of `k + 1`.

    Return ``None`` unless the graph is connected and ``rotation`` embeds it in the plane.
    """
    # A dart is an edge with a direction. They are numbered in the order of ``rotation``.
    darts = [(u, v) for u, around in rotation.items() for v in around]
    number = {dart: index for index, dart in enumerate(darts)}
    opposite = [number[v, u] for u, v in darts]
    previous, start = list(range(-1, len(darts) - 1)), 0  # around the same vertex
    for around in rotation.values():
        previous[start], start = start + len(around) - 1, start + len(around)
    face_of = [-1] * len(darts)
    faces: list[list[int]] = []
    for dart in range(len(darts)):
        if face_of[dart] < 0:
            face, walk = len(faces), []
            while face_of[dart] < 0:
                face_of[dart] = face
                walk.append(dart)
                dart = previous[opposite[dart]]
            faces.append(walk)
    # Along a spanning tree of the dual, each face is put right by the edge to its parent.
    entrance: dict[int, int] = {}
    reached = [0]
    for face in reached:
        for dart in faces[face]:
            if (beyond := face_of[opposite[dart]]) and beyond not in entrance:
                entrance[beyond] = dart
                reached.append(beyond)
    if len(reached) < len(faces) or len(rotation) - len(darts) // 2 + len(faces) != 2:
        return None
    is_wrong = [len(walk) % 4 == 0 for walk in faces]
    negative = set()
    for face in reversed(reached[1:]):
        if is_wrong[face]:
            u, v = darts[entrance[face]]
            negative.add((u, v) if u < v else (v, u))
            is_wrong[face_of[entrance[face]]] ^= True
    return negative
