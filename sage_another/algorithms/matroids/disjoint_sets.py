"""Put integers into groups: by a key, or by joining them two at a time."""

from collections.abc import Callable, Hashable, Iterable
from itertools import pairwise
from typing import TypeVar

K = TypeVar("K", bound=Hashable)


def grouped(elements: Iterable[int], key: Callable[[int], K]) -> dict[K, list[int]]:
    groups: dict[K, list[int]] = {}
    for element in elements:
        groups.setdefault(key(element), []).append(element)
    return groups


class DisjointSets:
    """Union-find with path halving. Each integer starts alone."""

    def __init__(self) -> None:
        self._parent: dict[int, int] = {}

    def find(self, item: int) -> int:
        parent = self._parent
        while item in parent:
            above = parent[item]
            parent[item] = parent.get(above, above)
            item = parent[item]
        return item

    def join(self, first: int, second: int) -> bool:
        """Return whether the two were apart."""
        first, second = self.find(first), self.find(second)
        if first != second:
            self._parent[first] = second
        return first != second


def linked(size: int, sets: Iterable[Iterable[int]]) -> list[list[int]]:
    """Return the finest partition of ``range(size)`` that cuts none of ``sets``."""
    groups = DisjointSets()
    for elements in sets:
        for first, second in pairwise(elements):
            groups.join(second, first)
    return list(grouped(range(size), groups.find).values())
