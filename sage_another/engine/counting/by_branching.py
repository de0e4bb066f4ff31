"""The method that needs nothing but a cursor. It serves oracles, and races the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from ...algorithms.counting.by_components import Branching
from ...algorithms.counting.dividing import Walker, divide
from ...algorithms.counting.questions import Count, Question
from ...algorithms.counting.work import PYTHON_SLOWNESS, Split, Work, rescaled
from ...algorithms.model.cursor import Cursor, Region
from ..instance import Instance
from .tools import branching, is_compiled

A = TypeVar("A")

#: Enough for any hundred solutions.
_FEW_BRANCHINGS = 100
_FEW_ELEMENTS = 200
_ELEMENT_COST = 40
_HEAD_START = 10**6
_TURN = 3 * 10**6
_LISTED_AT_ONCE = 256


def quick_count(cursor: Cursor, component: Sequence[int], chosen: int) -> int | None:
    """Count a component with ``chosen`` members if that is quicker than to study it."""
    size = len(component)
    if chosen in (1, size - 1):
        return size
    if size > 48 * min(chosen, size - chosen):  # then it has many, as each element varies
        return None
    return _count_within(cursor, component, is_compiled(cursor) * 20_000 // size)


def tiny_count(instance: Instance, region: Region) -> int | None:
    """Count a region that has few elements and few solutions, with no look at its components."""
    if len(region.live) > _FEW_ELEMENTS or instance.pair.oracles():
        return None
    return _count_within(instance.cursor(region.members), region.live, 0)


def _count_within(cursor: Cursor, live: Sequence[int], branchings: int) -> int | None:
    counter = branching(cursor, live)
    counter.run(max(_FEW_BRANCHINGS, branchings))
    if counter.total is None:
        counter.rewind()
    return counter.total


def by_branching(
    instance: Instance, walker: Walker, component: Sequence[int], question: Question[A], races: bool
) -> Work[A]:
    """If it ``races``, it takes a cursor of its own, so that it may be abandoned."""
    if races:
        yield _HEAD_START + 200 * len(instance.everything), 0
        walker = Walker(instance.cursor(walker.members), walker.members)
    if isinstance(question, Count):
        total: Any = (yield from _count(walker.cursor, component)).total
        return total
    return (yield from divide(walker, component, question, partial(_list_each, instance, question)))


def _count(cursor: Cursor, live: Sequence[int]) -> Work[Branching]:
    counter = branching(cursor, live)
    price = _ELEMENT_COST * (1 if is_compiled(cursor) else PYTHON_SLOWNESS)
    turn = 1
    while True:
        before = counter.work
        counter.run(turn)
        if counter.total is not None:
            return counter
        cost = price * (counter.work - before + 8 * turn)
        turn = max(1, min(2 * turn, turn * _TURN // cost))
        # While it has not left the first corner of its tree, it takes a smaller share.
        done = counter.fraction()
        yield cost * (1 if done > 2**-10 else 4 if done > 2**-20 else 16), done


def _list_each(
    instance: Instance, question: Question[A], walker: Walker, components: list[list[int]]
) -> Iterator[Work[A]]:
    return (_list_if_cheap(instance, question, walker, component) for component in components)


def _list_if_cheap(
    instance: Instance, question: Question[A], walker: Walker, component: list[int]
) -> Work[A]:
    """Listing does not profit from products, so cut further where counting does."""
    counter = yield from rescaled(_count(walker.cursor, component), 0, 0.1)
    assert counter.total is not None
    if counter.total > 64 * (counter.branchings + len(component)):
        raise Split(component[0])
    return (yield from listed(instance, walker, component, counter.total, question))


def listed(
    instance: Instance,
    walker: Walker,
    component: list[int],
    total: int,
    question: Question[A],
) -> Work[A]:
    """Answer about the ``total`` solutions of a component by looking at each."""
    members = walker.members.intersection(component)
    if len(members) == 1:
        return question.of_listing([[element] for element in component])
    if 100 * total * len(component) < len(instance.everything):
        raise Split(component[0])  # a listing's set-up takes time for the whole ground set
    cursor = instance.cursor(walker.members)
    price = 100 * len(component) * (1 if is_compiled(cursor) else PYTHON_SLOWNESS // 4)
    listing: Iterator[Any] = cursor.listing(component, instance.everything, frozenset(component))
    answer, done = question.of_listing([]), 0
    while batch := list(islice(listing, _LISTED_AT_ONCE)):
        answer, done = question.union(answer, question.of_listing(batch)), done + len(batch)
        yield price * len(batch), done / total
    return answer
