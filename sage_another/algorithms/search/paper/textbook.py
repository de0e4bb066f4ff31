"""The baseline of the paper's introduction."""

import math
from dataclasses import replace
from random import Random

from ...model.digraph import cycle_in, strong_components
from ...model.query_graph import QueryGraph, StoredArcs
from ..algorithm import Algorithm, Finding
from ..shortening import chordless


class Textbook(Algorithm):
    """Build the whole graph with one query for each possible arc: exactly `2ab` queries."""

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        tails, heads = (
            {p: {q for q in graph.columns if arcs.meets(p, (q,))} for p in graph.rows}
            for arcs in (graph.inward, graph.outward)
        )
        successors = {q: [p for p in graph.rows if q in tails[p]] for q in graph.columns}
        successors.update((p, sorted(heads[p])) for p in graph.rows)
        components = strong_components(successors, successors.__getitem__)
        cycle = cycle_in(components, successors.__getitem__)
        stored = replace(graph, inward=StoredArcs(tails), outward=StoredArcs(heads))
        return Finding(cycle and chordless(stored, cycle), components)
