"""
Sum over the solutions in a region: each strong component by its own method.

A component with few solutions is left to branching at once. For any other, the method that its
structure chooses takes turns with branching, which wins where solutions are few for the size, or
where no subproblems merge.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...adapters.weights import Weights
from ...algorithms.counting.dividing import TrackedCursor, divide
from ...algorithms.counting.factors import Factors, Ones, Powers
from ...algorithms.counting.method import Sums
from ...algorithms.counting.questions import Question
from ...algorithms.counting.work import Unfit, Work, at_once, named, race
from ...algorithms.model.cursor import Region
from ..instance import Instance
from .by_branching import (
    branching_rivals,
    by_branching,
    is_like_a_count,
    listed,
    quick_count,
    tiny_count,
)
from .choice import MethodChoice, method_choices
from .runner import BRANCHING, Runner

#: Listing so many solutions takes about as long as to find the minors and lay out a diagram.
MOST_LISTED = 500


class SumSolver:
    def __init__(self, instance: Instance, runner: Runner) -> None:
        self.instance, self.runner = instance, runner

    def cursor(self, region: Region) -> TrackedCursor:
        return TrackedCursor(self.instance.cursor(region.members), region.members)

    def sums(self, region: Region, question: Question) -> Work[Sums]:
        """Answer ``question`` about the restrictions of the solutions to the live elements."""
        if question.is_count() and (count := tiny_count(self.instance, region)):
            self.runner.record(question.goal, region.live, BRANCHING)
            return at_once(Sums(count))
        return divide(
            self.cursor(region),
            region.live,
            question,
            lambda cursor, components: self._on_each(cursor, components, question),
        )

    def quick_count(self, cursor: TrackedCursor, component: Sequence[int]) -> int | None:
        if self.instance.pair.oracles():
            return None  # nothing could be gained for the queries
        return quick_count(cursor.inner, component, len(cursor.members.intersection(component)))

    def _on_each(
        self, cursor: TrackedCursor, components: list[list[int]], question: Question
    ) -> Iterator[Work[Sums]]:
        counts = [self.quick_count(cursor, component) or 0 for component in components]
        is_direct = is_like_a_count(question, cursor.inner)
        if not is_direct:
            counts = [count if count <= MOST_LISTED else 0 for count in counts]
        large = [
            component for component, count in zip(components, counts, strict=True) if not count
        ]
        choices = method_choices(self.instance, frozenset(cursor.members), large, self.runner)
        for component, count in zip(components, counts, strict=True):
            if not count:
                yield self._raced(cursor, component, next(choices), question)
                continue
            self.runner.record(question.goal, component, BRANCHING)
            if question.is_count():
                yield at_once(Sums(count))
            elif is_direct and len(cursor.members.intersection(component)) > 1:
                yield by_branching(self.instance, cursor, component, question)
            else:
                yield listed(self.instance, cursor, component, count, question)

    def _raced(
        self,
        cursor: TrackedCursor,
        component: list[int],
        choice: MethodChoice | None,
        question: Question,
    ) -> Work[Sums]:
        members = frozenset(cursor.members)
        term = self._common_term(cursor, component, question.factors)
        asked = question if term is None else Question(Ones(), question.marginals)
        if choice is None:
            rivals = [named(BRANCHING, by_branching(self.instance, cursor, component, asked))]
        else:
            rivals = branching_rivals(self.instance, members, component, asked)
        by_structure = self._by_structure(choice, Region(members, component), asked)
        method, sums = yield from race([by_structure, *rivals])
        self.runner.record(question.goal, component, method)
        return sums if term is None else question.of_counts(sums, term)

    def _common_term(self, cursor: TrackedCursor, component: list[int], factors: Factors) -> Any:
        """Return the product that all solutions of a component have, if that is seen to be so."""
        inside = cursor.members.intersection(component)
        if isinstance(factors, Ones):
            return None
        if (value := factors.common_value(component)) is not None:
            return factors.power(value, len(inside))
        if not isinstance(factors, Powers) or self.instance.pair.oracles():
            return None
        # Weights such as i + j on a matrix. One exchange nearly always shows that totals differ.
        term = factors.product(inside)
        if (
            factors.product(inside.symmetric_difference(cursor.inner.cycle(component) or ()))
            != term
        ):
            return None
        region, searcher = Region(frozenset(cursor.members), component), self.instance.searcher
        for sign in (1, -1):
            weights = Weights([sign * weight for weight in factors.weights], sign)
            _, best = next(searcher.ranking(region, self.instance.ties(), weights, None))
            if factors.product(best.intersection(component)) != term:
                return None
        return term

    def _by_structure(
        self, choice: MethodChoice | None, region: Region, question: Question
    ) -> Work[tuple[str, Sums]]:
        if choice is not None:
            yield choice.reading_cost, 0
            factors, marginals = question.factors, question.marginals
            try:
                work = choice.answer(factors, question.goal, lambda by: by.sums(factors, marginals))
                return (yield from work)
            except Unfit:
                pass
        self.runner.method = BRANCHING
        sums = self.runner.on_workers(self.instance, region, question)
        if sums is None:
            raise Unfit
        return BRANCHING, sums
