"""
Long computations as generators, so that they can take turns and show their progress.

Costs are estimates in nanoseconds that depend on the input alone. No clock is read, so the same
method wins a race in every process.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")

#: Yields what a step costs and the fraction that is done, and returns the result.
Work = Generator[tuple[float, float], None, T]
Randrange = Callable[[int], int]
#: Takes the edges of a simple graph. Gives each vertex's neighbours clockwise, or ``None``.
Embed = Callable[[list[tuple[int, int]]], dict[int, list[int]] | None]

#: How much longer a Python twin takes than the kernel.
PYTHON_SLOWNESS = 60
#: The part of its cost that a formula pays in a race. Branching seldom beats one.
FORMULA_PRICE = 0.2


class Unfit(Exception):
    """A method gives up, and leaves the component to the others."""


class Split(Exception):
    """A method asks that the component be cut in two, by the fates of ``element``."""

    def __init__(self, element: int) -> None:
        self.element = element


@dataclass(frozen=True)
class Tools:
    """What the methods are handed: the inner loops, a planarity test, memory and workers."""

    diagram: Any
    system: Any
    glynn: Callable[..., list[list[int]]]
    slowness: int
    embed: Embed
    #: In bytes.
    memory: int
    #: Like ``map``. The function and the tasks may go to other processes.
    spread: Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]] = map
    workers: int = 1


@dataclass(frozen=True)
class Sampler:
    """``sample`` returns the chosen elements of one component."""

    sample: Callable[[Randrange], Iterable[int]]
    #: The bytes that it holds between samples.
    memory: int = 0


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
    """Do ``work`` as the stretch of a longer task that begins at the fraction ``start``."""
    while True:
        try:
            cost, fraction = next(work)
        except StopIteration as stop:
            return stop.value
        yield price * cost, start + width * fraction


def race(rivals: Sequence[Work[T]]) -> Work[T]:
    """Let the rival that has spent least take a step, until one returns or raises."""
    spent, done = [0.0] * len(rivals), [0.0] * len(rivals)
    while True:
        turn = spent.index(min(spent))
        try:
            cost, done[turn] = next(rivals[turn])
        except StopIteration as stop:
            return stop.value
        before = min(spent)
        spent[turn] += cost
        # What a rival pays in advance is spent only when the others have caught up.
        yield len(rivals) * (min(spent) - before), max(done)
