"""
List the solutions by asking the oracles about each candidate.

The candidates are the independent sets of the right size in a represented matroid, or all sets of
that size if there are two oracles. A search by exchanges takes several queries and much
bookkeeping for each solution, and the filter one or two queries for each candidate. So the filter
wins if a fair fraction of the candidates are solutions, which a seeded sample tells.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, combinations, islice
from random import Random

from ..adapters.oracles import Oracle
from ..algorithms.cursors.side_cursor import SideCursor
from ..algorithms.listing.tree_builder import Offer
from ..algorithms.matroids.partition import Partition
from ..algorithms.memory.answers import Answers
from ..algorithms.model.bitsets import bitset
from ..algorithms.model.cursor import Cursor, Region
from ..algorithms.search.circuits import Circuits
from ..algorithms.search.paper.deterministic import query_bound
from .compiled import compilable, kernel_cursor
from .pair import MatroidPair

Member = frozenset[Hashable]

#: Among more sets than this, the wait for a solution could be long.
_MOST_SETS = 2**22
#: For a bare matroid, time counts. Below so many sets, the sample takes longer than the search.
_FEWEST_SETS = 200
#: A search takes about as long for a solution as the filter for so many candidates.
_CANDIDATES_IN_TIME = 32
#: So many solutions in the sample settle that question.
_HITS = 6
#: With one oracle and with two, a listing by search is measured to take about so many queries a
#: solution where the filter is close. A count adds up to half as many, and to the filter none.
_QUERIES_A_SOLUTION = {1: 6, 2: 9}
#: Besides, a search takes about so many for each element outside the solution, in any case.
_QUERIES_TO_START = 4
#: The sample ends once one method is ahead by the queries of so many solutions, or at this size.
#: So it is short unless the two are close, and then the choice matters little.
_CLEAR_LEAD, _LARGEST_SAMPLE = 4, 100
#: A subfamily is filtered only if it has at most so many times the paper's bound in candidates,
#: which keeps the paper's delay. The search cuts larger ones in two.
_DELAY_FACTOR = 32
#: Nor may it have more than these, since they are counted before each such cut.
_MOST_CANDIDATES = 2**15


class CandidateFilter:
    """
    Serves ``region`` and its subfamilies, if a sample of the whole shows that it pays.

    With ``answers`` it is to spare queries. Without, the oracles are bare and it is to spare time.
    """

    def __init__(
        self, pair: MatroidPair, region: Region, answers: Sequence[Answers] | None
    ) -> None:
        self._pair, self._region, self._answers = pair, region, answers
        # A bare matroid is asked first, which spares the oracle whose queries the user counts.
        self._oracles = sorted(pair.oracles(), key=lambda oracle: not oracle._is_bare)
        self._known = next((m for m in pair.matroids if not isinstance(m, Oracle)), None)
        self._pays: bool | None = None

    def pays(self) -> bool:
        if self._pays is None:
            saves = self._saves_time if self._answers is None else self._saves_queries
            self._pays = saves(self._region)
        return self._pays

    def _saves_time(self, region: Region) -> bool:
        if self._known is not None and compilable(self._known) is None:
            return False
        if not _FEWEST_SETS <= _sets(region) <= _MOST_SETS:
            return False
        hits = filter(self._is_solution, islice(self._sample(region), _CANDIDATES_IN_TIME * _HITS))
        return len(list(islice(hits, _HITS))) == _HITS

    def _saves_queries(self, region: Region) -> bool:
        outside = len(set(region.live) - region.members)
        if self._count(region, _QUERIES_TO_START * outside // len(self._oracles)):
            return True
        price, lead = _QUERIES_A_SOLUTION[len(self._oracles)], 0
        for candidate in islice(self._sample(region), _LARGEST_SAMPLE):
            passed = self._passed(candidate)
            lead += price - passed if passed == len(self._oracles) else -1 - passed
            if abs(lead) >= _CLEAR_LEAD * price:
                break
        return lead > 0

    def listing(self, region: Region) -> Iterator[Member]:
        """Iterate over the region's own solution, and then the others."""
        return chain([self._pair.ground.labelled(region.members)], self._others(region))

    def others(self, members: frozenset[int], live: Sequence[int]) -> Iterator[Member] | None:
        """Iterate over the solutions other than ``members``, unless the delay could be long."""
        region = Region(members, live)
        return self._others(region) if self._few_candidates(region) else None

    def offer(self, members: frozenset[int], live: Sequence[int]) -> Offer | None:
        """Offer the solutions within ``live``, unless there are too many candidates."""
        region = Region(members, live)
        count = self._few_candidates(region)
        if count is None:
            return None
        within = bitset(live)
        cost = count // _CANDIDATES_IN_TIME if self._answers is None else count
        return Offer(cost, lambda: [self._bits(X) & within for X in self.listing(region)])

    def _others(self, region: Region) -> Iterator[Member]:
        own = self._pair.ground.labelled(region.members)
        is_solution: Callable[[Member], bool] = self._is_solution
        if self._answers is None and len(self._oracles) == 1:
            is_solution = self._oracles[0]._independent  # a call less, where it is about time
        return (X for X in self._candidates(region) if own != X and is_solution(X))

    def _is_solution(self, candidate: Member) -> bool:
        return self._passed(candidate) == len(self._oracles)

    def _passed(self, candidate: Member) -> int:
        """Return how many oracles call ``candidate`` independent before one does not."""
        for passed, oracle in enumerate(self._oracles):
            if self._answers is None:
                is_independent = oracle._independent(candidate)
            else:
                answers = self._answers[self._pair.matroids[0] is not oracle]
                ask = partial(oracle._independent, candidate)
                is_independent = answers.is_independent(self._bits(candidate), ask)
            if not is_independent:
                return passed
        return len(self._oracles)

    @cached_property
    def _bit_of(self) -> dict[Hashable, int]:
        return {label: 1 << element for element, label in enumerate(self._pair.ground.labels)}

    def _bits(self, candidate: Member) -> int:
        return sum(map(self._bit_of.__getitem__, candidate))

    def _few_candidates(self, region: Region) -> int | None:
        """Return their number if ``region`` is to be filtered whole. The sample is taken last."""
        if self._pays is False:
            return None
        rank = len(region.members)
        bound = query_bound(len(self._pair.ground) - rank, rank) * math.log2(rank + 2)
        count = self._count(region, min(_MOST_CANDIDATES, int(_DELAY_FACTOR * bound)))
        return count if count and self.pays() else None

    def _count(self, region: Region, most: int) -> int | None:
        """Return the number of candidates, or ``None`` if it may be above ``most``. No query."""
        count = _sets(region)
        if self._known is not None and 1 < count <= _MOST_SETS:
            count = sum(1 for _ in islice(self._candidates(region), most + 1))
        return count if count <= most else None

    def _sample(self, region: Region) -> Iterator[Member]:
        """Yield random candidates, by the greedy algorithm. They need not be quite uniform."""
        rng, live, known = Random(0), sorted(region.live), self._known
        fixed, size = region.members.difference(live), len(region.members.intersection(live))
        cursor = None if known is None else self._cursor(fixed, len(region.members))
        while True:
            chosen = rng.sample(live, size if cursor is None else len(live))
            if cursor is not None:
                chosen = list(islice(filter(partial(_adds, cursor), chosen), size))
                cursor.flip(chosen)
            yield self._pair.ground.labelled(fixed.union(chosen))

    def _candidates(self, region: Region) -> Iterator[Member]:
        ground = self._pair.ground
        if self._known is not None and _sets(region) > 1:
            cursor = self._cursor(region.members, len(region.members))
            return cursor.listing(region.live, ground.labels, None)
        fixed = ground.labelled(region.members.difference(region.live))
        live = [ground.labels[element] for element in sorted(region.live)]
        return map(fixed.union, combinations(live, len(region.members) - len(fixed)))

    def _cursor(self, members: frozenset[int], rank: int) -> Cursor:
        """Return a cursor at ``members`` whose solutions are the candidates."""
        known, uniform = self._known, Partition([0] * len(self._pair.ground), [rank])
        assert known is not None
        cursor: Cursor
        if compilable(known) is not None:
            cursor = kernel_cursor(known, uniform)
        else:
            sides = known.side(), uniform.side()
            cursor = SideCursor(sides, Circuits(), Circuits(), Random(0), False)
        cursor.flip(sorted(members))
        return cursor


def _adds(cursor: Cursor, element: int) -> bool:
    """Add ``element`` to the cursor's set if that stays independent, and return whether it does."""
    if isinstance(cursor, SideCursor):
        is_free = cursor.sides[0].is_free(element)
        cursor.flip([element] if is_free else [])
        return is_free
    return cursor.load([element])  # type: ignore[attr-defined]


def _sets(region: Region) -> int:
    """Return the number of subsets of ``live`` that have the right size, if it is not huge."""
    size = len(region.members.intersection(region.live))
    return math.comb(len(region.live), min(size, len(region.live) - size, _MOST_SETS.bit_length()))
