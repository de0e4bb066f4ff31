"""The Las Vegas algorithm (section 4.3 of the paper), as printed and with practical constants."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from ...model.parameters import optional_positive
from ...model.query_graph import Arcs, QueryGraph
from ..algorithm import Algorithm, Finding
from .deterministic import Deterministic
from .peeling import ActiveGraph, peel
from .sampled_columns import SampledColumns, column_experiments
from .sampled_rows import SampledRows, row_experiments

_MAX_TRIALS = 32


@dataclass
class Randomized(Algorithm):
    r"""
    The paper's Las Vegas algorithm, with `\tilde O(n \sqrt r)` expected independence queries.

    This object runs the paper's constants, except those that you set. The name
    ``'randomized'`` first tries smaller ones, and is much cheaper.

    INPUT:

    - ``h1`` -- (default: `\lceil \sqrt b \rceil`) the phase length for the rows; here
      `a = n - r` and `b = r`
    - ``h2`` -- (default: `\min(a, \lceil \sqrt{a (a + b) / b} \rceil)`) the phase length for
      the columns
    - ``delta`` -- (default: `1/4`) the failure probability of each structure in one trial
    - ``L`` -- (default: the paper's two formulas in ``delta``) the experiments in a phase
    - ``cap`` -- (default: 32 times the bounds of Theorems 4.2 and 4.4) the queries after which
      the first trial is abandoned

    ALGORITHM:

    Independent trials of source peeling with the two randomized classifiers. A trial restarts
    when it exceeds its cap or when verification finds a missed source.

    It departs from the paper in three ways. Neighbours are listed by group testing, within the
    same bound. The cap doubles whenever a trial exceeds it, so that a cap that is too small
    cannot restart for ever. After 32 failed trials :class:`Deterministic` finishes the job;
    with the default parameters this has probability at most `2^{-32}`.

    EXAMPLES::

        sage: from sage_another import Randomized
        sage: M = matroids.Uniform(1, 2)
        sage: M.another_common_basis(M, {0}, algorithm=Randomized(delta=1/10), seed=1)
        frozenset({1})
    """

    h1: int | None = None
    h2: int | None = None
    delta: float = 0.25
    L: int | None = None
    cap: int | None = None

    def __post_init__(self) -> None:
        for name in ("h1", "h2", "L", "cap"):
            setattr(self, name, optional_positive(name, getattr(self, name)))
        self.delta = float(self.delta)
        if not 0 < self.delta < 1:
            raise ValueError(f"delta must lie strictly between 0 and 1, not {self.delta}")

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
        cap = self.cap or 32 * trial.query_bound(a, b)
        for _ in range(_MAX_TRIALS):
            try:
                finding = trial.run(graph, rng, cap)
            except _CapExceeded:
                cap *= 2
                continue
            if finding is not None:
                return finding
        return Deterministic().search(graph, rng)


class PracticalRandomized(Algorithm):
    """
    The algorithm ``'randomized'``: one cheap trial, and then the paper's algorithm.

    Errors are one-sided, so the trial makes one experiment a phase, with shorter phases, and
    deletes in place the sources that verification finds. Its cap is a constant times the
    paper's bound, so the expected bound of :class:`Randomized` holds.
    """

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        a, b = len(graph.rows), len(graph.columns)
        h1, h2 = _phase_lengths(a, b)
        trial = _Trial(-(-h1 // 4), -(-h2 // 4), 1, 1, repair=True)
        try:
            finding = trial.run(graph, rng, 32 * trial.query_bound(a, b))
        except _CapExceeded:
            finding = None
        return finding or Randomized().search(graph, rng)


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
