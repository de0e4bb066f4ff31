"""Find the first arcs of a row among candidates, with group queries that fit the graph."""

import math
from collections import Counter
from dataclasses import dataclass

from ...model.bitsets import bitset, elements_of
from ...model.query_graph import Arcs
from .splitter import Splitter

#: A test for further arcs is worth making if it ends one row in so many.
_WORTH = 3
_STAKE = 32


@dataclass
class Account:
    """The queries of a search, set against those that the textbook needs for the same facts."""

    queries: int = 0
    #: A group query that is answered "yes" settles no pair, and is paid from these savings.
    savings: float = 3


class Prober:
    """Searches the arcs of one direction, and notes in them what it finds."""

    def __init__(self, arcs: Arcs, account: Account | None = None) -> None:
        self._arcs = arcs
        self._account = account or Account(savings=math.inf)
        self._weights_by_size: dict[int, list[float]] = {}
        # For each number of known arcs: how well it has paid to ask whether there are no more.
        self._luck: Counter[int] = Counter()

    def first(self, row: int, candidates: list[int], bits: int, most: int) -> list[int]:
        """Return the first ``most`` neighbours among ``candidates``, whose bitset is ``bits``."""
        found: list[int] = []
        start = 0
        while len(found) < most and start < len(candidates):
            start += self._search(row, candidates[start:]) + 1
            if start <= len(candidates):
                found.append(candidates[start - 1])
                self._arcs.note_arc(row, found[-1])
        if self._arcs.costless:
            return found
        passed = bits if start >= len(candidates) else bitset(candidates[:start])
        if len(found) < min(start, len(candidates)):
            self._arcs.note_none(row, passed ^ bitset(found))
        return found

    def try_to_finish(self, row: int, columns: int) -> None:
        """
        Ask whether ``row`` has any unknown arc to the bitset ``columns``, if most rows have none.

        A "no" spares all later queries about the row.
        """
        arcs, account = self._arcs, self._account
        known = arcs.certain(row)
        if not known or account.savings <= 0:
            return
        count = len(known)
        self._luck[count] += 1  # so that the test is tried again now and then
        if self._luck[count] < -_STAKE * _WORTH // count:
            return
        rest = columns & arcs.possible(row) & ~bitset(known)
        if not rest:
            return
        account.queries += 1
        account.savings -= 1
        if arcs.ask(row, elements_of(rest)):
            self._luck[count] -= _STAKE
        else:
            arcs.note_none(row, rest)
            self._luck[count] += _STAKE * (_WORTH - 1)

    def _search(self, row: int, candidates: list[int]) -> int:
        """Return the index of the first neighbour, or the number of candidates."""
        size, account = len(candidates), self._account
        if self._arcs.costless:
            column = self._arcs.find(row, candidates)
            return size if column is None else candidates.index(column)
        if size.bit_length() not in self._weights_by_size:
            self._weights_by_size[size.bit_length()] = Splitter.initial_weights(size)
        splitter = Splitter(size, self._weights_by_size[size.bit_length()])
        start, stop = 0, size + 1
        while stop - start > 1:
            middle = splitter.median(start, stop) if account.savings > 0 else start + 1
            account.queries += 1
            account.savings -= 1
            if self._arcs.ask(row, candidates[start:middle]):
                stop = middle
            else:
                account.savings += middle - start
                start = middle
        splitter.learn(start)
        if start < size:
            account.savings += 2  # the pair itself, and its reverse, which no order needs to test
        return start
