"""
Find the items with a property, given a test that tells whether a group holds one.

With ``HasIn`` or ``HasOut`` of one row as the test, :func:`first_hit` is the paper's
``FindIn`` or ``FindOut``, and :func:`hits` is its ``ListIn`` or ``ListOut``.
"""

from collections.abc import Callable, Iterator, Sequence

GroupTest = Callable[[Sequence[int]], bool]

#: The estimate of the gap between hits moves by this fraction towards each new gap.
_SMOOTHING = 1 / 4
#: A group of this fraction of the gap is empty about half the time, so its test tells the most.
_GROUP_OF_GAP = 0.8


def locate(test: GroupTest, items: Sequence[int], start: int, stop: int) -> int:
    """Return the index of the first hit in ``items[start:stop]``, which must hold one."""
    while stop - start > 1:
        middle = (start + stop) // 2
        if test(items[start:middle]):
            stop = middle
        else:
            start = middle
    return start


def first_hit(test: GroupTest, items: Sequence[int]) -> int | None:
    """Return the first hit among `m` items, or ``None``, in at most `1 + ⌈log m⌉` tests."""
    if not items or not test(items):
        return None
    return items[locate(test, items, 0, len(items))]


def hits(test: GroupTest, items: Sequence[int]) -> Iterator[int]:
    """
    Yield the `k` hits among `m` items, lazily and in order, in about `k log(m/k)` tests.

    The paper bisects all remaining items for each hit. Here the next group is as long as
    the recent gaps between hits, and doubles while it is empty. No hit still costs one test,
    and a hit `O(log m)`, so the paper's bound `O(1 + k log m)` holds.
    """
    start = after_last_hit = 0
    group = len(items)
    gap: float | None = None
    while start < len(items):
        stop = min(start + group, len(items))
        if not test(items[start:stop]):
            start = stop
            group *= 2
            continue
        index = locate(test, items, start, stop)
        yield items[index]
        start = index + 1
        if gap is None:
            gap = start
            group = 4 * start - 3  # one hit says little: it may well be the only one
        else:
            gap += (start - after_last_hit - gap) * _SMOOTHING
            group = 1 << max(0, int(_GROUP_OF_GAP * gap).bit_length() - 1)
        after_last_hit = start
