"""Keep every answer of a search, so that no pair of a row and a column is asked about twice."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from ...model.query_graph import Arcs
from .lineup import Bits, Lineup, Mark
from .splitter import Splitter


@dataclass
class Account:
    """The queries of a search, set against those that the textbook needs for the same facts."""

    queries: int = 0
    #: A group query that is answered "yes" settles no pair, and is paid from these savings.
    savings: int = 3


class Ledger(Arcs):
    """The arcs of one direction, with all that has been learned about them."""

    def __init__(self, arcs: Arcs, account: Account, bits: Bits) -> None:
        self._arcs = arcs
        self._bits = bits
        self._account = account
        self._known: defaultdict[int, list[int]] = defaultdict(list)
        self._denied: defaultdict[int, list[int]] = defaultdict(list)
        self._cleared: defaultdict[int, list[tuple[Lineup, Mark]]] = defaultdict(list)
        self._weights_by_size: dict[int, list[float]] = {}

    def probe(self, row: int, column: int) -> bool:
        """Ask about one pair of which nothing is known."""
        self._account.queries += 1
        joined = self._arcs.meets(row, (column,))
        (self._known if joined else self._denied)[row].append(column)
        return joined

    def scan(self, row: int, lineup: Lineup, length: int, most: int) -> list[int]:
        """Return the first ``most`` neighbours in a prefix of ``lineup`` with no known one."""
        mark = lineup.mark(length)
        unknown = self._uncleared(row, lineup.marked(mark))
        if not unknown:
            return []
        candidates = lineup.in_order(unknown)
        found: list[int] = []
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
        uncleared = set(self._bits.columns_in(self._uncleared(row, self._bits.everything)))
        column = self._search(row, list(filter(uncleared.__contains__, unknown)))
        if column is None and len(unknown) < len(columns):
            return columns[len(unknown)]
        return column

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return self.find(row, columns) is not None

    def _uncleared(self, row: int, columns: int) -> int:
        for lineup, mark in reversed(self._cleared[row]):
            if not columns:
                break
            columns &= ~lineup.marked(mark)
        denied = self._denied.get(row)
        return columns & ~self._bits.of(denied) if denied else columns

    def _search(self, row: int, candidates: list[int]) -> int | None:
        size, account = len(candidates), self._account
        if not size:
            return None
        if size.bit_length() not in self._weights_by_size:
            self._weights_by_size[size.bit_length()] = Splitter.initial_weights(size)
        splitter = Splitter(size, self._weights_by_size[size.bit_length()])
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
