"""A side that asks its oracle only what does not follow from earlier answers."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial

from ..model.bitsets import among, bitset, elements_of, flags
from ..model.group_testing import first_hit, hits
from ..model.side import Side
from .archive import Archive
from .facts import NOTHING, Facts
from .hinted_side import ARCS_AN_ELEMENT, HintedSide

#: A "no" about more rows than this takes longer to record than to ask again.
_FEW_ROWS = 64


class LearningSide(HintedSide):
    """
    Facts and hints around the side of an oracle.

    Only :meth:`ask` and :meth:`is_free` read the ``archive``, in place of a query. So the course
    of a search does not depend on what the job has done before.
    """

    costless = False

    def __init__(self, side: Side, size: int, archive: Archive) -> None:
        super().__init__(side, size)
        self._size = size
        self._archive = archive
        self._facts = Facts(side.members)
        #: The set where the other searches of the job start.
        self._home = self._facts.members
        # Runs of questions share their row, so its archived record is kept ready.
        self._archived_row: int | None = None
        self._archived: tuple[frozenset[int], bytes] | None = None

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        super().move(leaving, entering)
        self._archived_row = None
        for row, column in self._facts.move(leaving, entering):
            self._hints.link(row, column)
        self._trim_hints()
        if leaving and sum(map(len, self._facts.arcs.values())) > self._room:
            self._facts.trim(ARCS_AN_ELEMENT // 2)

    def settle(self) -> None:
        self._home = self._facts.members
        for row in self._facts.spanned:
            self._publish(row)

    def _publish(self, row: int) -> None:
        """Archive the facts of ``row``, but only at the set where the other searches start."""
        facts = self._facts
        if facts.members == self._home and row in facts.spanned:
            self._archive.put(row, facts.record(row), self._home)

    def ask(self, row: int, columns: Sequence[int]) -> bool:
        facts = self._facts
        if row in facts.free or (row in facts.arcs and not facts.arcs[row].isdisjoint(columns)):
            return True
        self.asked += 1
        if row != self._archived_row:
            record = self._archive.get(row, facts.members)
            self._archived = record and (record[0], flags(record[1], self._size))
            self._archived_row = row
        if self._archived is not None:
            arcs, possible = self._archived
            if not any(map(possible.__getitem__, columns)):
                return False
            if arcs and not arcs.isdisjoint(columns):
                return True
        return self._side.meets(row, columns)

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        self.asked += 1
        return super().reaches(column, rows)

    def is_sound(self) -> bool:
        self.asked += 1
        return super().is_sound()

    def possible(self, row: int) -> int:
        return self._facts.bound(row)

    def certain(self, row: int) -> Collection[int]:
        return self._facts.arcs.get(row, NOTHING)

    def note_arc(self, row: int, column: int) -> None:
        self._hints.link(row, column)
        if column not in self.certain(row) and row not in self._facts.free:
            self._facts.join(row, (column,))
            self._publish(row)

    def note_none(self, row: int, columns: int) -> None:
        facts = self._facts
        if row not in facts.spanned or columns & facts.bound(row):
            facts.clear(row, columns)
            self._publish(row)
        super().note_none(row, columns)

    def is_free(self, row: int) -> bool:
        facts = self._facts
        if row in facts.free:
            return True
        if row not in facts.spanned:
            self.asked += 1
            if self._archive.get(row, facts.members) is None and self._side.is_free(row):
                self._note_free(row)
                return True
            facts.clear(row, 0)
            self._publish(row)
        self._hints.free.pop(row, None)
        return False

    def _note_free(self, row: int) -> None:
        self._facts.free.add(row)
        self._hints.free[row] = None

    def free_rows(self, rows: Sequence[int]) -> Iterator[int]:
        facts = self._facts
        if self.transposable:
            unknown = [row for row in rows if row not in facts.spanned and row not in facts.free]
            for row in self._side.free_rows(unknown):
                self._note_free(row)
            facts.spanned.update(row for row in unknown if row not in facts.free)
        return filter(self.is_free, rows)

    def _candidates(self, row: int, columns: Sequence[int]) -> Sequence[int]:
        bound = self._facts.bound(row)
        return columns if bound == self._facts.members else among(bound, columns)

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        candidates = self._candidates(row, columns)
        if candidates and self.ask(row, candidates):
            if len(candidates) == 1:
                self.note_arc(row, candidates[0])
            return True
        self.note_none(row, bitset(columns))
        return False

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        candidates = self._candidates(row, columns)
        column = first_hit(partial(self.ask, row), candidates)
        cleared = candidates if column is None else candidates[: candidates.index(column)]
        if cleared:
            self.note_none(row, bitset(cleared))
        if column is not None:
            self.note_arc(row, column)
        return column

    def any_column(self, row: int, columns: Sequence[int]) -> int | None:
        for column in list(filter(self.hinted(row).__contains__, columns)):
            if self.meets(row, (column,)):
                return column
        return self.find(row, columns)

    def neighbours(self, row: int, columns: Sequence[int]) -> Iterator[int]:
        candidates, certain = self._candidates(row, columns), self.certain(row)
        unknown = [x for x in candidates if x not in certain] if certain else candidates
        for column in filter(certain.__contains__, candidates) if certain else ():
            self._hints.link(row, column)
            yield column
        found = []
        for column in hits(partial(self.ask, row), unknown):
            found.append(column)
            self.note_arc(row, column)
            yield column
        if len(found) < len(unknown):
            self.note_none(row, bitset(unknown) ^ bitset(found))

    def columns_of(self, row: int, columns: Collection[int]) -> Iterator[int]:
        return self.neighbours(row, list(columns))

    def circuit(self, row: int) -> Sequence[int] | None:
        if self.is_free(row):
            return None
        if row not in self._facts.whole:
            return sorted(self.neighbours(row, elements_of(self.possible(row))))
        return sorted(self.certain(row))

    def cocircuit(self, column: int, rows: Collection[int]) -> list[int]:
        return Side.cocircuit(self, column, rows)

    def any_row(self, column: int, rows: Sequence[int]) -> int | None:
        return next(self._rows(column, rows, just_one=True), None)

    def rows_of(self, column: int, rows: Collection[int]) -> Iterator[int]:
        return self._rows(column, list(rows), just_one=False)

    def _rows(self, column: int, rows: Sequence[int], just_one: bool) -> Iterator[int]:
        hinted = dict.fromkeys(filter(self.hinted(column).__contains__, rows))
        for row in hinted:
            if self.meets(row, (column,)):
                yield row
        facts, bit = self._facts, 1 << column
        if hinted or facts.whole:
            arcs, whole = facts.arcs, facts.whole
            rows = [y for y in rows if (y not in whole or column in arcs[y]) and y not in hinted]
        few = len(rows) <= _FEW_ROWS
        if few:
            rows = [row for row in rows if facts.bound(row) & bit]
        reaches = partial(self.reaches, column)
        found = set()
        for joined in [first_hit(reaches, rows)] if just_one else hits(reaches, rows):
            if joined is not None:
                found.add(joined)
                self.note_arc(joined, column)
                yield joined
        for row in rows if few else ():
            if row not in found and row not in facts.free:
                self.note_none(row, bit)
