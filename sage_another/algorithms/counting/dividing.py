"""Answer a question component by component, and cut in two those that a method refuses whole."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any

from ..model.cursor import Cursor
from ..model.errors import contradiction
from .method import Sums
from .questions import Question
from .work import Split, Work, rescaled


class TrackedCursor:
    """A cursor whose members can be read at no cost."""

    def __init__(self, inner: Cursor, members: Iterable[int]) -> None:
        self.inner = inner
        self.members = set(members)

    def flip(self, cycle: list[int]) -> None:
        self.flip_unconfirmed(cycle)
        self.inner.confirm()

    def flip_unconfirmed(self, cycle: list[int]) -> None:
        """For a walk that confirms only its end, since confirming can cost queries."""
        self.inner.flip(cycle)
        self.members.symmetric_difference_update(cycle)

    def fork(self, component: Sequence[int], element: int) -> tuple[list[int], list[int]]:
        """Return a cycle through ``element``, and the other elements of its component."""
        cycle = self.inner.cycle_through(element, component)
        if cycle is None:
            raise contradiction("a cycle has vanished")
        return cycle, [other for other in component if other != element]


#: Gives the work on each component. Each leaves the cursor where it was, and may raise ``Split``.
Summing = Callable[[TrackedCursor, list[list[int]]], Iterable[Work[Sums]]]


def divide(
    cursor: TrackedCursor, live: Sequence[int], question: Question, summing: Summing
) -> Work[Sums]:
    """Answer ``question`` about the restrictions of the solutions to ``live``."""
    stack = [_product(cursor, live, live, question, summing, 0.0, 1.0)]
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
    cursor: TrackedCursor,
    seen: Sequence[int],
    live: Sequence[int],
    question: Question,
    summing: Summing,
    start: float,
    width: float,
) -> Generator[Any, Any, Sums]:
    """Yield steps of work, and subproblems to be sent their answers. The answer covers ``seen``."""
    components = cursor.inner.components(live)
    answers = [question.of_listing([cursor.members.intersection(seen).difference(*components)])]
    unit = width / (sum(map(len, components)) or 1)
    for component, work in zip(components, summing(cursor, components), strict=True):
        stretch, element = unit * len(component), None
        try:
            answers.append((yield from rescaled(work, start, stretch)))
        except Split as split:
            element = split.element
        if element is not None:  # outside the handler, whose traceback holds the method's memory
            cycle, rest = cursor.fork(component, element)
            halves = []
            for begin in (start, start + stretch / 2):
                half = _product(cursor, component, rest, question, summing, begin, stretch / 2)
                halves.append((yield half))
                cursor.flip(cycle)
            answers.append(question.union(halves))
        start += stretch
    return question.product(answers)
