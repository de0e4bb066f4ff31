"""
The solutions from heaviest to lightest, after Camerini and Hamacher.

Each solution takes two searches for a cheapest exchange, and keeps `O(n)` memory.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import chain, count

from ..cursors.side_cursor import SideCursor
from ..model.cursor import Ranked
from .splitting import Splitting


@dataclass(frozen=True)
class _Branch:
    """The solutions that differ from ``best``, which has been output, only within ``live``."""

    best: frozenset[int]
    #: The weight by which ``best`` falls short of the heaviest of all solutions.
    loss: int
    live: list[int]
    splitting: Splitting


def descend(cursor: SideCursor, live: Sequence[int], splitting: Splitting) -> Iterator[Ranked]:
    """
    Yield the solutions, from the heaviest, where ``cursor`` stands and which ``splitting`` proves.

    The second best of a branch differs from its best by a cheapest cycle. Fixing an element of
    that cycle both ways gives two branches, whose best solutions and splittings are known.
    """
    heap: list[tuple[int, int, _Branch, list[int], Splitting]] = []
    tickets = count()

    def push(branch: _Branch) -> None:
        shares = branch.splitting
        exchange = cursor.cheapest_exchange(branch.live, shares.first, shares.second)
        if exchange is not None:
            cycle, loss, first, second = exchange
            entry = branch.loss + loss, next(tickets), branch, cycle, Splitting(first, second)
            heappush(heap, entry)

    here = last = cursor.members()
    yield 0, here
    push(_Branch(here, 0, sorted(chain.from_iterable(cursor.components(live))), splitting))
    while heap:
        loss, _, branch, cycle, splitting = heappop(heap)
        second_best = branch.best.symmetric_difference(cycle)
        cursor.flip(sorted(here ^ second_best))
        cursor.confirm()
        yield loss, last ^ second_best
        last = second_best
        rest = [element for element in branch.live if element != cycle[0]]
        push(_Branch(second_best, loss, rest, splitting))
        cursor.flip(cycle)
        here = branch.best
        push(_Branch(here, branch.loss, rest, branch.splitting))
