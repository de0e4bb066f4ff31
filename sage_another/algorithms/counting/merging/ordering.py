"""Find an order of the elements in which few knots are open at a time."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import accumulate
from random import Random

from ..work import Work
from .constraints import Knot

_MOST_TRIES = 300
#: A graph with much symmetry gives the same best order again and again.
_MOST_REPEATS = 6
_MOST_BITS = 200.0


def narrow_order(
    elements: Sequence[int], knots: Sequence[Knot], price: float, rival: float
) -> Work[tuple[list[int], float]]:
    """
    Return an order, and an estimate of the cost of its diagram at ``price`` for a state.

    Greedy orders are tried while they have cost little beside the best diagram so far, and
    beside a ``rival`` method.
    """
    knots = [knot for knot in knots if 1 < len(knot[0]) < len(elements)]
    knots_of: dict[int, list[int]] = {element: [] for element in elements}
    for index, (tied, _) in enumerate(knots):
        for element in tied:
            knots_of[element].append(index)
    yield 30.0 * sum(len(own) ** 2 for own in knots_of.values()), 0.0
    search = _Search(knots, knots_of)
    cost = 1000.0 * (len(elements) + sum(map(len, search.neighbours)))
    rng, repeats = Random(0), 0
    best: tuple[float, list[int]] | None = None
    for attempt in range(_MOST_TRIES):
        order = search.greedy(attempt, rng)
        states = search.states(order)
        if best is None or states < best[0]:
            best, repeats = (states, order), 0
        repeats += states == best[0]
        yield cost / 4, 0.0
        if repeats > _MOST_REPEATS or 16 * cost * (attempt + 1) > min(best[0] * price, rival):
            break
    assert best is not None
    return best[1], best[0] * price


class _Search:
    def __init__(self, knots: Sequence[Knot], knots_of: dict[int, list[int]]) -> None:
        self._knots, self._knots_of = knots, knots_of
        self._bits = [round(16 * bits) for _, bits in knots]
        self.neighbours = [
            sorted(set().union(*map(knots_of.__getitem__, tied)) - {index})
            for index, (tied, _) in enumerate(knots)
        ]
        self._around = [sum(map(self._bits.__getitem__, near)) for near in self.neighbours]
        self._latest = 0

    def greedy(self, attempt: int, rng: Random) -> list[int]:
        """
        Again and again, finish the knot that widens the boundary least.

        Attempts differ in where they start, and in how much they favour the knots that have
        waited longest. Favouring them outright gives a breadth-first search.
        """
        count, bits = len(self._knots), self._bits
        growth = list(self._around)
        starts = sorted(range(count), key=growth.__getitem__)
        if count and attempt > 1:
            starts.insert(0, self._latest if attempt % 5 < 3 else rng.randrange(count))
        patience = (0.0, 1e6, 0.0, 1.0, 0.0, 0.2)[attempt % 6]
        since: dict[int, float] = {}
        opened, finished = [False] * count, [False] * count
        order: dict[int, None] = {}
        heap: list[tuple[float, float, int]] = []

        def offer(knot: int) -> None:
            age = since.setdefault(knot, len(since) + (attempt > 5) * 4 * rng.random())
            # One that opens nothing new can never harm.
            score = growth[knot] + patience * age if growth[knot] > 0 else growth[knot]
            heappush(heap, (score, age, knot))

        for start in starts:
            if not finished[start]:
                offer(start)
            while heap:
                knot = heappop(heap)[2]
                if finished[knot]:
                    continue
                finished[knot], self._latest = True, knot
                order.update(dict.fromkeys(self._knots[knot][0]))
                changed: dict[int, None] = {}
                for near in (knot, *self.neighbours[knot]):
                    if not opened[near]:
                        opened[near] = True
                        for other in (near, *self.neighbours[near]):
                            growth[other] -= bits[near]
                            changed[other] = None
                for other in changed:
                    if not finished[other]:
                        offer(other)
        order.update(dict.fromkeys(self._knots_of))
        return list(order)

    def states(self, order: Sequence[int]) -> float:
        """Estimate the number of states in all layers."""
        step_of = {element: step for step, element in enumerate(order)}
        change = [0.0] * len(order)
        for tied, bits in self._knots:
            steps = list(map(step_of.__getitem__, tied))
            change[min(steps)] += bits
            change[max(steps)] -= bits
        return sum(2 ** min(bits, _MOST_BITS) for bits in accumulate(change))
