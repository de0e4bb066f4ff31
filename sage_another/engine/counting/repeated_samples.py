"""
Go over from rejection to the samples of a count, once enough have been taken to pay for the count.

Rejection wins the race for a first sample, but each later one costs as much again. A diagram costs
much once, and next to nothing after that. Whatever the number of samples, changing over when both
have cost the same takes about twice the time of the better of the two (the ski rental problem).

Samples are counted from the last seeding of Sage's random state, and the change comes at a fixed
count. So a seed gives the same samples whatever the family was asked before.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from random import Random
from weakref import WeakKeyDictionary

from sage.misc.randstate import current_randstate

from ...algorithms.counting.factors import Factors, Randrange
from ...algorithms.counting.method import Goal, Method, Sampler
from ...algorithms.counting.work import Unfit, Work, at_once, finish, race
from .choice import MethodChoice

#: Nanoseconds for each element that any sample takes, so that a change cannot save them.
_ELEMENT_COST = 1000
#: A count is given up once it has taken so many times its estimate.
_OVERRUN = 4


class RepeatedSamples:
    """``first`` has won the race. Another sampler may hold ``room`` bytes."""

    def __init__(self, first: Sampler, choice: MethodChoice, factors: Factors, room: int) -> None:
        self._first, self._choice, self._factors, self._room = first, choice, factors, room
        self._saving = first.cost - _ELEMENT_COST * len(choice.component.elements)
        #: For each stream of random numbers, the samples that have been taken from it.
        self._taken: WeakKeyDictionary[Random, int] = WeakKeyDictionary()

    def sample(self, randrange: Randrange) -> Iterable[int]:
        stream = current_randstate().python_random()
        taken = self._taken.get(stream, 0)
        self._taken[stream] = taken + 1
        spare = taken * self._saving - self._choice.planning_cost
        is_paid = spare > 0 and spare > self._counting_cost
        return (self._second if is_paid else self._first).sample(randrange)

    @cached_property
    def _method(self) -> Method | None:
        with suppress(Unfit):
            return finish(self._choice.answer(self._factors, Goal.SAMPLES, at_once))[1]
        return None

    @cached_property
    def _counting_cost(self) -> float:
        return self._method.cost(self._factors, Goal.SAMPLES) if self._method else math.inf

    @cached_property
    def _second(self) -> Sampler:
        def giving_up() -> Work[Sampler]:
            yield _OVERRUN * self._counting_cost, 0
            return self._first

        assert self._method is not None
        second = finish(race([self._method.sampler(self._factors), giving_up()]))
        return second if second.cost < self._saving and second.memory <= self._room else self._first
