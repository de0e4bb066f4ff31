"""Draw a solution uniformly: each strong component by its own method."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import methodcaller

from ...algorithms.counting.dividing import Walker
from ...algorithms.counting.questions import Count
from ...algorithms.counting.sampling import Sampler
from ...algorithms.counting.work import Drawer, Randrange, Unfit, Work, finish, race
from ...algorithms.model.cursor import Region
from .by_branching import by_branching, tiny_count
from .choice import Choice
from .solver import Solver


@dataclass
class _Plan:
    """How to draw in a region. It depends on nothing else, so equal seeds give equal draws."""

    #: For the components that are left to branching.
    sampler: Sampler | None = None
    #: A drawer that would take too much memory is made anew for each draw.
    drawers: list[tuple[Sequence[int], Callable[[], Drawer]]] = field(default_factory=list)


class Draws:
    def __init__(self, solver: Solver, region: Region) -> None:
        self._solver, self._region = solver, region

    def draw(self, randrange: Randrange) -> frozenset[int]:
        plan, chosen = self._plan, set(self._region.members)
        if plan.sampler is not None:
            walker = self._solver.walker(self._region)
            plan.sampler.draw(walker, randrange)
            chosen = walker.members
        for component, drawer in plan.drawers:
            chosen.difference_update(component)
            chosen.update(drawer().draw(randrange))
        return frozenset(chosen)

    @cached_property
    def _plan(self) -> _Plan:
        solver, members, plan = self._solver, self._region.members, _Plan()
        if solver.has_oracles or tiny_count(solver.instance, self._region):
            return _Plan(Sampler(self._region.live))
        walker = solver.walker(self._region)
        small, large = [], []
        for component in walker.cursor.components(self._region.live):
            if solver.quick_count(walker, component) is None:
                large.append(component)
            else:
                small += component
        room = solver.tools.memory
        for component, choice in zip(large, solver.choices(members, large), strict=True):
            drawer = finish(self._race(walker, component, choice)) if choice else None
            if choice is None or drawer is None:
                small += component
            else:
                room -= drawer.memory
                kept = partial(_same, drawer) if room >= 0 else partial(self._again, choice)
                plan.drawers.append((component, kept))
        plan.sampler = Sampler(sorted(small)) if small else None
        return plan

    def _again(self, choice: Choice) -> Drawer:
        return finish(self._solver.studied(choice, methodcaller("drawer")))

    def _race(self, walker: Walker, component: list[int], choice: Choice) -> Work[Drawer | None]:
        """Return ``None`` for plain branching."""
        counting = self._by_counting(walker, component, choice)
        direct = choice.without_count
        return counting if direct is None else race([direct.drawer(), counting])

    def _by_counting(
        self, walker: Walker, component: list[int], choice: Choice
    ) -> Work[Drawer | None]:
        """A draw without a count may yet be quicker, so return only once a count has been paid."""
        solver = self._solver
        branching = by_branching(solver.instance, walker, component, Count(), True)
        try:
            winner = yield from race([solver.studied(choice, methodcaller("drawer")), branching])
            return winner if isinstance(winner, Drawer) else None
        except Unfit:
            pass
        if choice.without_count is not None:
            yield from branching
        return None


def _same(drawer: Drawer) -> Drawer:
    return drawer
