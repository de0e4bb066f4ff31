"""Keep the answers of an oracle, so that it is not asked about the same set twice."""

from collections.abc import Callable, Collection, Sequence

from ..model.bitsets import bitset
from ..model.query_side import QuerySide
from ..model.side import Side

#: On a larger ground set, forming a key takes longer than many a query, and few sets come twice.
MOST_ELEMENTS = 256
#: An answer, plus one, fits in so many bytes. Zero marks an empty slot.
_ANSWER_BYTES = 2
#: So that a small job sets up its table in no time.
_FIRST_SLOTS = 64


class Answers:
    """
    A hash table from sets to answers, with linear probing, in at most ``memory`` bytes.

    It is packed in one ``bytearray``, since a dict would take some ten times the memory. An entry
    is read and written in one step, so neither threads nor exceptions can leave a wrong one. When
    the table is full it starts afresh: recent answers are the likeliest to be needed again.
    """

    def __init__(self, size: int, memory: int) -> None:
        self._key_bytes = size // 8 + 1
        self._width = self._key_bytes + _ANSWER_BYTES
        self._memory = memory
        self._table = bytearray(_FIRST_SLOTS * self._width)
        self._used = 0

    def is_independent(self, elements: int, ask: Callable[[], bool]) -> bool:
        """Return the answer about the bitset ``elements``. Only the first time, ``ask`` for it."""
        return bool(self._answer(2 * elements, ask))

    def rank(self, elements: int, ask: Callable[[], int]) -> int:
        return self._answer(2 * elements + 1, ask)

    def _answer(self, question: int, ask: Callable[[], int]) -> int:
        key, table = question.to_bytes(self._key_bytes, "little"), self._table
        start, entry = self._find(table, key)
        if entry is not None:
            return int.from_bytes(entry[self._key_bytes :], "little") - 1
        answer = ask()
        table[start : start + self._width] = key + (answer + 1).to_bytes(_ANSWER_BYTES, "little")
        self._used += 1
        if 2 * self._used * self._width > len(table):
            self._grow()
        return answer

    def _find(self, table: bytearray, key: bytes) -> tuple[int, bytearray | None]:
        """Return where ``key`` belongs, and its entry if it is there."""
        width = self._width
        start = hash(key) * width % len(table)
        for _ in range(len(table) // width):
            entry = table[start : start + width]
            if entry.count(0) == width:
                break
            if entry.startswith(key):
                return start, entry
            start = (start + width) % len(table)
        return start, None

    def _grow(self) -> None:
        old, width = self._table, self._width
        if 3 * len(old) > self._memory:  # both tables exist for a moment
            self._table, self._used = bytearray(_FIRST_SLOTS * width), 0
            return
        table = bytearray(2 * len(old))
        for place in range(0, len(old), width):
            entry = bytes(old[place : place + width])
            if entry.count(0) < width:
                start, _ = self._find(table, entry[: self._key_bytes])
                table[start : start + width] = entry
        self._table = table


class AnsweredSide(QuerySide):
    """The side of an oracle, which looks in ``answers`` before each query."""

    def __init__(self, side: QuerySide, answers: Answers) -> None:
        super().__init__()
        self._side, self._answers = side, answers
        self.members = set(side.members)
        self.transposable = side.transposable
        self._bits = bitset(side.members)

    def forgetful(self) -> Side:
        return self._side

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        super().move(leaving, entering)
        self._side.move(leaving, entering)
        self._bits = self._bits & ~bitset(leaving) | bitset(entering)

    def _independent(self, without: Sequence[int], row: int | None) -> bool:
        elements = self._bits & ~bitset(without) | (0 if row is None else 1 << row)
        return self._answers.is_independent(elements, lambda: self._side._independent(without, row))

    def _rank(self, without: Sequence[int], rows: Sequence[int]) -> int:
        elements = self._bits & ~bitset(without) | bitset(rows)
        if len(rows) == 1:  # the rest is independent, so this is a question of independence
            return elements.bit_count() - (not self._independent(without, rows[0]))
        return self._answers.rank(elements, lambda: self._side._rank(without, rows))
