"""
Count by branching: multiply over the strong components, and add the solutions with and without one
element. Each branching searches a component once and finds a new solution, so a count takes no
longer than a listing.
"""

from __future__ import annotations

import sys
from collections.abc import Generator, Sequence

from ..listing.branching import branch
from ..model.cursor import Cursor


def count_solutions(cursor: Cursor, live: Sequence[int]) -> int:
    """Return the number of solutions, and leave the cursor where it was."""
    counter = Branching(cursor, live)
    while counter.total is None:
        counter.run(sys.maxsize)
    return counter.total


def is_star(component: Sequence[int], members: frozenset[int] | set[int]) -> bool:
    """Whether it is a *star*: its solutions are all single elements, or all their complements."""
    return len(members.intersection(component)) in (1, len(component) - 1)


class Branching:
    """A count that can pause. It has the cursor to itself until it ends or is rewound."""

    def __init__(self, cursor: Cursor, live: Sequence[int]) -> None:
        self.total: int | None = None
        self.branchings = 0
        #: The sum of the sizes of the components that it has branched on.
        self.work = 0
        self._cursor = cursor
        self._members = set(cursor.members().intersection(live))
        self._stack = [self._product(live)]
        self._reply: int | None = None
        #: For each open branching, its cycle once that is flipped.
        self._flipped: list[list[int]] = []

    def run(self, branchings: int) -> None:
        """Go on until ``total`` is known, or for so many more branchings."""
        stop = self.branchings + branchings
        while self._stack and self.branchings <= stop:
            step = self._stack[-1].send(self._reply)
            if isinstance(step, int):
                self._stack.pop()
                self._reply = step
            else:
                self._stack.append(self._product(step))
                self._reply = None
        if not self._stack:
            self.total = self._reply

    def fraction(self) -> float:
        """Guess how much is done, as if each branching were into halves."""
        return sum(
            0.5**depth
            for depth, cycle in enumerate(self._flipped[: sys.float_info.mant_dig], 1)
            if cycle
        )

    def rewind(self) -> None:
        """Give up, and put the cursor back."""
        while self._flipped:
            self._flip(self._flipped.pop())

    def _flip(self, cycle: list[int]) -> None:
        if cycle:
            self._cursor.flip(cycle)
            self._members.symmetric_difference_update(cycle)

    def _product(self, live: Sequence[int]) -> Generator[list[int] | int, int | None, None]:
        """Yield each subproblem, to be sent its count, and at last the count of this one."""
        total = 1
        for component in self._cursor.components(live):
            if is_star(component, self._members):
                total *= len(component)
                continue
            self.branchings += 1
            self.work += len(component)
            cycle, rest = branch(self._cursor, component)
            self._flipped.append([])
            here = yield rest
            self._flip(cycle)
            self._flipped[-1] = cycle
            self._cursor.confirm()
            there = yield rest
            self._flip(self._flipped.pop())
            total *= (here or 0) + (there or 0)
        yield total
