"""Long sequences of exact integers in one array, which is how the kernel takes them."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy

#: The numbers of 64-bit words in the kernel's integers; the wider, the slower. The last has 2,304
#: bits, which holds any doubles over one denominator. Longer weights are left to Python.
WIDTHS = 1, 2, 4, 12, 36
#: Iteration converts this many numbers at a time, which spreads numpy's overhead in little memory.
_BATCH = 4096


class TooWide(Exception):
    """The kernel has no integers of that many bits."""


def width_for(bits: int) -> int:
    """Return the least width for numbers below ``2**bits``, with a sign and an infinity."""
    for width in WIDTHS:
        if bits <= 64 * width - 2:
            return width
    raise TooWide


class Packed(Sequence[int]):
    """
    Each row of ``words`` is an integer in two's complement, lowest word first.

    It is given as an array of ``int64``, or as a function that makes one when it is first needed.
    """

    def __init__(self, words: Any, bits: int | None = None) -> None:
        self._make: Callable[[], Any] = words
        if not callable(words):
            self.words = words
        if bits is not None:
            self.bits = bits

    @staticmethod
    def of(integers: Sequence[int]) -> Packed:
        if isinstance(integers, Packed):
            return integers
        bits = max(max(integers, default=0), -min(integers, default=0)).bit_length()
        width = width_for(bits)
        if width == 1:
            return Packed(numpy.array(integers, numpy.int64).reshape(-1, 1), bits)
        return Packed(as_words(integers, width), bits)

    @staticmethod
    def of_array(integers: Any, sign: int) -> Packed:
        """Copy a flat array of integers or booleans, times a ``sign`` of 1 or -1."""
        bits = max(int(integers.max(initial=0)), -int(integers.min(initial=0))).bit_length()
        if bits < 64:
            return Packed(
                numpy.multiply(integers, sign, dtype="i8", casting="unsafe")[:, None], bits
            )
        low = integers.astype(numpy.int64)
        high = -(integers < 0).astype(numpy.int64)
        if sign < 0:
            low, high = -low, ~high + (low == 0)
        return Packed(numpy.stack((low, high), axis=1), bits)

    @cached_property
    def words(self) -> Any:
        return self._make()

    @cached_property
    def bits(self) -> int:
        """No number is larger than ``2**bits`` in absolute value."""
        signs = self.words[:, -1] >> 63
        for place in reversed(range(self.words.shape[1])):
            top = int((self.words[:, place] ^ signs).view(numpy.uint64).max(initial=0))
            if top:
                return 64 * place + top.bit_length()
        return 0

    def widened(self, width: int, copy: bool = False) -> Any:
        """Return the words at another ``width``, which must hold them."""
        words = self.words
        if words.shape[1] == width and not copy:
            return words
        other = numpy.empty((len(words), width), numpy.int64)
        other[:, : words.shape[1]] = words[:, :width]
        if width > words.shape[1]:
            other[:, words.shape[1] :] = words[:, -1:] >> 63
        return other

    def take(self, places: Any) -> Packed:
        return Packed(self.words.take(places, axis=0))

    def total(self, places: Any) -> int:
        """Add up the numbers at an array of places, in halves of words so that none overflows."""
        chosen = self.words.take(places, axis=0)
        sums = chosen.view(numpy.uint32).sum(axis=0, dtype=numpy.uint64).tolist()
        wrapped = int((chosen[:, -1] < 0).sum()) << 32 * len(sums)
        return sum(half << 32 * place for place, half in enumerate(sums)) - wrapped

    def ranks(self) -> Any:
        """Return for each number how many different ones are smaller."""
        *low, high = self.words.T
        order = numpy.lexsort([*(word.view(numpy.uint64) for word in low), high])
        ordered = self.words.take(order, axis=0)
        ranks = numpy.zeros(len(order), numpy.int64)
        ranks[order[1:]] = (ordered[1:] != ordered[:-1]).any(axis=1).cumsum()
        return ranks

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return list(Packed(self.words[place]))
        return int.from_bytes(self.words[place].tobytes(), "little", signed=True)

    def __iter__(self) -> Iterator[int]:
        step = 8 * self.words.shape[1]
        for start in range(0, len(self), _BATCH):
            block = self.words[start : start + _BATCH]
            if step == 8:
                yield from block[:, 0].tolist()
                continue
            data = block.tobytes()
            for place in range(0, len(data), step):
                yield int.from_bytes(data[place : place + step], "little", signed=True)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Packed) and self.words.shape == other.words.shape:
            return bool((self.words == other.words).all())
        return isinstance(other, Sequence) and list(self) == list(other)


def as_array(numbers: Any, typecode: str = "i") -> array[Any]:
    """Copy a numpy array into one of Python's, which compares and pickles as plain data."""
    copy = array(typecode)
    copy.frombytes(numpy.ascontiguousarray(numbers, typecode).view(numpy.uint8))
    return copy


def as_words(integers: Sequence[int], width: int) -> Any:
    data = b"".join([integer.to_bytes(8 * width, "little", signed=True) for integer in integers])
    return from_bytes(data, width).words


def from_bytes(data: bytes, width: int) -> Packed:
    """The copy is aligned as the kernel needs it."""
    return Packed(numpy.frombuffer(data, "<i8").reshape(-1, width).copy())
