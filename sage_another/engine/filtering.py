"""
List the solutions by asking the oracles about each candidate.

The candidates are the independent sets of the right size in a represented matroid, which the kernel
lists, or all sets of that size if there are two oracles. A search by exchanges takes several
queries and much bookkeeping for each solution, and the filter one or two queries for each
candidate. So the filter wins if a fair share of the candidates are solutions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import combinations, islice
from math import comb
from random import Random
from typing import TYPE_CHECKING

from ..adapters.oracles import Oracle
from ..algorithms.matroids.partition import Partition
from ..algorithms.model.cursor import Region
from .compiled import compilable, kernel_cursor
from .pair import MatroidPair

if TYPE_CHECKING:
    from ..kernel.cursor import KernelCursor

# With fewer sets there is little to gain. With more, the wait for a solution could be long.
_FEWEST_SETS, _MOST_SETS = 200, 2**22
# A sample must find ``_HITS`` solutions, at a given rate among the candidates.
_HITS = 6
_MOST_DRAWS = 1000


class Filter:
    """Yields the region's own solution first. It makes no another-solution calls."""

    calls = 0

    def __init__(self, pair: MatroidPair, region: Region) -> None:
        self._pair, self._region = pair, region
        self._fixed = region.members.difference(region.live)
        self._size = len(region.members) - len(self._fixed)
        self._oracles = pair.oracles()
        self._known = [matroid for matroid in pair.matroids if not isinstance(matroid, Oracle)]
        self._found = {pair.ground.labelled(region.members): None}
        self._steps = self._walk()

    def __iter__(self) -> Iterator[frozenset[Hashable]]:
        return self._steps

    def __next__(self) -> frozenset[Hashable]:
        return next(self._steps)

    def pays(self, price: int) -> bool:
        """Judge by a seeded sample whether at most ``price`` candidates go to a solution."""
        live, size = len(self._region.live), self._size
        if min(size, live - size) > _MOST_SETS.bit_length() or None in map(compilable, self._known):
            return False
        if not _FEWEST_SETS <= comb(live, size) <= _MOST_SETS:
            return False
        hits = 0
        for candidate in islice(self._sample(), price * _HITS):
            if all(oracle._independent(candidate) for oracle in self._oracles):
                self._found[candidate] = None
                hits += 1
                if hits == _HITS:
                    return True
        return False

    def _cursor(self) -> KernelCursor:
        """Return a cursor, at the empty set, whose solutions are the candidates."""
        uniform = Partition([0] * len(self._pair.ground), [len(self._region.members)])
        return kernel_cursor(self._known[0], uniform)

    def _sample(self) -> Iterator[frozenset[Hashable]]:
        rng, live = Random(0), sorted(self._region.live)
        cursor = self._cursor() if self._known else None
        if cursor is not None:
            cursor.flip(self._fixed)
        for _ in range(_MOST_DRAWS):
            chosen = rng.sample(live, self._size)
            if cursor is not None:
                if not cursor.load(chosen):
                    continue
                cursor.flip(chosen)
            yield self._pair.ground.labelled(self._fixed.union(chosen))

    def _candidates(self) -> Iterator[frozenset[Hashable]]:
        ground, region = self._pair.ground, self._region
        if not self._known:
            live = [ground.labels[element] for element in sorted(region.live)]
            return map(ground.labelled(self._fixed).union, combinations(live, self._size))
        cursor = self._cursor()
        cursor.flip(sorted(region.members))
        return cursor.listing(region.live, ground.labels, None)

    def _walk(self) -> Iterator[frozenset[Hashable]]:
        yield from self._found
        for candidate in self._candidates():
            if candidate not in self._found:
                for oracle in self._oracles:
                    if not oracle._independent(candidate):
                        break
                else:
                    yield candidate
