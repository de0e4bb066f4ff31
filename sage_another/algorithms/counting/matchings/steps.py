"""
Lay out the recursion of ``recursion.py``, and estimate its size.

The rows are filled one after another. Two columns are in the same *class* if they have the same
entries in the rows that remain, and in the same *group* if they also need and allow equally many
more cells. A state says only how many columns each group has. Classes merge as the rows go by.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

Bounds = tuple[int, int]
#: A class, and the least and the most cells that each of the columns may still get.
Group = tuple[int, int, int]
#: The group of the columns that get no further cell.
FINISHED: Group = (0, 0, 0)
#: The estimate looks at about this many rows, since the number of states changes smoothly.
_INSPECTED_ROWS = 8
#: Within a row, a state also counts the row's cells so far. On tables with margins up to 7, that
#: was measured to multiply the states by half the number of possible counts, and by at most this.
_MOST_WITHIN_A_ROW = 3


@dataclass(frozen=True)
class GroupStep:
    """Choose how many columns of a group get a cell in the present row."""

    group: Group
    #: The number of the entry of those cells.
    entry: int
    #: Where a column goes with a cell, and where without one. ``None`` if it needs this cell.
    taken: Group
    left: Group | None


@dataclass(frozen=True)
class RecursionSize:
    #: The transitions from a state to the next, over all rows.
    moves: float
    #: The most states at one time.
    widest: float


@dataclass(frozen=True)
class RowLayout:
    #: For each row in turn, its cells as pairs of a column and the number of an entry.
    rows: Sequence[Sequence[tuple[int, int]]]
    row_bounds: Sequence[Bounds]
    column_bounds: Sequence[Bounds]

    @cached_property
    def _classes(self) -> tuple[list[tuple[int, int, int, int]], list[int]]:
        """
        A class is a linked list: its next row, the entry there, the class that follows, and its
        length. Return the classes, and the one in which each column begins.
        """
        classes, current = [(len(self.rows), 0, 0, 0)], [0] * len(self.column_bounds)
        for row in reversed(range(len(self.rows))):
            known: dict[tuple[int, int], int] = {}
            for column, entry in self.rows[row]:
                rest = current[column]
                if (entry, rest) not in known:
                    known[entry, rest] = len(classes)
                    classes.append((row, entry, rest, classes[rest][3] + 1))
                current[column] = known[entry, rest]
        return classes, current

    def _group(self, number: int, low: int, high: int) -> Group | None:
        length = self._classes[0][number][3]
        if low > length:
            return None
        return (number, max(low, 0), min(high, length)) if high and length else FINISHED

    @cached_property
    def beginners(self) -> list[dict[Group, list[int]]]:
        """For each row, the columns that have no cell in an earlier row, by group."""
        classes, first = self._classes
        beginners: list[dict[Group, list[int]]] = [{} for _ in self.rows]
        for column, (number, bounds) in enumerate(zip(first, self.column_bounds, strict=True)):
            group = self._group(number, *bounds)
            assert group is not None
            if group != FINISHED:
                beginners[classes[number][0]].setdefault(group, []).append(column)
        return beginners

    def steps(self) -> Iterator[list[GroupStep]]:
        """Yield those of each row, beginning with the columns that need most."""
        classes, _ = self._classes
        waiting = [dict.fromkeys(groups) for groups in self.beginners]
        for groups in waiting:
            steps = []
            for group in sorted(groups, key=lambda group: -group[1]):
                number, low, high = group
                _, entry, rest, _ = classes[number]
                taken, left = self._group(rest, low - 1, high - 1), self._group(rest, low, high)
                assert taken is not None
                steps.append(GroupStep(group, entry, taken, left))
                for target in (taken, left):
                    if target is not None and target != FINISHED:
                        waiting[classes[rest][0]][target] = None
            yield steps

    @cached_property
    def estimate(self) -> RecursionSize:
        """
        Count the states that the bounds of each column allow, and multiply by the groups and the
        choices of a row. This ignores the condition of Gale and Ryser.
        """
        classes, first = self._classes
        current, seen = list(first), [0] * len(first)
        stride = max(1, len(self.rows) // _INSPECTED_ROWS)
        widest = moves = 1.0
        for row, cells in enumerate(self.rows):
            if row % stride == stride // 2:
                ranges: dict[int, list[Bounds]] = {}
                for column, (low, high) in enumerate(self.column_bounds):
                    if seen[column] and (number := current[column]):
                        length = classes[number][3]
                        most = min(high, length + high - low)
                        ranges.setdefault(number, []).append((max(0, high - seen[column]), most))
                states = _states(list(ranges.values()), self._is_exact)
                within = min((self.row_bounds[row][1] + 1) / 2, _MOST_WITHIN_A_ROW)
                touched = Counter(current[column] for column, _ in cells)
                for number, columns in touched.items():
                    own = ranges.get(number, [(1, 1)])
                    groups = max(most for _, most in own) - max(1, min(own)[0]) + 1
                    choices = min(columns / max(1, groups), self.row_bounds[row][1])
                    moves += stride * states * within * max(1, groups) * (2 + choices)
                widest = max(widest, states)
            for column, _ in cells:
                current[column] = classes[current[column]][2]
                seen[column] += 1
        return RecursionSize(moves, widest)

    @cached_property
    def _is_exact(self) -> bool:
        return all(low == high for low, high in self.row_bounds)


def _states(classes: list[list[Bounds]], is_exact: bool) -> float:
    """
    Count the ways to give each column a remaining capacity in its range, up to order within a
    class. After exact rows the sum is known, and is taken to be normally distributed.
    """
    states, variance = 1.0, 0.0
    for ranges in classes:
        ways = [1.0] + [0.0] * max(most for _, most in ranges)  # by the last capacity so far
        for least, most in sorted(ranges):
            ways = [own if least <= k <= most else 0.0 for k, own in enumerate(accumulate(ways))]
        states *= max(1.0, sum(ways))
        span = sum(most - least for least, most in ranges)
        variance += span * (len(ranges) + span / len(ranges) + 1) / 12
    return max(1.0, states / math.sqrt(1 + 2 * math.pi * variance * is_exact))
