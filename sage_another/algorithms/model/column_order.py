"""
The columns in the order in which a batch of rows search them.

All that a search learns is that a prefix holds no neighbour. So one shared order and two
numbers for each row record it, where a table would take a bit for each pair.
"""

from collections.abc import Callable
from itertools import compress
from operator import itemgetter

from .bitsets import bitset, elements_of, flags, is_dense

#: So many prefixes are kept as bitsets. All of them would take quadratic memory.
_CHECKPOINTS = 128

#: A prefix as it once was: its length, and how many columns had been withdrawn.
Mark = tuple[int, int]


class _Prefixes:
    """A growing list of columns, which keeps the bitsets of a bounded number of its prefixes."""

    def __init__(self, columns: list[int], most: int) -> None:
        self.columns = columns
        self._step = 1 + most // _CHECKPOINTS
        self._kept = [0]

    def bitset(self, length: int) -> int:
        step, kept = self._step, self._kept
        while len(kept) * step <= length:
            start = (len(kept) - 1) * step
            kept.append(kept[-1] | bitset(self.columns[start : start + step]))
        bits = kept[length // step]
        for column in self.columns[length - length % step : length]:
            bits |= 1 << column
        return bits


class ColumnOrder:
    """A column is withdrawn when as many rows have found it as ``quota`` allows it."""

    def __init__(self, columns: list[int], quota: Callable[[int], int] = lambda column: 1) -> None:
        self._order = _Prefixes(columns, len(columns))
        self._withdrawn = _Prefixes([], len(columns))
        self._quota = quota
        self._place = {column: place for place, column in enumerate(columns)}
        self._permute = itemgetter(*columns)
        self._size = max(columns) + 1
        self._left: dict[int, int] = {}

    def mark(self, length: int) -> Mark:
        return length, len(self._withdrawn.columns)

    def mark_before(self, column: int) -> Mark:
        return self.mark(self._place[column])

    def marked(self, mark: Mark) -> int:
        """Return the columns that were in the marked prefix and not withdrawn."""
        return self._order.bitset(mark[0]) & ~self._withdrawn.bitset(mark[1])

    def in_order(self, bits: int) -> list[int]:
        if is_dense(bits):
            return list(compress(self._order.columns, self._permute(flags(bits, self._size))))
        return sorted(elements_of(bits), key=self._place.__getitem__)

    def hit(self, column: int) -> None:
        """Withdraw ``column`` once it is known to be misplaced: each row would find it again."""
        left = self._left[column] = (self._left.get(column) or self._quota(column)) - 1
        if not left:
            self._withdrawn.columns.append(column)

    def retire(self) -> None:
        """Free what only a search needs. Marks stay good."""
        del self._place, self._permute, self._left
