"""
Transversal matroids: the sets of elements that can be matched into different sets of a list.

A fundamental circuit takes one search for an alternating path, in time linear in the list.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import or_
from typing import Any

from ..counting.work import Work, finish
from .base import Minor, RepresentedMatroid, kernel_sides
from .constraint import CALL_COST, Constraint, Demand, Move, Scope
from .disjoint_sets import grouped, linked
from .partition import Partition
from .side import CircuitSide, RepresentedSide

#: A set on the frontier is taken or not, and a state holds several such choices.
_BITS_A_SET = 1.5
#: The nanoseconds that a move spends to make one mask, and to compare two.
_MASK_COST, _COMPARISON_COST = 200.0, 50.0
#: The nanoseconds to match one element, apart from its masks. That includes its turn in a race.
_STEP_COST = 4 * CALL_COST


def transversal(sets_of: list[list[int]]) -> Transversal | Partition:
    """If any two of the sets are equal or disjoint, this is a partition matroid."""
    number: dict[frozenset[int], int] = {}
    block_of = [number.setdefault(frozenset(indices), len(number)) for indices in sets_of]
    if sum(map(len, number)) > len(frozenset().union(*number)):
        return Transversal(sets_of)
    return Partition(block_of, [min(len(indices), len(sets_of)) for indices in number])


@dataclass(frozen=True)
class Transversal(RepresentedMatroid):
    """Element ``e`` lies in the sets numbered ``sets_of[e]``."""

    kind = "transversal"
    sets_of: list[list[int]]

    def __len__(self) -> int:
        return len(self.sets_of)

    def side(self) -> RepresentedSide:
        return _AlternatingPaths(self)

    def kernel_side(self) -> Any:
        """It is the union of one matroid of rank 1 for each set."""
        sets = list(self.sets.values())
        return kernel_sides().Packing(len(self), [None] * len(sets), sets)

    @cached_property
    def sets(self) -> dict[int, list[int]]:
        """The elements of each set that is not empty."""
        sets: dict[int, list[int]] = {}
        for element, indices in enumerate(self.sets_of):
            for index in indices:
                sets.setdefault(index, []).append(element)
        return sets

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        """Only those contracted elements matter that a chain of common sets links to a kept one."""
        elements, waiting, seen = list(kept), set(contracted), set()
        for element in elements if waiting else ():
            for index in self.sets_of[element]:
                if index not in seen:
                    seen.add(index)
                    elements += [other for other in self.sets[index] if other in waiting]
                    waiting.difference_update(self.sets[index])
        whole = transversal([self.sets_of[element] for element in elements])
        if len(elements) == len(kept):
            return whole
        ranges = range(len(kept)), range(len(kept), len(elements))
        return whole.minor(*ranges) if isinstance(whole, Partition) else Contracted(whole, *ranges)

    def direct_summands(self) -> list[list[int]]:
        return linked(len(self), self.sets.values())

    def constraints(self, demand: Demand) -> list[Constraint] | None:
        return Contracted(self, range(len(self)), ()).constraints(demand)

    def description(self) -> str:
        return f"a transversal matroid with {len(self.sets)} sets"

    def minor_cost(self) -> float:
        return 0


@dataclass(frozen=True)
class Contracted(Minor):
    """A transversal matroid with its last elements contracted. It need not be transversal."""

    kind = "contracted transversal"
    whole: Transversal

    def direct_summands(self) -> list[list[int]]:
        summands = ([e for e in own if e < len(self)] for own in self.whole.direct_summands())
        return [elements for elements in summands if elements]

    def constraints(self, demand: Demand) -> list[Constraint] | None:
        if not demand.independent:
            return super().constraints(demand)
        side = self.whole.side().fill(self.contracted)
        matched = sorted(side.members)
        matching = Matching(self.kept, self.whole.sets_of, matched, demand.dual)
        if not demand.spanning:
            return [matching]
        rank = len(side.fill(self.kept).members) - len(matched)
        return [matching, demand.uniform(self.kept, rank)]


class _AlternatingPaths(CircuitSide):
    def __init__(self, presentation: Transversal) -> None:
        super().__init__(len(presentation))
        self._sets_of = presentation.sets_of
        self._holder: dict[int, int] = {}
        self._held: dict[int, int] = {}

    def _alternate(
        self, element: int, skipped: Collection[int] = ()
    ) -> tuple[int | None, dict[int, int]]:
        """Return an unmatched set that ``element`` reaches, and the element before each set."""
        before: dict[int, int] = {}
        queue = [element]
        for reached in queue:
            for index in self._sets_of[reached]:
                if index not in before and index not in skipped:
                    before[index] = reached
                    if index not in self._holder:
                        return index, before
                    queue.append(self._holder[index])
        return None, before

    def fill(self, elements: Iterable[int]) -> RepresentedSide:
        """The sets that a failed search has reached stay matched, so later searches skip them."""
        exhausted: set[int] = set()
        for element in elements:
            unmatched, before = self._alternate(element, exhausted)
            if unmatched is None:
                exhausted.update(before)
            else:
                self._augment(unmatched, before)
                self.members.add(element)
        self._circuits.clear()
        return self

    def _add(self, element: int) -> None:
        self._augment(*self._alternate(element))

    def _augment(self, index: int | None, before: dict[int, int]) -> None:
        while index is not None:
            element = before[index]
            released = self._held.get(element)
            self._holder[index], self._held[element] = element, index
            index = released

    def _remove(self, member: int) -> None:
        del self._holder[self._held.pop(member)]

    def _find_circuit(self, element: int) -> Sequence[int] | None:
        unmatched, reached = self._alternate(element)
        return sorted(self._holder[index] for index in reached) if unmatched is None else None


@dataclass(frozen=True)
class Matching(Constraint):
    """The chosen elements, or if ``dual`` the others, can be matched along with ``contracted``."""

    elements: Sequence[int]
    sets_of: list[list[int]]
    contracted: Sequence[int]
    dual: bool

    def scopes(self) -> list[Scope]:
        users: dict[int, list[int]] = {}
        # An element also stands for the contracted ones that are matched along with it.
        for batch in self._batches(self.elements)[0]:
            for index in dict.fromkeys(s for element in batch for s in self.sets_of[element]):
                users.setdefault(index, []).append(batch[0])
        # Of equal sets, only the number that are taken matters.
        copies = Counter(map(tuple, users.values()))
        return [(elements, _BITS_A_SET * count.bit_length()) for elements, count in copies.items()]

    def _batches(self, order: Sequence[int]) -> tuple[list[list[int]], list[int]]:
        """
        Return the elements that are matched in each step, and the sets in the order of first use.

        A contracted element waits for the last of its sets that nearer elements use. So a chain
        of them gathers in one step, where few of its sets are on the frontier at a time.
        """
        sets_of = self.sets_of
        first = {s: step for step, e in reversed(list(enumerate(order))) for s in sets_of[e]}
        contracted_in: dict[int, list[int]] = {}
        for element in self.contracted:
            for index in sets_of[element]:
                contracted_in.setdefault(index, []).append(element)
        batches, placed = [[element] for element in order], set()
        queue = sorted(first, key=first.__getitem__)
        for index in queue:
            for element in contracted_in.get(index, ()):
                if element not in placed:
                    placed.add(element)
                    step = max(first.get(other, 0) for other in sets_of[element])
                    batches[step].append(element)
                    fresh = [other for other in sets_of[element] if other not in first]
                    first.update(dict.fromkeys(fresh, step))
                    queue += fresh
        return batches, queue

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        batches, indices = self._batches(order)
        bit = {index: 1 << place for place, index in enumerate(indices)}
        # Going backward, sort the sets into classes that have the same later elements.
        class_of, classes = dict.fromkeys(indices, 0), [sum(bit.values())]
        moves, staying = [], 0
        for batch in reversed(batches):
            options = [sorted(set(self.sets_of[element])) for element in batch]
            used = {class_of[index] for own in options for index in own} - {0}
            equal = [_prefixes(classes[c]) for c in sorted(used) if classes[c].bit_count() > 1]
            bits = [[bit[index] for index in own] for own in options]
            needed = [*accumulate(map(sum, bits[:0:-1]), or_, initial=staying)][::-1]
            moves.append(Match(self.dual, bits, needed, equal))
            for own in options:
                for old, split_off in grouped(own, class_of.__getitem__).items():
                    class_of.update(dict.fromkeys(split_off, len(classes)))
                    classes.append(sum(map(bit.__getitem__, split_off)))
                    classes[old] -= classes[-1]
                    staying |= classes[-1]
        return moves[::-1], None


def _prefixes(mask: int) -> list[int]:
    """Return the masks of the lowest 0, 1, 2, ... bits of ``mask``."""
    prefixes = [0]
    while rest := mask - prefixes[-1]:
        prefixes.append(prefixes[-1] | rest & -rest)
    return prefixes


@dataclass(slots=True)
class Match(Move):
    """The state holds each minimal choice of frontier sets that a matching so far may occupy."""

    dual: bool
    #: The bits of the element's sets, and then of each contracted element that is matched with it.
    sets: list[list[int]]
    #: After each of those elements, the sets that have later ones.
    needed: list[int]
    #: The :func:`_prefixes` of sets with the same later elements. The lowest stand for any others.
    equal: list[list[int]]

    def __call__(self, state: Any, chosen: bool) -> Any:
        return finish(self._next_state(state, chosen, 0))

    def outcomes(self, state: Any, fraction: float) -> Work[tuple[Any, Any]]:
        """The masks that a chain of contracted elements makes cannot be told beforehand."""
        without = yield from self._next_state(state, False, fraction)
        return without, (yield from self._next_state(state, True, fraction))

    def _next_state(self, state: Any, chosen: bool, fraction: float) -> Work[Any]:
        ways = state or (0,)
        for step in range(chosen == self.dual, len(self.sets)):
            bits, needed = self.sets[step], self.needed[step]
            made = len(ways) * len(bits)
            # Most masks are made several times, or hold one of the first that are kept.
            yield _STEP_COST + _MASK_COST * made + _COMPARISON_COST * (made / 4) ** 2, fraction
            ways = {(way | bit) & needed for way in ways for bit in bits if not way & bit}
            if step + 1 < len(self.sets):
                ways = _minimal(ways)
        ways = {way & self.needed[-1] for way in ways}
        for lowest in self.equal:
            ways = {way & ~lowest[-1] | lowest[(way & lowest[-1]).bit_count()] for way in ways}
        minimal = _minimal(ways)
        return 0 if minimal == [0] else tuple(minimal) or None


def _minimal(ways: Iterable[int]) -> list[int]:
    minimal: list[int] = []
    for way in sorted(ways):
        if not any(way & other == other for other in minimal):
            minimal.append(way)
    return minimal
