"""
The Las Vegas algorithm (section 4.3 of the paper), as printed and with practical constants.

It finds a chordless cycle or a topological order in `Õ(n √r)` expected queries (Theorem 4.5).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from ...model.query_graph import Arcs, QueryGraph
from ..algorithm import Algorithm, Finding
from .deterministic import DeterministicSearch
from .peeling import ActiveGraph, peel
from .sampled_columns import SampledColumns, column_experiments
from .sampled_rows import SampledRows, row_experiments

#: A trial fails with probability at most 1/2, so this many all but never do.
_MAX_TRIALS = 32
#: The paper leaves the constant of a trial's cap open. A cap that is too small only doubles.
_CAP_CONSTANT = 32
#: The cheap trial makes one experiment a phase, so it can afford phases this many times shorter.
_SHORTER = 4


@dataclass
class RandomizedSearch(Algorithm):
    """The public ``Randomized`` describes the parameters and the departures from the paper."""

    h1: int | None = None
    h2: int | None = None
    delta: float = 0.25
    L: int | None = None
    cap: int | None = None

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        a, b = len(graph.rows), len(graph.columns)
        paper_h1, paper_h2 = _phase_lengths(a, b)
        h1, h2 = self.h1 or paper_h1, self.h2 or paper_h2
        trial = _Trial(
            h1,
            h2,
            self.L or row_experiments(a, b, h1, self.delta),
            self.L or column_experiments(a, b, h2, self.delta),
        )
        cap = self.cap or _CAP_CONSTANT * trial.query_bound(a, b)
        for _ in range(_MAX_TRIALS):
            try:
                finding = trial.run(graph, rng, cap)
            except _CapExceeded:
                cap *= 2
                continue
            if finding is not None:
                return finding
        return DeterministicSearch().search(graph, rng)


class PracticalRandomized(Algorithm):
    """
    The algorithm ``'randomized'``: one cheap trial, and then the paper's algorithm.

    Errors are one-sided, so the trial makes one experiment a phase, with shorter phases, and
    deletes in place the sources that verification finds. Its cap is a constant times the
    paper's bound, so the expected bound of :class:`RandomizedSearch` holds.
    """

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        a, b = len(graph.rows), len(graph.columns)
        h1, h2 = _phase_lengths(a, b)
        trial = _Trial(-(-h1 // _SHORTER), -(-h2 // _SHORTER), 1, 1, repair=True)
        try:
            finding = trial.run(graph, rng, _CAP_CONSTANT * trial.query_bound(a, b))
        except _CapExceeded:
            finding = None
        return finding or RandomizedSearch().search(graph, rng)


def _phase_lengths(a: int, b: int) -> tuple[int, int]:
    return math.ceil(math.sqrt(b)), min(a, math.ceil(math.sqrt(a * (a + b) / b)))


@dataclass(frozen=True)
class _Trial:
    h1: int
    h2: int
    row_experiments: int
    column_experiments: int
    repair: bool = False

    def query_bound(self, a: int, b: int) -> float:
        """The sum of the bounds of Theorems 4.2 and 4.4, without their constants."""
        log = math.log2(b + 1)
        phases = 1 + a / self.h2
        rows = a * (1 + b / self.h1) * self.row_experiments + a * self.h1 * log
        columns = phases * ((a / self.h2 + b * log) * self.column_experiments + a)
        return rows + columns + b * self.h2 * log

    def run(self, graph: QueryGraph, rng: Random, cap: float) -> Finding | None:
        allowance = _Allowance(cap)
        capped = replace(
            graph,
            inward=_CappedArcs(graph.inward, allowance),
            outward=_CappedArcs(graph.outward, allowance),
        )
        active = ActiveGraph(capped)
        zero_rows = SampledRows(active, self.h1, self.row_experiments, rng)
        zero_columns = SampledColumns(active, self.h2, self.column_experiments, rng)
        return peel(capped, active, zero_rows, zero_columns, self.repair)


class _CapExceeded(Exception):
    pass


@dataclass
class _Allowance:
    queries: float


class _CappedArcs(Arcs):
    def __init__(self, arcs: Arcs, allowance: _Allowance) -> None:
        self._arcs = arcs
        self._allowance = allowance

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        if self._allowance.queries < 1:
            raise _CapExceeded
        self._allowance.queries -= 1
        return self._arcs.meets(row, columns)
