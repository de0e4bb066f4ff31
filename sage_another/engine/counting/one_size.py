"""Sum over a set of solutions of one size, and sample from it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from ...algorithms.counting.factors import Factors, Randrange
from ...algorithms.counting.method import Goal, Sums
from ...algorithms.counting.questions import Question
from ...algorithms.counting.work import Unfit, Work
from ..solutions import Solutions
from .runner import Runner
from .sampling import region_sampler
from .solver import SumSolver

Sample = Callable[[Randrange], frozenset[int]]


def sums_of_one_size(solutions: Solutions, question: Question, runner: Runner) -> Work[Sums]:
    region = solutions.region
    if region is None:
        return Sums(question.factors.zero)
    live, walk = None, solutions.through_oracles
    if walk is not None and (runner.tools.workers == 1 or walk.is_walked):
        with suppress(Unfit):
            live = yield from walk.sums(question.factors, question.marginals)
            runner.record(question.goal, region.live, walk.name)
    if live is None:
        live = yield from SumSolver(solutions.instance, runner).sums(region, question)
    if question.is_count():
        return live
    fixed = solutions.visible(region.members.difference(region.live))
    return question.product([question.of_listing([fixed]), live])


def sampler_of_one_size(solutions: Solutions, factors: Factors, runner: Runner) -> Work[Sample]:
    region, walk = solutions.region, solutions.through_oracles
    assert region is not None
    if walk is not None:
        with suppress(Unfit):
            live = yield from walk.sampler(factors)
            runner.record(Goal.SAMPLES, region.live, walk.name)
            fixed = region.members.difference(region.live)
            return lambda randrange: _confirmed(solutions, fixed.union(live.sample(randrange)))
    sampler = yield from region_sampler(SumSolver(solutions.instance, runner), region, factors)
    return lambda randrange: solutions.visible(sampler.sample(randrange))


def _confirmed(solutions: Solutions, members: frozenset[int]) -> frozenset[int]:
    """A tree puts a solution together from its components, so no oracle may have seen it whole."""
    solutions.instance.solver.confirm(members)
    return solutions.visible(members)
