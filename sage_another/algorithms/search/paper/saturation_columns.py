"""
Deterministic zero columns by capacity saturation (section 5.2 of the paper).

With the paper's parameters it makes `Õ(a + b + max(b √a, a b^(2/3)))` queries (Corollary 5.5).
"""

from .explicit import ExplicitVertices
from .peeling import ActiveGraph


class SaturationColumns:
    """
    A regular column keeps ``h`` witness rows, and a row serves at most ``tau`` columns.

    A repair follows every ``h`` row deletions. A column that it cannot fill has all its
    other in-neighbours among the saturated rows, which are few, and becomes explicit.

    Two departures only drop questions whose answers are known. A row's loop of ``FindOut``
    calls is one lazy listing, and a saturated row is not asked about columns that it
    witnesses.
    """

    def __init__(self, active: ActiveGraph, h: int, tau: int) -> None:
        self._active = active
        self._h = h
        self._tau = tau
        # W(q) for the regular columns, and its transpose, whose sizes are the loads.
        self._witnesses: dict[int, set[int]] = {column: set() for column in active.columns}
        self._served: dict[int, set[int]] = {row: set() for row in active.rows}
        self._explicit = ExplicitVertices(active.emit)
        self._repair()

    def delete_row(self, row: int) -> None:
        for column in self._served.pop(row):
            self._witnesses[column].remove(row)
        self._explicit.delete_tail(row)
        self._deletions += 1
        if self._deletions == self._h:
            self._repair()

    def deactivate_column(self, column: int) -> None:
        self._release(column)
        self._explicit.discard(column)

    def _repair(self) -> None:
        deficient = self._fill_witnesses()
        # The certificate needs the saturated rows as they are before any load is released.
        saturated = [row for row, served in self._served.items() if len(served) == self._tau]
        in_neighbours = {column: list(self._witnesses[column]) for column in deficient}
        for row in saturated:
            for column in self._active.outward.neighbours(row, self._unserved(row, deficient)):
                in_neighbours[column].append(row)
        for column, rows in in_neighbours.items():
            self._release(column)
            self._explicit.add(column, rows)
        self._deletions = 0

    def _fill_witnesses(self) -> dict[int, None]:
        """Scan the rows once, and return the columns that stay deficient."""
        deficient = {q: None for q, rows in self._witnesses.items() if len(rows) < self._h}
        for row, served in self._served.items():
            if len(served) == self._tau:
                continue
            for column in self._active.outward.neighbours(row, self._unserved(row, deficient)):
                self._witnesses[column].add(row)
                served.add(column)
                if len(self._witnesses[column]) == self._h:
                    del deficient[column]
                if len(served) == self._tau:
                    break
        return deficient

    def _unserved(self, row: int, columns: dict[int, None]) -> list[int]:
        served = self._served[row]
        return [column for column in columns if column not in served]

    def _release(self, column: int) -> None:
        for row in self._witnesses.pop(column, ()):
            self._served[row].remove(column)
