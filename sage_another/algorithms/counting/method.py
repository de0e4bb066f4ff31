"""What a way of summing over the solutions of one component has to offer."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Protocol

from .factors import Factors, Randrange
from .work import Work


class Goal(Enum):
    TOTAL = "total"
    MARGINALS = "marginals"
    SAMPLES = "samples"


@dataclass(frozen=True)
class Sums:
    #: The sum over the solutions of the product of their factors, as a value of their kind.
    total: Any
    #: If asked for: for each element, the sum over the solutions that hold it. For ``Floats`` it is
    #: that sum divided by ``total``, as a plain float. Zeros may be left out.
    marginals: dict[int, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Sampler:
    #: Returns the elements of a solution, with a probability in proportion to their product.
    sample: Callable[[Randrange], Iterable[int]]
    #: The bytes that it holds between samples.
    memory: int = 0
    #: The nanoseconds of each sample, if it does more than walk through a table.
    cost: float = 0


class Method(Protocol):
    """
    A way to sum over the solutions of one component, and to sample from them.

    Making one and asking its cost build no table. Its work may still give up by raising ``Unfit``,
    and must do so before it builds a table beyond the memory limit.
    """

    @property
    def name(self) -> str:
        """For reports and the log, such as ``"a determinant"``."""

    def cost(self, factors: Factors, goal: Goal) -> float:
        """
        Estimate the nanoseconds, for ``SAMPLES`` up to the first one.

        It is infinite if the method cannot take these factors, or cannot reach the goal.
        """

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]: ...

    def sampler(self, factors: Factors) -> Work[Sampler]: ...


class DirectSampler(Protocol):
    """Samples without a sum, by random trials. Its time is not known beforehand, so it races."""

    @property
    def name(self) -> str: ...

    def cost(self, factors: Factors) -> float:
        """Estimate the nanoseconds of one sample, optimistically. This is for reports only."""

    def sampler(self, factors: Factors) -> Work[Sampler]:
        """Return once trials with a fixed seed have shown that samples come soon enough."""
