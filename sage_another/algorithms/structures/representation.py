"""What all represented matroids share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence

from ..model.errors import contradiction
from ..model.side import Side


class RepresentedSide(Side):
    """A side that answers from a representation. No question to it is a query."""

    transposable = True

    def __init__(self) -> None:
        self.members = set()

    @abstractmethod
    def _add(self, row: int) -> None:
        """Record that the free ``row`` joins ``members``."""

    @abstractmethod
    def _remove(self, column: int) -> None: ...

    @abstractmethod
    def replacements(self, column: int) -> Iterable[int]:
        """Return the rows that have ``column`` in their circuit."""

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        for column in leaving:
            self._remove(column)
            self.members.remove(column)
        for row in entering:
            if not self.is_free(row):
                raise contradiction("an exchange that they allow gives a dependent set")
            self._add(row)
            self.members.add(row)

    def is_sound(self) -> bool:
        return True

    def cocircuit(self, column: int, rows: Collection[int]) -> list[int]:
        return sorted([row for row in self.replacements(column) if row in rows])

    def columns_of(self, row: int, columns: Collection[int]) -> Iterator[int]:
        return iter([column for column in self.circuit(row) or () if column in columns])

    def rows_of(self, column: int, rows: Collection[int]) -> Iterator[int]:
        return iter(self.cocircuit(column, rows))

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        circuit = self.circuit(row)
        joined = self.members if circuit is None else set(circuit)
        return next(filter(joined.__contains__, columns), None)

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return self.find(row, columns) is not None

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        return not set(self.replacements(column)).isdisjoint(rows) or any(map(self.is_free, rows))


class Representation(ABC):
    """A matroid on `0, ..., n - 1`, as plain data."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def side(self) -> RepresentedSide:
        """Return a new structure that stands at the empty set."""
