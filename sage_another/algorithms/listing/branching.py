"""Fix elements: cut the solutions in two, in many subfamilies, or down to given constraints."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

from ..model.cursor import Cursor, Region
from ..model.errors import contradiction


def branch(cursor: Cursor, component: Sequence[int]) -> tuple[list[int], list[int]]:
    """Return a cycle in a strong component, and the component without one element of it."""
    cycle = cursor.cycle(component)
    if cycle is None:
        raise contradiction("a cycle has vanished")
    return cycle, [element for element in component if element != cycle[0]]


def constrain(
    cursor: Cursor, live: Sequence[int], include: Collection[int], exclude: Collection[int]
) -> list[int] | None:
    """Move to a solution that meets the constraints and return what stays live, or ``None``."""
    wanted = dict.fromkeys(include, True)
    if any(element in wanted for element in exclude):
        return None
    wanted.update(dict.fromkeys(exclude, False))
    while True:
        members = cursor.members()
        wrong = {element for element, inside in wanted.items() if (element in members) != inside}
        live = [element for element in live if element in wrong or element not in wanted]
        if not wrong:
            return live
        cycle = cursor.cycle_through(min(wrong), live) if wrong.issubset(live) else None
        if cycle is None:
            return None
        cursor.flip(cycle)
        cursor.confirm()


@dataclass(frozen=True)
class Subfamily:
    """The solutions that agree with ``region.members`` in the elements ``pivots``."""

    region: Region
    pivots: frozenset[int] = frozenset()


def cut(cursor: Cursor, live: Sequence[int], k: int) -> list[Subfamily]:
    """
    Cut the solutions into ``k`` subfamilies, or into single solutions if there are fewer.

    The subfamily with most live elements is cut next. The cursor ends where it began.
    """
    home, tickets = cursor.members(), count()
    heap = [(-len(live), next(tickets), Subfamily(Region(home, live)))]
    while len(heap) < k and heap[0][2].region.live:
        *_, largest = heappop(heap)
        region, pivots = largest.region, largest.pivots
        cursor.flip(home ^ region.members)
        cycle = cursor.cycle(region.live)
        if cycle is None:
            halves = [Region(region.members, [])]
        else:
            pivots |= {cycle[0]}
            rest = [element for element in region.live if element != cycle[0]]
            halves = [Region(region.members, _on_cycles(cursor, rest))]
            cursor.flip(cycle)
            cursor.confirm()
            other = region.members.symmetric_difference(cycle)
            halves.append(Region(other, _on_cycles(cursor, rest)))
        cursor.flip(home ^ halves[-1].members)
        for half in halves:
            heappush(heap, (-len(half.live), next(tickets), Subfamily(half, pivots)))
    return [subfamily for *_, subfamily in sorted(heap)]


def _on_cycles(cursor: Cursor, live: Sequence[int]) -> list[int]:
    return sorted(element for component in cursor.components(live) for element in component)
