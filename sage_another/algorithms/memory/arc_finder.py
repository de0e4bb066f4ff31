"""
Find the first arcs of a row among some columns, by group queries whose sizes fit the graph.

This is the paper's ``FindIn`` and ``FindOut``, with a binary search that is weighted by where the
recent searches ended. An arc among `m` columns takes `O(log m)` queries while there are savings
(see :class:`Account`), and far fewer if the arcs tend to lie in the same place.
"""

import math
from collections import Counter
from dataclasses import dataclass

from ..model.bitsets import bitset, elements_of
from ..model.first_hits import FirstHits
from .remembering_side import RememberingSide

#: What a "no" about a single pair adds to the savings. Without it, a search that has spent its
#: savings could never afford another group query, and would cost as much as the textbook.
_INTEREST = 1 / 4
#: What an arc adds to the savings. It is more than the textbook's one query for that pair, since
#: the arc also corrects the order, and an order leaves half of all pairs untested.
_ARC_EARNS = 2
#: Asking whether a row has any further arc costs one query, and a "no" saves about this many.
_SAVED_BY_FINISHING = 2
#: When that question has not paid of late, it is still put to one row in so many.
_RETRY = 32


class CapReached(Exception):
    """Raised in place of the query that would take an :class:`Account` past its cap."""


@dataclass
class Account:
    """
    The queries of a search, set against those that the textbook needs to settle the same pairs.

    A "no" about a group settles all its pairs, and so saves queries. A "yes" settles none, and
    is paid from the ``savings``. Without savings, the search asks about single pairs. No pair earns
    more than two, so it makes at most twice the textbook's queries, plus its first savings.
    """

    savings: float = math.inf
    cap: float = math.inf
    queries: int = 0

    def charge(self) -> None:
        if self.queries >= self.cap:
            raise CapReached
        self.queries += 1


class ArcFinder:
    """Searches the arcs of one side, and notes in that side what it finds."""

    def __init__(self, side: RememberingSide, account: Account | None = None) -> None:
        self._side = side
        self._account = account or Account()
        self._weights_by_size: dict[int, list[float]] = {}
        # By the number of a row's known arcs: the queries that :meth:`try_to_finish` has saved.
        self._gain: Counter[int] = Counter()

    def first(self, row: int, candidates: list[int], bits: int, most: int) -> list[int]:
        """Return the first ``most`` neighbours among ``candidates``, whose bitset is ``bits``."""
        found: list[int] = []
        start = 0
        while len(found) < most and start < len(candidates):
            start += self._search(row, candidates[start:]) + 1
            if start <= len(candidates):
                found.append(candidates[start - 1])
                self._side.note_arc(row, found[-1])
        if self._side.costless:
            return found
        passed = bits if start >= len(candidates) else bitset(candidates[:start])
        if len(found) < min(start, len(candidates)):
            self._side.note_none(row, passed ^ bitset(found))
        return found

    def try_to_finish(self, row: int, columns: int) -> None:
        """
        Ask whether ``row`` has any unknown arc to the bitset ``columns``, if most rows have none.

        A "no" spares all later queries about the row.
        """
        side, account = self._side, self._account
        known = side.certain(row)
        if not known or account.savings <= 0:
            return
        count = len(known)
        self._gain[count] += 1  # gains are in units of 1 / _RETRY queries
        if self._gain[count] < -_RETRY * (_SAVED_BY_FINISHING + 1) // count:
            return
        rest = columns & side.possible(row) & ~bitset(known)
        if not rest:
            return
        account.charge()
        account.savings -= 1
        if side.ask(row, elements_of(rest)):
            self._gain[count] -= _RETRY
        else:
            side.note_none(row, rest)
            self._gain[count] += _RETRY * _SAVED_BY_FINISHING

    def _search(self, row: int, candidates: list[int]) -> int:
        """Return the index of the first neighbour, or the number of candidates."""
        size, account = len(candidates), self._account
        if self._side.costless:
            column = self._side.find(row, candidates)
            return size if column is None else candidates.index(column)
        if size.bit_length() not in self._weights_by_size:
            self._weights_by_size[size.bit_length()] = FirstHits.initial_weights(size)
        expected = FirstHits(size, self._weights_by_size[size.bit_length()])
        start, stop = 0, size + 1
        while stop - start > 1:
            is_in_debt = account.savings <= 0
            middle = start + 1 if is_in_debt else expected.median(start, stop)
            account.charge()
            account.savings -= 1
            if self._side.ask(row, candidates[start:middle]):
                stop = middle
            else:
                account.savings += middle - start + _INTEREST * is_in_debt
                start = middle
        expected.learn(start)
        if start < size:
            account.savings += _ARC_EARNS
        return start
