"""
What one element does to the state of one constraint.

A move takes a state and whether the element is chosen, and gives the next state, or ``None`` if
no solution goes on from there. Every state is 0 before its constraint's first element and after
its last. The kernel has its own code for each ``kind`` but the matching.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

from ..rows import Row, cleared, scaled


@dataclass(slots=True)
class Add:
    """The state is a sum."""

    kind: ClassVar[str] = "add"
    amount: int
    least: int
    most: int
    #: Sums from ``safe`` up to ``merged`` cannot fail any more, and all become ``merged``.
    safe: int
    merged: int
    closes: bool

    def __call__(self, state: int, chosen: bool) -> int | None:
        state += self.amount * chosen
        if not self.least <= state <= self.most:
            return None
        if self.closes:
            return 0
        return self.merged if self.safe <= state < self.merged else state


@dataclass(frozen=True, slots=True)
class Demand:
    """What is asked of the chosen elements or, if ``dual``, of the others."""

    independent: bool
    spanning: bool
    dual: bool


@dataclass(slots=True)
class Link:
    """
    The state is a partition of the boundary vertices of a connected graph.

    Each of them has a seat, which holds 0 if it is the first of its class, and otherwise one
    more than that first seat.
    """

    kind: ClassVar[str] = "link"
    demand: Demand
    seats: int
    ends: tuple[int, int]
    #: The seats of the ends that have no later edge.
    leaving: tuple[int, ...]
    closes: bool

    def __call__(self, state: Any, chosen: bool) -> Any:
        marks = list(state or [0] * self.seats)
        if chosen != self.demand.dual:
            low, high = sorted(marks[seat] or seat + 1 for seat in self.ends)
            if low != high:
                marks = [low if mark == high else mark for mark in marks]
                marks[high - 1] = low
            elif self.demand.independent:
                return None
        for seat in self.leaving:
            if marks[seat]:
                marks[seat] = 0
            elif seat + 1 in marks:
                heir = marks.index(seat + 1)
                marks = [heir + 1 if mark == seat + 1 else mark for mark in marks]
                marks[heir] = 0
            elif self.demand.spanning and not (self.closes and seat == self.leaving[-1]):
                return None
        return 0 if self.closes else tuple(marks)


@dataclass(slots=True)
class Extend:
    """
    The state is what the span of the vectors so far has in common with that of all later ones.

    It is kept in reduced echelon form. A coordinate is named by the last step that uses it.
    """

    kind: ClassVar[str] = "extend"
    demand: Demand
    prime: int | None
    vector: Row
    #: The coordinates in use, sorted, and the one of them that is new, if any.
    coordinates: list[int]
    opened: int | None
    #: Whether the first coordinate is used for the last time.
    drops: bool

    def __call__(self, state: Any, chosen: bool) -> Any:
        rows = {row[0][0]: dict(row) for row in state or ()}
        if chosen != self.demand.dual:
            vector = self.vector
            for pivot, row in rows.items():
                if pivot in vector:
                    vector = cleared(vector, row, pivot, self.prime)
            if vector:
                new = min(vector)
                for pivot, row in rows.items():
                    if new in row:
                        rows[pivot] = cleared(row, vector, new, self.prime)
                rows[new] = scaled(vector, new, self.prime)
            elif self.demand.independent:
                return None
        if self.drops and rows.pop(self.coordinates[0], None) is None and self.demand.spanning:
            return None
        return tuple(tuple(sorted(rows[pivot].items())) for pivot in sorted(rows)) or 0


@dataclass(slots=True)
class Match:
    """The state holds each minimal choice of boundary sets that a matching so far may occupy."""

    kind: ClassVar[str] = "match"
    #: The sets of the element, as a bit mask.
    sets: int
    #: The sets of each contracted element that is matched in this step.
    forced: list[int]
    #: The sets that have later elements.
    staying: int

    def __call__(self, state: Any, chosen: bool) -> Any:
        ways = state or {0}
        for sets in [self.sets] * chosen + self.forced:
            bits = [1 << place for place in range(sets.bit_length()) if sets >> place & 1]
            ways = {way | bit for way in ways for bit in bits if not way & bit}
        minimal: list[int] = []
        for way in sorted({way & self.staying for way in ways}):
            if not any(way & other == other for other in minimal):
                minimal.append(way)
        return 0 if minimal == [0] else tuple(minimal) or None


@dataclass(slots=True)
class Sieve:
    """Lets only those states pass that have ``value`` at one bit of their field."""

    kind: ClassVar[str] = "sieve"
    bit: int
    value: int

    def __call__(self, state: Any, chosen: bool) -> Any:
        return state if as_bits(state) >> self.bit & 1 == self.value else None


def as_bits(state: Any) -> int:
    """The kernel has other bits for the same state, so a sieve serves one kind of diagram."""
    return state if isinstance(state, int) else hash(state)


Move = Add | Link | Extend | Match | Sieve
