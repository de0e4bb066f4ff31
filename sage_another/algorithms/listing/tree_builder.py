"""
Build a :class:`SolutionTree` by branching with a cursor.

Each term takes one search for strong components, and each union one another-solution call.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import Any

from ..counting.work import Unfit, Work
from ..model.bitsets import bitset
from ..model.cursor import Cursor
from .branching import branch
from .solution_tree import SolutionTree, Term


@dataclass(frozen=True)
class Offer:
    """Another way to find the solutions of one component: as a list of bitsets."""

    queries: int
    solutions: Callable[[], list[int]]


#: Branching can be far cheaper than an offer, if the component soon falls apart. So it goes first,
#: with this fraction of the offer's queries.
_HEAD_START = 1 / 8
#: The estimated nanoseconds of a branching, for each element of its component.
_ELEMENT_COST = 20_000


class TreeBuilder:
    """Records a count by branching. It raises ``Unfit`` if that takes more than ``most_terms``."""

    def __init__(
        self,
        cursor: Cursor,
        most_terms: int,
        asked: Callable[[], int],
        offer: Callable[[frozenset[int], Sequence[int]], Offer | None] | None,
    ) -> None:
        self._cursor, self._asked, self._offer = cursor, asked, offer
        self._room = most_terms
        self._nodes: list[list[Term]] = []
        #: The questions after which the present head start ends, if there is one.
        self._deadline: float | None = None

    def build(self, live: Sequence[int]) -> Work[SolutionTree]:
        offer = self._offer and self._offer(self._cursor.members(), live)
        if offer and _HEAD_START * offer.queries < len(live):  # too short for a single search
            self._add([(bits, ()) for bits in offer.solutions()])
            return SolutionTree(self._nodes)
        term = yield from self._run(self._term(live, live, 0.0, 1.0))
        return SolutionTree([*self._nodes, [term]])

    def _run(self, task: Generator[Any, Any, Any]) -> Work[Any]:
        """Run a task, which yields steps of work and subtasks. Return ``None`` at a deadline."""
        stack, reply, deadline = [task], None, self._deadline
        while stack:
            if deadline is not None and self._asked() > deadline:
                return None
            try:
                step, reply = stack[-1].send(reply), None
            except StopIteration as stop:
                stack.pop()
                reply = stop.value
                continue
            if isinstance(step, tuple):
                yield step
            else:
                stack.append(step)
        return reply

    def _term(
        self, scope: Sequence[int], live: Sequence[int], start: float, width: float
    ) -> Generator[Any, Any, Term]:
        """The solutions that vary within ``live``, cut down to ``scope``."""
        components = self._cursor.components(live)
        fixed = self._cursor.members().intersection(scope).difference(*components)
        children = []
        width /= len(components) or 1
        for number, component in enumerate(components):
            children.append((yield self._node(component, start + number * width, width)))
        return bitset(fixed), tuple(children)

    def _node(self, component: list[int], start: float, width: float) -> Generator[Any, Any, int]:
        yield _ELEMENT_COST * len(component), start
        members = self._cursor.members()
        inside = len(members.intersection(component))
        if inside == 1:
            return self._add([(1 << element, ()) for element in component])
        if inside == len(component) - 1:
            everything = bitset(component)
            return self._add([(everything ^ 1 << element, ()) for element in component])
        branching = self._branch(component, start, width)
        offer = self._offer(members, component) if self._offer and self._deadline is None else None
        if offer is None:
            return (yield branching)
        length, room = len(self._nodes), self._room
        self._deadline = self._asked() + _HEAD_START * offer.queries
        node = yield from self._run(branching)
        self._deadline = None
        if node is not None:
            return node
        self._cursor.flip(sorted(members ^ self._cursor.members()))
        del self._nodes[length:]
        self._room = room
        return self._add([(bits, ()) for bits in offer.solutions()])

    def _branch(self, component: list[int], start: float, width: float) -> Generator[Any, Any, int]:
        cycle, rest = branch(self._cursor, component)
        here = yield self._term(component, rest, start, width / 2)
        self._cursor.flip(cycle)
        self._cursor.confirm()
        there = yield self._term(component, rest, start + width / 2, width / 2)
        self._cursor.flip(cycle)
        return self._add([here, there])

    def _add(self, terms: list[Term]) -> int:
        self._room -= len(terms)
        if self._room < 0:
            raise Unfit
        self._nodes.append(terms)
        return len(self._nodes) - 1
