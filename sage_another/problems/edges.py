"""The edges of a Sage or networkx graph as a ground set, under all their usual names."""

from __future__ import annotations

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..adapters.labels import Ground, is_hashable
from ..adapters.ordering import canonical_order, show


@dataclass
class EdgeGround(Ground):
    """Edge ``e`` is called ``labels[e]``, and joins the vertices ``tails[e]`` and ``heads[e]``."""

    vertices: list[Hashable]
    tails: list[int]
    heads: list[int]
    #: For each edge: its label in Sage, or its dict of attributes in networkx.
    data: list[Any]
    directed: bool
    from_networkx: bool
    positions: list[tuple[float, float]] | None
    #: What the solutions are, for the ``repr`` of a family.
    noun: str = ""

    @cached_property
    def _parallel(self) -> dict[tuple[Hashable, Hashable], list[int]]:
        edges = defaultdict(list)
        for edge, (u, v, *_) in enumerate(self.labels):
            edges[u, v].append(edge)
            if not self.directed and u != v:
                edges[v, u].append(edge)
        return dict(edges)

    def find(self, label: Any) -> int | None:
        if isinstance(label, Set) and not self.directed and len(label) == 2:
            label = tuple(label)
        exact = super().find(label)
        if exact is not None or not isinstance(label, tuple | list) or len(label) < 2:
            return exact
        ends, rest = tuple(label[:2]), tuple(label[2:])
        candidates = self._parallel.get(ends, ()) if is_hashable(ends) else ()
        matches = [edge for edge in candidates if self.labels[edge][2:] == rest] or [
            edge for edge in candidates if not rest or self._has_label(edge, rest)
        ]
        if len(matches) > 1:
            raise ValueError(
                f"the edge {label!r} is ambiguous, since there are parallel edges; "
                f"name one of {show(self.labelled(matches))}"
            )
        return matches[0] if matches else None

    def _has_label(self, edge: int, rest: tuple[Any, ...]) -> bool:
        data = self.data[edge]
        shown = data.get("label") if self.from_networkx else self.labels[edge][2]
        return rest in ((data,), (shown,))

    def values(self, table: Any, noun: str, elements: Iterable[int]) -> list[Any]:
        """A string names an attribute of the edges."""
        if isinstance(table, str):
            held = zip(self.labels, self.data, strict=True)
            table = {e: data[table] for e, data in held if isinstance(data, dict) and table in data}
        return super().values(table, noun, elements)

    def _lookup_by(self, function: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def with_true_label(edge: tuple[Any, ...]) -> Any:
            """Put back a label that a set cannot hold."""
            label = self.data[self._numbers[edge]]
            return function(edge if label is edge[2] else (*edge[:2], label, *edge[3:]))

        return function if self.from_networkx else with_true_label

    def _lookup_in(self, table: Any, noun: str) -> Callable[[Hashable], Any]:
        found: dict[Hashable, Any] = {}
        for key in table.keys():  # noqa: SIM118  (a Sage ``Family`` iterates over its values)
            edge = self.find(key)
            if edge is not None:
                label, value = self.labels[edge], table[key]
                if label in found and found[label] != value:
                    raise ValueError(
                        f"two different {noun}s are given for the edge {label!r}, which {key!r} "
                        "and an earlier key both name"
                    )
                found[label] = value
        return lambda label: found[label] if label in found else table[label]

    def edge_labels(self, attributes: tuple[str, ...], advice: str) -> list[Hashable]:
        """Return the label of each edge; in networkx, the first of ``attributes`` that is used."""
        values = self.data
        if self.from_networkx:
            name = next((a for a in attributes if any(a in data for data in self.data)), None)
            values = [data.get(name) for data in self.data]
        for edge, value in zip(self.labels, values, strict=True):
            if value is None:
                wanted = f"attribute {attributes[0]!r}" if self.from_networkx else "label"
                raise ValueError(f"the edge {edge!r} has no {wanted}; {advice}")
        return self.require_hashable(values, "label")

    def require_hashable(self, values: list[Any], noun: str) -> list[Hashable]:
        for edge, value in zip(self.labels, values, strict=True):
            if not is_hashable(value):
                raise TypeError(
                    f"the {noun} of the edge {edge!r} is {value!r}, which is not hashable"
                )
        return values


def read_graph(graph: Any, name: str) -> EdgeGround:
    """Take a snapshot of the argument ``name``, so that later changes to it do no harm."""
    networkx = sys.modules.get("networkx")
    sage_graphs = sys.modules.get("sage.graphs.generic_graph")
    from_networkx = networkx is not None and isinstance(graph, networkx.Graph)
    if from_networkx:
        data_of = _networkx_edges(graph)
        positions = dict(graph.nodes(data="pos"))
    elif sage_graphs is not None and isinstance(graph, sage_graphs.GenericGraph):
        data_of = _sage_edges(graph)
        positions = graph.get_pos() or {}
    else:
        raise TypeError(f"{name} must be a Sage or networkx graph, not {graph!r}")
    vertices = canonical_order(list(graph))
    number = {vertex: index for index, vertex in enumerate(vertices)}
    labels: list[Any] = canonical_order(data_of)
    return EdgeGround(
        labels=labels,
        vertices=vertices,
        tails=[number[edge[0]] for edge in labels],
        heads=[number[edge[1]] for edge in labels],
        data=list(map(data_of.__getitem__, labels)),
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


def _networkx_edges(graph: Any) -> dict[Any, Any]:
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    return {edge[:-1]: dict(edge[-1]) for edge in edges}


def _sage_edges(graph: Any) -> dict[Any, Any]:
    """Name each edge by its triple. ``None`` stands in for a label that a set cannot hold."""
    edges = list(graph.edge_iterator())
    names = edges
    if not is_hashable(tuple(edges)):
        names = [edge if is_hashable(edge) else (*edge[:2], None) for edge in edges]
    data_of = {name: edge[2] for name, edge in zip(names, edges, strict=True)}
    if len(data_of) == len(edges):
        return data_of
    # Parallel edges with one name get a number each.
    copies = Counter(names)
    seen: Counter[Any] = Counter()
    data_of = {}
    for name, edge in zip(names, edges, strict=True):
        data_of[name if copies[name] == 1 else (*name, seen[name])] = edge[2]
        seen[name] += 1
    return data_of
