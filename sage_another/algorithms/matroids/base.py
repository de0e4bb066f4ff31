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

    def focus(self, live: Collection[int]) -> None:
        """Until the next call, questions and answers concern ``live`` only. Moves need not."""

    def is_sound(self) -> bool:
        return True

    def replacement(self, column: int, barred: Collection[int]) -> int | None:
        return next((row for row in self.replacements(column) if row not in barred), None)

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


class CircuitSide(RepresentedSide):
    """A side that finds circuits only, and keeps them until it moves."""

    def __init__(self, size: int) -> None:
        super().__init__()
        self._size = size
        self._circuits: dict[int, Sequence[int] | None] = {}

    @abstractmethod
    def _find_circuit(self, row: int) -> Sequence[int] | None: ...

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        if leaving:
            self._circuits.clear()
        super().move(leaving, ())
        for row in entering:
            super().move((), (row,))
            self._circuits.clear()

    def is_free(self, row: int) -> bool:
        return self.circuit(row) is None

    def circuit(self, row: int) -> Sequence[int] | None:
        if row not in self._circuits:
            self._circuits[row] = self._find_circuit(row)
        return self._circuits[row]

    def cocircuit(self, column: int, rows: Collection[int]) -> list[int]:
        return sorted(row for row in rows if column in (self.circuit(row) or ()))

    def replacements(self, column: int) -> Iterable[int]:
        return self.cocircuit(column, [e for e in range(self._size) if e not in self.members])

    def replacement(self, column: int, barred: Collection[int]) -> int | None:
        rows = (e for e in range(self._size) if e not in self.members and e not in barred)
        return next((row for row in rows if column in (self.circuit(row) or ())), None)


class RepresentedMatroid(ABC):
    """A matroid on `0, ..., n - 1`, as plain data."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def side(self) -> RepresentedSide:
        """Return a new side that stands at the empty set."""
