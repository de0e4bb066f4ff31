"""Fold a family subfamily by subfamily, here or on a ``concurrent.futures`` executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import reduce
from typing import Any

from ..algorithms.model.cursor import Region
from ..engine.solutions import Solutions
from ..engine.union import SizeUnion
from .workers import Workers, progress_bar


@dataclass(frozen=True)
class Fold:
    map_function: Callable[[Any], Any]
    reduce_function: Callable[[Any, Any], Any]

    def over(self, members: Iterable[Any], total: Any) -> Any:
        # Under ``map``, a StopIteration from the user's function would pass for the end.
        for member in members:
            total = self.reduce_function(total, self.map_function(member))
        return total

    def in_workers(
        self, solutions: Solutions | SizeUnion, initial: Any, executor: Executor, progress: bool
    ) -> Any:
        """Fold each subfamily in a worker, and their results here, in a fixed order."""
        if isinstance(solutions, SizeUnion):
            with progress_bar(progress, iterable=list(solutions.by_size()), unit=" sizes") as sizes:
                for of_size in sizes:
                    initial = self.in_workers(of_size, initial, executor, False)
            return initial
        workers = Workers(executor, solutions.instance.pair, progress, **vars(self))
        regions = [subfamily.base for subfamily in solutions.split(workers.task_count())]
        results = workers.run(_FoldRegion(solutions, self), regions)
        return reduce(self.reduce_function, results, initial)


@dataclass(frozen=True)
class _FoldRegion:
    solutions: Solutions
    fold: Fold

    def __call__(self, region: Region) -> Any:
        members = Solutions(
            self.solutions.instance, region, support=self.solutions.support
        ).listing()
        assert members is not None
        return self.fold.over(members, self.fold.map_function(next(members)))
