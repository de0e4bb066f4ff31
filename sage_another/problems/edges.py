"""The edges of a Sage or networkx graph as a ground set, under all their usual names."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from numbers import Number
from operator import itemgetter
from types import NoneType
from typing import Any

from ..adapters.containers import (
    is_collection,
    is_graph,
    is_hashable,
    is_networkx_graph,
    is_sequence,
    is_unordered,
)
from ..adapters.labels import Ground
from ..adapters.ordering import show
from .attributes import AttributeTable


@dataclass
class EdgeGround(Ground):
    """Edge ``e`` is called ``labels[e]``, and joins the vertices ``tails[e]`` and ``heads[e]``."""

    vertices: Sequence[Hashable]
    tails: Sequence[int]
    heads: Sequence[int]
    #: For each edge: its label in Sage, its dict of attributes in networkx, or its matrix entry.
    data: Any
    directed: bool
    from_networkx: bool
    positions: list[tuple[float, float]] | None
    #: What the solutions are, for the ``repr`` of a family.
    noun: str = ""
    #: The name of each edge's colour, in a problem that has colours.
    colors: list[str] | None = None

    @property
    def order(self) -> int:
        """The number of vertices."""
        return len(self.vertices)

    @cached_property
    def vertex_ground(self) -> Ground:
        return Ground(list(self.vertices))

    @cached_property
    def _between(self) -> dict[tuple[int | None, int | None], list[int]]:
        """The edges from one numbered vertex to another, in their stored direction."""
        edges: dict[Any, list[int]] = defaultdict(list)
        for edge, ends in enumerate(zip(self.tails, self.heads, strict=True)):
            edges[ends].append(edge)
        return edges

    def _joining(self, tail: Any, head: Any) -> list[int]:
        u, v = self.vertex_ground.find(tail), self.vertex_ground.find(head)
        edges = self._between.get((u, v), [])
        return edges if self.directed or u == v else edges + self._between.get((v, u), [])

    @cached_property
    def _by_ends(self) -> dict[Any, int]:
        """A short cut for the commonest name, ``(u, v)``, where no edges are parallel."""
        edges = dict(zip(map(itemgetter(0, 1), self.labels), range(len(self)), strict=True))
        return edges if len(edges) == len(self) else {}

    def find(self, label: Any) -> int | None:
        with suppress(TypeError):
            if type(label) is tuple:
                known = self._by_ends if len(label) == 2 else self._numbers
                edge = known.get(label)
                if edge is None and not self.directed:
                    edge = known.get(label[1::-1] + label[2:])
                if edge is not None:
                    return edge
        return self._search(label)

    def _search(self, label: Any) -> int | None:
        parts = label if type(label) is tuple else self._parts(label)
        if len(parts) < 2:
            return None
        matches, rest = self._joining(parts[0], parts[1]), parts[2:]
        if rest:
            matches = (
                [edge for edge in matches if self.labels[edge][2:] == rest]
                or [edge for edge in matches if self._has_label(edge, rest)]
                or (matches if rest == (None,) else [])  # any label, as in Sage's ``has_edge``
            )
        if len(matches) > 1:
            raise ValueError(
                f"the edge {label!r} is ambiguous, since there are parallel edges; "
                f"name one of {show(self.labelled(matches))}"
            )
        return matches[0] if matches else None

    def _parts(self, label: Any) -> tuple[Any, ...]:
        """Return the ends and the label of an edge that is not written as a tuple."""
        if is_sequence(label) or isinstance(label, str) and len(label) == 2:
            return tuple(label)
        if not (is_unordered(label) and is_collection(label) and 1 <= len(label) <= 2):
            return ()
        u, v = (*label, *label)[:2]
        if self.directed and u != v and self._joining(u, v) + self._joining(v, u):
            raise TypeError(f"the set {label!r} has no direction; write an arc as (tail, head)")
        return u, v

    def _has_label(self, edge: int, rest: tuple[Any, ...]) -> bool:
        """Whether ``rest`` is what the graph can list after the ends of ``edge``."""
        data, tag = self.data[edge], self.labels[edge][2:]
        if not self.from_networkx:
            return rest in ((data,), tag[:1])
        if tag:  # the key in a multigraph, for which no number must be mistaken
            return rest in ((data,), (data.get("label"),)) or rest[:1] == tag and len(rest) == 2
        return len(rest) == 1 and rest[0] in (data, *data.values())

    def names(self, X: Any, name: str) -> list[Any]:
        """A graph stands for its edges."""
        if not is_graph(X):
            return super().names(X, name)
        if not is_networkx_graph(X):
            return list(X.edge_iterator())
        return list(X.edges if self.from_networkx else X.edges())

    def _pairs(self, partners: Mapping[Any, Any], name: str) -> list[Any] | None:
        """Each vertex has a partner, several or ``None``. Arcs may all point either way."""
        pairs = []
        for u, value in partners.items():
            if self.vertex_ground.find(u) is None:
                return None
            single = isinstance(value, str) or self.vertex_ground.find(value) is not None
            others = value if not single and is_collection(value) else [value]
            pairs += [(u, v) for v in others if v is not None]
        turned = [(v, u) for u, v in pairs]
        if not self.directed or not self._holds(turned):
            return pairs
        if self._holds(pairs) and set(map(self.find, pairs)) != set(map(self.find, turned)):
            raise TypeError(
                f"{name} is a dict whose keys may be the tails or the heads of arcs; "
                "list the arcs as (tail, head)"
            )
        return turned

    def values(self, table: Any, noun: str, elements: Iterable[int]) -> list[Any]:
        """A string names an attribute of the edges, and ``True`` stands for their own weights."""
        if isinstance(table, str):
            return self._attributes(elements, table, noun)
        if table is True and noun != "colour":
            return self._own_numbers(elements, noun)
        return super().values(table, noun, elements)

    def _look_up(self, table: Mapping[Any, Any], noun: str, elements: list[int]) -> list[Any]:
        """Be quick for the commonest table, which has one key ``(u, v)`` for each edge."""
        if len(table) == len(elements) == len(self):
            keys = list(map(itemgetter(0, 1), self.labels))
            if not self.directed:
                keys = [key if key in table else key[::-1] for key in keys]
            if table.keys() == set(keys):
                return [table[keys[element]] for element in elements]
        return super()._look_up(table, noun, elements)

    def own_numbers(self) -> Any:
        """
        Return the number that the graph itself gives each edge, as the user wrote it.

        This is a list, or a read-only numpy array if the graph came as machine numbers.
        """
        return self._own_numbers(range(len(self)), "factor")

    def _own_numbers(self, edges: Iterable[int], noun: str) -> list[Any]:
        """Sage's edge labels, or the attribute ``'weight'`` of those that are dicts."""
        if self.from_networkx:
            return self._attributes(edges, "weight", noun)
        if not any(
            kind is NoneType or issubclass(kind, dict) for kind in set(map(type, self.data))
        ):
            return list(map(self.data.__getitem__, edges))
        numbers = []
        for edge in edges:
            data = self.data[edge]
            if data is None:
                raise ValueError(
                    f"{noun}s=True takes the edge labels, but the edge {self.labels[edge]!r} "
                    "has none"
                )
            numbers.append(
                self._attribute(edge, "weight", noun) if isinstance(data, dict) else data
            )
        return numbers

    def _attributes(self, edges: Iterable[int], key: str, noun: str) -> list[Any]:
        if isinstance(self.data, AttributeTable) and key in self.data.columns:
            return list(map(self.data.columns[key].__getitem__, edges))
        return [self._attribute(edge, key, noun) for edge in edges]

    def _attribute(self, edge: int, key: str, noun: str) -> Any:
        data = self.data[edge]
        if isinstance(data, dict) and key in data:
            return data[key]
        if isinstance(data, dict):
            cause = f"it has no attribute {key!r}" + (f", only {show(data)}" if data else "")
        else:
            cause = f"{key!r} names a key of a dict, but its label is {data!r}"
            if noun != "colour" and isinstance(data, Number):
                cause += f"; to use the labels, write {noun}s=True"
            elif noun == "colour" and data is not None:
                cause += "; to use the labels, leave out colors="
        raise ValueError(f"no {noun} is given for the element {self.labels[edge]!r}: {cause}")

    def _arguments(self) -> list[Any]:
        """Put back the labels that a set cannot hold."""
        if self.from_networkx:
            return self.labels
        return [
            edge if label is edge[2] else (*edge[:2], label, *edge[3:])
            for edge, label in zip(self.labels, self.data, strict=True)
        ]

    def _by_position(self, table: Any, noun: str) -> list[Any]:
        raise TypeError(
            f"a list cannot give the {noun} of each edge, since edges have no fixed order; "
            "use a callable, or a dict such as dict(zip(edges, values))"
        )

    def edge_labels(self, attributes: tuple[str, ...], advice: str) -> list[Hashable]:
        """Return the label of each edge; in networkx, the first of ``attributes`` that is used."""
        values = self.data
        if self.from_networkx:
            dicts = list(self.data)
            name = next((a for a in attributes if any(a in data for data in dicts)), None)
            values = [data.get(name) for data in dicts]
        for edge, value in zip(self.labels, values, strict=True):
            if value is None:
                wanted = f"attribute {attributes[0]!r}" if self.from_networkx else "label"
                raise ValueError(f"the edge {edge!r} has no {wanted}; {advice}")
        return self.require_hashable(values, "label")

    def require_hashable(self, values: list[Any], noun: str) -> list[Hashable]:
        if not is_hashable(tuple(values)):
            edge = next(edge for edge, value in enumerate(values) if not is_hashable(value))
            raise TypeError(
                f"the {noun} of the edge {self.labels[edge]!r} is {values[edge]!r}, "
                "which is not hashable"
            )
        return values
