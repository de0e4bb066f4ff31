"""Plan a sparse elimination: an order of the pivots, and the entries that fill in."""

from __future__ import annotations

from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from operator import mul

from ..work import Unfit, Work
from .pair import PfaffianPair

_BYTES_AN_ENTRY = 200  # in the sets of this module
_BYTES_A_TERM = 24
_MOST_ROWS = 2**24


@dataclass(frozen=True)
class Pattern:
    """
    Rows and columns are numbered by their turn as pivots.

    The inverse is found from the last pivot back to the first. Only a window of it is held, in
    which each index has a *seat* for as long as an earlier pivot needs it.
    """

    #: The turn of each row of the pair.
    turn_of: list[int]
    #: For each pivot, the later ones with which it shares an entry, sorted.
    later: list[list[int]]
    seat_of: list[int]

    def entries(self) -> int:
        return len(self.later) + 2 * sum(map(len, self.later))

    def products(self) -> int:
        return sum(len(others) ** 2 for others in self.later)

    def seats(self) -> int:
        return 1 + max(self.seat_of, default=0)


def pattern_of(pair: PfaffianPair, memory: int) -> Work[Pattern]:
    terms = sum(map(mul, map(len, pair.left), map(len, pair.right)))
    room = (memory - _BYTES_A_TERM * terms) // _BYTES_AN_ENTRY
    order = pair.order
    if room < order or order >= _MOST_ROWS:
        raise Unfit
    if order**2 < 3 * min(len(pair.left), room):  # too dense to gain from an order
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
        if degree > 30 or len(turns) % 256 == 0:
            yield 0, 0
    turns = _depth_first(turns, neighbours)
    later = [sorted(map(turns.__getitem__, neighbours[row])) for row in turns]
    return Pattern([turns[row] for row in range(1, pair.order + 1)], later, _seats(later))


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


def _seats(later: list[list[int]]) -> list[int]:
    released: list[list[int]] = []
    seen: set[int] = set()
    for pivot, others in enumerate(later):
        released.append([index for index in (pivot, *others) if index not in seen])
        seen.update(released[-1])
    seat_of, vacant = [0] * len(later), list(range(len(later)))
    for pivot in reversed(range(len(later))):
        seat_of[pivot] = heappop(vacant)
        for index in released[pivot]:
            heappush(vacant, seat_of[index])
    return seat_of
