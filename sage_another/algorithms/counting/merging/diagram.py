"""One layer of a decision diagram. ``kernel/counting/diagram.pyx`` does the same on packed keys."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import islice
from typing import Any

from .program import BitField, Step, as_bits

Layer = dict[tuple[Any, ...], int]
#: For each state of one field, the next states without and with the element, or ``None``.
Outcomes = Mapping[Any, tuple[Any, Any]]

#: What a dict takes for an entry with a tuple and an integer, apart from the tuple's items.
_ENTRY_BYTES = 200


class Diagram:
    """Holds the states after some steps, each with the number of paths that lead to it."""

    def __init__(self, fields: Sequence[BitField]) -> None:
        self._bits = {field.offset: field.bits for field in fields}
        self._place = {offset: place for place, offset in enumerate(self._bits)}
        self._state_bytes = _ENTRY_BYTES + 8 * len(self._bits) + sum(self._bits.values())
        self._layer: Layer = {(0,) * len(self._bits): 1}

    def __len__(self) -> int:
        return len(self._layer)

    def paths(self) -> int:
        return sum(self._layer.values())

    def some_keys(self, count: int) -> list[int]:
        """Return the keys of about ``count`` states."""
        fields = self._bits.items()
        return [
            sum(as_bits(x) % 2**bits << at for x, (at, bits) in zip(state, fields, strict=True))
            for state in islice(self._layer, 0, None, 1 + len(self) // count)
        ]

    def needed(self) -> float:
        """Return the bytes that this layer and the next, which may be twice as wide, can take."""
        digits = max(self._layer.values(), default=0).bit_length() // 7
        return 3 * len(self) * (self._state_bytes + digits)

    def states(self, field: BitField) -> list[Any]:
        """Return the different states of a field that is not native."""
        place = self._place[field.offset]
        return list(dict.fromkeys(state[place] for state in self._layer))

    def advance(self, step: Step, outcomes: Mapping[int, Outcomes], with_arcs: bool) -> bytearray:
        """
        Go to the next layer. ``outcomes`` are those of the moves that are not native, by position.

        Return, if ``with_arcs``, two 32-bit integers for each former state: the index of its child
        without the element and with it, or -1.
        """
        moves = [
            (self._place[field.offset], _looked_up(outcomes.get(index)) or cache(move.__call__))
            for index, (field, move) in enumerate(step)
        ]
        index_of: Layer = {}
        totals: list[int] = []
        children = array("i")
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
        self._layer = dict(zip(index_of, totals, strict=True))
        return bytearray(children if with_arcs else b"")

    def totals(self, field: BitField) -> list[tuple[int, int]]:
        """Return the number in ``field`` and the paths of each state."""
        return [(state[self._place[field.offset]], n) for state, n in self._layer.items()]

    def scatter(self, count: int, ignored: int) -> list[Any]:
        """Give away the states, in batches that depend on the bits outside the mask ``ignored``."""
        places = [place for offset, place in self._place.items() if not ignored >> offset & 1]
        batches: list[Layer] = [{} for _ in range(count)]
        for state, paths in self._layer.items():
            batches[hash(tuple(state[place] for place in places)) % count][state] = paths
        self._layer = {}
        return batches

    def gather(self, batch: Any, limit: int) -> bool:
        """Add the states of a batch, unless that might need more than ``limit`` bytes."""
        if (len(self) + len(batch)) * self._state_bytes > limit:
            return False
        for state, paths in batch.items():
            self._layer[state] = self._layer.get(state, 0) + paths
        return True


def _looked_up(outcomes: Outcomes | None) -> Callable[[Any, bool], Any] | None:
    return None if outcomes is None else lambda state, chosen: outcomes[state][chosen]
