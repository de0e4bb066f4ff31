"""The instances of the time benchmarks, as Sage's own matroid objects."""

from collections.abc import Callable, Hashable, Iterable
from random import Random
from typing import Any

from passagemath_graphs import Graph
from passagemath_modules import Matroid, matrix
from sage.matroids.union_matroid import PartitionMatroid


def partition_by(elements: Iterable[Any], key: Callable[[Any], Hashable]) -> PartitionMatroid:
    blocks: dict[Hashable, list[Any]] = {}
    for element in elements:
        blocks.setdefault(key(element), []).append(element)
    return PartitionMatroid(list(blocks.values()))


def matching_matroids(edges: list[tuple]) -> tuple[Any, Any]:
    """``edges`` are pairs (left, right)."""
    return partition_by(edges, lambda e: e[0]), partition_by(edges, lambda e: e[1])


def oriented_edges(graph: Graph) -> list[tuple]:
    left, _ = graph.bipartite_sets()
    return [(u, v) if u in left else (v, u) for u, v in graph.edges(sort=True, labels=False)]


def graphic(edges: Iterable[tuple]) -> Any:
    """The matroid whose elements are these tuples, each of which begins with its two ends."""
    labelled = [(edge[0], edge[1], edge) for edge in edges]
    return Matroid(Graph(labelled, loops=True, multiedges=True, format="list_of_edges"))


def arborescence_matroids(vertices: int) -> tuple[Any, Any]:
    """Of the complete digraph, rooted at 0."""
    arcs = [(u, v) for u in range(vertices) for v in range(1, vertices) if u != v]
    return graphic(arcs), partition_by(arcs, lambda arc: arc[1])


def rainbow(vertices: int) -> tuple[Any, Any]:
    """``3v`` random edges in ``v - 1`` random colours."""
    rng = Random(vertices)
    edges = [(*rng.sample(range(vertices), 2), index) for index in range(3 * vertices)]
    return graphic(edges), partition_by(edges, lambda _: rng.randrange(vertices - 1))


def sparse_linear(field: Any, rank: int) -> tuple[Any, Any]:
    """An ``r`` by ``2r`` matrix with two non-zeros a column, and ``r`` random blocks."""
    rng = Random(rank)
    entries = matrix(field, rank, 2 * rank)
    for column in range(2 * rank):
        for row in rng.sample(range(rank), 2):
            entries[row, column] = rng.randint(1, 6)
    return Matroid(entries), partition_by(range(2 * rank), lambda _: rng.randrange(rank))


def random_bipartite(edge_count: int) -> list[tuple]:
    """With average degree 3."""
    rng, side = Random(edge_count), edge_count // 3
    return [divmod(pair, side) for pair in rng.sample(range(side * side), edge_count)]
