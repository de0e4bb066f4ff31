"""Count a family with a progress bar, or on a ``concurrent.futures`` executor."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from ..algorithms.counting.questions import Count
from ..algorithms.counting.work import Work, at_once, finish
from ..algorithms.listing.branching import cut
from ..algorithms.model.cursor import Region
from ..engine.counting.solver import Solver
from ..engine.counting.tools import tools
from ..engine.instance import Instance
from ..engine.solutions import Solutions
from .workers import _TASKS_A_WORKER, Workers, progress_bar

_BAR = "{percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def count(solutions: Solutions, executor: Executor | None, progress: bool) -> int:
    """
    The method is chosen here, and hands the workers what it can share.

    A determinant shares its primes, a permanent its terms, and a diagram the states of its wide
    layers. What is left to branching is cut into pieces.
    """
    instance = solutions.instance
    quiet = Workers(executor, instance.pair, False)
    region = solutions.region
    if region is None:
        return 0
    if executor is None:
        return _shown(Solver(instance, tools()).answer(region, Count()), progress)
    workers = Workers(executor, instance.pair, progress) if progress else quiet
    if instance.pair.oracles():
        return _count_pieces(workers, solutions, region, solutions.components)
    solver = _SharingSolver(instance, quiet, workers)
    return _shown(solver.answer(region, Count()), progress)


def _shown(work: Work[int], progress: bool) -> int:
    """The share that is done is a guess, so the bar counts the steps too."""
    if not progress:
        return finish(work)
    with progress_bar(True, total=1.0, bar_format=_BAR, miniters=0) as bar:
        steps = 0

        def report(fraction: float) -> None:
            nonlocal steps
            steps += 1
            bar.set_postfix_str(f"{steps} steps", refresh=False)
            bar.update(max(0.0, min(fraction, 0.99) - bar.n))

        total = finish(work, report)
        bar.n = 1.0
    return total


class _SharingSolver(Solver):
    def __init__(self, instance: Instance, quiet: Workers, shown: Workers) -> None:
        width = max(2, quiet.task_count() // _TASKS_A_WORKER)
        super().__init__(instance, replace(tools(), spread=self._spread, workers=width))
        self._quiet, self._shown = quiet, shown

    def _spread(self, job: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        """Tasks are short and even. One round at a time lets the bar move and rivals run."""
        waiting = iter(tasks)
        while wave := list(islice(waiting, self.tools.workers)):
            yield from self._quiet.run(job, wave)

    def alone(self, branching: Work[Any], region: Region) -> Work[Any]:
        solutions = Solutions(self.instance, region)
        return at_once(_count_pieces(self._shown, solutions, region, [region.live]))


def _count_pieces(
    workers: Workers, solutions: Solutions, region: Region, components: Sequence[Sequence[int]]
) -> int:
    """Cut each strong component, add up its pieces, and multiply."""
    k = workers.task_count()
    shares = cut(solutions.instance.cursor(region.members), components, k + len(components) - 1)
    pieces = [(share.part, share.region) for share in shares]
    batches = [pieces[start::k] for start in range(min(k, len(pieces)))]
    sums: Counter[int] = Counter()
    for counts in workers.run(_Count(Solutions(solutions.instance, region)), batches):
        sums.update(counts)
    return math.prod(sums.values())


@dataclass(frozen=True)
class _Count:
    solutions: Solutions

    def __call__(self, pieces: Sequence[tuple[int, Region]]) -> Counter[int]:
        assert self.solutions.region is not None
        home = self.solutions.region.members
        cursor = self.solutions.instance.cursor(home)
        counts: Counter[int] = Counter()
        for part, piece in pieces:
            cursor.flip(home ^ piece.members)
            cursor.confirm()
            counts[part] += cursor.count(piece.live)
            cursor.flip(home ^ piece.members)
        return counts
