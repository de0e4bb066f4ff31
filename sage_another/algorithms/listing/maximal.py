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

from collections.abc import Collection, Iterable, Iterator, Sequence

from ..model.side import Side, flip

Circuits = dict[int, frozenset[int] | None]


def is_maximal(sides: Sequence[Side], size: int) -> bool:
    """Whether no element of a ground set of this ``size`` can join the sides' members."""
    rows = [row for row in range(size) if row not in sides[0].members]
    return not any(map(sides[1].is_free, sides[0].free_rows(rows)))


class ReverseSearch:
    """Both ``sides`` start at the goal."""

    def __init__(self, sides: Sequence[Side], size: int, at_least: int) -> None:
        self._sides = sides
        self._elements = range(size)
        self._goal = frozenset(sides[0].members)
        self._at_least = at_least

    def below(self, roots: Iterable[frozenset[int]]) -> Iterator[frozenset[int]]:
        """Yield each of the maximum sets ``roots``, followed by its descendants."""
        for root in roots:
            stack = [root]
            while stack:
                members = stack.pop()
                yield members
                if self._at_least < len(self._goal):
                    stack += self._children(members)

    def _children(self, parent: frozenset[int]) -> list[frozenset[int]]:
        for side in self._sides:
            flip([side], sorted(parent ^ side.members))
        rows = [row for row in self._elements if row not in parent]
        first, second = (_circuits(side, rows) for side in self._sides)
        return [
            child
            for b in rows
            for dropped, child in self._candidates(parent, b, first, second)
            if self._leads_back(child, dropped, first, second)
        ]

    def _candidates(
        self, parent: frozenset[int], b: int, first: Circuits, second: Circuits
    ) -> Iterator[tuple[list[int], frozenset[int]]]:
        """Yield ``[a]`` or ``[a, x]`` and the set with ``b`` in their place, if steps 2, 3 fit."""
        goal, blockers, circuit = self._goal, first[b], second[b]
        if b in goal or circuit is None or min(circuit - goal, default=b) < b:
            return
        if blockers is None and len(parent) < len(goal):
            for a in sorted(circuit & goal):
                yield [a], parent - {a} | {b}
        elif blockers is not None and len(parent) > self._at_least:
            for x in sorted(blockers - circuit):
                if not any(y < x and _frees(first[y], x) and _frees(second[y], x) for y in first):
                    for a in sorted((circuit & goal) - blockers):
                        yield [a, x], parent - {a, x} | {b}

    def _leads_back(
        self, child: frozenset[int], dropped: Sequence[int], first: Circuits, second: Circuits
    ) -> bool:
        """Whether ``child`` is maximal, and step 1 takes the first of ``dropped``."""
        a, x = dropped[0], dropped[1] if len(dropped) == 2 else None
        unsure = []
        for row, circuit in first.items():
            # Such a row must be spanned by the child in the first matroid.
            if _frees(second[row], x) or (row < a and row in self._goal):
                if _frees(circuit, x):
                    unsure.append(row)
                elif _frees(circuit, a):
                    return False
        side = self._sides[0]
        if unsure:
            flip([side], sorted(child ^ side.members))
        return not any(map(side.is_free, unsure))


def _circuits(side: Side, rows: Collection[int]) -> Circuits:
    circuits = ((row, side.circuit(row)) for row in rows)
    return {row: None if circuit is None else frozenset(circuit) for row, circuit in circuits}


def _frees(circuit: frozenset[int] | None, column: int | None) -> bool:
    """Whether a row with this circuit is free once ``column`` has left."""
    return circuit is None or column in circuit
