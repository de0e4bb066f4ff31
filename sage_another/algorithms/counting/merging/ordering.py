"""
Find an order of the elements that keeps a decision diagram narrow.

A *scope* is a set of elements that the state must say something about from the first of them to
the last, such as the edges at a vertex. The aim is to have few scopes open at a time. That is
NP-hard, so several greedy orders are tried, each in time about linear in the overlaps of scopes.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import accumulate
from random import Random

from ...matroids.constraint import Scope
from ..work import Work

#: On grids and random graphs, later tries than these no longer find better orders.
_MOST_TRIES = 300
#: A graph with much symmetry gives the same best order again and again.
_MOST_REPEATS = 6
#: The search stops when it has cost this fraction of what it could still save.
_EFFORT = 1 / 16
#: Widths beyond this are all hopeless, and their powers would overflow a float.
_MOST_BITS = 200.0
#: Nanoseconds, to find one overlap of two scopes and to follow it in a try.
_FINDING_COST, _FOLLOWING_COST = 30.0, 1000.0
#: How strongly a try favours the scope that has been open longest; the tries take these in turn.
#: The value 0 suits trees. A huge one gives a breadth-first search, which suits grids. The values
#: between help on tori.
_PATIENCE = (0.0, 1e6, 0.0, 1.0, 0.0, 0.2)
#: Once each patience has been tried, up to this much noise is added to the ages, for new orders.
_BLUR = 4


def narrow_order(
    elements: Sequence[int], scopes: Sequence[Scope], price: float, rival: float
) -> Work[tuple[list[int], float, float]]:
    """
    Return an order, and estimates of the states in all its layers and in the widest.

    Greedy orders are tried while they have cost little beside the best diagram so far, at ``price``
    for a state, and beside a ``rival`` method.
    """
    scopes = [scope for scope in scopes if 1 < len(scope[0]) < len(elements)]
    scopes_of: dict[int, list[int]] = {element: [] for element in elements}
    for index, (tied, _) in enumerate(scopes):
        for element in tied:
            scopes_of[element].append(index)
    yield _FINDING_COST * sum(len(own) ** 2 for own in scopes_of.values()), 0.0
    search = _GreedyOrders(scopes, scopes_of)
    cost = _FOLLOWING_COST * (len(elements) + sum(map(len, search.neighbours)))
    rng, repeats = Random(0), 0
    best: tuple[list[int], float, float] | None = None
    for attempt in range(_MOST_TRIES):
        yield cost, 0.0
        order = search.greedy(attempt, rng)
        widths = search.widths(order)
        if best is None or sum(widths) < best[1]:
            best, repeats = (order, sum(widths), max(widths)), 0
        repeats += sum(widths) == best[1]
        if repeats > _MOST_REPEATS or cost * (attempt + 1) > _EFFORT * min(best[1] * price, rival):
            break
    assert best is not None
    return best


class _GreedyOrders:
    def __init__(self, scopes: Sequence[Scope], scopes_of: dict[int, list[int]]) -> None:
        self._scopes, self._scopes_of = scopes, scopes_of
        # In sixteenths of a bit, since sums of integers break ties in the same way everywhere.
        self._bits = [round(16 * bits) for _, bits in scopes]
        self.neighbours = [
            sorted(set().union(*map(scopes_of.__getitem__, tied)) - {index})
            for index, (tied, _) in enumerate(scopes)
        ]
        self._around = [sum(map(self._bits.__getitem__, near)) for near in self.neighbours]
        self._latest = 0

    def greedy(self, attempt: int, rng: Random) -> list[int]:
        """
        Again and again, finish the scope that widens the boundary least.

        Attempts differ in where they start, and in how much they favour the scopes that have
        waited longest. Favouring them outright gives a breadth-first search.
        """
        count, bits = len(self._scopes), self._bits
        growth = list(self._around)
        starts = sorted(range(count), key=growth.__getitem__)
        if count and attempt > 1:
            # Where the last try ended is far out, and so a good start. Two tries in five start
            # anywhere instead, which pairs each kind of start with each patience.
            starts.insert(0, self._latest if attempt % 5 < 3 else rng.randrange(count))
        patience = _PATIENCE[attempt % len(_PATIENCE)]
        since: dict[int, float] = {}
        opened, finished = [False] * count, [False] * count
        order: dict[int, None] = {}
        heap: list[tuple[float, float, int]] = []

        def offer(scope: int) -> None:
            age = since.setdefault(
                scope, len(since) + (attempt >= len(_PATIENCE)) * _BLUR * rng.random()
            )
            # One that opens nothing new can never harm.
            score = growth[scope] + patience * age if growth[scope] > 0 else growth[scope]
            heappush(heap, (score, age, scope))

        for start in starts:
            if not finished[start]:
                offer(start)
            while heap:
                scope = heappop(heap)[2]
                if finished[scope]:
                    continue
                finished[scope], self._latest = True, scope
                order.update(dict.fromkeys(self._scopes[scope][0]))
                changed: dict[int, None] = {}
                for near in (scope, *self.neighbours[scope]):
                    if not opened[near]:
                        opened[near] = True
                        for other in (near, *self.neighbours[near]):
                            growth[other] -= bits[near]
                            changed[other] = None
                for other in changed:
                    if not finished[other]:
                        offer(other)
        order.update(dict.fromkeys(self._scopes_of))
        return list(order)

    def widths(self, order: Sequence[int]) -> list[float]:
        """Estimate the number of states in each layer."""
        step_of = {element: step for step, element in enumerate(order)}
        change = [0.0] * len(order)
        for tied, bits in self._scopes:
            steps = list(map(step_of.__getitem__, tied))
            change[min(steps)] += bits
            change[max(steps)] -= bits
        return [2 ** min(bits, _MOST_BITS) for bits in accumulate(change)]
