"""Keep only the exchanges that do not change the weight."""

from collections.abc import Collection, Iterator, Sequence

from .side import Side


class TightSide(Side):
    """
    The matroid whose bases are the heaviest independent sets of the present size.

    ``side`` must stand at such a set for the weights ``level``. Its arcs between elements of
    equal level are then the arcs of that matroid.
    """

    def __init__(self, side: Side, level: Sequence[int]) -> None:
        self._side = side
        self._level = level
        # No free row is heavier than a column, so only the lightest columns can tie with one.
        self._floor = min((level[column] for column in side.members), default=None)
        self.members = side.members
        self.transposable = side.transposable

    def _tied(self, element: int, others: Collection[int]) -> list[int]:
        level = self._level[element]
        return [other for other in others if self._level[other] == level]

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        self._side.move(leaving, entering)

    def focus(self, live: Collection[int]) -> None:
        self._side.focus(live)

    def is_sound(self) -> bool:
        return self._side.is_sound()

    def is_free(self, row: int) -> bool:
        return self._level[row] == self._floor and self._side.is_free(row)

    def yields_to_free_rows(self, column: int) -> bool:
        return self._level[column] == self._floor and self._side.yields_to_free_rows(column)

    def circuit(self, row: int) -> Sequence[int] | None:
        circuit = self._side.circuit(row)
        if circuit is None and self._level[row] == self._floor:
            return None
        return self._tied(row, circuit or ())

    def cocircuit(self, column: int, rows: Collection[int]) -> list[int]:
        return self._tied(column, self._side.cocircuit(column, rows))

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        tied = self._tied(row, columns)
        return bool(tied) and self._side.meets(row, tied)

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        tied = self._tied(column, rows)
        return bool(tied) and self._side.reaches(column, tied)

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        return self._side.find(row, self._tied(row, columns))

    def neighbours(self, row: int, columns: Sequence[int]) -> Iterator[int]:
        return self._side.neighbours(row, self._tied(row, columns))

    def any_column(self, row: int, columns: Sequence[int]) -> int | None:
        return self._side.any_column(row, self._tied(row, columns))

    def any_row(self, column: int, rows: Sequence[int]) -> int | None:
        return self._side.any_row(column, self._tied(column, rows))

    def rows_of(self, column: int, rows: Collection[int]) -> Iterator[int]:
        return self._side.rows_of(column, self._tied(column, rows))
