"""Count or fold a family piece by piece, here or on a ``concurrent.futures`` executor."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import reduce
from typing import Any

from .adapters.solutions import Region, Solutions
from .algorithms.branching import Piece, cut
from .workers import Workers


def count(solutions: Solutions, executor: Executor | None, progress: bool) -> int:
    """Cut each strong component, add up its pieces, and multiply."""
    workers = Workers(executor, solutions.instance.pair, progress)
    region = solutions.region
    if region is None:
        return 0
    k = workers.task_count()
    cursor = solutions.instance.cursor(region.members)
    pieces = cut(cursor, solutions.components, k + len(solutions.components) - 1)
    batches = [pieces[start::k] for start in range(min(k, len(pieces)))]
    sums: Counter[int] = Counter()
    for counts in workers.run(_Count(Solutions(solutions.instance, region)), batches):
        sums.update(counts)
    return math.prod(sums.values())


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
class _Count:
    solutions: Solutions

    def __call__(self, pieces: Sequence[Piece]) -> Counter[int]:
        assert self.solutions.region is not None
        cursor = self.solutions.instance.cursor(self.solutions.region.members)
        counts: Counter[int] = Counter()
        for piece in pieces:
            cursor.flip(piece.flipped)
            cursor.confirm()
            counts[piece.part] += cursor.count(piece.live)
            cursor.flip(piece.flipped)
        return counts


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
