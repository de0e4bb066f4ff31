"""Sum over a family with a progress bar, or on a ``concurrent.futures`` executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, TypeVar

from ..algorithms.counting.dividing import TrackedCursor
from ..algorithms.counting.factors import Factors
from ..algorithms.counting.method import Sums
from ..algorithms.counting.questions import Question
from ..algorithms.counting.work import Work, finish
from ..algorithms.listing.branching import cut
from ..algorithms.model.cursor import Region
from ..engine.counting.by_branching import by_branching
from ..engine.counting.families import Sample, sampler_of, sums_over
from ..engine.counting.runner import Runner
from ..engine.instance import Instance
from ..engine.pair import MatroidPair
from ..engine.solutions import Solutions
from ..engine.union import SizeUnion
from .workers import Workers, progress_bar

T = TypeVar("T")

_BAR = "{percentage:3.0f}%|{bar}| {elapsed}, {desc}{postfix}"


def run_sums(
    solutions: Solutions | SizeUnion,
    question: Question,
    executor: Executor | None = None,
    progress: bool = False,
) -> Sums:
    pair = solutions.instance.pair
    runner = Runner() if executor is None else _ExecutorRunner(executor, pair, progress)
    return _shown(sums_over(solutions, question, runner), runner, pair, progress)


def run_sampler(solutions: Solutions | SizeUnion, factors: Factors, progress: bool) -> Sample:
    runner = Runner()
    return _shown(sampler_of(solutions, factors, runner), runner, solutions.instance.pair, progress)


def _shown(work: Work[T], runner: Runner, pair: MatroidPair, progress: bool) -> T:
    """The fraction that is done is a guess, so the bar counts the steps too."""
    if not progress:
        return finish(work)
    with progress_bar(True, pair, total=1.0, bar_format=_BAR, miniters=0, desc="0 steps") as bar:
        steps = 0

        def report(fraction: float) -> None:
            nonlocal steps
            steps += 1
            bar.set_description_str(f"{steps} steps by {runner.method}", refresh=False)
            bar.update(max(0.0, min(fraction, 0.99) - bar.n))

        result = finish(work, report)
        report(1)
        bar.n = 1.0
    return result


class _ExecutorRunner(Runner):
    """
    The method is chosen here, and hands its independent tasks to the workers.

    Those are the primes of a determinant, the terms of a permanent, and the states in the wide
    layers of a diagram. What is left to branching is cut into subfamilies.
    """

    def __init__(self, executor: Executor, pair: MatroidPair, progress: bool) -> None:
        super().__init__()
        self._quiet = Workers(executor, pair, False)
        self._shown = Workers(executor, pair, True) if progress else self._quiet
        self.tools = replace(self.tools, spread=self._spread, workers=max(2, self._quiet.width()))

    def _spread(self, job: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        """Tasks are short and even. One round at a time lets the bar move and rivals run."""
        waiting = iter(tasks)
        while wave := list(islice(waiting, self.tools.workers)):
            yield from self._quiet.run(job, wave)

    def on_workers(self, instance: Instance, region: Region, question: Question) -> Sums:
        count = self._shown.task_count()
        regions = [each.region for each in cut(instance.cursor(region.members), region.live, count)]
        job = _Branching(instance, region, question)
        return question.union(self._shown.run(job, regions))


@dataclass(frozen=True)
class _Branching:
    """Answers about a subfamily of ``whole``, restricted to the live elements of ``whole``."""

    instance: Instance
    whole: Region
    question: Question

    def __call__(self, region: Region) -> Sums:
        cursor = TrackedCursor(self.instance.cursor(region.members), region.members)
        cursor.inner.confirm()
        fixed = region.members.intersection(self.whole.live).difference(region.live)
        live = finish(by_branching(self.instance, cursor, region.live, self.question))
        return self.question.product([self.question.of_listing([fixed]), live])
