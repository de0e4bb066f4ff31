"""
The two minors that a strong component leaves of a pair.

With `S` a solution and `X` a set, call *summand* the matroid `M / (S - X)` on `X`, truncated to
rank `|S ∩ X|`. Within a component, the solutions are the common bases of its two summands. With
weights, each summand gives way to the direct sum of the summands of its levels: the sets of
elements with equal shares.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from .forms import Blocks, Complements, Edges, Form, Sets, Table, Vectors


def grouped(elements: Iterable[int], key: Callable[[int], int]) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for element in elements:
        groups.setdefault(key(element), []).append(element)
    return groups


@dataclass(frozen=True)
class Summand:
    """The independent sets of ``form``, or of its dual, that are as large as ``members``."""

    form: Blocks | Edges | Vectors | Sets
    dual: bool
    elements: Sequence[int]
    members: frozenset[int]

    @staticmethod
    def of(form: Form, elements: Sequence[int], members: frozenset[int]) -> Summand:
        inside = members.intersection(elements)
        if isinstance(form, Complements):
            return Summand(form.primal, True, elements, inside)
        return Summand(form, False, elements, inside)

    @cached_property
    def blocks(self) -> list[tuple[list[int], int]]:
        """The blocks of a partition matroid, each with its capacity."""
        assert isinstance(self.form, Blocks)
        capacities = self.form.capacities
        groups = grouped(self.elements, self.form.block_of.__getitem__)
        return [(block, min(len(block), capacities[b])) for b, block in groups.items()]

    @property
    def slack(self) -> int:
        """By how much the rank of a partition matroid is truncated."""
        return sum(capacity for _, capacity in self.blocks) - len(self.members)

    def is_uniform(self) -> bool:
        if not isinstance(self.form, Blocks):
            return False
        size = len(self.members)
        return all(capacity >= min(size, len(block)) for block, capacity in self.blocks)


@dataclass(frozen=True)
class Component:
    """A strong component: the sets that are a basis of every summand of both ``sides``."""

    elements: Sequence[int]
    members: frozenset[int]
    sides: list[list[Summand]]
    #: The two summands before they are cut into levels.
    untied: list[Summand]


class Minors:
    """The summand of each of some disjoint ``groups``. Halving them keeps the cost near linear."""

    def __init__(self, form: Form, members: frozenset[int], groups: Sequence[Sequence[int]]):
        self._members, self._groups = members, groups
        self._form = form
        self._known: dict[tuple[int, int], tuple[Form, frozenset[int]]] = {}

    def __getitem__(self, index: int) -> Form:
        form, members = self._form, self._members
        start, stop = 0, len(self._groups)
        while True:
            if (start, stop) not in self._known:
                kept = list(chain.from_iterable(self._groups[start:stop]))
                inside = members.intersection(kept)
                self._known[start, stop] = form.minor(kept, members - inside), inside
            form, members = self._known[start, stop]
            if stop - start == 1:
                return form
            middle = (start + stop) // 2
            start, stop = (start, middle) if index < middle else (middle, stop)


def part_of(
    elements: Sequence[int],
    members: frozenset[int],
    forms: Sequence[Form],
    shares: Sequence[Table] | None,
) -> Component:
    """``forms`` are the two minors on ``elements``, and ``shares`` those of the weights."""
    members = members.intersection(elements)
    untied = [Summand.of(form, elements, members) for form in forms]
    sides = [[summand] for summand in untied]
    for side, share in enumerate(shares or ()):
        levels = list(grouped(elements, share.__getitem__).values())
        if len(levels) > 1:
            minors = Minors(forms[side], members, levels)
            sides[side] = [Summand.of(minors[i], level, members) for i, level in enumerate(levels)]
    return Component(elements, members, sides, untied)
