"""Take a snapshot of a graph or of its matrix, so that later changes to it do no harm."""

import gc
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, compress
from operator import itemgetter, methodcaller
from reprlib import repr as brief
from typing import Any, Literal

import numpy

from ..adapters.containers import is_graph, is_hashable, is_matrix, is_networkx_graph
from ..adapters.ordering import canonical_order
from .attributes import copy_attributes
from .edges import EdgeGround
from .entries import each_edge_once, is_graph_matrix, read_entries
from .matrix_ground import MatrixGround

MatrixMeaning = Literal["biadjacency", "directed", "undirected"]
#: In the order of the elements: their labels, arrays of their tails and heads, and their data.
_Edges = tuple[list[Any], Any, Any, list[Any]]


def read_graph(graph: Any, name: str, matrix: MatrixMeaning | None = None) -> EdgeGround:
    """
    Number the vertices and edges of the argument ``name``, alike in every process.

    ``matrix`` says how to read a matrix, if the problem takes one.
    """
    if is_graph(graph):
        with without_garbage_collection():
            return _of_graph(graph)
    if matrix is not None and is_graph_matrix(graph):
        return _of_matrix(graph, name, matrix)
    forms = "a Sage or networkx graph" + ", or a scipy, numpy or Sage matrix" * (matrix is not None)
    hint = "; for a matrix of costs, use assignments" * is_matrix(graph)
    raise TypeError(f"{name} must be {forms}, not {brief(graph)}{hint}")


def _of_matrix(matrix: Any, name: str, meaning: MatrixMeaning) -> MatrixGround:
    entries = read_entries(matrix, name)
    if meaning != "biadjacency" and entries.shape[0] != entries.shape[1]:
        raise ValueError(f"an adjacency matrix is square, but {name} has the shape {entries.shape}")
    if meaning == "undirected":
        entries = each_edge_once(entries, name)
    return MatrixGround(entries, meaning == "directed", meaning == "biadjacency")


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """New tuples and dicts would make the collector scan all of the user's objects many times."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _of_graph(graph: Any) -> EdgeGround:
    from_networkx = is_networkx_graph(graph)
    vertices = canonical_order(list(graph))
    number = dict(zip(vertices, range(len(vertices)), strict=True))
    read = _simple_networkx_edges if from_networkx and not graph.is_multigraph() else _listed_edges
    labels, tails, heads, data = read(graph, number)
    # All edges at a vertex hold one object for its number, which saves memory.
    numbers = _objects(number.values(), len(number))
    return EdgeGround(
        labels=labels,
        vertices=vertices,
        tails=numbers[tails].tolist(),
        heads=numbers[heads].tolist(),
        data=copy_attributes(data) if from_networkx else data,
        directed=bool(graph.is_directed()),
        from_networkx=from_networkx,
        positions=_positions(graph, vertices),
    )


def _objects(items: Iterable[Any], count: int) -> Any:
    return numpy.fromiter(items, object, count)


def _numbered(vertices: Iterable[Hashable], number: dict[Hashable, int]) -> Any:
    return numpy.fromiter(map(number.__getitem__, vertices), int)


def _simple_networkx_edges(graph: Any, number: dict[Hashable, int]) -> _Edges:
    """Return what ``graph.edges`` lists, with no step of Python for each edge."""
    adjacency = dict(graph.adjacency())
    rows = list(adjacency.values())
    listed = _numbered(adjacency, number)
    tails = listed.repeat(numpy.fromiter(map(len, rows), int, len(rows)))
    heads = _numbered(chain.from_iterable(rows), number)
    data: Iterable[Any] = chain.from_iterable(map(methodcaller("values"), rows))
    if not graph.is_directed():  # an edge is reported from the end that is listed first
        place = listed.argsort()
        is_reported = place[tails] <= place[heads]
        tails, heads = tails[is_reported], heads[is_reported]
        data = compress(data, is_reported.tolist())
    order = (tails * len(number) + heads).argsort(kind="stable")
    tails, heads, vertices = tails[order], heads[order], _objects(number, len(number))
    labels = list(zip(vertices[tails].tolist(), vertices[heads].tolist(), strict=True))
    return labels, tails, heads, _objects(data, len(order))[order].tolist()


def _listed_edges(graph: Any, number: dict[Hashable, int]) -> _Edges:
    from_networkx = is_networkx_graph(graph)
    labels, data = _multigraph_edges(graph) if from_networkx else _sage_edges(graph)
    tails, heads = (_numbered(map(itemgetter(end), labels), number) for end in (0, 1))
    # Integers sort much faster than labels, and suffice unless edges are parallel.
    keys = tails * len(number) + heads
    order = keys.argsort(kind="stable")
    if not numpy.diff(keys[order]).all():
        labels = labels if from_networkx else _with_copies_numbered(labels)
        index_of = dict(zip(labels, range(len(labels)), strict=True))
        order = _numbered(canonical_order(labels), index_of)
    labels, data = (_objects(items, len(order))[order].tolist() for items in (labels, data))
    return labels, tails[order], heads[order], data


def _multigraph_edges(graph: Any) -> tuple[list[Any], list[Any]]:
    edges = [*iter(graph.edges(keys=True, data=True))]  # the view itself would first be counted
    return [edge[:3] for edge in edges], [edge[3] for edge in edges]


def _positions(graph: Any, vertices: list[Hashable]) -> list[tuple[float, float]] | None:
    table = graph.nodes(data="pos") if is_networkx_graph(graph) else graph.get_pos() or {}
    try:
        return [(float(table[v][0]), float(table[v][1])) for v in vertices]
    except (LookupError, TypeError, ValueError):
        return None


def _sage_edges(graph: Any) -> tuple[list[Any], list[Any]]:
    """Name each edge by its triple. ``None`` stands in for a label that a set cannot hold."""
    edges = list(graph.edge_iterator())
    data = list(map(itemgetter(2), edges))
    if is_hashable(tuple(data)):
        return edges, data
    names = [edge if is_hashable(edge[2]) else (*edge[:2], None) for edge in edges]
    return names, [label.copy() if isinstance(label, dict) else label for label in data]


def _with_copies_numbered(names: list[Any]) -> list[Any]:
    """Parallel edges with one name get a number each."""
    copies = Counter(names)
    seen: Counter[Any] = Counter()
    numbered = []
    for name in names:
        numbered.append(name if copies[name] == 1 else (*name, seen[name]))
        seen[name] += 1
    return numbered
