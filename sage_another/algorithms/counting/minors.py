"""
The two minors that a strong component leaves of a pair.

With `S` a solution and `X` a set, call *summand* the matroid `M / (S - X)` on `X`, truncated to
rank `|S ∩ X|`. Within a component, the solutions are the common bases of its two summands. With
weights, each summand is replaced by the direct sum of the summands of its levels: the sets of
elements with equal shares.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, compress

from ..matroids.base import Dual, RepresentedMatroid
from ..matroids.disjoint_sets import grouped
from ..matroids.partition import Partition
from ..matroids.truncated import Truncated
from ..matroids.union import Union

Table = Sequence[int] | Mapping[int, int]


@dataclass(frozen=True)
class Summand:
    """The independent sets of ``matroid``, or of its dual, that are as large as ``members``."""

    #: Its element ``i`` is ``elements[i]``.
    matroid: RepresentedMatroid
    dual: bool
    elements: Sequence[int]
    members: frozenset[int]

    @staticmethod
    def of(
        matroid: RepresentedMatroid, elements: Sequence[int], members: frozenset[int]
    ) -> Summand:
        inside = members.intersection(elements)
        if isinstance(matroid, Dual):
            return Summand(matroid.primal, True, elements, inside)
        return Summand(matroid, False, elements, inside)

    @cached_property
    def blocks(self) -> list[tuple[list[int], int]]:
        """The blocks of a partition matroid, each with its capacity."""
        assert isinstance(self.matroid, Partition)
        blocks: list[list[int]] = [[] for _ in self.matroid.capacities]
        for element, block in zip(self.elements, self.matroid.block_of, strict=True):
            blocks[block].append(element)
        bounded = zip(blocks, self.matroid.capacities, strict=True)
        return [(block, min(len(block), capacity)) for block, capacity in bounded if block]

    @cached_property
    def slack(self) -> int:
        """By how much the rank is truncated."""
        rank = self.matroid.full_rank()
        return (len(self.elements) - rank if self.dual else rank) - len(self.members)

    def is_uniform(self) -> bool:
        if not isinstance(self.matroid, Partition):
            return False
        size = len(self.members)
        return all(capacity >= min(size, len(block)) for block, capacity in self.blocks)

    def by_kind(self) -> Iterator[Summand]:
        """Cut a direct sum of different kinds into its summands, unless it is truncated."""
        pending = [self]
        for summand in pending:
            matroid, names = summand.matroid, summand.elements
            if isinstance(matroid, Union) and matroid.is_direct and not summand.slack:
                for own, elements in zip(matroid.summands, matroid.elements, strict=True):
                    pending.append(Summand.of(own, [names[e] for e in elements], self.members))
            else:
                yield summand


@dataclass(frozen=True)
class Component:
    """A strong component: the sets that are a basis of every summand of both ``sides``."""

    elements: Sequence[int]
    members: frozenset[int]
    sides: list[list[Summand]]
    #: The two summands before they are cut into levels and kinds.
    untied: list[Summand]
    #: With weights, each element's share on each side.
    shares: Sequence[Table] | None = None


class Minors:
    """
    The minor on each of some disjoint ``groups``, with the ``members`` outside it contracted.

    Its element ``i`` is the ``i``-th of the group. Each minor is taken from that on twice as many
    groups, so all together cost about `\\log_2` ``len(groups)`` minors of the whole.
    """

    def __init__(
        self, matroid: RepresentedMatroid, members: frozenset[int], groups: Sequence[Sequence[int]]
    ) -> None:
        while isinstance(matroid, Truncated):  # a summand is truncated to its members anyway
            matroid = matroid.whole
        self._matroid, self._members = matroid, members
        self._elements = list(chain.from_iterable(groups))
        self._starts = [0, *accumulate(map(len, groups))]
        self._known: dict[tuple[int, int], RepresentedMatroid] = {}

    def __getitem__(self, index: int) -> RepresentedMatroid:
        span = start, stop = 0, len(self._starts) - 1
        if span not in self._known:
            outside = self._members.difference(self._elements)
            self._known[span] = self._matroid.minor(self._elements, outside)
        while stop - start > 1:
            outer, middle = span, (start + stop) // 2
            span = start, stop = (start, middle) if index < middle else (middle, stop)
            if span not in self._known:
                first, last, low, high = (self._starts[i] for i in (*outer, *span))
                # The half that is kept lies at one end, so the other is one stretch.
                begin, end = (high, last) if low == first else (first, low)
                is_member = map(self._members.__contains__, self._elements[begin:end])
                contracted = list(compress(range(begin - first, end - first), is_member))
                kept = range(low - first, high - first)
                self._known[span] = self._known[outer].minor(kept, contracted)
        return self._known[span]


def component_of(
    elements: Sequence[int],
    members: frozenset[int],
    minors: Sequence[RepresentedMatroid],
    shares: Sequence[Table] | None,
) -> Component:
    """``minors`` are the two on ``elements``, and ``shares`` those of the weights."""
    members = members.intersection(elements)
    minors = [minor.simplest() for minor in minors]
    untied = [Summand.of(minor, elements, members) for minor in minors]
    sides = [[summand] for summand in untied]
    for side, share in enumerate(shares or ()):
        places, level_of = range(len(elements)), list(map(share.__getitem__, elements))
        if level_of.count(level_of[0]) < len(elements):
            levels = list(grouped(places, level_of.__getitem__).values())
            own = Minors(
                minors[side], frozenset(i for i in places if elements[i] in members), levels
            )
            sides[side] = [
                Summand.of(own[index], [elements[i] for i in level], members)
                for index, level in enumerate(levels)
            ]
    sides = [[own for summand in side for own in summand.by_kind()] for side in sides]
    return Component(elements, members, sides, untied, shares)
