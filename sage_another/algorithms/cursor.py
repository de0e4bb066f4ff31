"""
A cursor stands at one solution and moves to others along cycles.

Each of its searches takes ``live``, the elements that may change. The others are fixed: those
in the solution are contracted and the rest deleted, as in section 6 of the paper.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Iterator, Sequence
from random import Random
from typing import Protocol

from .adaptive.search import Adaptive
from .algorithm import Algorithm, Finding
from .circuit_graph import CircuitGraph
from .counting import count_solutions
from .depth_first import DepthFirst
from .enumeration import Enumeration
from .errors import contradiction
from .query_graph import QueryGraph
from .side import Side, flip
from .splitting import Exchange, Splitting, cheapest_exchange


class Listing(Protocol):
    """An iterator over solutions that counts its another-solution calls."""

    calls: int

    def __iter__(self) -> Iterator[frozenset[Hashable]]: ...

    def __next__(self) -> frozenset[Hashable]: ...


class Cursor(Protocol):
    """What the kernel and :class:`SideCursor` both offer. After an exception it is spent."""

    def members(self) -> frozenset[int]: ...

    def flip(self, elements: Collection[int]) -> None:
        """Move to the solution that differs in ``elements``."""

    def confirm(self) -> None:
        """Raise an error if the current set turns out to be dependent."""

    def cycle(self, live: Sequence[int]) -> list[int] | None:
        """Return a cycle that leads to another solution, or ``None``."""

    def cycle_through(self, element: int, live: Sequence[int]) -> list[int] | None: ...

    def components(self, live: Sequence[int]) -> list[list[int]]:
        """Return the strong components that have a cycle, sorted."""

    def cheapest_exchange(
        self, live: Sequence[int], first_shares: list[int], second_shares: list[int]
    ) -> Exchange | None:
        """The shares must prove the current solution heaviest."""

    def count(self, live: Sequence[int]) -> int: ...

    def listing(
        self, live: Sequence[int], labels: Sequence[Hashable], support: Collection[int] | None
    ) -> Listing:
        """Iterate over the solutions, as the labels of their elements in ``support``."""


class SideCursor:
    """The cursor in Python, on two sides that stand at the same solution."""

    def __init__(
        self, first: Side, second: Side, algorithm: Algorithm, rng: Random, check: bool
    ) -> None:
        self.sides = first, second
        self._algorithm = algorithm
        self._rng = rng
        self._check = check
        self._credit = 0

    def members(self) -> frozenset[int]:
        return frozenset(self.sides[0].members)

    def flip(self, elements: Collection[int]) -> None:
        flip(self.sides, elements)

    def confirm(self) -> None:
        if self._check and not all(side.is_sound() for side in self.sides):
            raise contradiction("a set that earlier answers prove independent is called dependent")

    def search(self, live: Sequence[int]) -> Finding:
        """One another-solution call."""
        return self._search(self._algorithm, live, math.inf)

    def _search(self, algorithm: Algorithm, live: Sequence[int], patience: float) -> Finding:
        members = self.sides[0].members
        rows = [element for element in live if element not in members]
        columns = [element for element in live if element in members]
        if not rows or not columns:
            return Finding.acyclic(live)
        return algorithm.search(QueryGraph(rows, columns, *self.sides), self._rng, patience)

    def cycle(self, live: Sequence[int]) -> list[int] | None:
        return self.search(live).cycle

    def cycle_through(self, element: int, live: Sequence[int]) -> list[int] | None:
        return CircuitGraph(*self.sides, live).cycle_through(element)

    def components(self, live: Sequence[int]) -> list[list[int]]:
        algorithm = self._algorithm
        if not algorithm.decomposes:  # the paper's algorithms stop at the first cycle
            transposable = any(side.transposable for side in self.sides)
            algorithm = DepthFirst() if transposable else Adaptive()
        components = self._search(algorithm, live, 0).components or []
        return sorted(sorted(component) for component in components if len(component) > 1)

    def cheapest_exchange(
        self, live: Sequence[int], first_shares: list[int], second_shares: list[int]
    ) -> Exchange | None:
        splitting = Splitting(first_shares, second_shares)
        return cheapest_exchange(CircuitGraph(*self.sides, live), splitting)

    def count(self, live: Sequence[int]) -> int:
        return count_solutions(self, live)

    def listing(
        self, live: Sequence[int], labels: Sequence[Hashable], support: Collection[int] | None
    ) -> Listing:
        return Enumeration(self, self._another, live, labels, support)

    def _another(self, live: Sequence[int]) -> tuple[list[int] | None, Sequence[int]]:
        """Return a cycle, and ``live`` without the elements that are known to lie on none."""
        if not self._algorithm.decomposes:
            return self.cycle(live), live
        # Stop at a cycle that comes cheaply, unless the searches that proved elements fixed
        # have cost enough to pay for finding all such elements at once.
        thorough = self._credit >= len(live)
        finding = self._search(self._algorithm, live, 0 if thorough else len(live) / 2)
        if finding.cycle is None:
            columns = len(self.sides[0].members.intersection(live))
            self._credit += 3 * min(columns, len(live) - columns)
        elif thorough:
            self._credit -= len(live)
        if finding.components is None:
            return finding.cycle, live
        varying = [e for component in finding.components if len(component) > 1 for e in component]
        return finding.cycle, sorted(varying)
