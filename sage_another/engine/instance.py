"""A pair with the options of one call: it finds the first solution and makes cursors."""

from __future__ import annotations

import operator
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from sage.misc.prandom import getrandbits

from ..adapters.weights import Weights
from ..algorithms.model.cursor import Cursor
from ..algorithms.optimum.splitting import Splitting
from ..algorithms.search.algorithm import Finding
from .choice import AlgorithmChoice, check_choice, is_randomized, solvers
from .optimum import Optimum
from .pair import MatroidPair
from .side_solver import SideSolver


@dataclass
class Instance:
    """A result is stored only when it is complete, so an interrupt leaves nothing half done."""

    pair: MatroidPair
    given: frozenset[int] | None
    algorithm: AlgorithmChoice
    weights: Weights | None
    check: bool
    seed: int
    #: If set, there are no solutions unless they have this size.
    required_size: int | None = None
    _optimum: Optimum | None = field(default=None, compare=False)

    @staticmethod
    def of(
        pair: MatroidPair,
        given: frozenset[int] | None = None,
        algorithm: AlgorithmChoice = None,
        weights: Any = None,
        check: bool = True,
        seed: Any = None,
        minimize: bool = False,
    ) -> Instance:
        """Check and translate the user's options. This asks the matroids nothing."""
        check_choice(algorithm, pair.arguments)
        if weights is not None:
            weights = Weights.read(weights, pair.ground, range(len(pair.ground)), minimize)
        elif minimize:
            raise ValueError("minimize=True needs weights")
        return Instance(pair, given, algorithm, weights, bool(check), _seed(seed, algorithm))

    @property
    def everything(self) -> range:
        return range(len(self.pair.ground))

    @cached_property
    def _solvers(self) -> tuple[SideSolver, SideSolver]:
        return solvers(self.pair, self.algorithm, self.seed, self.check)

    @property
    def solver(self) -> SideSolver:
        return self._solvers[0]

    @property
    def searcher(self) -> SideSolver:
        return self._solvers[1]

    def optimum(self) -> Optimum:
        if self._optimum is None and self.given is not None:
            self._optimum = self.solver.accept(self.given, self.weights)
        elif self._optimum is None:
            self._optimum = self.solver.optimum(self.weights)
        return self._optimum

    def unweighted(self) -> Instance:
        """A heaviest solution is a solution, so it need not be found again."""
        known = self._optimum and Optimum(self._optimum.members, cover=self._optimum.cover)
        return replace(self, weights=None, _optimum=known)

    def cover(self) -> set[int]:
        optimum = self.optimum()
        if optimum.cover is not None:
            return optimum.cover
        cover = self.solver.cover(optimum.members)
        self._optimum = replace(optimum, cover=cover)
        return cover

    def live(self) -> Sequence[int]:
        """Return elements outside which all solutions agree."""
        live = None if self.weights is None else self.optimum().live
        return self.everything if live is None else live

    def ties(self) -> Splitting | None:
        """Return the splitting whose tight exchanges keep the weight, if there are weights."""
        return None if self.weights is None else self.optimum().splitting

    def cursor(self, members: Collection[int]) -> Cursor:
        """Return a new cursor at a solution."""
        return self.searcher.cursor(members, self.ties())

    def another(self, certified: bool = False) -> tuple[frozenset[int] | None, Finding]:
        """
        Make one another-solution call. Return the other solution, if any, and what was found.

        Only a ``certified`` finding is sure to hold a chordless cycle or a topological order.
        """
        members = self.given
        # An acyclic graph proves a set maximum, unless the set is empty or arcs are left out.
        if members and self.weights is None and self._optimum is None:
            self.solver.require_independent(members)
        else:
            members = self.optimum().members
        if certified:
            finding = self.searcher.side_cursor(members, self.ties()).search(self.everything)
        else:
            finding = Finding(self.cursor(members).cycle(self.live()))
        if finding.cycle is None:
            return None, finding
        other = members.symmetric_difference(finding.cycle)
        self.solver.confirm(other)
        if self.check and self._optimum is None:
            self._optimum = Optimum(members, cover=self.solver.cover(members))
        return other, finding


def _seed(seed: Any, algorithm: AlgorithmChoice) -> int:
    if seed is None:
        return int(getrandbits(64)) if is_randomized(algorithm) else 0
    try:
        return operator.index(seed)
    except TypeError:
        raise TypeError(f"seed must be an integer or None, not {seed!r}") from None
