"""A pair with the options of one call: it finds the first solution and makes cursors."""

from __future__ import annotations

import operator
from collections.abc import Collection
from dataclasses import dataclass, field
from random import Random
from typing import Any

from sage.misc.prandom import getrandbits

from ..algorithms.algorithm import Finding
from ..algorithms.cursor import Cursor, SideCursor
from ..algorithms.errors import contradiction
from ..algorithms.paper.randomized import PracticalRandomized, Randomized
from ..algorithms.side import Side
from ..algorithms.splitting import Optimizer, Splitting
from ..algorithms.tight_side import TightSide
from .compiled import levels
from .pair import Pair
from .selection import Choice, check_choice, is_automatic, resolve
from .weights import Weights


@dataclass(frozen=True)
class Optimum:
    """A solution; with weights a heaviest one, and the splitting that proves it so."""

    members: frozenset[int]
    splitting: Splitting | None = None


@dataclass
class Instance:
    """A result is stored only when it is complete, so an interrupt leaves nothing half done."""

    pair: Pair
    given: frozenset[int] | None
    algorithm: Choice
    weights: Weights | None
    check: bool
    seed: int
    #: If set, there are no solutions unless they have this size.
    required_size: int | None = None
    _optimum: Optimum | None = field(default=None, compare=False)
    _cover: set[int] | None = field(default=None, compare=False)

    @staticmethod
    def of(
        pair: Pair,
        given: frozenset[int] | None = None,
        algorithm: Choice = None,
        weights: Any = None,
        check: bool = True,
        seed: Any = None,
    ) -> Instance:
        """Check and translate the user's options. This asks the matroids nothing."""
        check_choice(algorithm, pair.arguments)
        if weights is not None:
            weights = Weights.read(weights, pair.ground, range(len(pair.ground)))
        return Instance(pair, given, algorithm, weights, bool(check), _seed(seed, algorithm))

    @property
    def everything(self) -> list[int]:
        return list(range(len(self.pair.ground)))

    def optimum(self) -> Optimum:
        if self._optimum is None:
            members = self._solve() if self.given is None else self._accept(self.given)
            self._optimum = self._optimize(members)
        return self._optimum

    def cover(self) -> set[int]:
        members = self.optimum().members
        if self._cover is None:
            self._cover = self.pair.cover(members)
        return self._cover

    def _solve(self) -> frozenset[int]:
        order = self.everything
        if self.weights is not None:
            order.sort(key=self.weights.scaled.__getitem__, reverse=True)
        members, self._cover = self.pair.solve(order)
        self._confirm(members)
        return members

    def _accept(self, members: frozenset[int]) -> frozenset[int]:
        if self.check:
            self._require_independent(members)
            self._cover = self.pair.cover(members)
        return members

    def _require_independent(self, members: frozenset[int]) -> None:
        if self.pair.oracles():  # a represented side checks what it is loaded with
            self.pair.sides(members, check=True)

    def _confirm(self, members: frozenset[int]) -> None:
        if self.check and self.pair.oracles() and not self.pair.is_common_independent(members):
            raise contradiction("a set that earlier answers prove independent is called dependent")

    def _optimize(self, members: frozenset[int]) -> Optimum:
        if self.weights is None:
            return Optimum(members)
        sides = self.pair.sides(members)
        optimizer = Optimizer(*sides, self.everything, self.weights.scaled)
        for cycle in optimizer.improvements():
            if self.given is not None:
                self._confirm(frozenset(sides[0].members))
                raise ValueError(
                    f"S is not a heaviest solution: {self.pair.exchange_text(members, cycle)} "
                    "gives a heavier one"
                )
        heaviest = frozenset(sides[0].members)
        if heaviest != members:
            self._confirm(heaviest)
        return Optimum(heaviest, optimizer.splitting)

    def _splitting(self) -> Splitting | None:
        return None if self.weights is None else self.optimum().splitting

    def sides(self, members: Collection[int]) -> tuple[Side, Side]:
        """Return new sides at a solution, with only the exchanges that keep the weight."""
        splitting = self._splitting()
        first, second = self.pair.sides(members)
        if splitting is None:
            return first, second
        return TightSide(first, splitting.first), TightSide(second, splitting.second)

    def side_cursor(self, members: Collection[int]) -> SideCursor:
        algorithm = resolve(self.algorithm, self.pair.sources)
        return SideCursor(*self.sides(members), algorithm, Random(self.seed), self.check)

    def cursor(self, members: Collection[int]) -> Cursor:
        """Return a new cursor at a solution: the kernel's if it applies."""
        cursor = self.pair.kernel(members) if is_automatic(self.algorithm) else None
        if cursor is None:
            return self.side_cursor(members)
        splitting = self._splitting()
        if splitting is not None:
            cursor.keep_tight(levels(splitting.first), levels(splitting.second))
        return cursor

    def another(self, certified: bool = False) -> tuple[frozenset[int] | None, Finding]:
        """
        Make one another-solution call. Return the other solution, if any, and what was found.

        Only a ``certified`` finding is sure to hold a chordless cycle or a topological order.
        """
        members = self.given
        # An acyclic graph proves a set maximum, unless the set is empty or arcs are left out.
        if members and self.weights is None and self._optimum is None:
            if self.check:
                self._require_independent(members)
        else:
            members = self.optimum().members
        if certified:
            finding = self.side_cursor(members).search(self.everything)
        else:
            finding = Finding(self.cursor(members).cycle(self.everything))
        if finding.cycle is None:
            return None, finding
        other = members.symmetric_difference(finding.cycle)
        self._confirm(other)
        if self.check and self._optimum is None:
            self._cover = self.pair.cover(members)
            self._optimum = Optimum(members)
        return other, finding


def _seed(seed: Any, algorithm: Choice) -> int:
    if seed is None:
        randomized = isinstance(algorithm, Randomized | PracticalRandomized)
        return int(getrandbits(64)) if randomized or algorithm == "randomized" else 0
    try:
        return operator.index(seed)
    except TypeError:
        raise TypeError(f"seed must be an integer or None, not {seed!r}") from None
