"""A copy of the attributes of networkx's edges, with one list for each key."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from operator import itemgetter
from typing import Any


class AttributeTable(Sequence[dict[Hashable, Any]]):
    """It compares, and is stored, as the list of dicts that it stands for."""

    def __init__(self, columns: dict[Hashable, list[Any]], size: int) -> None:
        self.columns, self._edges = columns, range(size)

    def __len__(self) -> int:
        return len(self._edges)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return [self[edge] for edge in self._edges[place]]
        edge = self._edges[place]
        return {key: column[edge] for key, column in self.columns.items()}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (), None, iter(self)


def copy_attributes(data: list[Any]) -> Sequence[dict[Hashable, Any]]:
    """Return a table if all edges have the same keys, and otherwise a list of dicts."""
    if data and type(data[0]) is dict and sum(map(len, data)) == len(data) * len(data[0]):
        with suppress(KeyError):
            columns = {key: list(map(itemgetter(key), data)) for key in data[0]}
            return AttributeTable(columns, len(data))
    return list(map(dict, data))
