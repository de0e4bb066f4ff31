"""Fold a family piece by piece, here or on a ``concurrent.futures`` executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import reduce
from typing import Any

from ..algorithms.model.cursor import Region
from ..engine.solutions import Solutions
from .workers import Workers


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
        self, solutions: Solutions, initial: Any, executor: Executor, progress: bool
    ) -> Any:
        """Fold each piece in a worker, and their results here, in a fixed order."""
        workers = Workers(executor, solutions.instance.pair, progress, **vars(self))
        regions = [piece.base for piece in solutions.split(workers.task_count())]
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
