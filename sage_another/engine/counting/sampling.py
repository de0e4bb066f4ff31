"""Sample a solution uniformly: each strong component by its own method."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import methodcaller

from ...algorithms.counting.dividing import Walker
from ...algorithms.counting.questions import Count
from ...algorithms.counting.sampling import BranchingSampler
from ...algorithms.counting.work import Randrange, Sampler, Unfit, Work, finish, race
from ...algorithms.model.cursor import Region
from .by_branching import by_branching, tiny_count
from .choice import Choice
from .solver import Solver


@dataclass
class _Plan:
    """How to sample in a region. It depends on nothing else, so equal seeds give equal samples."""

    #: For the components that are left to branching.
    sampler: BranchingSampler | None = None
    #: A sampler that would take too much memory is made anew for each sample.
    samplers: list[tuple[Sequence[int], Callable[[], Sampler]]] = field(default_factory=list)


class Samples:
    def __init__(self, solver: Solver, region: Region) -> None:
        self._solver, self._region = solver, region

    def sample(self, randrange: Randrange) -> frozenset[int]:
        plan, chosen = self._plan, set(self._region.members)
        if plan.sampler is not None:
            walker = self._solver.walker(self._region)
            plan.sampler.sample(walker, randrange)
            chosen = walker.members
        for component, sampler in plan.samplers:
            chosen.difference_update(component)
            chosen.update(sampler().sample(randrange))
        return frozenset(chosen)

    @cached_property
    def _plan(self) -> _Plan:
        solver, members, plan = self._solver, self._region.members, _Plan()
        if solver.has_oracles or tiny_count(solver.instance, self._region):
            return _Plan(BranchingSampler(self._region.live))
        walker = solver.walker(self._region)
        small, large = [], []
        for component in walker.cursor.components(self._region.live):
            if solver.quick_count(walker, component) is None:
                large.append(component)
            else:
                small += component
        room = solver.tools.memory
        for component, choice in zip(large, solver.choices(members, large), strict=True):
            sampler = finish(self._race(walker, component, choice)) if choice else None
            if choice is None or sampler is None:
                small += component
            else:
                room -= sampler.memory
                kept = partial(_same, sampler) if room >= 0 else partial(self._again, choice)
                plan.samplers.append((component, kept))
        plan.sampler = BranchingSampler(sorted(small)) if small else None
        return plan

    def _again(self, choice: Choice) -> Sampler:
        return finish(self._solver.studied(choice, methodcaller("sampler")))

    def _race(self, walker: Walker, component: list[int], choice: Choice) -> Work[Sampler | None]:
        """Return ``None`` for plain branching."""
        counting = self._by_counting(walker, component, choice)
        direct = choice.without_count
        return counting if direct is None else race([direct.sampler(), counting])

    def _by_counting(
        self, walker: Walker, component: list[int], choice: Choice
    ) -> Work[Sampler | None]:
        """Sampling without a count may yet be quicker, so return only once a count is paid for."""
        solver = self._solver
        branching = by_branching(solver.instance, walker, component, Count(), True)
        try:
            winner = yield from race([solver.studied(choice, methodcaller("sampler")), branching])
            return winner if isinstance(winner, Sampler) else None
        except Unfit:
            pass
        if choice.without_count is not None:
            yield from branching
        return None


def _same(sampler: Sampler) -> Sampler:
    return sampler
