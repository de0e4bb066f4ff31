"""A side that keeps the arcs that searches have found."""

from collections.abc import Collection, Iterator, Sequence

from ..model.side import Side
from .hints import Hints
from .remembering_side import RememberingSide

#: A move thins the arcs out to half this many a row, when there are more than this many for each
#: element. That keeps the memory linear, and also the queries that confirm hints, which no cap
#: counts.
ARCS_AN_ELEMENT = 32


class HintedSide(RememberingSide):
    """All that a represented matroid needs beside an oracle, since its answers cost nothing."""

    costless = True

    def __init__(self, side: Side, size: int) -> None:
        self._side = side
        self._hints = Hints()
        self._room = ARCS_AN_ELEMENT * size
        self.members = side.members
        self.transposable = side.transposable

    def forgetful(self) -> Side:
        return self._side.forgetful()

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        self._side.move(leaving, entering)
        self._hints.move(leaving, entering)
        self._trim_hints()

    def _trim_hints(self) -> None:
        if self._hints.size > self._room:
            self._hints.trim(self.members, ARCS_AN_ELEMENT // 2)

    def hinted(self, element: int) -> Collection[int]:
        return self._hints.near[element]

    def hinted_free(self) -> Collection[int]:
        return self._hints.free

    def note_arc(self, row: int, column: int) -> None:
        self._hints.link(row, column)

    def note_none(self, row: int, columns: int) -> None:
        self._hints.free.pop(row, None)
        for column in [column for column in self._hints.near[row] if columns >> column & 1]:
            self._hints.unlink(row, column)

    def note_if_free(self, row: int) -> None:
        self.is_free(row)

    def is_sound(self) -> bool:
        return self._side.is_sound()

    def is_free(self, row: int) -> bool:
        if self._side.is_free(row):
            self._hints.free[row] = None
            return True
        self._hints.free.pop(row, None)
        return False

    def circuit(self, row: int) -> Sequence[int] | None:
        return self._side.circuit(row)

    def cocircuit(self, column: int, rows: Collection[int]) -> list[int]:
        return self._side.cocircuit(column, rows)

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return self.find(row, columns) is not None

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        column = self._side.find(row, columns)
        if column is not None:
            self._hints.link(row, column)
        elif len(columns) == 1:
            self.note_none(row, 1 << columns[0])
        return column

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        return self._side.reaches(column, rows)

    def any_row(self, column: int, rows: Sequence[int]) -> int | None:
        row = self._side.any_row(column, rows)
        if row is not None:
            self._hints.link(row, column)
        return row

    def columns_of(self, row: int, columns: Collection[int]) -> Iterator[int]:
        for column in self._side.columns_of(row, columns):
            self._hints.link(row, column)
            yield column

    def rows_of(self, column: int, rows: Collection[int]) -> Iterator[int]:
        for row in self._side.rows_of(column, rows):
            self._hints.link(row, column)
            yield row
