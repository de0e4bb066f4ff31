"""The layers of a decision diagram. ``kernel/diagram.pyx`` does the same on packed keys."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

from .program import Field, Step

Layer = dict[tuple[Any, ...], int]


class Diagram:
    """
    Holds the states after some steps, each with the number of paths that lead to it.

    With ``keep``, it holds the earlier layers too, for a way back.
    """

    def __init__(self, fields: Sequence[Field], memory: int, keep: bool) -> None:
        offsets = sorted({field.offset for field in fields})
        self._place = {offset: place for place, offset in enumerate(offsets)}
        self._limit, self._keep = memory, keep
        self._layer: Layer = {(0,) * len(offsets): 1}
        self._state_bytes = 200 + 8 * len(offsets) + sum(dict(f[:2] for f in fields).values())
        #: For each step, the two children of each state before it, or -1.
        self._children: list[list[int]] = []
        #: The paths that reach each state; after the way back, those that leave it.
        self._paths: list[list[int]] = []
        self._ahead: list[int] = []
        self._undone = 0
        #: The bytes in the earlier layers.
        self.kept = 0
        #: How often it has worked out a move that the kernel has no code for.
        self.calls = 0

    def __len__(self) -> int:
        return len(self._layer)

    def paths(self) -> int:
        return sum(self._layer.values())

    def advance(self, step: Step) -> bool:
        """Take a step, unless that might need too much memory."""
        digits = max(self._layer.values(), default=0).bit_length() // 7
        if self.kept + 3 * len(self) * (self._state_bytes + digits) > self._limit:
            return False
        moves = [(self._place[field.offset], cache(move.__call__)) for field, move in step]
        index_of: Layer = {}
        totals: list[int] = []
        children = []
        for state, paths in self._layer.items():
            for chosen in (False, True):
                following = list(state)
                for place, move in moves:
                    following[place] = move(state[place], chosen)
                    if following[place] is None:
                        children.append(-1)
                        break
                else:
                    index = index_of.setdefault(tuple(following), len(totals))
                    if index == len(totals):
                        totals.append(0)
                    totals[index] += paths
                    children.append(index)
        for (field, _), (_, move) in zip(step, moves, strict=True):
            self.calls += 0 if field.native else move.cache_info().misses
        if self._keep:
            self._children.append(children)
            self._paths.append(list(self._layer.values()))
            self.kept += len(self) * (100 + digits)
        self._layer = dict(zip(index_of, totals, strict=True))
        return True

    def totals(self, field: Field) -> list[tuple[int, int]]:
        """Return the number in ``field`` and the paths of each state."""
        return [(state[self._place[field.offset]], n) for state, n in self._layer.items()]

    def retreat(self) -> int:
        """Go one more step back from the end. Return how many whole paths choose there."""
        ahead = self._ahead if self._undone else [1] * len(self)
        self._undone += 1
        children, reaching = self._children[-self._undone], self._paths[-self._undone]
        self._paths[-self._undone] = ahead
        leaving = [ahead[child] if child >= 0 else 0 for child in children]
        self._ahead = [a + b for a, b in zip(leaving[::2], leaving[1::2], strict=True)]
        return sum(a * b for a, b in zip(reaching, leaving[1::2], strict=True))

    def path(self, rank: int) -> list[int]:
        """After the whole way back, return the steps in which the path of this rank chooses."""
        state, chosen = 0, []
        for step, (children, ahead) in enumerate(zip(self._children, self._paths, strict=True)):
            without, state = children[2 * state : 2 * state + 2]
            skipping = ahead[without] if without >= 0 else 0
            if rank < skipping:
                state = without
            else:
                rank -= skipping
                chosen.append(step)
        return chosen

    def scatter(self, count: int, ignored: int) -> list[Any]:
        """Give away the states, in shares that depend on the bits outside the mask ``ignored``."""
        places = [place for offset, place in self._place.items() if not ignored >> offset & 1]
        shares: list[Layer] = [{} for _ in range(count)]
        for state, paths in self._layer.items():
            shares[hash(tuple(state[place] for place in places)) % count][state] = paths
        self._layer = {}
        return shares

    def gather(self, share: Any) -> bool:
        """Add the states of a share, unless that might need too much memory."""
        if (len(self) + len(share)) * self._state_bytes > self._limit:
            return False
        for state, paths in share.items():
            self._layer[state] = self._layer.get(state, 0) + paths
        return True
