"""A side that learns everything by queries (Lemma 2.5 and Remark 3.3 of the paper)."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence

from .group_testing import hits
from .side import Side


class QuerySide(Side):
    """Turns questions about arcs into queries; with ``transposable``, into rank queries."""

    def __init__(self) -> None:
        self.members = set()
        self._circuits: dict[int, list[int] | None] = {}

    @abstractmethod
    def _independent(self, without: Sequence[int], row: int | None) -> bool:
        """One query: is ``members - without + row`` independent?"""

    @abstractmethod
    def _rank(self, without: Sequence[int], rows: Sequence[int]) -> int:
        """One query: the rank of ``members - without + rows``."""

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return self._independent(columns, row)

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        return self._rank((column,), rows) >= len(self.members)

    def is_sound(self) -> bool:
        return self._independent((), None)

    def is_free(self, row: int) -> bool:
        if row in self._circuits:
            return self._circuits[row] is None
        return self._independent((), row)

    def free_rows(self, rows: Sequence[int]) -> Iterator[int]:
        if self.transposable:
            return hits(lambda group: self._rank((), group) > len(self.members), rows)
        return super().free_rows(rows)

    def circuit(self, row: int) -> Sequence[int] | None:
        if row not in self._circuits:
            free = self.is_free(row)
            self._circuits[row] = None if free else list(self.neighbours(row, sorted(self.members)))
        return self._circuits[row]

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        # A circuit that loses no element is still a circuit. A free row stays so if the span does.
        same_span = all(self._circuits.get(row) for row in entering)
        gone = set(leaving)
        self._circuits = {
            row: circuit
            for row, circuit in self._circuits.items()
            if (same_span if circuit is None else gone.isdisjoint(circuit))
        }
        self.members -= gone
        self.members.update(entering)
