"""Enumeration with at most two calls between outputs (section 6 of the paper)."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence

from ..model.cursor import Cursor

#: From the live elements to a cycle or ``None``, and the elements that may still change.
Another = Callable[[Sequence[int]], tuple[list[int] | None, Sequence[int]]]


class Enumeration:
    """``Enumerate`` and ``RecEnumerate``, with a stack in place of the recursion."""

    def __init__(
        self,
        cursor: Cursor,
        another: Another,
        live: Sequence[int],
        labels: Sequence[Hashable],
        support: Collection[int] | None,
    ) -> None:
        self.calls = 0
        self._cursor = cursor
        self._another = another
        self._labels = labels
        self._support = support
        self._steps = self._walk(live)

    def __iter__(self) -> Enumeration:
        return self

    def __next__(self) -> frozenset[Hashable]:
        members = next(self._steps)
        if self._support is not None:
            members = members.intersection(self._support)
        return frozenset(map(self._labels.__getitem__, members))

    def _call(self, live: Sequence[int]) -> tuple[list[int] | None, Sequence[int]]:
        self.calls += 1
        return self._another(live)

    def _walk(self, live: Sequence[int]) -> Iterator[frozenset[int]]:
        cursor = self._cursor
        yield cursor.members()
        # Each entry is a solution that has been output, a cycle to one that has not, and the
        # elements that may change in their subproblem.
        pending = [(cursor.members(), *self._call(live))]
        while pending:
            x, cycle, live = pending.pop()
            if cycle is None:
                continue
            y = x.symmetric_difference(cycle)
            cursor.flip(sorted(y ^ cursor.members()))
            cursor.confirm()
            yield y
            fixed = min(x - y)
            rest = [element for element in live if element != fixed]
            pending.append((y, *self._call(rest)))  # the look-ahead, Z_0
            cursor.flip(cycle)
            pending.append((x, *self._call(rest)))
