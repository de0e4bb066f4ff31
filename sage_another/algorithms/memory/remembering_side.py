"""What a search can ask of, and tell to, a side that remembers arcs."""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property

from ..model.bitsets import bitset
from ..model.side import Side
from ..model.tight_side import TightSide

#: So many sets of tied elements are kept as bitsets. Without a limit, weights that all differ
#: would take quadratic memory.
_KEPT_LEVELS = 1024


class RememberingSide(Side):
    """A side with hints. The defaults are those of a side that has no facts."""

    #: Whether its answers cost no query, so that a search may as well call :meth:`find`.
    costless: bool
    #: How many questions its facts could not answer.
    asked = 0

    # What it remembers.

    @abstractmethod
    def hinted(self, element: int) -> Collection[int]:
        """Return rows or columns that may well be joined to ``element``."""

    @abstractmethod
    def hinted_free(self) -> Collection[int]:
        """Return a view of rows that may well be free, which follows the side."""

    def possible(self, row: int) -> int:
        """Return a bitset that holds all columns that are joined to ``row``."""
        return -1

    def certain(self, row: int) -> Collection[int]:
        """Return some columns that are joined to ``row``."""
        return ()

    def may_be_free(self, row: int) -> bool:
        return True

    # How it learns.

    def ask(self, row: int, columns: Sequence[int]) -> bool:
        """Like :meth:`meets`, for a caller that will note what it concludes."""
        return self.meets(row, columns)

    @abstractmethod
    def note_arc(self, row: int, column: int) -> None: ...

    @abstractmethod
    def note_none(self, row: int, columns: int) -> None:
        """Note that ``row`` was found to have no arc to the bitset ``columns``."""

    @abstractmethod
    def note_if_free(self, row: int) -> None:
        """Find out whether ``row`` is free, only so as to remember it."""

    def settle(self) -> None:
        """Leave what is known at the present set to the other searches of the job."""


def tight(side: Side, level: Sequence[int]) -> TightSide:
    """Return the :class:`TightSide` of ``side``, with its memory if it has one."""
    if isinstance(side, RememberingSide):
        return _RememberingTightSide(side, level)
    return TightSide(side, level)


class _RememberingTightSide(TightSide, RememberingSide):
    """Passes on what concerns two elements of equal level."""

    _side: RememberingSide

    def __init__(self, side: RememberingSide, level: Sequence[int]) -> None:
        super().__init__(side, level)
        self.costless = side.costless
        self._bitsets: dict[int, int] = {}

    def ask(self, row: int, columns: Sequence[int]) -> bool:
        tied = self._tied(row, columns)
        return bool(tied) and self._side.ask(row, tied)

    @cached_property
    def _classes(self) -> dict[int, list[int]]:
        classes = defaultdict(list)
        for element, level in enumerate(self._level):
            classes[level].append(element)
        return classes

    def _class_of(self, row: int) -> int:
        level = self._level[row]
        tied = self._bitsets.get(level) or bitset(self._classes[level])
        if len(self._bitsets) < _KEPT_LEVELS:
            self._bitsets[level] = tied
        return tied

    def possible(self, row: int) -> int:
        return self._side.possible(row) & self._class_of(row)

    def certain(self, row: int) -> Collection[int]:
        return self._tied(row, self._side.certain(row))

    def hinted(self, element: int) -> Collection[int]:
        return self._tied(element, self._side.hinted(element))

    def hinted_free(self) -> Collection[int]:
        return self._side.hinted_free()

    def may_be_free(self, row: int) -> bool:
        return self._level[row] == self._floor and self._side.may_be_free(row)

    def note_arc(self, row: int, column: int) -> None:
        self._side.note_arc(row, column)

    def note_none(self, row: int, columns: int) -> None:
        if tied := columns & self._class_of(row):
            self._side.note_none(row, tied)

    def note_if_free(self, row: int) -> None:
        self._side.note_if_free(row)

    def forgetful(self) -> Side:
        return TightSide(self._side.forgetful(), self._level)
