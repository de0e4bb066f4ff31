"""
The cheapest exchange at a heaviest solution, from the arcs of little slack alone.

Each row asks only about the columns whose share is near its own. That takes `O(n + k log r)`
queries for `k` such arcs, where all circuits could take `nr`.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence

from ..model.circuit_graph import FIRST_AUXILIARY, SECOND_AUXILIARY, CircuitGraph
from ..model.side import Side
from .splitting import Splitting


class NearTies(CircuitGraph):
    """All arcs whose slack is at most ``most``, and so all cycles that lose no more."""

    def __init__(
        self, first: Side, second: Side, live: Sequence[int], splitting: Splitting, most: int
    ) -> None:
        super().__init__(first, second, live)
        self._most = most
        self._inward = _Window(first, self.columns, splitting.first, FIRST_AUXILIARY, most)
        self._outward = _Window(second, self.columns, splitting.second, SECOND_AUXILIARY, most)
        self._rows_of: defaultdict[int, list[int]] = defaultdict(list)
        for row in sorted(self.rows):
            for tail in self._inward.joined_to(row):
                self._rows_of[tail].append(row)

    def _read_successors(self, vertex: int) -> list[int]:
        if vertex in self.rows:
            return self._outward.joined_to(vertex)
        if vertex == SECOND_AUXILIARY:
            return super()._read_successors(vertex)
        if vertex != FIRST_AUXILIARY and self.first.yields_to_free_rows(vertex):
            return [*self._rows_of[vertex], FIRST_AUXILIARY]
        return self._rows_of[vertex]


class _Window:
    """The arcs of one matroid with little slack. Sorted by share, their columns are a range."""

    def __init__(self, side: Side, columns: set[int], shares: list[int], auxiliary: int, most: int):
        self._side, self._shares, self._auxiliary, self._most = side, shares, auxiliary, most
        self._columns = sorted(sorted(columns), key=shares.__getitem__)
        self._levels = [shares[column] for column in self._columns]

    def joined_to(self, row: int) -> list[int]:
        share = self._shares[row]
        if share <= self._shares[self._auxiliary] <= share + self._most and self._side.is_free(row):
            return [self._auxiliary]
        start, stop = (
            bisect_left(self._levels, share),
            bisect_right(self._levels, share + self._most),
        )
        return sorted(self._side.neighbours(row, self._columns[start:stop]))
