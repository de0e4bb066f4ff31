"""
Row operations on a sparse matrix over an exact field.

Gaussian elimination takes `O(r^2 n)` operations at worst, and far fewer while the rows stay short.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

#: The entries that are not zero, by column.
Row = dict[int, Any]

#: Short rows only guide the order of a diagram, so thinning is cut off before it costs much.
_MOST_PASSES = 8


def scaled(row: Row, column: int, prime: int | None) -> Row:
    """Return the multiple of ``row`` that is 1 in ``column``."""
    if prime is None:
        inverse = ~row[column]
        return {key: entry * inverse for key, entry in row.items()}
    inverse = pow(row[column], -1, prime)
    return {key: entry * inverse % prime for key, entry in row.items()}


def cleared(row: Row, other: Row, column: int, prime: int | None) -> Row:
    """Return ``row`` plus the multiple of ``other`` that makes it zero in ``column``."""
    factor = -row[column] * (pow(other[column], -1, prime) if prime else ~other[column])
    result = dict(row)
    for key, entry in other.items():
        value = factor * entry + result[key] if key in result else factor * entry
        if value := value % prime if prime else value:
            result[key] = value
        else:
            del result[key]
    return result


class Matrix:
    """Rows, with an index of those that use each column."""

    def __init__(self, rows: Iterable[Row], prime: int | None) -> None:
        self.prime = prime
        self.rows: dict[int, Row] = {}
        self._users: dict[int, set[int]] = {}
        for index, row in enumerate(rows):
            self._store(index, row)

    def _store(self, index: int, row: Row) -> None:
        old = self.rows.pop(index, {})
        for column in old.keys() - row.keys():
            self._users[column].remove(index)
        for column in row.keys() - old.keys():
            self._users.setdefault(column, set()).add(index)
        if row:
            self.rows[index] = row

    def reduce(self, columns: Iterable[int]) -> dict[int, Row]:
        """Pivot on a greedy basis of ``columns``. Return the row of each of its columns."""
        pivot_of: dict[int, int] = {}
        for column in columns:
            users = self._users.get(column, set())
            spare = [(len(self.rows[index]), index) for index in users if index not in pivot_of]
            if spare:
                _, pivot = min(spare)
                pivot_of[pivot] = column
                for index in sorted(users - {pivot}):
                    row = cleared(self.rows[index], self.rows[pivot], column, self.prime)
                    self._store(index, row)
        return {column: self.rows[index] for index, column in pivot_of.items()}

    def thin_out(self) -> None:
        """
        Add rows to others while that shortens them.

        For a graph, the rows are cuts, and tend to become those around single vertices.
        """
        for _ in range(_MOST_PASSES):
            if not sum(map(self._shorten, sorted(self.rows))):
                return

    def _shorten(self, index: int) -> bool:
        before = row = self.rows[index]
        overlaps = Counter(other for column in row for other in self._users[column])
        for other, overlap in sorted(overlaps.items()):
            partner = self.rows[other]
            if other != index and 2 * overlap > len(partner) and (common := row.keys() & partner):
                row = min(row, cleared(row, partner, min(common), self.prime), key=len)
        self._store(index, row)
        return row is not before


def shortest_spans(rows: Iterable[Row], prime: int | None) -> list[Row]:
    """
    Turn independent rows into ones of which no two begin, and no two end, in the same column.

    Then as few rows as possible cross each gap between columns.
    """
    by_start: dict[int, Row] = {}
    for row in rows:
        while (start := min(row)) in by_start:
            row = cleared(row, by_start[start], start, prime)
        by_start[start] = row
    by_end: dict[int, Row] = {}
    for start in sorted(by_start, reverse=True):
        row = by_start[start]
        while (end := max(row)) in by_end:
            row = cleared(row, by_end[end], end, prime)
        by_end[end] = row
    return list(by_end.values())
