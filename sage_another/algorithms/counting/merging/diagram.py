"""The layers of a decision diagram. ``kernel/diagram.pyx`` does the same on packed keys."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import islice
from typing import Any

from .moves import as_bits
from .program import Field, Step

Layer = dict[tuple[Any, ...], int]


class Diagram:
    """
    Holds the states after some steps, each with the number of paths that lead to it.

    With ``keep``, it holds the latest of the earlier layers too, for a way back.
    """

    def __init__(self, fields: Sequence[Field], memory: int, keep: bool) -> None:
        self._bits = {field.offset: field.bits for field in fields}
        self._place = {offset: place for place, offset in enumerate(self._bits)}
        self._limit, self._keep = memory, keep
        self._state_bytes = 200 + 8 * len(self._bits) + sum(self._bits.values())
        #: The paths that leave each state at which the way back stands.
        self._ahead: list[int] | None = None
        #: How often it has worked out a move that the kernel has no code for.
        self.calls = 0
        self.restart()

    def restart(self) -> None:
        """Go to the root. The way back goes on after the same steps, up to where it stands."""
        self._layer: Layer = {(0,) * len(self._bits): 1}
        #: For each step, the two children of each state before it, or -1.
        self._children: list[list[int]] = []
        #: The paths that reach each state; after the way back, those that leave it.
        self._paths: list[list[int]] = []
        self._bytes: list[int] = []
        #: The steps that are taken and not undone, and the first that can be undone.
        self.taken = self.oldest = 0
        #: The bytes in the earlier layers.
        self.kept = 0

    def __len__(self) -> int:
        return len(self._layer)

    def paths(self) -> int:
        return sum(self._layer.values())

    def sample(self, count: int) -> list[int]:
        """Return the keys of about ``count`` states."""
        fields = self._bits.items()
        return [
            sum(as_bits(x) % 2**bits << at for x, (at, bits) in zip(state, fields, strict=True))
            for state in islice(self._layer, 0, None, 1 + len(self) // count)
        ]

    def advance(self, step: Step) -> bool:
        """Take a step, unless that might need too much memory."""
        digits = max(self._layer.values(), default=0).bit_length() // 7
        needed = 3 * len(self) * (self._state_bytes + digits)
        if needed > self._limit - self._keep * self._limit // 4:
            return False
        moves = [(self._place[field.offset], cache(move.__call__)) for field, move in step]
        index_of: Layer = {}
        totals: list[int] = []
        children = []
        for state, paths in self._layer.items():
            for chosen in (False, True):
                following = list(state)
                for place, move in moves:
                    following[place] = move(following[place], chosen)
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
            self._bytes.append(len(self) * (100 + digits))
            self.kept += self._bytes[-1]
            while self.kept + needed > self._limit and self.oldest < self.taken:
                self._forget(self.oldest)
                self.oldest += 1
        self.taken += 1
        self._layer = dict(zip(index_of, totals, strict=True))
        return True

    def _forget(self, step: int) -> None:
        self._children[step], self._paths[step] = [], []
        self.kept -= self._bytes[step]

    def totals(self, field: Field) -> list[tuple[int, int]]:
        """Return the number in ``field`` and the paths of each state."""
        return [(state[self._place[field.offset]], n) for state, n in self._layer.items()]

    def _leaving(self) -> list[int]:
        return [1] * len(self) if self._ahead is None else self._ahead

    def choosing(self) -> int:
        """Return how many whole paths choose in the last step that is not undone."""
        ahead, step = self._leaving(), self.taken - 1
        arcs = zip(self._paths[step], self._children[step][1::2], strict=True)
        return sum(paths * ahead[child] for paths, child in arcs if child >= 0)

    def retreat(self, fate: bool | None = None) -> None:
        """Undo that step. With a ``fate``, only the paths that have it there count from now on."""
        self.taken -= 1
        ahead = self._leaving()
        leaving = [ahead[child] if child >= 0 else 0 for child in self._children[self.taken]]
        both = map(int.__add__, leaving[::2], leaving[1::2])
        self._ahead = list(both) if fate is None else leaving[fate::2]
        if self.oldest:
            self._forget(self.taken)
        else:
            self._paths[self.taken] = ahead

    def path(self, rank: int) -> list[int]:
        """After a way back with no restart, return the steps in which this path chooses."""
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
