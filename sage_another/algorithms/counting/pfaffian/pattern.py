"""
Plan a sparse elimination: an order of the pivots, and the entries that fill in.

The next pivot is always one of least degree (Tinney and Walker). Finding the order takes about as
many steps on sets as one elimination takes products.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import accumulate
from operator import mul

from ..work import Unfit, Work
from .pair import PfaffianPair

#: An entry above the diagonal stands in two sets and a list of this module.
_BYTES_AN_ENTRY = 200
#: A term is what one column of the pair adds to one entry. The kernel keeps a list of them.
_BYTES_A_TERM = 24
#: The kernel adds up a product for each row before it reduces, and has room for this many.
_MOST_ROWS = 2**24
#: Nanoseconds between two yields: so many that the yields themselves cost nothing.
_STEP_COST = 2e6
#: Beside its products, a pivot takes about as long as if it had this many more neighbours.
_PIVOT_OVERHEAD = 4


@dataclass(frozen=True)
class Pattern:
    """
    Rows and columns are numbered by their turn as pivots.

    The inverse is found from the last pivot back to the first. Only a square *window* of it is
    held, in which each index has a *slot* for as long as an earlier pivot needs it.
    """

    #: The turn of each row of the pair.
    turn_of: list[int]
    #: For each pivot, the later ones with which it shares an entry, sorted.
    later: list[list[int]]
    slot_of: list[int]

    @cached_property
    def entries(self) -> int:
        return len(self.later) + 2 * sum(map(len, self.later))

    @cached_property
    def products(self) -> int:
        return sum(len(others) ** 2 for others in self.later)

    @cached_property
    def slots(self) -> int:
        return 1 + max(self.slot_of, default=0)

    def schedule(self, pair: PfaffianPair) -> list[list[int]]:
        """Return for each pivot the indices of the elements whose first row it is."""
        # The index ``row`` and the index ``-row`` both give the turn of that row.
        turn = [0, *self.turn_of, *reversed(self.turn_of)].__getitem__
        schedule: list[list[int]] = [[] for _ in self.turn_of]
        for index, a, b in zip(range(len(pair.elements)), pair.left, pair.right, strict=False):
            if a and b:
                schedule[min(map(turn, a + b))].append(index)
        return schedule

    def sample_products(self, pair: PfaffianPair) -> float:
        """Estimate the products of a sample, in which each element changes the whole window."""
        reaches = accumulate(reversed(self.slot_of), max)
        return sum((reach + 1) ** 2 for reach in reaches) * len(pair.elements) / pair.order

    def stretches(self, price: float) -> Iterator[tuple[range, float]]:
        """Cut the pivots into steps of work, each with its cost if a product costs ``price``."""
        start, cost = 0, 0.0
        for stop, others in enumerate(self.later, 1):
            cost += price * (len(others) + _PIVOT_OVERHEAD) ** 2
            if cost > _STEP_COST or stop == len(self.later):
                yield range(start, stop), cost
                start, cost = stop, 0.0


def pattern_of(pair: PfaffianPair, memory: int) -> Work[Pattern]:
    terms = sum(map(mul, map(len, pair.left), map(len, pair.right)))
    room = (memory - _BYTES_A_TERM * terms) // _BYTES_AN_ENTRY
    order = pair.order
    if room < order or order >= _MOST_ROWS:
        raise Unfit
    if order**2 < 3 * min(len(pair.left), room):  # a third is full, so any order fills the rest
        turns = list(range(order))
        return Pattern(turns, [turns[pivot + 1 :] for pivot in turns], turns[::-1])
    return (yield from _by_least_degree(pair, room))


def _neighbours(pair: PfaffianPair) -> list[set[int]]:
    """The rows of one column all count as adjacent. Rows are counted from 1."""
    neighbours: list[set[int]] = [set() for _ in range(pair.order + 1)]
    for a, b in zip(pair.left, pair.right, strict=True):
        rows = set(map(abs, a + b))
        for row in rows:
            neighbours[row] |= rows
    for row, adjacent in enumerate(neighbours):
        adjacent.discard(row)
    return neighbours


def _by_least_degree(pair: PfaffianPair, room: int) -> Work[Pattern]:
    """There is ``room`` for so many entries above the diagonal."""
    neighbours = _neighbours(pair)
    heap = [(len(neighbours[row]), row) for row in range(1, pair.order + 1)]
    heapify(heap)
    turns: dict[int, int] = {}
    cost = 0
    while heap:
        degree, row = heappop(heap)
        adjacent = neighbours[row]
        if row in turns or degree != len(adjacent):
            continue
        if degree == pair.order - len(turns) - 1:  # the rest is dense
            room -= degree**2 // 2
            heap, rest = [], [row, *sorted(adjacent)]
            for place, other in enumerate(rest if room >= 0 else ()):
                turns[other], neighbours[other] = len(turns), set(rest[place + 1 :])
        else:
            turns[row] = len(turns)
            room -= degree
            for other in adjacent:
                joined = neighbours[other]
                joined |= adjacent
                joined.discard(other)
                joined.discard(row)
                heappush(heap, (len(joined), other))
        if room < 0:
            raise Unfit
        cost += 2000 + degree * (500 + 10 * degree)  # measured nanoseconds
        if cost > _STEP_COST:
            yield cost, 0
            cost = 0
    turns = _depth_first(turns, neighbours)
    later = [sorted(map(turns.__getitem__, neighbours[row])) for row in turns]
    return Pattern([turns[row] for row in range(1, pair.order + 1)], later, _slots(later))


def _depth_first(turns: dict[int, int], neighbours: list[set[int]]) -> dict[int, int]:
    """Put the elimination tree in postorder. That keeps the fill, and narrows the window."""
    children: dict[int, list[int]] = {}
    for row in turns:
        children.setdefault(min(neighbours[row], key=turns.__getitem__, default=0), []).append(row)
    visited, stack = [], children.get(0, [])
    while stack:
        visited.append(stack.pop())
        stack += children.get(visited[-1], ())
    return {row: turn for turn, row in enumerate(reversed(visited))}


def _slots(later: list[list[int]]) -> list[int]:
    """An index gives up its slot after the earliest pivot that names it."""
    released: list[list[int]] = []
    seen: set[int] = set()
    for pivot, others in enumerate(later):
        released.append([index for index in (pivot, *others) if index not in seen])
        seen.update(released[-1])
    slot_of, vacant = [0] * len(later), list(range(len(later)))
    for pivot in reversed(range(len(later))):
        slot_of[pivot] = heappop(vacant)
        for index in released[pivot]:
            heappush(vacant, slot_of[index])
    return slot_of
