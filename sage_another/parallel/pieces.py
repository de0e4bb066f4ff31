"""Share out a count or a fold for each piece of a union in turn."""

from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any

from ..engine.solutions import Solutions
from ..engine.union import SizeUnion
from . import counting
from .folding import Fold
from .workers import progress_bar


def count(solutions: Solutions | SizeUnion, executor: Executor | None, progress: bool) -> int:
    return sum(counting.count(piece, executor, bar) for piece, bar in _each(solutions, progress))


def fold(
    solutions: Solutions | SizeUnion, job: Fold, total: Any, executor: Executor, progress: bool
) -> Any:
    for piece, bar in _each(solutions, progress):
        total = job.in_workers(piece, total, executor, bar)
    return total


def _each(solutions: Solutions | SizeUnion, progress: bool) -> Iterator[tuple[Solutions, bool]]:
    """Yield each piece, and whether it shows a bar of its own. A union has one bar for all."""
    if isinstance(solutions, Solutions):
        yield solutions, progress
        return
    with progress_bar(progress, iterable=list(solutions.pieces()), unit=" sizes") as bar:
        for piece in bar:
            yield piece, False
