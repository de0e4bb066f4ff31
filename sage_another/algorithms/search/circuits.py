"""
The algorithm ``'circuits'`` in Python, for two represented matroids.

It reads `2(n - r)` fundamental circuits, and then takes time linear in their sizes.
"""

import math
from random import Random
from typing import cast

from ..model.circuit_graph import CircuitGraph
from ..model.query_graph import QueryGraph
from ..model.side import Side
from .algorithm import Algorithm, Finding
from .shortening import chordless


class Circuits(Algorithm):
    """Read the graph off fundamental circuits, and find its strong components."""

    decomposes = True

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        first, second = cast(Side, graph.inward), cast(Side, graph.outward)
        explicit = CircuitGraph(first, second, graph.rows + graph.columns)
        components = explicit.components()
        cyclic = [(len(each), min(each)) for each in components if len(each) > 1]
        cycle = explicit.cycle_through(min(cyclic)[1]) if cyclic else None
        return Finding(cycle and chordless(graph, cycle), components)
