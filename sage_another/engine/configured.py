"""The algorithms whose parameters a user can set, with the checks on those parameters."""

from dataclasses import dataclass
from typing import Any

from ..adapters.arguments import whole_number
from ..algorithms.search.adaptive.search import AdaptiveSearch
from ..algorithms.search.paper.deterministic import DeterministicSearch
from ..algorithms.search.paper.randomized import RandomizedSearch


def _optional_positive(name: str, value: Any) -> int | None:
    return None if value is None else whole_number(name, value, 1)


@dataclass
class Adaptive(AdaptiveSearch):
    r"""
    The default algorithm for independence oracles.

    INPUT:

    - ``cap`` -- (default: `3 (n + \max(b \sqrt a, a b^{2/3}))`, where `a = n - r` and `b = r`) the
      number of queries after which a search hands over to :class:`Deterministic`

    ALGORITHM:

    Guess a topological order of the exchange graph. Two queries confirm that an element outside
    the solution has no arc against it; otherwise a binary search finds such an arc. After a batch
    of these arcs the order is revised. The search ends when the known arcs hold a cycle, or when
    the order is confirmed. A few random pairs are tested first, which finds a cycle at once in a
    dense graph. Within one job, a search starts from the arcs and non-arcs of the earlier ones.

    Measured counts grow about as `n^{1.2}`. The default cap is about what :class:`Deterministic`
    is measured to need on hard instances. With it, a search makes `\tilde O(n r^{2/3})` queries,
    and so does a listing between two outputs. The cap does not apply to a first
    solution, to weights, to ``subfamily``, or to the strong components that counting needs.

    EXAMPLES::

        sage: from sage_another import Adaptive
        sage: M = matroids.Uniform(1, 2)
        sage: M.another_common_basis(M, {0}, algorithm=Adaptive(cap=1000))
        frozenset({1})
    """

    def __post_init__(self) -> None:
        self.cap = _optional_positive("cap", self.cap)


@dataclass
class Deterministic(DeterministicSearch):
    r"""
    The paper's deterministic algorithm, with `\tilde O(n r^{2/3})` independence queries.

    INPUT:

    - ``h`` -- (default: `\lceil a / b^{2/3} \rceil`) the witnesses of a column, and the
      row deletions between repairs; here `a = n - r` and `b = r`, and a value above `a`
      counts as `a`
    - ``tau`` -- (default: `\lceil b \sqrt{h / a} \rceil`) the capacity of a row

    ALGORITHM:

    Source peeling with minimum-load witnesses for the rows and capacity saturation for the
    columns. It departs from the paper in listing neighbours by group testing, which keeps the
    bound `O(1 + k \log b)` for `k` neighbours, and in skipping arcs that are known.

    EXAMPLES::

        sage: from sage_another import Deterministic
        sage: M = matroids.Uniform(1, 2)
        sage: M.another_common_basis(M, {0}, algorithm=Deterministic(h=1, tau=2))
        frozenset({1})
    """

    def __post_init__(self) -> None:
        self.h = _optional_positive("h", self.h)
        self.tau = _optional_positive("tau", self.tau)


@dataclass
class Randomized(RandomizedSearch):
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

    def __post_init__(self) -> None:
        for name in ("h1", "h2", "L", "cap"):
            setattr(self, name, _optional_positive(name, getattr(self, name)))
        self.delta = float(self.delta)
        if not 0 < self.delta < 1:
            raise ValueError(f"delta must lie strictly between 0 and 1, not {self.delta}")
