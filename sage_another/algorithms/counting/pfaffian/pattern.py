"""
Plan a sparse elimination: an order of the pivots, and the entries that fill in.

The next pivot is always one of least degree (Tinney and Walker). Finding the order takes about as
many steps on sets as one elimination takes products.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from itertools import accumulate

import numpy

from ....kernel import has_kernel, module
from ..work import Unfit, Work
from .pair import Columns, PfaffianPair

#: An entry above the diagonal is held in two sets and one list of this module.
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
    #: For each pivot, the later ones in whose rows or columns it has an entry, sorted.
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
        turn_of, count = numpy.array([0, *self.turn_of]), len(pair.elements)
        first = numpy.full(len(pair.left), pair.order)
        for side in pair.left, pair.right:
            numpy.minimum.at(first, side.column_of_each(), turn_of[abs(side.entries)])
        # An element with an empty column is in no term.
        indices = numpy.flatnonzero((pair.left.lengths * pair.right.lengths)[:count])
        schedule: list[list[int]] = [[] for _ in self.turn_of]
        for index, pivot in zip(indices.tolist(), first[indices].tolist(), strict=True):
            schedule[pivot].append(index)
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
    terms = int(pair.left.lengths @ pair.right.lengths)
    room = (memory - _BYTES_A_TERM * terms) // _BYTES_AN_ENTRY
    order = pair.order
    if room < order or order >= _MOST_ROWS:
        raise Unfit
    if order**2 < 3 * min(len(pair.left), room):  # a third is full, so any order fills the rest
        turns = list(range(order))
        return Pattern(turns, [turns[pivot + 1 :] for pivot in turns], turns[::-1])
    return (yield from _by_least_degree(pair, room))


class _LeastDegree:
    """The graph of the rows that are left, counted from 1. Those of one column are adjacent."""

    def __init__(self, order: int, left: Columns, right: Columns) -> None:
        self._neighbours: dict[int, set[int]] = {row: set() for row in range(1, order + 1)}
        for a, b in zip(left, right, strict=True):
            rows = set(map(abs, a + b))
            for row in rows:
                self._neighbours[row] |= rows
        for row, adjacent in self._neighbours.items():
            adjacent.discard(row)
        self._heap = sorted((len(adjacent), row) for row, adjacent in self._neighbours.items())

    def least(self) -> tuple[int, list[int]]:
        """Return a row of least degree, and its neighbours."""
        while True:
            degree, row = self._heap[0]
            if row in self._neighbours and degree == len(self._neighbours[row]):
                return row, sorted(self._neighbours[row])
            heappop(self._heap)

    def eliminate(self, row: int) -> None:
        adjacent = self._neighbours.pop(row)
        for other in adjacent:
            joined = self._neighbours[other]
            joined |= adjacent
            joined -= {other, row}
            heappush(self._heap, (len(joined), other))


def _by_least_degree(pair: PfaffianPair, room: int) -> Work[Pattern]:
    """There is ``room`` for so many entries above the diagonal."""
    kind = module("counting.least_degree").LeastDegree if has_kernel() else _LeastDegree
    graph = kind(pair.order, pair.left, pair.right)
    later: dict[int, list[int]] = {}  # the rows in their turns, each with its neighbours then
    cost = 0
    while len(later) < pair.order:
        row, adjacent = graph.least()
        degree = len(adjacent)
        is_last_step = degree == pair.order - len(later) - 1  # the rest is dense
        room -= degree * (degree + 1) // 2 if is_last_step else degree
        if room < 0:
            raise Unfit
        later[row] = adjacent
        if is_last_step:
            later.update((other, adjacent[place:]) for place, other in enumerate(adjacent, 1))
        else:
            graph.eliminate(row)
        cost += 3000 + degree * (300 + 4 * degree)  # measured nanoseconds
        if cost > _STEP_COST:
            yield cost, 0
            cost = 0
    turns = _depth_first(later)
    placed = [sorted(map(turns.__getitem__, later[row])) for row in turns]
    return Pattern([turns[row] for row in range(1, pair.order + 1)], placed, _slots(placed))


def _depth_first(later: dict[int, list[int]]) -> dict[int, int]:
    """Put the elimination tree in postorder. That keeps the fill, and narrows the window."""
    turns = {row: turn for turn, row in enumerate(later)}
    children: dict[int, list[int]] = {}
    for row, adjacent in later.items():
        children.setdefault(min(adjacent, key=turns.__getitem__, default=0), []).append(row)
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
