"""Keep every answer of a search, so that no pair of a row and a column is asked about twice."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile

from ...model.bitsets import among, bitset
from ...model.query_graph import Arcs
from .lineup import Lineup, Mark
from .prober import Account, Prober


class Ledger(Arcs):
    """The arcs of one direction, with all that one search has learned about them."""

    def __init__(self, arcs: Arcs, account: Account, columns: int) -> None:
        self._arcs = arcs
        self._columns = columns
        self._account = account
        self._prober = Prober(arcs, account)
        self._known: defaultdict[int, list[int]] = defaultdict(list)
        self._denied: defaultdict[int, list[int]] = defaultdict(list)
        self._cleared: defaultdict[int, list[tuple[Lineup, Mark]]] = defaultdict(list)

    def probe(self, row: int, column: int) -> bool:
        """Ask about one pair that this search has not settled."""
        self._account.queries += 1
        joined = self._arcs.meets(row, (column,))
        (self._known if joined else self._denied)[row].append(column)
        return joined

    def recall(self, row: int, most: int) -> list[int]:
        """Before all else: return the certain arcs, and the true among the last ``most`` hints."""
        hinted = self._arcs.hinted(row)
        if not hinted:
            return []
        certain = self._arcs.certain(row)
        doubtful: list[int] = []
        for column in among(self._columns, list(hinted)):
            (self._known[row] if column in certain else doubtful).append(column)
        for column in doubtful[-most:]:
            self.probe(row, column)
        return self._known[row]

    def scan(self, row: int, lineup: Lineup, length: int, most: int) -> list[int]:
        """Return the first ``most`` neighbours in a prefix of ``lineup`` with no known one."""
        mark = lineup.mark(length)
        unknown = self._uncleared(row, lineup.marked(mark))
        if not unknown:
            return []
        found = self._prober.first(row, lineup.in_order(unknown), unknown, most)
        if len(found) == most:
            mark = lineup.mark_before(found[-1])
        self._cleared[row].append((lineup, mark))
        if found:
            self._known[row] += found
            self._prober.try_to_finish(row, self._columns)
        for column in found:
            lineup.hit(column)
        return found

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        known = set(self._known[row])
        unknown = list(takewhile(lambda column: column not in known, columns))
        candidates = among(self._uncleared(row, self._columns), unknown)
        for column in self._prober.first(row, candidates, bitset(candidates), 1):
            return column
        return columns[len(unknown)] if len(unknown) < len(columns) else None

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return self.find(row, columns) is not None

    def _uncleared(self, row: int, columns: int) -> int:
        columns &= self._arcs.possible(row)
        for lineup, mark in reversed(self._cleared[row]):
            if not columns:
                break
            columns &= ~lineup.marked(mark)
        denied = self._denied.get(row)
        return columns & ~bitset(denied) if denied else columns
