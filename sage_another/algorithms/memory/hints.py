"""Arcs that held once, and are worth trying first."""

from collections import defaultdict
from collections.abc import Collection


class Hints:
    def __init__(self) -> None:
        #: The columns of each row and the rows of each column, oldest first.
        self.near: defaultdict[int, dict[int, None]] = defaultdict(dict)
        self.free: dict[int, None] = {}
        self.size = 0

    def link(self, row: int, column: int) -> None:
        if column not in self.near[row]:
            self.near[row][column] = self.near[column][row] = None
            self.size += 1

    def unlink(self, row: int, column: int) -> None:
        del self.near[row][column], self.near[column][row]
        self.size -= 1

    def _detach(self, element: int) -> dict[int, None]:
        others = self.near.pop(element, {})
        for other in others:
            del self.near[other][element]
        self.size -= len(others)
        return others

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        """A row and the column that it replaces trade their arcs, as in a pivot."""
        left = dict.fromkeys(leaving)
        for row in entering:
            partners = () if row in self.free else reversed(self.near[row])
            column = next(filter(left.__contains__, partners), None)
            self.free.pop(row, None)
            columns = self._detach(row)
            if column is not None:
                del left[column]
                for other in self._detach(column):
                    self.link(other, row)
                for other in columns:
                    self.link(column, row if other == column else other)
        for column in left:
            self.free.update(self._detach(column))
            self.free[column] = None

    def trim(self, columns: Collection[int], most: int) -> None:
        """Keep the latest ``most`` arcs of each row."""
        for row in [element for element in self.near if element not in columns]:
            for column in list(self.near[row])[:-most]:
                self.unlink(row, column)
