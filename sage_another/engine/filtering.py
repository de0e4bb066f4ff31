"""
List the solutions by asking an oracle about each basis of a matroid whose bases are at hand.

A search by exchanges takes several queries and much bookkeeping for each solution, and the filter
one query for each basis. So the filter wins if a fair share of the bases are solutions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import islice
from math import comb
from random import Random

from ..adapters.oracles import Oracle
from ..algorithms.model.cursor import Region
from ..algorithms.structures.bases import Bases

# One in ``_SHARE`` of a sample of the bases must be a solution.
_SAMPLE = 48
_SHARE = 8


class Filter:
    """Yields the region's own solution first. It makes no another-solution calls."""

    calls = 0

    def __init__(self, bases: Bases, oracle: Oracle, labels: list[Hashable], region: Region):
        self._bases, self._oracle, self._labels = bases, oracle, labels
        self._first = frozenset(labels[e] for e in region.members)
        self._live = frozenset(labels[e] for e in region.live)
        self._steps = self._walk()

    def __iter__(self) -> Iterator[frozenset[Hashable]]:
        return self._steps

    def __next__(self) -> frozenset[Hashable]:
        return next(self._steps)

    def _is_solution(self, basis: frozenset[Hashable]) -> bool:
        is_inside = len(self._live) == len(self._labels) or basis ^ self._first <= self._live
        return is_inside and self._oracle._independent(basis)

    def _walk(self) -> Iterator[frozenset[Hashable]]:
        yield self._first
        for basis in map(frozenset, self._bases.all(self._labels)):
            if basis != self._first and self._is_solution(basis):
                yield basis

    def pays(self) -> bool:
        """Judge by a seeded sample, if the bases are many and not rare among the sets."""
        size, rank, rng = len(self._bases), self._bases.rank, Random(0)
        if self._bases.count() < max(4 * _SAMPLE, comb(size, rank) // _SAMPLE):
            return False
        sets = iter(lambda: rng.sample(range(size), rank), None)
        sample = islice(filter(self._bases.is_basis, sets), _SAMPLE)
        found = sum(self._is_solution(frozenset(self._labels[e] for e in B)) for B in sample)
        return _SHARE * found >= _SAMPLE
