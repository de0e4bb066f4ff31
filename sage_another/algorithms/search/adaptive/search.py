"""The loop of the algorithm ``'adaptive'``."""

import math
from collections import Counter, deque
from dataclasses import dataclass, replace
from random import Random

from ...model.bitsets import bitset
from ...model.digraph import cycle_in
from ...model.parameters import optional_positive
from ...model.query_graph import QueryGraph
from ..algorithm import Algorithm, Finding
from ..paper.deterministic import Deterministic, query_bound
from ..shortening import chordless
from .guess import Guess
from .ledger import Ledger
from .lineup import Lineup
from .prober import Account

# 'deterministic' makes fewer queries than this multiple of its bound.
_DETERMINISTIC_CONSTANT = 32
_BATCHES = 12
_PAIRS_AT_FIRST_LOOK = 48
_HINTS_A_ROW = 4
#: A vertex takes part in about so many arcs where the graph is not lopsided.
_USUAL_ARCS = 3


@dataclass
class Adaptive(Algorithm):
    r"""
    The default algorithm for independence oracles.

    INPUT:

    - ``cap`` -- (optional) the number of queries after which a search hands over to
      :class:`Deterministic`

    ALGORITHM:

    Guess a topological order of the exchange graph. Two queries confirm that an element outside
    the solution has no arc against it; otherwise a binary search finds such an arc. After a batch
    of these arcs the order is revised. The search ends when the known arcs hold a cycle, or when
    the order is confirmed. A few random pairs are tested first, which finds a cycle at once in a
    dense graph. Within one job, a search starts from the arcs and non-arcs of the earlier ones.

    Without ``cap``, the only proven bound for a search is the textbook's: `2r(n - r) + O(n)`
    queries. Measured counts grow about as `n^{1.2}`. (A cap is set unasked where handing over is
    sure to cost less than the textbook, which takes about `10^8` elements.)

    With ``cap``, a search makes at most ``cap`` `+ \tilde O(n r^{2/3})` queries, and a listing
    makes at most two searches between outputs. The cap does not apply to a first solution, to
    weights, to ``subfamily``, or to the strong components that counting needs.

    EXAMPLES::

        sage: from sage_another import Adaptive
        sage: M = matroids.Uniform(1, 2)
        sage: M.another_common_basis(M, {0}, algorithm=Adaptive(cap=1000))
        frozenset({1})
    """

    cap: int | None = None
    decomposes = remembers = True

    def __post_init__(self) -> None:
        self.cap = optional_positive("cap", self.cap)

    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        finding = _Search(graph, rng).run(patience, self.cap or _default_cap(graph))
        return finding or Deterministic().search(graph.forgetful(), rng)

    def components(self, graph: QueryGraph, rng: Random) -> list[list[int]]:
        # Only this algorithm finds components, so it cannot hand that job over.
        return _Search(graph, rng).decompose()


def _default_cap(graph: QueryGraph) -> float:
    a, b = len(graph.rows), len(graph.columns)
    bound = query_bound(a, b)
    return bound if (_DETERMINISTIC_CONSTANT + 1) * bound < 2 * a * b else math.inf


def _allowance(least: int, shown: int) -> int:
    """A vertex that keeps showing arcs faces many others, and may show twice as many each time."""
    return max(least, shown - _USUAL_ARCS * least)


class _Search:
    def __init__(self, graph: QueryGraph, rng: Random) -> None:
        self.account = Account()
        columns = bitset(graph.columns)
        self._inward = Ledger(graph.inward, self.account, columns)
        self._outward = Ledger(graph.outward, self.account, columns)
        self.graph = replace(graph, inward=self._inward, outward=self._outward)
        self.guess = Guess(graph, rng)
        self._rng = rng
        self._turns = deque(rng.sample(graph.rows, len(graph.rows)))
        # How many arcs into the rows, and out of them, each vertex has shown.
        self._shown: tuple[Counter[int], Counter[int]] = Counter(), Counter()

    def run(self, patience: float, cap: float) -> Finding | None:
        """Return ``None`` if the cap is reached before a cycle or an order is found."""
        self._recall()
        cycle = None if self.guess.arcs else self.look_for_two_cycle(self._rng)
        if cycle and self.account.queries < patience:
            return Finding(cycle)
        self.guess.revise()
        while self.run_batch():
            self.guess.revise()
            cycle = cycle or self.known_cycle()
            if cycle and not patience <= self.account.queries < cap:
                return Finding(chordless(self.graph, cycle))
            if self.account.queries >= cap:
                return None
        cycle = cycle or self.known_cycle()
        return Finding(cycle and chordless(self.graph, cycle), self.guess.components)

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
        quota, most = -(-a // (4 * b)), -(-b // (4 * a))
        into, out_of = self._shown
        from_the_start = Lineup(columns, lambda column: _allowance(quota, out_of[column]))
        from_the_end = Lineup(columns[::-1], lambda column: _allowance(quota, into[column]))
        known = self.guess.arcs
        enough = known + min(1 + known // 2, 1 + (a + b) // _BATCHES)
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
