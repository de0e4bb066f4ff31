"""
The columns in the order in which a batch of rows search them.

All that a search learns is that a prefix holds no neighbour. So one shared lineup and two
numbers for each row record it, where a table would take a bit for each pair. Sets of columns
are integers, with a bit for each column.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import compress
from operator import itemgetter

_CHECKPOINTS = 128
_IS_ONE = bytes.maketrans(b"01", b"\0\1")

#: A prefix as it once was: its length, and how many columns had been withdrawn.
Mark = tuple[int, int]


class Bits:
    """Turns columns into a bitset, and back."""

    def __init__(self, columns: list[int]) -> None:
        self.columns = columns
        self.everything = (1 << len(columns)) - 1
        self.index = {column: index for index, column in enumerate(columns)}

    def of(self, columns: Iterable[int]) -> int:
        return sum([1 << self.index[column] for column in columns])

    def is_dense(self, bitset: int) -> bool:
        return 16 * (bitset.bit_count() - 2) > len(self.columns)

    def flags(self, bitset: int) -> bytes:
        return bin(bitset)[:1:-1].encode().translate(_IS_ONE).ljust(len(self.columns), b"\0")

    def columns_in(self, bitset: int) -> list[int]:
        if self.is_dense(bitset):
            return list(compress(self.columns, self.flags(bitset)))
        found = []
        while bitset:
            index = bitset.bit_length() - 1
            found.append(self.columns[index])
            bitset ^= 1 << index
        return found


class _Prefixes:
    """A growing list of columns, which keeps the bitsets of a bounded number of its prefixes."""

    def __init__(self, bits: Bits, columns: list[int]) -> None:
        self.columns = columns
        self._bits = bits
        self._step = 1 + len(bits.columns) // _CHECKPOINTS
        self._kept = [0]

    def bitset(self, length: int) -> int:
        step, kept = self._step, self._kept
        while len(kept) * step <= length:
            start = (len(kept) - 1) * step
            kept.append(kept[-1] | self._bits.of(self.columns[start : start + step]))
        bitset, index = kept[length // step], self._bits.index
        for column in self.columns[length - length % step : length]:
            bitset |= 1 << index[column]
        return bitset


class Lineup:
    def __init__(self, bits: Bits, columns: list[int], quota: int) -> None:
        self._bits = bits
        self._order = _Prefixes(bits, columns)
        self._withdrawn = _Prefixes(bits, [])
        self._quota = quota
        self._place = {column: place for place, column in enumerate(columns)}
        self._permute = itemgetter(*[bits.index[column] for column in columns])
        self._hits: Counter[int] = Counter()

    def mark(self, length: int) -> Mark:
        return length, len(self._withdrawn.columns)

    def mark_before(self, column: int) -> Mark:
        return self.mark(self._place[column])

    def marked(self, mark: Mark) -> int:
        """Return the columns that were in the marked prefix and not withdrawn."""
        return self._order.bitset(mark[0]) & ~self._withdrawn.bitset(mark[1])

    def in_order(self, bitset: int) -> list[int]:
        if self._bits.is_dense(bitset):
            return list(compress(self._order.columns, self._permute(self._bits.flags(bitset))))
        return sorted(self._bits.columns_in(bitset), key=self._place.__getitem__)

    def hit(self, column: int) -> None:
        """Withdraw ``column`` once it is known to be misplaced: each row would find it again."""
        self._hits[column] += 1
        if self._hits[column] == self._quota:
            self._withdrawn.columns.append(column)

    def retire(self) -> None:
        """Free what only a search needs. Marks stay good."""
        del self._place, self._permute, self._hits
