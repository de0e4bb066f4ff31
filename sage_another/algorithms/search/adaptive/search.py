"""
The algorithm ``'adaptive'``: a chordless cycle, a topological order or the strong components.

It is not from the paper. It guesses an order of the vertices, asks each row for arcs against that
order, and revises the guess after each batch of arcs. It asks about no pair twice, so it makes
`O(ab)` queries on `a` rows and `b` columns. A search for a cycle hands over to the paper's
deterministic algorithm at a cap, and so has the paper's bound of `Õ(n r^(2/3))`.
"""

import math
from collections import Counter, deque
from dataclasses import dataclass, replace
from random import Random
from typing import cast

from ...memory.arc_finder import Account, CapReached
from ...memory.hinted_side import HintedSide
from ...memory.remembering_side import RememberingSide
from ...model.bitsets import bitset
from ...model.column_order import ColumnOrder
from ...model.digraph import cycle_in
from ...model.query_graph import Arcs, QueryGraph
from ...model.side import Side
from ..algorithm import Algorithm, Finding
from ..paper.deterministic import DeterministicSearch, query_bound
from ..shortening import chordless
from .guess import Guess
from .known_arcs import KnownArcs

#: On its hardest instances, 'deterministic' is measured to need 2 to 3 times ``query_bound``.
_CAP_FACTOR = 3
#: Enough for the first few group queries. On a tiny graph, more would only lose to the textbook.
_FIRST_SAVINGS = 3
#: A batch ends at one new arc for so many vertices. Revising the order takes linear time, and an
#: order that is stale wastes queries.
_VERTICES_AN_ARC = 12
#: If a tenth of all pairs are cycles, 99 searches in 100 meet one among so many pairs.
_PAIRS_AT_FIRST_LOOK = 48
#: A row confirms only its latest hints, since a few arcs place it and each costs a query.
_HINTS_A_ROW = 4
#: A vertex takes part in about so many arcs where the graph is not lopsided.
_USUAL_ARCS = 3
#: Only if one side of the graph is this many times larger may a vertex show several arcs at once.
_LOPSIDED = 4


@dataclass
class AdaptiveSearch(Algorithm):
    """The public ``Adaptive`` describes it for users."""

    cap: int | None = None
    decomposes = remembers = True

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        cap = self.cap or _CAP_FACTOR * query_bound(len(graph.rows), len(graph.columns))
        search = _Search(graph, rng, cap)
        try:
            return search.run(patience)
        except CapReached:
            if search.cycle:
                return Finding(chordless(graph, search.cycle))
        return DeterministicSearch().search(graph.forgetful(), rng)

    def components(self, graph: QueryGraph, rng: Random) -> list[list[int]]:
        # The paper's algorithms find no components, so this job cannot be handed over.
        return _Search(graph, rng, math.inf).decompose()


def _remembering(arcs: Arcs) -> RememberingSide:
    """A side has no memory of its own if both matroids are represented."""
    return arcs if isinstance(arcs, RememberingSide) else HintedSide(cast(Side, arcs), 0)


def _allowance(least: int, shown: int) -> int:
    """A vertex that keeps showing arcs faces many others, and may show twice as many each time."""
    return max(least, shown - _USUAL_ARCS * least)


