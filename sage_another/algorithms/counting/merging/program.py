"""Lay out the states of all constraints in one key, and list the moves of each step."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import NamedTuple

from .constraints import Constraint
from .moves import Link, Move, Sieve

_INDEX_BITS = 32


class Field(NamedTuple):
    """The bits of a key that belong to one constraint from its first element to its last."""

    offset: int
    bits: int
    #: If not, the kernel leaves the moves to Python, and holds only an index of the state.
    native: bool


Step = list[tuple[Field, Move]]


@dataclass(frozen=True)
class Program:
    order: list[int]
    steps: list[Step]
    #: The field of each constraint.
    fields: list[Field]
    #: What :meth:`halves` adds to some of the steps.
    sieves: tuple[tuple[int, Field, Sieve], ...] = ()

    @staticmethod
    def of(constraints: Sequence[Constraint], order: list[int]) -> Program:
        step_of = {element: step for step, element in enumerate(order)}
        uses = [sorted(map(step_of.__getitem__, c.elements)) for c in constraints]
        events = [(used[0], False, index) for index, used in enumerate(uses)]
        events += [(used[-1], True, index) for index, used in enumerate(uses)]
        steps: list[Step] = [[] for _ in order]
        fields: dict[int, Field] = {}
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
            fields[index] = field = Field(offset, bits, needed is not None)
            for step, move in zip(uses[index], moves, strict=True):
                steps[step].append((field, move))
        return Program(order, steps, [fields[index] for index in range(len(uses))])

    def sieved_steps(self) -> list[Step]:
        steps = list(self.steps)
        for step, field, sieve in self.sieves:
            steps[step] = [*steps[step], (field, sieve)]
        return steps

    def halves(self, gap: int, keys: Sequence[int]) -> list[Program]:
        """
        Share out the paths by one bit of their state after ``gap`` steps, given some such ``keys``.

        Of the bits that part them well, take the one that is touched last: until then, no state of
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
        for step in self.steps[gap:]:
            if not (rest := untouched & ~touched_bits([step])):
                break
            untouched = rest
        bit = max((bit for bit in places if untouched >> bit & 1), key=balance.__getitem__)
        field = next(f for f in self.fields if f.offset <= bit < f.offset + f.bits)
        sieves = [(gap - 1, field, Sieve(bit - field.offset, value)) for value in (0, 1)]
        return [replace(self, sieves=(*self.sieves, sieve)) for sieve in sieves]


def _rounded(bits: int) -> int:
    """A field lies within one word, or is made of whole words."""
    return 1 << (bits - 1).bit_length() if bits <= 64 else bits + -bits % 64


def touched_bits(steps: Sequence[Step]) -> int:
    """Return a mask of a key. States that differ outside it will hardly merge in ``steps``."""
    mask = 0
    for step in steps:
        for field, move in step:
            if isinstance(move, Link):
                mask |= sum(255 << 8 * seat for seat in set(move.ends)) << field.offset
            else:
                mask |= (1 << field.bits) - 1 << field.offset
    return mask
