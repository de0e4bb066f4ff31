"""
The algorithm ``'deterministic'`` (section 5.3 of the paper).

It finds a chordless cycle or a topological order in `O(query_bound(a, b) log b)` queries, which
is `Õ(n r^(2/3))` (Theorem 5.6).
"""

import math
from dataclasses import dataclass
from random import Random

from ...model.errors import contradiction
from ...model.query_graph import QueryGraph
from ..algorithm import Algorithm, Finding
from .min_load_rows import MinLoadRows
from .peeling import ActiveGraph, peel
from .saturation_columns import SaturationColumns


@dataclass
class DeterministicSearch(Algorithm):
    """The public ``Deterministic`` describes the parameters and the departures from the paper."""

    h: int | None = None
    tau: int | None = None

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
    """Return the bound of Theorem 5.6, without its constant and its logarithm."""
    return a + b + max(b * math.sqrt(a), a * math.pow(b, 2 / 3))
