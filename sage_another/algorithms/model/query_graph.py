"""
The directed bipartite query model (section 3.1 of the paper).

Rows are the elements outside the solution and columns those inside. The arcs into the rows
come from the first matroid, and the arcs out of them from the second.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from .group_testing import first_hit, hits


class Arcs(ABC):
    """The arcs of one direction, known through questions about a row and a set of columns."""

    #: Whether :meth:`reaches` is available. An independence oracle cannot answer it.
    transposable = False

    @abstractmethod
    def meets(self, row: int, columns: Sequence[int]) -> bool:
        """``HasIn`` or ``HasOut``: is ``row`` joined to one of ``columns``, which is not empty?"""

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        """The transposed question: is ``column`` joined to one of ``rows``?"""
        raise NotImplementedError

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        """``FindIn`` or ``FindOut``: the first of ``columns`` that is joined to ``row``."""
        return first_hit(partial(self.meets, row), columns)

    def neighbours(self, row: int, columns: Sequence[int]) -> Iterator[int]:
        """``ListIn`` or ``ListOut``, lazily."""
        return hits(partial(self.meets, row), columns)

    def collect(self, rows: Iterable[int], columns: Iterable[int]) -> dict[int, int]:
        """``CollectOut``: map each of ``columns`` to one of ``rows`` joined to it, if any."""
        witness: dict[int, int] = {}
        missing = list(columns)
        for row in rows:
            if not missing:
                break
            found = dict.fromkeys(self.neighbours(row, missing), row)
            if found:
                witness.update(found)
                missing = [column for column in missing if column not in found]
        return witness

    def any_column(self, row: int, columns: Sequence[int]) -> int | None:
        """Like :meth:`find`, but a hinted column may be returned in place of the first."""
        return self.find(row, columns)

    def any_row(self, column: int, rows: Sequence[int]) -> int | None:
        """If ``transposable``: one of ``rows`` that is joined to ``column``."""
        return first_hit(partial(self.reaches, column), rows)

    def forgetful(self) -> Arcs:
        """Return these arcs without their memory, if they have one."""
        return self


class StoredArcs(Arcs):
    """Arcs that are all known, so that no question about them costs a query."""

    def __init__(self, columns_of: Mapping[int, set[int]]) -> None:
        self._columns_of = columns_of

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return not self._columns_of[row].isdisjoint(columns)


@dataclass(frozen=True)
class QueryGraph:
    """The subgraph of an exchange graph on some rows and columns."""

    rows: list[int]
    columns: list[int]
    inward: Arcs
    outward: Arcs

    def reversed(self) -> QueryGraph:
        """Return the graph of the two matroids in the other order."""
        return QueryGraph(self.rows, self.columns, self.outward, self.inward)

    def forgetful(self) -> QueryGraph:
        return replace(self, inward=self.inward.forgetful(), outward=self.outward.forgetful())
