"""Sum over a whole set of solutions, of one size or of many, and sample from it."""

from __future__ import annotations

from collections.abc import Sequence

from ...algorithms.counting.factors import Factors
from ...algorithms.counting.method import Sums
from ...algorithms.counting.questions import Question
from ...algorithms.counting.work import Work
from ..solutions import Solutions
from ..union import SizeUnion
from .all_sizes import sampler_of_all_sizes, sums_of_all_sizes
from .one_size import Sample, sampler_of_one_size, sums_of_one_size
from .runner import Runner

__all__ = ["Sample", "degree", "elements_in_order", "sampler_of", "sums_over"]


def sums_over(solutions: Solutions | SizeUnion, question: Question, runner: Runner) -> Work[Sums]:
    """
    With integer factors, the sums are too large by the :func:`degree`-th power of their
    denominator.
    """
    if isinstance(solutions, SizeUnion):
        return sums_of_all_sizes(solutions, question, runner)
    return sums_of_one_size(solutions, question, runner)


def elements_in_order(solutions: Solutions | SizeUnion) -> Sequence[int]:
    return solutions.instance.everything if solutions.support is None else sorted(solutions.support)


def degree(solutions: Solutions | SizeUnion) -> int:
    """Return a size that no solution exceeds."""
    return solutions.sizes.largest if isinstance(solutions, SizeUnion) else solutions.size()


def sampler_of(solutions: Solutions | SizeUnion, factors: Factors, runner: Runner) -> Work[Sample]:
    """The set must not be empty."""
    if isinstance(solutions, SizeUnion):
        return sampler_of_all_sizes(solutions, factors, runner)
    return sampler_of_one_size(solutions, factors, runner)
