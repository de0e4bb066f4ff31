"""
How a matroid is followed through a decision diagram.

A diagram decides the elements one by one, and merges the partial solutions that have the same
*state*: all that the later decisions need to know about the earlier ones. A :class:`Constraint`
gives a :class:`Move` for each of its elements, which takes a state to the next one. This is the
frontier method of Sekine, Imai and Tani, and of Knuth's Simpath.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from ..counting.work import Work
from .side import RepresentedSide

#: Some elements, and roughly the bits of state that it takes while only some of them are decided.
Scope = tuple[Sequence[int], float]

#: The nanoseconds that the kernel takes to call a move in Python and to look up its result.
CALL_COST = 2000.0


class Move(ABC):
    """What the decision on one element does to the state of one constraint."""

    __slots__ = ()
    #: The name by which ``kernel/counting/moves.pyx`` knows it, if that has code for it.
    kind: ClassVar[str] = ""

    @abstractmethod
    def __call__(self, state: Any, chosen: bool) -> Any:
        """
        Return the next state, or ``None`` if no solution goes on from there.

        States are hashable, and are 0 before the first element and after the last.
        """

    def cost(self, state: Any) -> float:
        """Estimate the nanoseconds that one call on ``state`` takes in Python."""
        return CALL_COST

    def outcomes(self, state: Any, fraction: float) -> Work[tuple[Any, Any]]:
        """Make the calls without and with the element. Yield costs ahead, with ``fraction``."""
        yield 2 * self.cost(state), fraction
        return self(state, False), self(state, True)

    def touched(self, bits: int) -> int:
        """Return a mask of those of the ``bits`` of a compiled state that mostly change."""
        return (1 << bits) - 1


class Constraint(ABC):
    """A condition on some ``elements``, which can be checked in any order of them."""

    elements: Sequence[int]

    @abstractmethod
    def scopes(self) -> list[Scope]:
        """Return the sets of elements that an order should keep together."""

    @abstractmethod
    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        """Return the move of each element, and the bits of a state if the kernel has the moves."""


@dataclass(frozen=True, slots=True)
class Demand:
    """
    The chosen set is independent in a matroid or its ``dual``, at most ``slack`` below a basis.

    Constraints must enforce a slack of 0, and may ignore any other. The two properties say the
    same in terms of the matroid itself: about the chosen set or, if ``dual``, its complement.
    """

    slack: int
    dual: bool

    @property
    def independent(self) -> bool:
        return not (self.dual and self.slack)

    @property
    def spanning(self) -> bool:
        return self.dual or not self.slack

    def quota(self, elements: Sequence[int], least: int, most: int) -> Quota:
        """Return bounds on how many of ``elements`` are chosen or, if ``dual``, are not."""
        if self.dual:
            least, most = len(elements) - most, len(elements) - least
        return Quota(tuple(elements), max(0, least), most)

    def uniform(self, elements: Sequence[int], rank: int) -> Quota:
        """Return the constraint of a uniform matroid that is a direct summand."""
        most = len(elements) - rank if self.dual else rank
        return Quota(tuple(elements), max(0, most - self.slack), most)


@dataclass(slots=True)
class Add(Move):
    """The state is a sum."""

    kind: ClassVar[str] = "add"
    amount: int
    least: int
    most: int
    #: Sums from ``safe`` up to ``merged`` cannot fail any more, and all become ``merged``.
    safe: int
    merged: int
    #: Whether this is the last element, after which the state is 0 again.
    closes: bool

    def __call__(self, state: int, chosen: bool) -> int | None:
        state += self.amount * chosen
        if not self.least <= state <= self.most:
            return None
        if self.closes:
            return 0
        return self.merged if self.safe <= state < self.merged else state


@dataclass(frozen=True)
class Quota(Constraint):
    """The number of chosen elements lies between two bounds."""

    elements: tuple[int, ...]
    least: int
    most: int

    def scopes(self) -> list[Scope]:
        return [(self.elements, math.log2(1 + min(self.most, len(self.elements) - self.least)))]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        least, most = self.least, self.most
        moves = [
            Add(1, max(0, least - left), most, least, max(0, most - left), left == 0)
            for left in reversed(range(len(order)))
        ]
        return moves, max(1, most.bit_length())


@dataclass(frozen=True)
class Subset(Constraint):
    """The constraint of any matroid: its state is the whole set so far, so no two states merge."""

    elements: Sequence[int]
    side: RepresentedSide
    rank: int
    demand: Demand

    def scopes(self) -> list[Scope]:
        return [(self.elements, len(self.elements))]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        return [_Take(self, e, len(order) - 1 - step) for step, e in enumerate(order)], None


@dataclass(slots=True)
class _Take(Move):
    """The state is a greedy basis of the elements that were taken."""

    subset: Subset
    element: int
    #: The number of later elements.
    left: int

    def __call__(self, state: Any, chosen: bool) -> Any:
        side, demand, basis = self.subset.side, self.subset.demand, state or ()
        if chosen != demand.dual:
            side.move(side.members.difference(basis), [e for e in basis if e not in side.members])
            if side.is_free(self.element):
                basis = (*basis, self.element)
            elif demand.independent:
                return None
        if demand.spanning and len(basis) + self.left < self.subset.rank:
            return None
        return basis if basis and self.left else 0

    def cost(self, state: Any) -> float:
        return CALL_COST * (2 + self.subset.rank) ** 2 / 4
