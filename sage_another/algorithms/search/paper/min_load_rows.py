"""
Deterministic zero rows by minimum-load witnesses (section 5.1 of the paper).

In all it makes `O((a + b + a √b) log b)` queries (Theorem 5.1).
"""

from bisect import bisect_left, insort

from .peeling import ActiveGraph


class MinLoadRows:
    """Each row keeps one in-neighbour as its witness: the one that fewest rows use."""

    def __init__(self, active: ActiveGraph) -> None:
        self._active = active
        self._witness: dict[int, int] = {}
        self._users: dict[int, dict[int, None]] = {column: {} for column in active.columns}
        self._by_load = sorted(active.columns)
        for row in active.rows:
            self._assign_witness(row)

    def delete_column(self, column: int) -> None:
        self._unlist(column)
        for row in self._users.pop(column):
            del self._witness[row]
            self._assign_witness(row)

    def deactivate_row(self, row: int) -> None:
        column = self._witness.pop(row, None)
        if column is not None:
            self._unlist(column)
            del self._users[column][row]
            insort(self._by_load, column, key=self._load)

    def _assign_witness(self, row: int) -> None:
        column = self._active.inward.find(row, self._by_load)  # MinLoadNeighbor
        if column is None:
            self._active.emit(row)
            return
        self._witness[row] = column
        self._unlist(column)
        self._users[column][row] = None
        insort(self._by_load, column, key=self._load)

    def _load(self, column: int) -> tuple[int, int]:
        return len(self._users[column]), column

    def _unlist(self, column: int) -> None:
        del self._by_load[bisect_left(self._by_load, self._load(column), key=self._load)]
