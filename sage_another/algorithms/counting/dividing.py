"""Answer a question component by component, and cut in two those that a method refuses whole."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any, TypeVar

from ..model.cursor import Cursor
from ..model.errors import contradiction
from .questions import Question
from .work import Split, Work, rescaled

A = TypeVar("A")


class Walker:
    """A cursor whose members can be read at no cost."""

    def __init__(self, cursor: Cursor, members: Iterable[int]) -> None:
        self.cursor = cursor
        self.members = set(members)

    def flip(self, cycle: list[int]) -> None:
        self.flip_unconfirmed(cycle)
        self.cursor.confirm()

    def flip_unconfirmed(self, cycle: list[int]) -> None:
        """For a walk that confirms only its end, since confirming can cost queries."""
        self.cursor.flip(cycle)
        self.members.symmetric_difference_update(cycle)

    def fork(self, component: Sequence[int], element: int) -> tuple[list[int], list[int]]:
        """Return a cycle that changes the fate of ``element``, and the other elements."""
        cycle = self.cursor.cycle_through(element, component)
        if cycle is None:
            raise contradiction("a cycle has vanished")
        return cycle, [other for other in component if other != element]


#: Gives the work on each component. That leaves the walker where it was, and may raise ``Split``.
Solver = Callable[[Walker, list[list[int]]], Iterable[Work[A]]]


def divide(
    walker: Walker, live: Sequence[int], question: Question[A], solver: Solver[A]
) -> Work[A]:
    """Answer about the solutions, cut down to ``live``."""
    stack = [_product(walker, live, live, question, solver, 0.0, 1.0)]
    reply: Any = None
    while stack:
        try:
            step = stack[-1].send(reply)
        except StopIteration as stop:
            stack.pop()
            reply = stop.value
            continue
        reply = None
        if isinstance(step, tuple):
            yield step
        else:
            stack.append(step)
    return reply


def _product(
    walker: Walker,
    seen: Sequence[int],
    live: Sequence[int],
    question: Question[A],
    solver: Solver[A],
    start: float,
    width: float,
) -> Generator[Any, Any, A]:
    """Yield steps of work, and subproblems to be sent their answers. The answer covers ``seen``."""
    components = walker.cursor.components(live)
    factors = [question.of_listing([walker.members.intersection(seen).difference(*components)])]
    unit = width / (sum(map(len, components)) or 1)
    for component, work in zip(components, solver(walker, components), strict=True):
        share, element = unit * len(component), None
        try:
            factors.append((yield from rescaled(work, start, share)))
        except Split as split:
            element = split.element
        if element is not None:  # outside the handler, whose traceback holds the method's memory
            cycle, rest = walker.fork(component, element)
            halves = []
            for begin in (start, start + share / 2):
                half = _product(walker, component, rest, question, solver, begin, share / 2)
                halves.append((yield half))
                walker.flip(cycle)
            factors.append(question.union(*halves))
        start += share
    return question.product(factors)
