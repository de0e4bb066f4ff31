"""The instances of the time benchmarks, as Sage's own matroid objects."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from random import Random
from typing import Any

from passagemath_graphs import Graph, graphs
from passagemath_modules import QQ, Matroid, matrix, matroids
from sage.matroids.transversal_matroid import TransversalMatroid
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


def coloured_graph(vertices: int) -> Graph:
    """As :func:`rainbow`, with the colours as edge labels."""
    rng = Random(vertices)
    ends = [rng.sample(range(vertices), 2) for _ in range(3 * vertices)]
    return Graph([(u, v, rng.randrange(vertices - 1)) for u, v in ends], multiedges=True)


def graph_and_dual(vertices: int) -> tuple[Any, Any]:
    """The matroid of a random 4-regular graph, and its dual."""
    M = graphic(graphs.RandomRegular(4, vertices, seed=1).edges(sort=True, labels=False))
    return M, M.dual()


def dense_pair(field: Any, rank: int, size: int) -> tuple[Any, Any]:
    """Two random matrices, with entries from -3 to 3 unless the field is small."""
    rng = Random(size)
    values = range(-3, 4) if field is QQ or field.order() > 7 else list(field)
    first, second = (matrix(field, rank, rng.choices(values, k=rank * size)) for _ in range(2))
    return Matroid(first), Matroid(second)


def transversal_pair(rank: int, size: int) -> tuple[Any, ...]:
    """Each has ``rank`` random sets of nearly half the elements."""
    rng = Random(size)
    families = [[rng.sample(range(size), size // 2 - 1) for _ in range(rank)] for _ in range(2)]
    return tuple(TransversalMatroid(sets, groundset=range(size)) for sets in families)


def catalogue_pairs() -> Iterator[tuple[str, Callable[[], tuple]]]:
    """Each matroid of Sage's catalogue on 10 to 16 elements, with a relabelling of itself."""

    def pair(name: str) -> tuple[Any, Any]:
        M = getattr(matroids.catalog, name)()
        labels = sorted(M.groundset(), key=str)
        return M, M.relabel(
            dict(zip(labels, Random(name).sample(labels, len(labels)), strict=True))
        )

    for name in dir(matroids.catalog):
        if name[0].isupper() and 10 <= getattr(matroids.catalog, name)().size() <= 16:
            yield name, partial(pair, name)


def sparse_linear(field: Any, rank: int) -> tuple[Any, Any]:
    """An ``r`` by ``2r`` matrix with two non-zeros a column, and ``r`` random blocks."""
    rng = Random(rank)
    entries = matrix(field, rank, 2 * rank)
    for column in range(2 * rank):
        for row in rng.sample(range(rank), 2):
            entries[row, column] = rng.randint(1, 6)
    return Matroid(entries), partition_by(range(2 * rank), lambda _: rng.randrange(rank))


def weighted(graph: Any, sample: Callable[[], float]) -> Any:
    """Give a networkx graph its weights."""
    for *_, data in graph.edges(data=True):
        data["weight"] = sample()
    return graph
