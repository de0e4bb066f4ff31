"""The loop of the algorithm ``'adaptive'``."""

import math
from collections import deque
from dataclasses import dataclass, replace
from random import Random

from ...model.digraph import cycle_in
from ...model.parameters import optional_positive
from ...model.query_graph import QueryGraph
from ..algorithm import Algorithm, Finding
from ..paper.deterministic import Deterministic, query_bound
from ..shortening import chordless
from .guess import Guess
from .ledger import Account, Ledger
from .lineup import Bits, Lineup

# 'deterministic' makes fewer queries than this multiple of its bound.
_DETERMINISTIC_CONSTANT = 32
_BATCHES = 12
_PAIRS_AT_FIRST_LOOK = 48


@dataclass
class Adaptive(Algorithm):
    r"""
    The default algorithm for independence oracles.

    INPUT:

    - ``cap`` -- (optional) the queries after which :class:`Deterministic` takes over. By
      default this is the bound of that algorithm, on instances so large that handing over
      cannot cost more than the textbook's `2r(n - r)` queries.

    ALGORITHM:

    Two queries confirm the place of a row in a guessed topological order. A row that fails
    yields its arc that runs farthest against the order. After a batch of such arcs the order
    is revised to respect them. The search ends when the known arcs hold a cycle, or when
    every row is confirmed. A look at a few random pairs comes first, and ends a dense graph.

    No pair of a row and a column is settled twice, and group queries are paid from what
    earlier ones saved, so the count never runs away from the textbook's. The cap keeps the
    worst case at `\tilde O(n r^{2/3})`.

    EXAMPLES::

        sage: from sage_another import Adaptive
        sage: M = matroids.Uniform(1, 2)
        sage: M.another_common_basis(M, {0}, algorithm=Adaptive(cap=1000))
        frozenset({1})
    """

    cap: int | None = None
    decomposes = True

    def __post_init__(self) -> None:
        self.cap = optional_positive("cap", self.cap)

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        search = _Search(graph, rng)
        # Only this algorithm finds components, so it cannot hand that job over.
        cap = math.inf if patience < math.inf else self.cap or _default_cap(graph)
        cycle = search.look_for_two_cycle(rng)
        if cycle and search.account.queries < patience:
            return Finding(cycle)
        search.guess.revise()
        while search.run_batch():
            search.guess.revise()
            cycle = cycle or search.known_cycle()
            if cycle and search.account.queries < patience:
                return Finding(chordless(search.graph, cycle))
            if search.account.queries >= cap:
                return Deterministic().search(graph, rng)
        return Finding(cycle and chordless(search.graph, cycle), search.guess.components)


def _default_cap(graph: QueryGraph) -> float:
    a, b = len(graph.rows), len(graph.columns)
    bound = query_bound(a, b)
    return bound if (_DETERMINISTIC_CONSTANT + 1) * bound < 2 * a * b else math.inf


class _Search:
    def __init__(self, graph: QueryGraph, rng: Random) -> None:
        self.account = Account()
        self._bits = Bits(graph.columns)
        self._inward = Ledger(graph.inward, self.account, self._bits)
        self._outward = Ledger(graph.outward, self.account, self._bits)
        self.graph = replace(graph, inward=self._inward, outward=self._outward)
        self.guess = Guess(graph, rng)
        self._turns = deque(rng.sample(graph.rows, len(graph.rows)))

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
        quota, most = -(-a // (4 * b)), -(-b // (4 * a))
        from_the_start = Lineup(self._bits, columns, quota)
        from_the_end = Lineup(self._bits, columns[::-1], quota)
        known = self.guess.arcs
        enough = known + min(1 + known // 2, 1 + (a + b) // _BATCHES)
        for _ in range(a):
            row = self._turns[0]
            self._turns.rotate(-1)
            for tail in self._inward.scan(row, from_the_end, after[row], most):
                self.guess.add_arc(tail, row)
            for head in self._outward.scan(row, from_the_start, before[row], most):
                self.guess.add_arc(row, head)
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
