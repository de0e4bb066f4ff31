"""
Sample by branching: sum over the solutions with and without an element, choose, and go on.

The first sample costs about two sums over all solutions, since the subfamilies shrink on the way.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from operator import mul
from typing import Any

from ..model.errors import contradiction
from .by_components import is_star
from .dividing import TrackedCursor
from .factors import Factors, Ones, Randrange

#: The elements that the kept forks may list in all, which is some tens of megabytes. A fork itself
#: weighs as much as ``_FORK_SIZE`` elements.
_KEPT_ELEMENTS, _FORK_SIZE = 10**6, 50

#: Takes a cursor and some elements. Gives the sum over the solutions that differ from the cursor's
#: only there, with the factors of those elements alone. It leaves the cursor where it was.
Summation = Callable[[TrackedCursor, Sequence[int]], Any]


@dataclass
class _Fork:
    """
    A strong component, with its subfamilies in an order that depends on the elements alone.

    Its cycles depend on what the cursor has learned from oracles, and a sample must not.
    """

    #: For each subfamily: the cycle that leads into it, and its sum.
    cycles: list[list[int]]
    totals: list[Any]
    #: The elements that are still free in a subfamily.
    rest: list[int]
    following: dict[int, list[_Fork]] = field(default_factory=dict)


class BranchingSampler:
    """Keeps the sums near the root, which cost the most, from one sample to the next."""

    def __init__(
        self, live: Sequence[int], factors: Factors, total: Summation, count: int | None = None
    ) -> None:
        """``count`` is the number of solutions, if that is known."""
        self._live, self._factors, self._total, self._count = live, factors, total, count
        self._roots: list[_Fork] | None = None
        self._room = _KEPT_ELEMENTS

    def sample(self, cursor: TrackedCursor, randrange: Randrange) -> None:
        """Move ``cursor``, which must start at the same solution each time, to a random one."""
        if self._roots is None:
            self._roots = self._forks(cursor, self._live, self._count)
        pending = list(self._roots)
        while pending:
            fork = pending.pop()
            taken = self._factors.choose(fork.totals, randrange)
            if fork.cycles[taken]:
                cursor.flip_unconfirmed(fork.cycles[taken])
            following = fork.following.get(taken) if fork.rest else []
            if following is None:
                following = self._forks(cursor, fork.rest, fork.totals[taken])
                self._room -= len(fork.rest) + _FORK_SIZE
                if self._room > 0:
                    fork.following[taken] = following
            pending += following
        cursor.inner.confirm()

    def _forks(self, cursor: TrackedCursor, live: Sequence[int], count: Any) -> list[_Fork]:
        """Branch each component. A known ``count`` spares most of the work on the largest one."""
        count = count if isinstance(self._factors, Ones) else None
        components, forks = sorted(cursor.inner.components(live), key=len), []
        for component in components:
            if is_star(component, cursor.members):
                forks.append(self._star(cursor.members, component))
            else:
                forks.append(
                    self._fork(cursor, component, count if component is components[-1] else None)
                )
            count = count and count // sum(forks[-1].totals)
        return forks

    def _fork(self, cursor: TrackedCursor, component: list[int], count: int | None) -> _Fork:
        cycle, rest = cursor.fork(component, component[0])
        is_inside = component[0] in cursor.members

        def total(holding: bool) -> Any:
            if holding == is_inside:
                return self._total(cursor, rest)
            cursor.flip_unconfirmed(cycle)
            flipped = self._total(cursor, rest)
            cursor.flip_unconfirmed(cycle)
            return flipped

        if count is None:
            totals = [total(True) * self._factors[component[0]], total(False)]
        elif 2 * len(cursor.members.intersection(component)) < len(component):
            totals = [holding := total(True), count - holding]  # likely the smaller subfamily
        else:
            totals = [count - (lacking := total(False)), lacking]
        if count is not None and min(totals) <= 0:
            raise contradiction("two counts of the same solutions differ")
        return _Fork([[], cycle] if is_inside else [cycle, []], totals, rest)

    def _star(self, members: set[int], component: list[int]) -> _Fork:
        """Return the fork of a star, with one subfamily for each element."""
        values = [self._factors[element] for element in component]
        odd = members.intersection(component)
        if len(odd) > 1:
            odd = set(component) - odd
            before = accumulate(values[:-1], mul, initial=self._factors.one)
            after = list(accumulate(values[:0:-1], mul, initial=self._factors.one))
            values = list(map(mul, before, reversed(after)))
        (old,) = odd
        return _Fork([[] if new == old else [old, new] for new in component], values, [])
