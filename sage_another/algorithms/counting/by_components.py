"""Count solutions: multiply over strong components, and add over the two fates of an element."""

from __future__ import annotations

from collections.abc import Generator, Sequence

from ..listing.branching import branch
from ..model.cursor import Cursor


def count_solutions(cursor: Cursor, live: Sequence[int]) -> int:
    """Return the number of solutions, and leave the cursor where it was."""
    stack = [_product(cursor, live)]
    result = None
    while stack:
        step = stack[-1].send(result)
        if isinstance(step, int):
            stack.pop()
            result = step
        else:
            stack.append(_product(cursor, step))
            result = None
    return result or 0


def _product(cursor: Cursor, live: Sequence[int]) -> Generator[list[int] | int, int | None, None]:
    """Yield each subproblem, to be sent its count, and at last the count of this one."""
    total = 1
    members = cursor.members()
    for component in cursor.components(live):
        if len(members.intersection(component)) in (1, len(component) - 1):
            total *= len(component)  # a star: any element can take the place of its centre
            continue
        cycle, rest = branch(cursor, component)
        here = yield rest
        cursor.flip(cycle)
        cursor.confirm()
        there = yield rest
        cursor.flip(cycle)
        total *= (here or 0) + (there or 0)
    yield total
