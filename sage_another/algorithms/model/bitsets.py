"""Sets of elements as integers, with a bit for each element."""

from collections.abc import Collection, Sequence
from itertools import compress, count

_ONE = ord("1")
_IS_ONE = bytes.maketrans(b"01", b"\0\1")
#: Below so many elements, a loop of shifts is quicker than a pass over a string of digits.
_FEW = 24
#: Such a pass is quicker than taking the bits one at a time, if one bit in so many is set.
_DENSE = 16


def bitset(elements: Collection[int]) -> int:
    if len(elements) < _FEW:
        bits = 0
        for element in elements:
            bits |= 1 << element
        return bits
    digits = bytearray(b"0") * (max(elements) + 1)
    for element in elements:
        digits[element] = _ONE
    return int(digits[::-1], 2)


def flags(bits: int, size: int = 0) -> bytes:
    """Return a byte for each element, 1 or 0, and at least ``size`` of them."""
    return bin(bits)[:1:-1].encode().translate(_IS_ONE).ljust(size, b"\0")


def is_dense(bits: int) -> bool:
    """Whether a pass over all :func:`flags` is quicker than taking the bits one at a time."""
    return _DENSE * (bits.bit_count() - 2) > bits.bit_length()


def elements_of(bits: int) -> list[int]:
    if is_dense(bits):
        return list(compress(count(), flags(bits)))
    found = []
    while bits:
        found.append(bits.bit_length() - 1)
        bits ^= 1 << found[-1]
    return found[::-1]


def among(bits: int, elements: Sequence[int]) -> list[int]:
    """Return those of ``elements`` that are in ``bits``, in their order."""
    if len(elements) < _FEW:
        return [element for element in elements if bits >> element & 1]
    if not is_dense(bits):
        return list(filter(set(elements_of(bits)).__contains__, elements))
    inside = flags(bits, max(elements) + 1)
    return [element for element in elements if inside[element]]