class _Search:
    def __init__(self, graph: QueryGraph, rng: Random, cap: float) -> None:
        self.account = Account(_FIRST_SAVINGS, cap)
        #: The first cycle that was found. It may have chords.
        self.cycle: list[int] | None = None
        columns = bitset(graph.columns)
        self._inward = KnownArcs(_remembering(graph.inward), self.account, columns)
        self._outward = KnownArcs(_remembering(graph.outward), self.account, columns)
        self.graph = replace(graph, inward=self._inward, outward=self._outward)
        self.guess = Guess(graph, rng)
        self._rng = rng
        self._turns = deque(rng.sample(graph.rows, len(graph.rows)))
        # How many arcs into the rows, and out of them, each vertex has shown.
        self._shown: tuple[Counter[int], Counter[int]] = Counter(), Counter()

    def run(self, patience: float) -> Finding:
        self._recall()
        self.cycle = None if self.guess.arcs else self.look_for_two_cycle(self._rng)
        if self.cycle and self.account.queries < patience:
            return Finding(self.cycle)
        self.guess.revise()
        while self.run_batch():
            self.guess.revise()
            self.cycle = self.cycle or self.known_cycle()
            if self.cycle and self.account.queries < patience:
                return Finding(chordless(self.graph, self.cycle))
        self.cycle = self.cycle or self.known_cycle()
        return Finding(self.cycle and chordless(self.graph, self.cycle), self.guess.components)

    def decompose(self) -> list[list[int]]:
        self._recall()
        self.guess.revise()
        while self.run_batch():
            self.guess.revise()
        return self.guess.components

    def _recall(self) -> None:
        most = _HINTS_A_ROW * -(-len(self.graph.columns) // len(self.graph.rows))
        for row in self.graph.rows:
            for tail in self._inward.recall(row, most):
                self.guess.add_arc(tail, row)
            for head in self._outward.recall(row, most):
                self.guess.add_arc(row, head)

    def look_for_two_cycle(self, rng: Random) -> list[int] | None:
        """Test a few random pairs, which is enough in a dense graph."""
        rows, columns = self.graph.rows, self.graph.columns
        pairs = min(_PAIRS_AT_FIRST_LOOK, (len(rows) + len(columns)) // 2)
        for pair in rng.sample(range(len(rows) * len(columns)), pairs):
            row, column = rows[pair % len(rows)], columns[pair // len(rows)]
            if self._inward.probe(row, column):
                self.guess.add_arc(column, row)
                if self._outward.probe(row, column):
                    self.guess.add_arc(row, column)
                    return [column, row]
        return None

    def known_cycle(self) -> list[int] | None:
        return cycle_in(self.guess.components, self.guess.successors.__getitem__)

    def run_batch(self) -> bool:
        """Test rows in turn until enough arcs are found. Return ``False`` if none is left."""
        columns, before, after = self._lay_out()
        a, b = len(self._turns), len(columns)
        # An arc says most about its end on the larger side, so the other end may take part in more.
        quota, most = -(-a // (_LOPSIDED * b)), -(-b // (_LOPSIDED * a))
        into, out_of = self._shown
        from_the_start = ColumnOrder(columns, lambda column: _allowance(quota, out_of[column]))
        from_the_end = ColumnOrder(columns[::-1], lambda column: _allowance(quota, into[column]))
        known = self.guess.arcs
        enough = known + min(1 + known // 2, 1 + (a + b) // _VERTICES_AN_ARC)
        for _ in range(a):
            row = self._turns[0]
            self._turns.rotate(-1)
            tails = self._inward.scan(row, from_the_end, after[row], _allowance(most, into[row]))
            for tail in tails:
                self.guess.add_arc(tail, row)
                into.update((tail, row))
            allowance = _allowance(most, out_of[row])
            for head in self._outward.scan(row, from_the_start, before[row], allowance):
                self.guess.add_arc(row, head)
                out_of.update((row, head))
            if self.guess.arcs >= enough:
                break
        from_the_start.retire()
        from_the_end.retire()
        return self.guess.arcs > known

    def _lay_out(self) -> tuple[list[int], dict[int, int], dict[int, int]]:
        """Return the columns in order, and how many lie before and after each row's component."""
        rows, total = set(self._turns), len(self.graph.columns)
        columns: list[int] = []
        before, after = {}, {}
        for component in self.guess.components:
            start = len(columns)
            for vertex in component:
                if vertex not in rows:
                    columns.append(vertex)
            for vertex in component:
                before[vertex], after[vertex] = start, total - len(columns)
        return columns, before, after
