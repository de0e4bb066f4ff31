"""
A heaviest solution and its weight splitting, without reading whole circuits.

The first shares are distances in the graph of hints. A negative cycle there is confirmed and
exchanged along. When there is none, each row is asked for the arc that the shares violate most.
If no row has one, the shares prove the solution heaviest.

Cancelling cycles has no polynomial bound by itself. After `O(n)` cycles it hands over to
``splitting.py``, which passes at most `n` further solutions.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from ..memory.arc_finder import ArcFinder
from ..memory.hint_graph import HintGraph
from ..memory.remembering_side import RememberingSide
from ..model.bitsets import bitset
from ..model.circuit_graph import FIRST_AUXILIARY, SECOND_AUXILIARY, without_auxiliaries
from ..model.column_order import ColumnOrder
from ..model.side import flip
from .distances import Distances
from .splitting import Optimizer, Splitting

#: After so many cycles for each element, a method with a polynomial bound takes over.
_MOST_CYCLES = 16
#: A row that has shown more arcs than this is likely to have many.
_USUAL_ARCS = 2


class CycleCanceller:
    """Move two sides from any solution to a heaviest one. One that is heaviest does not move."""

    def __init__(
        self,
        first: RememberingSide,
        second: RememberingSide,
        live: Sequence[int],
        weights: Sequence[int],
    ) -> None:
        self._graph = HintGraph(first, second, live)
        self._weights = weights
        self._distances = Distances(self._graph, weights)
        self._inward = _Inspector(first, to_columns=False)
        self._outward = _Inspector(second, to_columns=True)
        #: Set when :meth:`improvements` has ended.
        self.splitting = Splitting([], [])

    def improvements(self) -> Iterator[list[int]]:
        """Do the work, and yield each cycle that gains weight after exchanging along it."""
        graph, distances = self._graph, self._distances
        cycles_left = _MOST_CYCLES * len(graph.live)
        while True:
            while walk := distances.negative_cycle():
                cycle = without_auxiliaries(walk)
                # Where one hint is false, others are: test them all before another search.
                confirmed = list(map(graph.holds, pairwise([*cycle, cycle[0]])))
                if all(confirmed):
                    cycle = self._exchangeable(cycle)
                    flip((graph.first, graph.second), cycle)
                    yield cycle
                    cycles_left -= 1
                if not cycles_left:
                    yield from self._read_circuits()
                    return
                distances.reconsider(walk)
            self.splitting = self._shares()
            if not self._find_violations():
                return

    def _read_circuits(self) -> Iterator[list[int]]:
        graph = self._graph
        optimizer = Optimizer(graph.first, graph.second, list(graph.live), self._weights)
        yield from optimizer.improvements()
        self.splitting = optimizer.splitting

    def _shares(self) -> Splitting:
        graph, first = self._graph, self._distances.distance.copy()
        second = [
            weight - share for weight, share in zip([*self._weights, 0, 0], first, strict=True)
        ]
        for side, shares, auxiliary in (
            (graph.first, first, FIRST_AUXILIARY),
            (graph.second, second, SECOND_AUXILIARY),
        ):
            yielding = filter(side.yields_to_free_rows, graph.columns())
            shares[auxiliary] = min(map(shares.__getitem__, yielding), default=max(shares))
        return Splitting(first, second)

    def _find_violations(self) -> bool:
        rows, columns = self._graph.rows(), self._graph.columns()
        if not columns:
            return False
        tails = [
            *self._inward.tails(rows, columns, self.splitting.first),
            *self._outward.tails(rows, columns, self.splitting.second),
        ]
        self._distances.revisit([*tails, FIRST_AUXILIARY])
        return bool(tails)

    def _exchangeable(self, cycle: list[int]) -> list[int]:
        """
        Shorten a cycle that gains weight, until no chord closes a shorter one that does.

        Each matroid then has one perfect matching on it. The chords of a second one would close
        cycles that cover this one evenly, and so one of them would gain.
        """
        graph, weights, members = self._graph, self._weights, self._graph.first.members
        if cycle[0] in members:
            cycle = cycle[1:] + cycle[:1]
        unchanged = 0
        while unchanged < len(cycle) and len(cycle) > 2:
            row = cycle[0]
            gains = list(accumulate(-weights[e] if e in members else weights[e] for e in cycle))
            rest = gains[-1] + weights[row]
            tails = [cycle[i] for i in range(1, len(cycle) - 1, 2) if gains[i] > 0]
            heads = [cycle[i] for i in range(len(cycle) - 1, 1, -2) if rest > gains[i - 1]]
            if (tail := graph.first.find(row, tails)) is not None:
                cycle, unchanged = cycle[: cycle.index(tail) + 1], 0
            elif (head := graph.second.find(row, heads)) is not None:
                cycle, unchanged = [row, *cycle[cycle.index(head) :]], 0
            else:
                cycle, unchanged = cycle[2:] + cycle[:2], unchanged + 2
        for row in cycle[::2]:
            graph.first.note_if_free(row)
            graph.second.note_if_free(row)
        return cycle


class _Inspector:
    """
    Looks in one matroid for arcs that the shares violate.

    Only the shortest arc into a vertex counts. So if the arcs lead ``to_columns``, one row a round
    may find each column, and a row that keeps showing arcs may show twice as many each time.
    """

    def __init__(self, side: RememberingSide, to_columns: bool) -> None:
        self._side = side
        self._to_columns = to_columns
        self._finder = ArcFinder(side)
        self._shown: Counter[int] = Counter()

    def tails(self, rows: list[int], columns: list[int], shares: list[int]) -> Iterator[int]:
        """Note some violated arcs as hints, at least one if there is any, and yield their tails."""
        side, finder = self._side, self._finder
        order = sorted(columns, key=shares.__getitem__)
        levels = [shares[column] for column in order]
        lightest_first, everything = ColumnOrder(order), bitset(order)
        for row in rows:
            lighter = lightest_first.marked(lightest_first.mark(bisect_left(levels, shares[row])))
            lighter &= side.possible(row)
            if not lighter:
                continue
            candidates = lightest_first.in_order(lighter)
            found = finder.first(row, candidates, lighter, max(1, self._shown[row] - _USUAL_ARCS))
            if not found:
                continue
            if found[0] == candidates[0]:
                side.note_if_free(row)
            finder.try_to_finish(row, everything)
            if self._to_columns:
                self._shown[row] += len(found)
                for column in found:
                    lightest_first.hit(column)
            yield row if self._to_columns else found[0]
