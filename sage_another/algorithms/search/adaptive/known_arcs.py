"""Keep every answer of a search, so that no pair of a row and a column is asked about twice."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile

from ...memory.arc_finder import Account, ArcFinder
from ...memory.remembering_side import RememberingSide
from ...model.bitsets import among, bitset
from ...model.column_order import ColumnOrder, Mark
from ...model.query_graph import Arcs


class KnownArcs(Arcs):
    """The arcs of one direction, with all that one search has learned about them."""

    def __init__(self, side: RememberingSide, account: Account, columns: int) -> None:
        self._side = side
        self._columns = columns
        self._account = account
        self._finder = ArcFinder(side, account)
        self._known: defaultdict[int, list[int]] = defaultdict(list)
        self._denied: defaultdict[int, list[int]] = defaultdict(list)
        self._cleared: defaultdict[int, list[tuple[ColumnOrder, Mark]]] = defaultdict(list)

    def probe(self, row: int, column: int) -> bool:
        """Ask about one pair that this search has not settled."""
        self._account.charge()
        joined = self._side.meets(row, (column,))
        (self._known if joined else self._denied)[row].append(column)
        return joined

    def recall(self, row: int, most: int) -> list[int]:
        """Before all else: return the certain arcs, and the true among the last ``most`` hints."""
        hinted = self._side.hinted(row)
        if not hinted:
            return []
        certain = self._side.certain(row)
        doubtful: list[int] = []
        for column in among(self._columns, list(hinted)):
            (self._known[row] if column in certain else doubtful).append(column)
        for column in doubtful[-most:]:
            self.probe(row, column)
        return self._known[row]

    def scan(self, row: int, order: ColumnOrder, length: int, most: int) -> list[int]:
        """Return the first ``most`` neighbours in a prefix of ``order`` with no known one."""
        mark = order.mark(length)
        unknown = self._uncleared(row, order.marked(mark))
        if not unknown:
            return []
        found = self._finder.first(row, order.in_order(unknown), unknown, most)
        if len(found) == most:
            mark = order.mark_before(found[-1])
        self._cleared[row].append((order, mark))
        if found:
            self._known[row] += found
            self._finder.try_to_finish(row, self._columns)
        for column in found:
            order.hit(column)
        return found

    def find(self, row: int, columns: Sequence[int]) -> int | None:
        known = set(self._known[row])
        unknown = list(takewhile(lambda column: column not in known, columns))
        candidates = among(self._uncleared(row, self._columns), unknown)
        for column in self._finder.first(row, candidates, bitset(candidates), 1):
            return column
        return columns[len(unknown)] if len(unknown) < len(columns) else None

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        return self.find(row, columns) is not None

    def _uncleared(self, row: int, columns: int) -> int:
        columns &= self._side.possible(row)
        for order, mark in reversed(self._cleared[row]):
            if not columns:
                break
            columns &= ~order.marked(mark)
        denied = self._denied.get(row)
        return columns & ~bitset(denied) if denied else columns
