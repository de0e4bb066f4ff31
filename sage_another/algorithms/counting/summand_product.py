"""
The bases of a direct sum, against a uniform matroid.

The uniform matroid joins all elements into one strong component, though it forbids nothing. So the
sum over the solutions is a product, with a method of its own for each direct summand.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ..matroids.partition import Partition
from .factors import Factors
from .method import Goal, Method, Sampler, Sums
from .minors import Component, Summand
from .questions import Question
from .work import Work, rescaled


def summands_alone(component: Component) -> list[Component]:
    """Return each direct summand against a uniform matroid, if the component is their product."""
    for side, other in (component.sides, component.sides[::-1]):
        if len(side) > 1 and len(other) == 1 and other[0].is_uniform():
            return list(map(_alone, side))
    return []


def _alone(summand: Summand) -> Component:
    elements, members = summand.elements, summand.members
    uniform = Summand(Partition([0] * len(elements), [len(members)]), False, elements, members)
    return Component(elements, members, [[summand], [uniform]], [summand, uniform])


@dataclass(frozen=True)
class SummandProduct:
    methods: Sequence[Method]

    @property
    def name(self) -> str:
        return " and ".join(sorted({method.name for method in self.methods}))

    def cost(self, factors: Factors, goal: Goal) -> float:
        return sum(method.cost(factors, goal) for method in self.methods)

    def _on_each(self, ask: Callable[[Method], Work[Any]]) -> Work[list[Any]]:
        answers, width = [], 1 / len(self.methods)
        for index, method in enumerate(self.methods):
            answers.append((yield from rescaled(ask(method), index * width, width)))
        return answers

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        answers = yield from self._on_each(lambda method: method.sums(factors, marginals))
        return Question(factors, marginals).product(answers)

    def sampler(self, factors: Factors) -> Work[Sampler]:
        samplers = yield from self._on_each(lambda method: method.sampler(factors))
        return Sampler(
            lambda randrange: list(
                chain.from_iterable(each.sample(randrange) for each in samplers)
            ),
            sum(each.memory for each in samplers),
        )
