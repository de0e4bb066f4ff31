"""Take a snapshot of a Sage or networkx graph, so that later changes to it do no harm."""

from collections import Counter
from collections.abc import Hashable
from operator import itemgetter
from reprlib import repr as brief
from typing import Any

from ..adapters.containers import is_graph, is_hashable, is_matrix, is_networkx_graph
from ..adapters.ordering import canonical_order
from .edges import EdgeGround


def read_graph(graph: Any, name: str) -> EdgeGround:
    """Number the vertices and edges of the argument ``name``, alike in every process."""
    if not is_graph(graph):
        hint = "; for a matrix of costs, use assignments" * is_matrix(graph)
        raise TypeError(f"{name} must be a Sage or networkx graph, not {brief(graph)}{hint}")
    from_networkx = is_networkx_graph(graph)
    labels, data = _networkx_edges(graph) if from_networkx else _sage_edges(graph)
    vertices = canonical_order(list(graph))
    number = {vertex: index for index, vertex in enumerate(vertices)}
    tails, heads = (list(map(number.__getitem__, map(itemgetter(end), labels))) for end in (0, 1))
    # Integers sort much faster than labels, and suffice unless edges are parallel.
    keys = [tail * len(vertices) + head for tail, head in zip(tails, heads, strict=True)]
    if len(set(keys)) == len(keys):
        order = sorted(range(len(keys)), key=keys.__getitem__)
    else:
        labels = labels if from_networkx else _with_copies_numbered(labels)
        index_of = {label: index for index, label in enumerate(labels)}
        order = list(map(index_of.__getitem__, canonical_order(labels)))
    positions = dict(graph.nodes(data="pos")) if from_networkx else graph.get_pos() or {}
    return EdgeGround(
        labels=[labels[e] for e in order],
        vertices=vertices,
        tails=[tails[e] for e in order],
        heads=[heads[e] for e in order],
        data=[data[e] for e in order],
        directed=bool(graph.is_directed()),
        from_networkx=from_networkx,
        positions=_points(positions, vertices),
    )


def _points(
    positions: dict[Any, Any], vertices: list[Hashable]
) -> list[tuple[float, float]] | None:
    try:
        return [(float(positions[v][0]), float(positions[v][1])) for v in vertices]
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
