"""
One of the two matroids, seen from an independent set that moves.

All algorithms reach a matroid through this protocol. As in the paper, the *columns* are the
elements of that set and the *rows* those outside it.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial

from .group_testing import hits
from .query_graph import Arcs


class Side(Arcs):
    """
    A matroid with a current independent set, ``members``, which starts empty.

    A row is *free* if it can be added. A free row can replace any column, and another row
    the columns of its fundamental circuit. For example, take the graphic matroid of a triangle
    ``a, b, c`` with a pendant edge ``d``, at the members ``{a, b}``. Then ``d`` is free, the
    circuit of ``c`` is ``[a, b]``, and ``move([a], [c])`` leads to ``{b, c}``.

    A subclass supplies the four abstract methods below and :meth:`meets`. The others follow
    from these, and are overridden where a matroid has a quicker way. A side that remembers the
    answers of an oracle has more methods: see ``memory/remembering_side.py``.
    """

    members: set[int]

    @abstractmethod
    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        """Change ``members`` to another independent set."""

    @abstractmethod
    def is_sound(self) -> bool:
        """Confirm that ``members`` is independent."""

    @abstractmethod
    def is_free(self, row: int) -> bool: ...

    @abstractmethod
    def circuit(self, row: int) -> Sequence[int] | None:
        """Return the columns in the circuit of ``row``, sorted, or ``None`` if it is free."""

    def cocircuit(self, column: int, rows: Collection[int]) -> list[int]:
        """Return those of ``rows`` that have ``column`` in their circuit, sorted."""
        return sorted(row for row in rows if column in (self.circuit(row) or ()))

    def focus(self, live: Collection[int]) -> None:
        """Until the next call, questions and answers concern ``live`` only. Moves need not."""
        return

    def yields_to_free_rows(self, column: int) -> bool:
        """Whether a free row may replace ``column``. Only weights can forbid that."""
        return True

    def forgetful(self) -> Side:
        return self

    def free_rows(self, rows: Sequence[int]) -> Iterator[int]:
        return (row for row in rows if self.is_free(row))

    def columns_of(self, row: int, columns: Collection[int]) -> Iterator[int]:
        """Yield those of ``columns`` that ``row``, which is not free, can replace."""
        return self.neighbours(row, list(columns))

    def rows_of(self, column: int, rows: Collection[int]) -> Iterator[int]:
        """If ``transposable``: yield those of ``rows``, none free, that can replace ``column``."""
        return hits(partial(self.reaches, column), list(rows))


def flip(sides: Iterable[Side], elements: Collection[int]) -> None:
    """Take the symmetric difference of each side's members with ``elements``."""
    for side in sides:
        leaving = [element for element in elements if element in side.members]
        side.move(leaving, [element for element in elements if element not in side.members])


def circuit_within(side: Side, elements: Iterable[int]) -> list[int] | None:
    """Add ``elements`` to an empty ``side`` until one closes a circuit, and return that."""
    for element in elements:
        if not side.is_free(element):
            return [*(side.circuit(element) or ()), element]
        side.move((), (element,))
    return None
