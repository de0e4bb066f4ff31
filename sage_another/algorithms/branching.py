"""Fix elements: cut a set of solutions in two, in many pieces, or down to given constraints."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

from .errors import contradiction

if TYPE_CHECKING:
    from .cursor import Cursor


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
class Piece:
    """The solutions that differ only within ``live`` from the cursor's with ``flipped`` flipped."""

    #: The index of the part that this piece was cut from.
    part: int
    flipped: frozenset[int]
    live: Sequence[int]


def cut(cursor: Cursor, parts: Sequence[Sequence[int]], k: int) -> list[Piece]:
    """Cut the solutions on each of ``parts``, largest piece first, until there are ``k`` pieces."""
    heap = [(-len(live), part, Piece(part, frozenset(), live)) for part, live in enumerate(parts)]
    heapify(heap)
    ticket = len(heap)
    while heap and len(heap) < k and heap[0][2].live:
        piece = heappop(heap)[2]
        cursor.flip(piece.flipped)
        cycle = cursor.cycle(piece.live)
        if cycle is None:
            halves = [Piece(piece.part, piece.flipped, [])]
        else:
            rest = [element for element in piece.live if element != cycle[0]]
            halves = [Piece(piece.part, piece.flipped, _on_cycles(cursor, rest))]
            cursor.flip(cycle)
            cursor.confirm()
            flipped = piece.flipped.symmetric_difference(cycle)
            halves.append(Piece(piece.part, flipped, _on_cycles(cursor, rest)))
        cursor.flip(halves[-1].flipped)
        for half in halves:
            heappush(heap, (-len(half.live), ticket, half))
            ticket += 1
    return [piece for _, _, piece in sorted(heap)]


def _on_cycles(cursor: Cursor, live: Sequence[int]) -> list[int]:
    return sorted(element for component in cursor.components(live) for element in component)
