"""Sample a solution in a region: each strong component by its own method."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ...algorithms.counting.factors import Factors, Ones, Randrange
from ...algorithms.counting.matchings.rejection import Rejection
from ...algorithms.counting.method import Goal, Sampler
from ...algorithms.counting.questions import Question
from ...algorithms.counting.sampling import BranchingSampler
from ...algorithms.counting.work import Work, finish, named, race, rescaled
from ...algorithms.model.cursor import Region
from .by_branching import branching_rivals, branching_sampler, tiny_count
from .choice import MethodChoice, method_choices
from .repeated_samples import RepeatedSamples
from .runner import BRANCHING
from .solver import MOST_LISTED, SumSolver


@dataclass
class RegionSampler:
    """It depends on the region and the factors alone, so equal seeds give equal samples."""

    solver: SumSolver
    region: Region
    by_branching: list[BranchingSampler] = field(default_factory=list)
    by_structure: list[tuple[Sequence[int], Callable[[Randrange], Iterable[int]]]] = field(
        default_factory=list
    )

    def sample(self, randrange: Randrange) -> frozenset[int]:
        chosen = set(self.region.members)
        if self.by_branching:
            cursor = self.solver.cursor(self.region)
            for sampler in self.by_branching:
                sampler.sample(cursor, randrange)
            chosen = cursor.members
        for component, sample in self.by_structure:
            chosen.difference_update(component)
            chosen.update(sample(randrange))
        return frozenset(chosen)


def region_sampler(solver: SumSolver, region: Region, factors: Factors) -> Work[RegionSampler]:
    instance, runner, plan = solver.instance, solver.runner, RegionSampler(solver, region)
    # Branching on factors other than 1 lists the solutions, so those must be fewer.
    most = math.inf if isinstance(factors, Ones) else MOST_LISTED
    count = tiny_count(instance, region)
    if instance.pair.oracles() or (count and count <= most):
        runner.record(Goal.SAMPLES, region.live, BRANCHING)
        plan.by_branching.append(branching_sampler(instance, region.live, factors, count))
        return plan
    cursor, large = solver.cursor(region), []
    for component in cursor.inner.components(region.live):
        count = solver.quick_count(cursor, component)
        if count is None or count > max(most, len(component)):
            large.append(component)
        else:
            runner.record(Goal.SAMPLES, component, BRANCHING)
            plan.by_branching.append(branching_sampler(instance, component, factors, count))
    room = runner.tools.memory
    choices = method_choices(instance, region.members, large, runner)
    for index, (component, choice) in enumerate(zip(large, choices, strict=True)):
        own = factors if factors.common_value(component) is None else Ones()
        method, winner = BRANCHING, None
        if choice is not None:
            branching = branching_rivals(instance, region.members, component, Question(own))
            rivals: list[Work[Any]] = [_by_structure(choice, own), *branching]
            method, winner = yield from rescaled(race(rivals), index / len(large), 1 / len(large))
        runner.record(Goal.SAMPLES, component, method)
        if choice is None or not isinstance(winner, Sampler):
            count = winner and winner.total
            plan.by_branching.append(branching_sampler(instance, component, own, count))
        elif winner.memory <= room:
            room -= winner.memory
            sample = winner.sample
            if method == Rejection.name:
                room -= (reserved := room // (len(large) - index + 1))
                sample = RepeatedSamples(winner, choice, own, reserved).sample
            plan.by_structure.append((component, sample))
        else:  # the other components hold the memory, so each sample does the work again
            plan.by_structure.append((component, partial(_sample_anew, choice, own)))
    return plan


def _by_structure(choice: MethodChoice, factors: Factors) -> Work[tuple[str, Sampler]]:
    yield choice.reading_cost, 0
    rivals = [named(each.name, each.sampler(factors)) for each in choice.direct_samplers(factors)]
    rivals.append(choice.answer(factors, Goal.SAMPLES, lambda method: method.sampler(factors)))
    return (yield from race(rivals))


def _sample_anew(choice: MethodChoice, factors: Factors, randrange: Randrange) -> Iterable[int]:
    _, sampler = finish(_by_structure(choice, factors))
    return sampler.sample(randrange)
