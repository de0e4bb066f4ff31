"""Keep every answer of a search, so that no pair of a row and a column is asked about twice."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from ..query_graph import Arcs
from .splitter import Splitter


@dataclass
class Account:
    """The queries of a search, set against those that the textbook needs for the same facts."""

    queries: int = 0
    #: A group query that is answered "yes" settles no pair, and is paid from these savings.
    savings: int = 3


class Lineup:
    """
    The columns in the order in which a batch of rows search them.

    All that a search learns is that a prefix holds no neighbour. So one shared lineup and a
    number for each row record it, where a table would take a bit for each pair.
    """

    def __init__(self, columns: list[int], quota: int) -> None:
        self._place: dict[int, float] = {column: place for place, column in enumerate(columns)}
        self._columns = columns
        self._quota = quota
        self._hits: defaultdict[int, int] = defaultdict(int)
        # For a withdrawn column: its place, and how many were withdrawn before it.
        self._withdrawn: dict[int, tuple[float, int]] = {}

    def prefix(self, length: int) -> list[int]:
        """Return the columns at the first ``length`` places that are not withdrawn."""
        return self._columns[: bisect_left(self._columns, float(length), key=self._place.__getitem__)]

    def mark(self, length: float) -> tuple[float, int]:
        """Return a record of the prefix of this ``length`` as it is now."""
        return length, len(self._withdrawn)

    def mark_before(self, column: int) -> tuple[float, int]:
        return self.mark(self._place[column])

    def outside(self, mark: tuple[float, int], columns: list[int]) -> list[int]:
        """Return those of ``columns`` that were not in the marked prefix."""
        length, time = mark
        place, withdrawn = self._place, self._withdrawn
        return [
            column
            for column in columns
            if place[column] >= length
            and (
                column not in withdrawn
                or withdrawn[column][0] >= length
                or withdrawn[column][1] < time
            )
        ]

    def hit(self, column: int) -> None:
        """Withdraw ``column`` once it is known to be misplaced: each row would find it again."""
        self._hits[column] += 1
        if self._hits[column] == self._quota:
            self._columns.remove(column)
            self._withdrawn[column] = self.mark_before(column)
            self._place[column] = math.inf


class Ledger(Arcs):
    """The arcs of one direction, with all that has been learned about them."""

    def __init__(self, arcs: Arcs, account: Account) -> None:
        self._arcs = arcs
        self._account = account
        self._known: defaultdict[int, list[int]] = defaultdict(list)
        self._denied: defaultdict[int, list[int]] = defaultdict(list)
        self._cleared: defaultdict[int, list[tuple[Lineup, tuple[float, int]]]] = defaultdict(list)
        self._weights_by_size: dict[int, list[float]] = {}

    def probe(self, row: int, column: int) -> bool:
        """Ask about one pair of which nothing is known."""
        self._account.queries += 1
        joined = self._arcs.meets(row, (column,))
        (self._known if joined else self._denied)[row].append(column)
        return joined

    def scan(self, row: int, lineup: Lineup, length: int, most: int) -> list[int]:
        """Return the first ``most`` neighbours in a prefix of ``lineup`` with no known one."""
        candidates = self._uncleared(row, lineup.prefix(length))
        if not candidates:
            return []
        found: list[int] = []
        mark = lineup.mark(length)
        while len(found) < most and (column := self._search(row, candidates)) is not None:
            found.append(column)
            candidates = candidates[candidates.index(column) + 1 :]
        if len(found) == most:
            mark = lineup.mark_before(found[-1])
        self._cleared[row].append((lineup, mark))
        self._known[row] += found
        for column in found:
            lineup.hit(column)
        return found

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        known = set(self._known[row])
        unknown = list(takewhile(lambda column: column not in known, columns))
        column = self._search(row, self._uncleared(row, unknown))
        if column is None and len(unknown) < len(columns):
            return columns[len(unknown)]
        return column

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return self.find(row, columns) is not None

    def _uncleared(self, row: int, columns: list[int]) -> list[int]:
        for lineup, mark in reversed(self._cleared[row]):
            if not columns:
                break
            columns = lineup.outside(mark, columns)
        denied = self._denied.get(row)
        return [column for column in columns if column not in denied] if denied else columns

    def _search(self, row: int, candidates: list[int]) -> int | None:
        size, account = len(candidates), self._account
        if not size:
            return None
        weights = self._weights_by_size.setdefault(
            size.bit_length(), Splitter.initial_weights(size)
        )
        splitter = Splitter(size, weights)
        start, stop = 0, size + 1
        while stop - start > 1:
            middle = splitter.median(start, stop) if account.savings > 0 else start + 1
            account.queries += 1
            account.savings -= 1
            if self._arcs.meets(row, candidates[start:middle]):
                stop = middle
            else:
                account.savings += middle - start
                start = middle
        splitter.learn(start)
        if start == size:
            return None
        account.savings += 2  # the pair itself, and its reverse, which no order needs to test
        return candidates[start]
