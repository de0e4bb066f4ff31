"""
The large maximal common independent sets, by reverse search.

This follows Kobayashi, Kurita and Wasa, *Polynomial-Delay Enumeration of Large Maximal Common
Independent Sets in Two Matroids and Beyond*. The maximum sets are the roots of a forest, and
one of them, `R`, is the *goal*. A smaller maximal set `I` finds its parent in three steps:

1. add the least `a` of `R` that the first matroid allows;
2. drop the least `b` outside `R` from the circuit that `a` closes in the second;
3. add the least `x`, if there is one, that both matroids now allow.

The parent is maximal, no smaller than `I`, and shares more with `R`. So the sets of at least a
given size form a subforest, of depth at most `r`.

It departs from their paper in two ways. Any `a` and `b` as above will do, so no augmenting
path is searched. And children are read off the parent's circuits, instead of trying every set
at distance three. A set has at most `n r^2` candidates for a child, each tested by `n` queries,
which bounds the delay; the stack holds the children of at most `r` sets.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, takewhile

from ..model.side import Side, flip


def is_maximal(sides: Sequence[Side], size: int) -> bool:
    """Whether no element of a ground set of this ``size`` can join the sides' members."""
    rows = [row for row in range(size) if row not in sides[0].members]
    return not any(map(sides[1].is_free, sides[0].free_rows(rows)))


def reverse_search(
    sides: Sequence[Side], size: int, roots: Iterable[frozenset[int]], at_least: int
) -> Iterator[frozenset[int]]:
    """Yield each of the maximum sets ``roots`` and its descendants. The sides start at the goal."""
    goal = frozenset(sides[0].members)
    for root in roots:
        stack: list[tuple[frozenset[int], Sequence[int]]] = [(root, ())]
        while stack:
            parent, exchange = stack.pop()
            members = parent.symmetric_difference(exchange)
            yield members
            if at_least < len(goal):
                flip(sides, sorted(members ^ sides[0].members))
                exchanges = _Parent(sides, size, goal).exchanges(at_least)
                stack += ((members, exchange) for exchange in exchanges)


class _Parent:
    """The maximal set at which the sides stand, with the circuits of its rows."""

    def __init__(self, sides: Sequence[Side], size: int, goal: frozenset[int]) -> None:
        self._side, self._goal = sides[0], goal
        rows = [row for row in range(size) if row not in self._side.members]
        self._first, self._second = ({row: side.circuit(row) for row in rows} for side in sides)
        self._missing = sorted(goal - self._side.members)
        #: For each column, the rows that may be free in both matroids once it has left.
        self._waiting: defaultdict[int, list[int]] = defaultdict(list)
        for row, circuit in self._second.items():
            for column in (self._first[row] or ()) if circuit is None else circuit:
                self._waiting[column].append(row)

    def exchanges(self, at_least: int) -> Iterator[list[int]]:
        """Yield the ``[b, a]`` and ``[b, a, x]`` that lead to children."""
        goal, size = self._goal, len(self._side.members)
        for b, circuit in self._second.items():
            if b in goal or circuit is None or any(e < b and e not in goal for e in circuit):
                continue  # step 2 would not drop b
            blockers = self._first[b]
            if blockers is None and size < len(goal):
                yield from ([b, a] for a in circuit if a in goal and self._leads_back(b, a, None))
            elif blockers is not None and size > at_least:
                choices = sorted(goal.intersection(circuit).difference(blockers))
                for x in sorted(set(blockers).difference(circuit)) if choices else ():
                    if not any(y < x and _frees(self._first[y], x) for y in self._waiting[x]):
                        yield from ([b, a, x] for a in choices if self._leads_back(b, a, x))

    def _leads_back(self, b: int, a: int, x: int | None) -> bool:
        """Whether the child is maximal, and its step 1 takes ``a``."""
        first, second = self._first, self._second
        # These rows must not be free for the child in the first matroid. Others cannot be.
        rows = chain(
            (row for row in self._waiting[a] if second[row] is None),
            () if x is None else self._waiting[x],
            takewhile(a.__gt__, self._missing),
        )
        unsure = []
        for row in rows:
            if x is not None and first[row] is None:
                return False
            if _frees(first[row], x):
                unsure.append(row)
            elif _frees(first[row], a):
                return False
        if not unsure:
            return True
        exchange = [b, a] if x is None else [b, a, x]
        flip([self._side], exchange)
        is_spanned = not any(map(self._side.is_free, unsure))
        flip([self._side], exchange)
        return is_spanned


def _frees(circuit: Collection[int] | None, column: int | None) -> bool:
    """Whether a row with this circuit is free once ``column`` has left."""
    return circuit is None or column in circuit
