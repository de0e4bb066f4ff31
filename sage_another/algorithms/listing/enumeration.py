"""
Enumeration with at most two another-solution calls between outputs.

This is Algorithm 6 of the paper. By Theorem 6.1, `L` solutions take `2L - 1` calls.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence

from ..model.cursor import Cursor

#: From the live elements to a cycle or ``None``, and the elements that may still change.
Another = Callable[[Sequence[int]], tuple[list[int] | None, Sequence[int]]]
#: From a solution and the live elements to the other solutions, in their labels. It gives ``None``
#: if it leaves that subfamily to the search.
Others = Callable[[frozenset[int], Sequence[int]], Iterator[frozenset[Hashable]] | None]


class Enumeration:
    """``Enumerate`` and ``RecEnumerate``, with a stack in place of the recursion."""

    def __init__(
        self,
        cursor: Cursor,
        another: Another,
        live: Sequence[int],
        labels: Sequence[Hashable],
        support: Collection[int] | None,
        others: Others | None,
    ) -> None:
        self.calls = 0
        self._cursor = cursor
        self._another = another
        self._others = others
        self._labels = labels
        self._support = support
        self._steps = self._walk(live)

    def __iter__(self) -> Enumeration:
        return self

    def __next__(self) -> frozenset[Hashable]:
        return next(self._steps)

    def _labelled(self, members: frozenset[int]) -> frozenset[Hashable]:
        if self._support is not None:
            members = members.intersection(self._support)
        return frozenset(map(self._labels.__getitem__, members))

    def _call(self, live: Sequence[int]) -> tuple[list[int] | None, Sequence[int]]:
        self.calls += 1
        return self._another(live)

    def _walk(self, live: Sequence[int]) -> Iterator[frozenset[Hashable]]:
        cursor = self._cursor
        yield self._labelled(cursor.members())
        # Each subfamily has a solution that has been output, the elements that may change in
        # it, and a cycle to a solution that has not been output.
        solutions, lives = _Stack(), _Stack()
        cycles: list[list[int]] = []

        def look_ahead(live: Sequence[int]) -> Iterator[frozenset[Hashable]]:
            if self._others and (found := self._others(cursor.members(), live)) is not None:
                yield from found
                return
            cycle, live = self._call(live)
            if cycle is not None:
                solutions.push(cursor.members())
                lives.push(frozenset(live))
                cycles.append(cycle)

        yield from look_ahead(live)
        while cycles:
            x, cycle = solutions.pop(), cycles.pop()
            y = x.symmetric_difference(cycle)
            cursor.flip(sorted(y ^ cursor.members()))
            cursor.confirm()
            yield self._labelled(y)
            rest = sorted(lives.pop() - {min(x - y)})
            yield from look_ahead(rest)  # the paper's Z_0
            cursor.flip(cycle)
            yield from look_ahead(rest)


class _Stack:
    """Sets, each stored as its difference from the one below, since the stack can be deep."""

    def __init__(self) -> None:
        self._top: frozenset[int] = frozenset()
        self._differences: list[tuple[int, ...]] = []

    def push(self, elements: frozenset[int]) -> None:
        self._differences.append(tuple(elements ^ self._top))
        self._top = elements

    def pop(self) -> frozenset[int]:
        top = self._top
        self._top = top.symmetric_difference(self._differences.pop())
        return top
