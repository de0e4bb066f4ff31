"""
Lay out the states of all constraints in one integer, the *key*, and list the moves of each step.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import Any, ClassVar, NamedTuple

from ...matroids.constraint import Constraint, Move

#: The bits that the kernel has for the index of a state that only Python can work out.
_INDEX_BITS = 32


class BitField(NamedTuple):
    """The bits of a key that belong to one constraint from its first element to its last."""

    offset: int
    bits: int
    #: Whether the kernel makes the moves. If not, Python does, and the key holds an index of the
    #: state.
    native: bool


@dataclass(slots=True)
class Filter(Move):
    """Lets only those states pass that have ``value`` at one bit of their field."""

    kind: ClassVar[str] = "filter"
    bit: int
    value: int

    def __call__(self, state: Any, chosen: bool) -> Any:
        return state if as_bits(state) >> self.bit & 1 == self.value else None


def as_bits(state: Any) -> int:
    """
    Return the bits that a filter reads. They differ from the kernel's bits for the same state.
    """
    return state if isinstance(state, int) else hash(state)


Step = list[tuple[BitField, Move]]


@dataclass(frozen=True)
class Program:
    """
    What a diagram does at each step: step ``i`` decides ``order[i]`` by the moves ``steps[i]``.
    """

    order: list[int]
    steps: list[Step]
    #: The field of each constraint.
    fields: list[BitField]
    #: What :meth:`halves` adds to some of the steps.
    filters: tuple[tuple[int, BitField, Filter], ...] = ()

    @staticmethod
    def of(constraints: Sequence[Constraint], order: list[int]) -> Program:
        step_of = {element: step for step, element in enumerate(order)}
        uses = [sorted(map(step_of.__getitem__, c.elements)) for c in constraints]
        events = [(used[0], False, index) for index, used in enumerate(uses)]
        events += [(used[-1], True, index) for index, used in enumerate(uses)]
        steps: list[Step] = [[] for _ in order]
        fields: dict[int, BitField] = {}
        vacant: dict[int, list[int]] = {}
        end = 0
        for _, closes, index in sorted(events):
            if closes:
                vacant.setdefault(fields[index].bits, []).append(fields[index].offset)
                continue
            moves, needed = constraints[index].moves([order[step] for step in uses[index]])
            bits = _rounded(needed or _INDEX_BITS)
            if vacant.get(bits):
                offset = vacant[bits].pop()
            else:
                offset = end + -end % min(bits, 64)
                end = offset + bits
            fields[index] = field = BitField(offset, bits, needed is not None)
            for step, move in zip(uses[index], moves, strict=True):
                steps[step].append((field, move))
        return Program(order, steps, [fields[index] for index in range(len(uses))])

    def filtered_steps(self) -> list[Step]:
        steps = list(self.steps)
        for step, field, added in self.filters:
            steps[step] = [*steps[step], (field, added)]
        return steps

    def halves(self, depth: int, keys: Sequence[int]) -> list[Program]:
        """
        Cut the paths in two by one bit of their state after ``depth`` steps, given some such
        ``keys``.

        Of the bits that cut them evenly, take the one that is touched last: until then, no state of
        one half could have merged with one of the other. Return nothing if the keys are all equal.
        """
        varying = reduce(or_, (key ^ keys[0] for key in keys), 0)
        places = [bit for bit in range(varying.bit_length()) if varying >> bit & 1]
        ones = {bit: sum(key >> bit & 1 for key in keys) for bit in places}
        balance = {bit: min(count, len(keys) - count) for bit, count in ones.items()}
        if not balance:
            return []
        enough = max(balance.values()) / 4
        untouched = sum(1 << bit for bit in places if balance[bit] >= enough)
        for step in self.steps[depth:]:
            if not (rest := untouched & ~touched_bits([step])):
                break
            untouched = rest
        bit = max((bit for bit in places if untouched >> bit & 1), key=balance.__getitem__)
        field = next(f for f in self.fields if f.offset <= bit < f.offset + f.bits)
        filters = [(depth - 1, field, Filter(bit - field.offset, value)) for value in (0, 1)]
        return [replace(self, filters=(*self.filters, added)) for added in filters]


def _rounded(bits: int) -> int:
    """A field lies within one word, or is made of whole words."""
    return 1 << (bits - 1).bit_length() if bits <= 64 else bits + -bits % 64


def touched_bits(steps: Sequence[Step]) -> int:
    """Return a mask of a key. States that differ outside it will hardly merge in ``steps``."""
    mask = 0
    for step in steps:
        for field, move in step:
            mask |= move.touched(field.bits) << field.offset
    return mask
