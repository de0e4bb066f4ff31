"""
The best common independent sets of any size, from those of each size.

The best weight at a size is a concave function of the size, also when elements are fixed. So
bisection finds the best size, and a ranking can work outward from there.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush

from ..model.cursor import Ranked


def total_weight(weights: Sequence[int], elements: Iterable[int]) -> int:
    return sum(int(weights[element]) for element in elements)


def peak(best: Callable[[int], int | None], sizes: range, guess: int | None = None) -> int:
    """
    Return the least size where ``best`` is largest. It may be ``None`` from some size on.

    The nearer a ``guess`` is, the fewer sizes are tried.
    """

    def stops_rising(size: int) -> bool:
        here = best(size)
        above = None if here is None else best(size + 1)
        return here is None or above is None or above <= here

    low, high, reach = sizes[0], sizes[-1], 1
    probe = high if guess is None else max(low, min(guess, high - 1))
    while low <= probe < high:
        if stops_rising(probe):
            high, probe = probe, probe - reach
        else:
            low, probe = probe + 1, probe + reach
        reach *= 2
    return low + bisect_left(range(low, high), True, key=stops_rising)


def rank_across_sizes(
    ranking: Callable[[int], Iterator[Ranked]],
    sizes: range,
    weights: Sequence[int],
    guess: int | None,
) -> Iterator[Ranked]:
    """Merge the rankings of ``sizes``. A size joins once its neighbour's best has been output."""

    @cache
    def opened(size: int) -> tuple[int, frozenset[int], Iterator[Ranked]] | None:
        rest = ranking(size)
        return next(((total_weight(weights, X), X, rest) for _, X in rest), None)

    def best(size: int) -> int | None:
        start = opened(size)
        return None if start is None else start[0]

    if not sizes or (top := best(middle := peak(best, sizes, guess))) is None:
        return
    heap: list[tuple[int, int, frozenset[int], int, Iterator[Ranked]]] = []
    joined: set[int] = set()

    def join(size: int) -> None:
        if size in sizes and size not in joined and (start := opened(size)) is not None:
            total, X, rest = start
            heappush(heap, (top - total, size, X, top - total, rest))
        joined.add(size)

    join(middle)
    last = frozenset[int]()
    while heap:
        loss, size, X, gap, rest = heappop(heap)
        yield loss, last ^ X
        last = X
        join(size - 1)
        join(size + 1)
        for further, change in rest:
            heappush(heap, (gap + further, size, change ^ X, gap, rest))
            break
