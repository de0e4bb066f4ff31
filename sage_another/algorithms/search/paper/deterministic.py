"""The algorithm ``'deterministic'`` (section 5.3 of the paper)."""

import math
from dataclasses import dataclass
from random import Random

from ...model.errors import contradiction
from ...model.parameters import optional_positive
from ...model.query_graph import QueryGraph
from ..algorithm import Algorithm, Finding
from .min_load_rows import MinLoadRows
from .peeling import ActiveGraph, peel
from .saturation_columns import SaturationColumns


@dataclass
class Deterministic(Algorithm):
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

    h: int | None = None
    tau: int | None = None

    def __post_init__(self) -> None:
        self.h = optional_positive("h", self.h)
        self.tau = optional_positive("tau", self.tau)

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        h, tau = self._parameters(len(graph.rows), len(graph.columns))
        active = ActiveGraph(graph)
        finding = peel(graph, active, MinLoadRows(active), SaturationColumns(active, h, tau))
        if finding is None:
            raise contradiction("an arc that was confirmed is now denied")
        return finding

    def _parameters(self, a: int, b: int) -> tuple[int, int]:
        # In integers: a rounded cube root would miss the paper's h when b is a cube.
        h = self.h or next(h for h in range(1, a + 1) if h**3 * b**2 >= a**3)
        h = min(h, a)
        return h, self.tau or math.isqrt(-(-b * b * h // a) - 1) + 1


def query_bound(a: int, b: int) -> float:
    """Return the bound of Theorem 5.6, without its constant."""
    return (a + b + max(b * math.sqrt(a), a * math.pow(b, 2 / 3))) * math.log2(b + 1)
