"""Answer about a region: each strong component by its own method."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, TypeVar

from sage.matroids.linear_matroid import RegularMatroid

from ...adapters.derivation import derivation
from ...algorithms.counting.dividing import Walker, divide
from ...algorithms.counting.forms import Form, form_of
from ...algorithms.counting.minors import Component, Minors, part_of
from ...algorithms.counting.questions import Count, Method, Question
from ...algorithms.counting.work import Tools, Unfit, Work, at_once, race
from ...algorithms.model.cursor import Region
from ..instance import Instance
from .by_branching import by_branching, listed, quick_count
from .choice import Choice, reading_cost

A = TypeVar("A")

_MOST_LISTED = 500


class Solver:
    """
    A component with few solutions is counted by branching at once.

    For any other, the method that its structure chooses takes turns with branching, which wins
    where solutions are few for the size, or where no subproblems merge.
    """

    def __init__(self, instance: Instance, tools: Tools) -> None:
        self.instance, self.tools = instance, tools

    def walker(self, region: Region) -> Walker:
        return Walker(self.instance.cursor(region.members), region.members)

    def answer(self, region: Region, question: Question[A]) -> Work[A]:
        return divide(self.walker(region), region.live, question, partial(self._works, question))

    def _works(
        self, question: Question[A], walker: Walker, components: list[list[int]]
    ) -> Iterator[Work[A]]:
        is_count = isinstance(question, Count)
        totals: list[Any] = [self.quick_count(walker, component) for component in components]
        is_few = [total is not None and (is_count or total <= _MOST_LISTED) for total in totals]
        large = [component for component, few in zip(components, is_few, strict=True) if not few]
        choices = self.choices(frozenset(walker.members), large) if large else iter(())
        for component, total, few in zip(components, totals, is_few, strict=True):
            if not few:
                yield self._raced(walker, component, next(choices), question)
            elif is_count:
                yield at_once(total)
            else:
                yield listed(self.instance, walker, component, total, question)

    def quick_count(self, walker: Walker, component: Sequence[int]) -> int | None:
        if self.has_oracles:
            return None  # nothing could be gained for the queries
        return quick_count(walker.cursor, component, len(walker.members.intersection(component)))

    def _raced(
        self, walker: Walker, component: list[int], choice: Choice | None, question: Question[A]
    ) -> Work[A]:
        branching = by_branching(self.instance, walker, component, question, choice is not None)
        try:
            weights = getattr(question, "weights", None)
            return (yield from race([self.studied(choice, question.ask, weights), branching]))
        except Unfit:
            pass
        return (yield from self.alone(branching, Region(frozenset(walker.members), component)))

    def alone(self, branching: Work[A], region: Region) -> Work[A]:
        """Go on with a region that is left to branching."""
        return branching

    def studied(
        self,
        choice: Choice | None,
        ask: Callable[[Method], Work[A]],
        weights: Sequence[int] | None = None,
    ) -> Work[A]:
        if choice is None or self._forms is None:
            raise Unfit
        yield reading_cost(self._forms), 0
        return (yield from choice.answer(ask, weights))

    def choices(
        self, members: frozenset[int], components: list[list[int]]
    ) -> Iterator[Choice | None]:
        """Yield ``None`` for each component if a matroid is of no kind that has a form."""
        forms, ties = self._forms, self.instance.ties()
        shares = None if ties is None else (ties.first, ties.second)
        minors = [Minors(form, members, components) for form in forms or ()]

        def part(index: int) -> Component:
            return part_of(components[index], members, [side[index] for side in minors], shares)

        for index in range(len(components)):
            yield Choice(partial(part, index), self.tools) if forms else None

    @cached_property
    def has_oracles(self) -> bool:
        return bool(self.instance.pair.oracles())

    @cached_property
    def _forms(self) -> list[Form] | None:
        pair = self.instance.pair
        regular = [type(derivation(matroid).base) is RegularMatroid for matroid in pair.arguments]
        forms = [form for form in map(form_of, pair.matroids, regular) if form is not None]
        return forms if len(forms) == 2 else None
