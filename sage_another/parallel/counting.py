"""Count a family piece by piece, here or on a ``concurrent.futures`` executor."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

from ..algorithms.listing.branching import cut
from ..algorithms.model.cursor import Region
from ..engine.solutions import Solutions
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
