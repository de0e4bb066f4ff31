"""Count and sample the solutions in a region."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TypeVar

from ...algorithms.counting.questions import Count, Distribution, ElementCounts, Question
from ...algorithms.counting.work import finish
from ...algorithms.model.cursor import Region
from ..instance import Instance
from .by_branching import tiny_count
from .sampling import Samples
from .solver import Solver
from .tools import tools

A = TypeVar("A")


class Tally:
    """Keeps what one sample has learned for the next."""

    def __init__(self, instance: Instance, region: Region) -> None:
        self._instance = instance
        self._region = region

    def count(self) -> int:
        return tiny_count(self._instance, self._region) or self._answer(Count())

    def element_counts(self) -> Mapping[int, int]:
        """Map each element to the number of solutions that hold it. Zeros may be left out."""
        total, holders = self._answer(ElementCounts())
        return dict.fromkeys(self._fixed(), total) | holders

    def weight_distribution(self, weights: Sequence[int]) -> Mapping[int, int]:
        """Map each total weight that occurs to the number of solutions that have it."""
        shift = sum(weights[element] for element in self._fixed())
        return {shift + total: n for total, n in self._answer(Distribution(weights)).items()}

    def sample(self, randrange: Callable[[int], int]) -> frozenset[int]:
        return self._samples.sample(randrange)

    @cached_property
    def _samples(self) -> Samples:
        return Samples(Solver(self._instance, tools()), self._region)

    def _fixed(self) -> frozenset[int]:
        return self._region.members.difference(self._region.live)

    def _answer(self, question: Question[A]) -> A:
        return finish(Solver(self._instance, tools()).answer(self._region, question))
