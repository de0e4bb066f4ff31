"""
Long computations as generators, so that they can take turns and show their progress.

Costs are estimates in nanoseconds that depend on the input alone. No clock is read, so the same
method wins a race in every process.
"""

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")

#: Yields what a step costs and the fraction that is done, and returns the result.
Work = Generator[tuple[float, float], None, T]
#: Takes the edges of a simple graph. Gives each vertex's neighbours clockwise, or ``None``.
Embed = Callable[[list[tuple[int, int]]], dict[int, list[int]] | None]

#: How many times longer a loop takes in Python than in the kernel.
PYTHON_SLOWNESS = 60
#: Work that gives way is charged up to this many times its cost, and so hardly slows the winner.
_GIVING_WAY = 16


class Unfit(Exception):
    """A method gives up, and leaves the component to the others."""


class Split(Exception):
    """
    A method asks that the component be cut in two, into the solutions with and without ``element``.
    """

    def __init__(self, element: int) -> None:
        self.element = element


@dataclass(frozen=True)
class Tools:
    """What the methods are handed: a planarity test, memory and workers."""

    #: 1 with the kernel, and ``PYTHON_SLOWNESS`` without.
    slowness: int
    embed: Embed
    #: In bytes.
    memory: int
    #: Like ``map``. The function and the tasks may go to other processes.
    spread: Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]] = map
    workers: int = 1


def at_once(result: T) -> Work[T]:
    yield from ()
    return result


def finish(work: Work[T], report: Callable[[float], object] | None = None) -> T:
    try:
        while True:
            _, fraction = next(work)
            if report is not None:
                report(fraction)
    except StopIteration as stop:
        return stop.value


def rescaled(work: Work[T], start: float, width: float, price: float = 1) -> Work[T]:
    """
    Run ``work`` within a longer task, whose progress it takes from ``start`` to ``start + width``.

    Its costs are multiplied by ``price``.
    """
    while True:
        try:
            cost, fraction = next(work)
        except StopIteration as stop:
            return stop.value
        yield price * cost, start + width * fraction


def race(rivals: Sequence[Work[T]]) -> Work[T]:
    """Let the rival that has spent least take a step, until one returns or all are ``Unfit``."""
    rivals, spent, done = list(rivals), [0.0] * len(rivals), [0.0] * len(rivals)
    while rivals:
        turn = spent.index(before := min(spent))
        try:
            cost, done[turn] = next(rivals[turn])
        except StopIteration as stop:
            return stop.value
        except Unfit:
            del rivals[turn], spent[turn], done[turn]
            continue
        spent[turn] += cost
        # A rival may yield a cost before it does the work. So count only what all have spent.
        yield len(rivals) * (min(spent) - before), max(done)
    raise Unfit


def giving_way(work: Work[T], allowance: Callable[[], float]) -> Work[T]:
    """
    Overcharge for ``work``, so that its rivals get most of the first ``allowance()`` nanoseconds.

    Its price falls gradually: after the time ``t`` it pays ``allowance() / t`` times its cost.
    """
    elapsed = 0.0
    while True:
        try:
            cost, fraction = next(work)
        except StopIteration as stop:
            return stop.value
        later = math.sqrt(elapsed**2 + 2 * allowance() * cost)
        cost = max(cost, min(cost * _GIVING_WAY, later - elapsed))
        elapsed += cost
        yield cost, fraction


def named(name: str, work: Work[T]) -> Work[tuple[str, T]]:
    """Return ``name`` with the result, so that the winner of a race is known."""
    return name, (yield from work)
