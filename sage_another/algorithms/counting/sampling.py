"""Draw solutions exactly uniformly, by counting one branch at each step."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..listing.branching import branch
from ..model.cursor import Cursor
from ..model.errors import contradiction

_STORED_ELEMENTS = 10**6


@dataclass
class _Choice:
    """A strong component, branched on one element of a cycle."""

    cycle: list[int]
    rest: list[int]
    total: int
    #: The solutions in which that element is flipped.
    flipped: int
    #: The choices that follow, by whether it is flipped.
    following: dict[bool, list[_Choice]] = field(default_factory=dict)


class Sampler:
    """Keeps the counts near the root, which are the dear ones, from one draw to the next."""

    def __init__(self, live: Sequence[int]) -> None:
        self._live = live
        self._roots: list[_Choice] | None = None
        self._room = _STORED_ELEMENTS

    def draw(self, cursor: Cursor, randrange: Callable[[int], int]) -> None:
        """Move ``cursor``, which must start at the same solution each time, to a random one."""
        if self._roots is None:
            self._roots = _choices(cursor, self._live, None)
        pending = list(self._roots)
        while pending:
            choice = pending.pop()
            flipped = bool(randrange(choice.total) < choice.flipped)
            if flipped:
                cursor.flip(choice.cycle)
            following = choice.following.get(flipped)
            if following is None:
                total = choice.flipped if flipped else choice.total - choice.flipped
                following = _choices(cursor, choice.rest, total)
                self._room -= len(choice.rest) + 50
                if self._room > 0:
                    choice.following[flipped] = following
            pending += following
        cursor.confirm()


def _choices(cursor: Cursor, live: Sequence[int], total: int | None) -> list[_Choice]:
    """Branch each component. A known ``total`` spares counting the largest one."""
    components = sorted(cursor.components(live), key=len)
    choices = []
    for component in components:
        cycle, rest = branch(cursor, component)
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
        choices.append(_Choice(cycle, rest, size, flipped))
    return choices
