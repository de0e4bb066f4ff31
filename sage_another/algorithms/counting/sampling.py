"""Sample solutions exactly uniformly, by counting one branch at each step."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..model.errors import contradiction
from .dividing import Walker

_STORED_ELEMENTS = 10**6


@dataclass
class _Choice:
    """
    A strong component, branched on its first element.

    The cycle depends on what the cursor has learned, so a sample must not depend on the cycle.
    """

    cycle: list[int]
    #: Whether the solution at hand has that element.
    inside: bool
    rest: list[int]
    total: int
    #: The solutions that have that element.
    having: int
    #: The choices that follow, by whether it is taken.
    following: dict[bool, list[_Choice]] = field(default_factory=dict)


class BranchingSampler:
    """Keeps the counts near the root, which are the dear ones, from one sample to the next."""

    def __init__(self, live: Sequence[int]) -> None:
        self._live = live
        self._roots: list[_Choice] | None = None
        self._room = _STORED_ELEMENTS

    def sample(self, walker: Walker, randrange: Callable[[int], int]) -> None:
        """Move ``walker``, which must start at the same solution each time, to a random one."""
        if self._roots is None:
            self._roots = _choices(walker, self._live, None)
        pending = list(self._roots)
        while pending:
            choice = pending.pop()
            taken = bool(randrange(choice.total) < choice.having)
            if taken != choice.inside:
                walker.flip_unconfirmed(choice.cycle)
            following = choice.following.get(taken)
            if following is None:
                total = choice.having if taken else choice.total - choice.having
                following = _choices(walker, choice.rest, total)
                self._room -= len(choice.rest) + 50
                if self._room > 0:
                    choice.following[taken] = following
            pending += following
        walker.cursor.confirm()


def _choices(walker: Walker, live: Sequence[int], total: int | None) -> list[_Choice]:
    """Branch each component. A known ``total`` spares counting the largest one."""
    cursor = walker.cursor
    components = sorted(cursor.components(live), key=len)
    choices = []
    for component in components:
        cycle, rest = walker.fork(component, component[0])
        cursor.flip(cycle)
        flipped = cursor.count(rest)
        cursor.flip(cycle)
        if total is not None and component is components[-1]:
            size = total
        else:
            size = flipped + cursor.count(rest)
            total = total and total // size
        if size <= flipped:
            raise contradiction("two counts of the same solutions differ")
        inside = component[0] in walker.members
        choices.append(_Choice(cycle, inside, rest, size, size - flipped if inside else flipped))
    return choices
