"""Take a snapshot of a graph or of its matrix, so that later changes to it do no harm."""

import gc
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from operator import itemgetter
from reprlib import repr as brief
from typing import Any, Literal

import numpy

from ..adapters.containers import is_graph, is_hashable, is_matrix, is_networkx_graph
from ..adapters.ordering import canonical_order
from .edges import EdgeGround
from .entries import each_edge_once, is_graph_matrix, read_entries
from .matrix_ground import MatrixGround

MatrixMeaning = Literal["biadjacency", "directed", "undirected"]


def read_graph(graph: Any, name: str, matrix: MatrixMeaning | None = None) -> EdgeGround:
    """
    Number the vertices and edges of the argument ``name``, alike in every process.

    ``matrix`` says how to read a matrix, if the problem takes one.
    """
    if is_graph(graph):
        with _without_garbage_collection():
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
def _without_garbage_collection() -> Iterator[None]:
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
    labels, data = _networkx_edges(graph) if from_networkx else _sage_edges(graph)
    vertices = canonical_order(list(graph))
    number = dict(zip(vertices, range(len(vertices)), strict=True))
    tails, heads = (
        numpy.fromiter(map(number.__getitem__, map(itemgetter(end), labels)), int, len(labels))
        for end in (0, 1)
    )
    # Integers sort much faster than labels, and suffice unless edges are parallel.
    keys = tails * len(vertices) + heads
    places = keys.argsort(kind="stable")
    if not numpy.diff(keys[places]).all():
        labels = labels if from_networkx else _with_copies_numbered(labels)
        index_of = dict(zip(labels, range(len(labels)), strict=True))
        places = numpy.fromiter(map(index_of.__getitem__, canonical_order(labels)), int)
    order = places.tolist()
    return EdgeGround(
        labels=list(map(labels.__getitem__, order)),
        vertices=vertices,
        tails=tails[places].tolist(),
        heads=heads[places].tolist(),
        data=list(map(data.__getitem__, order)),
        directed=bool(graph.is_directed()),
        from_networkx=from_networkx,
        positions=_positions(graph, vertices),
    )


def _positions(graph: Any, vertices: list[Hashable]) -> list[tuple[float, float]] | None:
    table = graph.nodes(data="pos") if is_networkx_graph(graph) else graph.get_pos() or {}
    try:
        return [(float(table[v][0]), float(table[v][1])) for v in vertices]
    except (LookupError, TypeError, ValueError):
        return None


def _networkx_edges(graph: Any) -> tuple[list[Any], list[Any]]:
    """Return what ``graph.edges`` lists, and copies of the attributes."""
    names: list[Any] = []
    data: list[Any] = []
    done = set()
    parallel, directed = graph.is_multigraph(), graph.is_directed()
    for u, neighbours in graph.adjacency():
        for v, held in neighbours.items():
            if v in done:
                continue
            if parallel:
                names += [(u, v, key) for key in held]
                data += held.values()
            else:
                names.append((u, v))
                data.append(held)
        if not directed:
            done.add(u)
    return names, list(map(dict, data))


def _sage_edges(graph: Any) -> tuple[list[Any], list[Any]]:
    """Name each edge by its triple. ``None`` stands in for a label that a set cannot hold."""
    edges = list(graph.edge_iterator())
    data = [edge[2] for edge in edges]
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
