"""Tell which methods would count a set of solutions and sample from it, without running them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from heapq import nlargest
from random import Random
from typing import TypeVar

from ...algorithms.counting.dividing import TrackedCursor
from ...algorithms.counting.factors import Ones
from ...algorithms.counting.merging.method import Merging
from ...algorithms.counting.method import Goal, Method
from ...algorithms.counting.minors import Component
from ...algorithms.counting.work import Unfit, Work, at_once
from ...algorithms.matroids.partition import Partition
from ..solutions import Solutions
from ..union import SizeUnion
from .all_sizes import diagram_of
from .by_branching import random_descent
from .choice import MethodChoice, method_choices
from .runner import BRANCHING, Runner
from .solver import SumSolver

T = TypeVar("T")

#: The largest so many components are looked at. The others are nearly always quicker.
_SHOWN = 3
#: The nanoseconds that the forecast for one component may take, since a report must be quick.
_BUDGET = 3e8
#: Steps that no budget can interrupt take seconds on a component with more elements.
_LARGEST = 30_000
#: The seconds from which a time is worth explaining.
SLOW = 1
#: A random estimate of a count is divided by this. By Markov's inequality it is then too large in
#: at most one case of that many.
_CAUTION = 1000


@dataclass(frozen=True)
class Forecast:
    """For one component, or for the sets of all sizes together."""

    elements: int
    #: ``None`` if choosing it would itself take long.
    method: str | None
    #: Estimates, or ``None`` where there is none.
    seconds: float | None = None
    #: For a diagram: the states in its widest layer.
    width: float | None = None
    #: The logarithm to base 2 of a number of solutions that is very likely reached.
    bits: float = 0
    #: A way to sample without a count, and the seconds that it needs at best.
    sampler: tuple[str, float] | None = None
    #: If the solutions are matchings: whether they are perfect.
    is_perfect: bool | None = None

    def is_slow(self) -> bool:
        return self.seconds is None or self.seconds > SLOW


class _OverBudget(Exception):
    pass


def forecasts(solutions: Solutions | SizeUnion) -> Iterator[Forecast]:
    """The set must not be empty, and both matroids must be represented."""
    runner = Runner()
    runner.horizon = 3 * _BUDGET
    if isinstance(solutions, SizeUnion):
        if len(solutions.instance.everything) > _LARGEST:
            return
        with suppress(Unfit, _OverBudget):
            diagram = diagram_of(solutions, runner)
            _within_budget(diagram.plan(Ones(), runner.horizon))
            yield _of_method(len(solutions.elements()), diagram)
        return
    region, solver = solutions.region, SumSolver(solutions.instance, runner)
    assert region is not None
    components = nlargest(_SHOWN, solutions.components, key=len)
    yield from (Forecast(len(each), None) for each in components if len(each) > _LARGEST)
    components = [component for component in components if len(component) <= _LARGEST]
    choices = method_choices(solutions.instance, region.members, components, runner)
    for component, choice in zip(components, choices, strict=False):
        assert choice is not None
        cursor = solver.cursor(region)
        if solver.quick_count(cursor, component) is not None:
            yield Forecast(len(component), BRANCHING, 0)
            continue
        try:
            forecast = _of_component(choice, len(component))
        except _OverBudget:
            yield Forecast(len(component), None)
            continue
        if forecast.is_slow():
            forecast = replace(forecast, bits=_bits(cursor, component))
        yield forecast


def _of_component(choice: MethodChoice, size: int) -> Forecast:
    if choice.reading_cost > _BUDGET:
        raise _OverBudget
    try:
        forecast = _of_method(size, _within_budget(choice.answer(Ones(), Goal.TOTAL, at_once))[1])
    except Unfit:
        forecast = Forecast(size, BRANCHING)
    samplers = [(each.name, each.cost(Ones()) / 1e9) for each in choice.direct_samplers(Ones())]
    sampler = min(samplers, key=lambda each: each[1], default=None)
    return replace(forecast, sampler=sampler, is_perfect=_is_perfect(choice.component))


def _of_method(size: int, method: Method) -> Forecast:
    width = method.widest if isinstance(method, Merging) else None
    return Forecast(size, method.name, method.cost(Ones(), Goal.TOTAL) / 1e9, width)


def _is_perfect(component: Component) -> bool | None:
    summands = [summand for side in component.sides for summand in side]
    if not all(isinstance(summand.matroid, Partition) for summand in summands):
        return None
    if any(capacity != 1 for summand in summands for _, capacity in summand.blocks):
        return None
    return not any(summand.slack for summand in summands)


def _bits(cursor: TrackedCursor, component: list[int]) -> float:
    """Return the binary logarithm of a number of solutions that is very likely reached."""
    spent = bits = 0.0
    for cost, bits in random_descent(cursor, component, Random(0)):  # noqa: B007
        if (spent := spent + cost) > _BUDGET:
            break
    return max(0.0, bits - math.log2(_CAUTION))


def _within_budget(work: Work[T]) -> T:
    spent = 0.0
    try:
        while (spent := spent + next(work)[0]) <= _BUDGET:
            pass
    except StopIteration as stop:
        return stop.value
    raise _OverBudget
