"""Two-colour a graph, or find the odd cycle that prevents it."""

from collections.abc import Sequence

from .. import kernel
from ..algorithms.model.digraph import path_between


def bipartition(
    vertices: int, tails: Sequence[int], heads: Sequence[int]
) -> tuple[list[int], list[int] | None]:
    """Return the side, 0 or 1, of each vertex, and an odd cycle or ``None``. Loops do not count."""
    if kernel.has_kernel():
        colouring = kernel.module("optimum.graphs").two_colouring(vertices, tails, heads)
        if colouring is not None:
            return colouring, None
    neighbours: list[list[int]] = [[] for _ in range(vertices)]
    for u, v in zip(tails, heads, strict=True):
        if u != v:
            neighbours[u].append(v)
            neighbours[v].append(u)
    side = [-1] * vertices
    parent: dict[int, int] = {}
    for root in range(vertices):
        if side[root] >= 0:
            continue
        side[root] = 0
        queue = [root]
        for u in queue:
            for v in neighbours[u]:
                if side[v] < 0:
                    side[v], parent[v] = 1 - side[u], u
                    queue.append(v)
                elif side[v] == side[u]:
                    down, up = path_between(root, u, parent), path_between(root, v, parent)
                    fork = sum(x == y for x, y in zip(down, up, strict=True))
                    return side, down[fork - 1 :] + up[fork:][::-1]
    return side, None
