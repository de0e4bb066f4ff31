"""
Order the rows of a sparse matrix so that few columns have both earlier and later cells.

The order is greedy, with a heap of the rows. It affects only the time of ``recursion.py``.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from heapq import heappop, heappush

#: The greedy order depends much on its first row, so several are tried while it is wide.
_MOST_STARTS = 20
#: The cells that all tries together may look at, which takes some tens of milliseconds.
_MOST_CELLS = 20_000
#: For each cell, a try takes about as long as so many states of the recursion that it might save.
_TRY_STATES = 30


def connected_rows(cells: Mapping[int, Collection[int]]) -> Iterator[list[int]]:
    """Given the columns of each row, yield the rows of each connected component in a good order."""
    rows_of: dict[int, list[int]] = {}
    for row, columns in cells.items():
        for column in columns:
            rows_of.setdefault(column, []).append(row)
    done: set[int] = set()
    for start in cells:
        if start not in done:
            work, order = _greedy(start, cells, rows_of)
            size = sum(len(cells[row]) for row in order)
            starts = order[:: -(len(order) // _MOST_STARTS + 1)]
            for tries, other in enumerate(starts[: _MOST_CELLS // size], 1):
                if work < _TRY_STATES * size * tries:
                    break
                work, order = min((work, order), _greedy(other, cells, rows_of))
            done.update(order)
            yield order


def _greedy(
    start: int, cells: Mapping[int, Collection[int]], rows_of: Mapping[int, list[int]]
) -> tuple[int, list[int]]:
    """
    Always take the row that opens the fewest columns, less those that it closes. Among equals,
    take the one that was last touched. Also return the sum of 2 to the number of open columns.
    """
    order: dict[int, None] = {}
    remaining: dict[int, int] = {}
    growth: dict[int, int] = {}
    heap, width, work = [(0, 0, start)], 0, 0
    while heap:
        *_, row = heappop(heap)
        if row in order:
            continue
        order[row], touched = None, set()
        for column in cells[row]:
            rows = rows_of[column]
            opens = column not in remaining
            remaining[column] = remaining.get(column, len(rows)) - 1
            width += opens - (remaining[column] == 0)
            if gain := opens + (remaining[column] == 1):
                for other in rows:
                    if other not in growth:
                        growth[other] = sum(len(rows_of[j]) > 1 for j in cells[other])
                    growth[other] -= gain
                touched.update(rows)
        for other in touched:
            heappush(heap, (growth[other], -len(order), other))
        work += 1 << width
    return work, list(order)
