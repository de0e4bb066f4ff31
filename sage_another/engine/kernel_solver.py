"""
Find optima, rank solutions and make cursors, for the pairs of matroids that the kernel takes.

A heaviest solution comes from the first method that applies: shortest augmenting paths for two
partition matroids (``bipartite.py``), the algorithms for trees and arborescences
(``graph_methods.py``), or weight splitting (``kernel/optimum/splitting.h``). Each also gives a
weight splitting that proves it, from which the ties and the runners-up are found.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy

from .. import kernel
from ..adapters.packed import Packed, TooWide, width_for
from ..adapters.weights import Weights
from ..algorithms.model.cursor import Cursor, Ranked, Region
from ..algorithms.optimum.splitting import Splitting
from .bipartite import Bipartite
from .graph_methods import heaviest_forest, largest
from .kernel_ranking import in_rounds, new_ranker
from .optimum import Optimum, with_auxiliaries
from .side_solver import SideSolver

#: Without weights, a smaller problem on a graph is solved as quickly by the general method.
_MANY_ELEMENTS = 500


class KernelSolver(SideSolver):
    """For pairs that compile. Weights too long for the kernel's integers are left to Python."""

    _levels: tuple[Splitting, list[Any]] | None = None

    def _maximum(self, order: Sequence[int]) -> tuple[frozenset[int], set[int] | None]:
        if len(order) >= _MANY_ELEMENTS and (members := largest(self.pair)) is not None:
            return members, None
        return self.pair.kernel_maximum(order), None

    def cover(self, members: Collection[int]) -> set[int]:
        cover = self.pair.kernel(members).cover()
        return super().cover(members) if cover is None else cover

    def optimum(self, weights: Weights | None) -> Optimum:
        if weights is None:
            return Optimum(self._maximum(range(len(self.pair.ground)))[0])
        try:
            return self._heaviest(Packed.of(weights.scaled), None)
        except TooWide:
            return super().optimum(weights)

    def accept(self, members: frozenset[int], weights: Weights | None) -> Optimum:
        accepted = super().accept(members, None)
        if weights is None:
            return accepted
        self.pair.kernel(members)  # refuses a dependent set
        try:
            best = self._best_in(Region(members, range(len(self.pair.ground))), weights.scaled)
        except TooWide:
            return super().accept(members, weights)
        if best.members != members:
            raise self.pair.not_best_error(members, members ^ best.members, weights.minimize)
        return replace(best, cover=accepted.cover)

    def _heaviest(self, weights: Packed, region: Region | None) -> Optimum:
        """Choose the method for a heaviest solution, in ``region`` if there is one."""
        graph = Bipartite.of(self.pair, region)
        if graph is not None and (best := graph.heaviest(weights)) is not None:
            return best
        forest = heaviest_forest(self.pair, weights, region)
        if forest is not None:
            return forest
        if region is None:
            everything = range(len(self.pair.ground))
            region = Region(self._maximum(everything)[0], everything)
        return self._by_splitting(weights, region)

    def _by_splitting(self, weights: Packed, region: Region) -> Optimum:
        """
        Use the general method, which starts with all of the weights given to one matroid.

        Each is tried in that role, and the one whose heaviest set needs fewer changes keeps it.
        """
        fixed = region.members.difference(region.live)
        # Fewer than n phases shift a share by at most 2nW each, and searches add a few shares.
        width = width_for(weights.bits + 2 * len(region.live).bit_length() + 4)
        words, starts = weights.widened(width), []
        for owner in (0, 1):
            shares = [numpy.zeros((len(words) + 2, width), numpy.int64) for _ in (0, 1)]
            side_pair = self.pair.kernel(fixed).pair
            splitter = kernel.weighted.WeightSplitter(side_pair, region.live, words, *shares)
            differences = splitter.start(owner, len(region.members) - len(fixed))
            starts.append((differences, owner, splitter, shares))
            if not differences:
                break
        *_, splitter, shares = min(starts)
        members = splitter.finish()
        splitting = Splitting(*(Packed(with_auxiliaries(share, members)) for share in shares))
        return Optimum(fixed.union(members), splitting)

    def _best_in(self, region: Region, weights: Sequence[int]) -> Optimum:
        """Return a heaviest solution in ``region``: its own if that is one, by the same proof."""
        packed = Packed.of(weights)
        best = self._heaviest(packed, region)
        ours, theirs = (packed.total(numpy.fromiter(X.members, int)) for X in (region, best))
        return replace(best, members=region.members) if ours == theirs else best

    def cursor(self, members: Collection[int], ties: Splitting | None) -> Cursor:
        cursor = self.pair.kernel(members)
        if ties is not None:
            for side, levels in enumerate(self._levels_of(ties, members)):
                if levels.any():
                    kernel.weighted.keep_tight(cursor.pair, side, levels)
        return cursor

    def _levels_of(self, ties: Splitting, members: Collection[int]) -> list[Any]:
        known = self._levels
        if known is None or known[0] is not ties:
            size = len(self.pair.ground)
            shares = ties.first, ties.second
            # One matroid is enough to keep all other elements off the cycles. So the other needs
            # no levels if its tight elements have equal shares, as a uniform matroid's do.
            flat = next((i for i in (1, 0) if _are_equal(shares[i], ties.tight)), None)
            levels = [
                numpy.zeros(size, numpy.int64)
                if side == flat
                else _levels(shares[side], ties.tight, members, size)
                for side in (0, 1)
            ]
            known = self._levels = ties, levels
        return known[1]

    def ranking(
        self, region: Region, ties: Splitting | None, weights: Weights, proof: Splitting | None
    ) -> Iterator[Ranked]:
        scaled, most, members, splitting = weights.scaled, None, region.members, proof
        if ties is not None:
            # Only the solutions that tie under the family's own weights are wanted. They have the
            # largest sum of levels, so a large multiple of the levels puts all others after them.
            most = 1 + sum(map(abs, scaled))
            first, second = self._levels_of(ties, members)
            levels = (first + second).tolist()
            scaled = [2 * most * level + w for level, w in zip(levels, scaled, strict=True)]
        try:
            if splitting is None or ties is not None:
                best = self._best_in(region, scaled)
                members, splitting = best.members, best.splitting
        except TooWide:
            yield from super().ranking(region, ties, weights, proof)
            return
        assert splitting is not None
        yield 0, members
        try:
            ranker, beyond = new_ranker(self.pair, Region(members, region.live), splitting)
        except TooWide:
            rest = super().ranking(Region(members, region.live), ties, weights, None)
            yield from islice(rest, 1, None)
            return
        yield from in_rounds(ranker, beyond if most is None else min(most, beyond))


def _are_equal(shares: Sequence[int], tight: Sequence[int] | None) -> bool:
    if tight is None or not isinstance(shares, Packed):
        return False
    words = shares.take(numpy.asarray(tight, numpy.intc)).words
    return bool((words == words[:1]).all())


def _levels(
    shares: Sequence[int], tight: Sequence[int] | None, members: Collection[int], size: int
) -> Any:
    """
    Replace one matroid's shares by their ranks, which the kernel can compare in one word.

    Only the ``tight`` elements need sorting. The others never change between heaviest solutions,
    so members among them go above all ranks, and the rest below.
    """
    if not isinstance(shares, Packed):
        rank = {share: index for index, share in enumerate(sorted(set(shares)))}
        return numpy.array([rank[share] for share in shares[:size]], numpy.int64)
    if tight is None or len(tight) == size:
        return shares.ranks()[:size]
    levels, places = numpy.full(size, -1, numpy.int64), numpy.asarray(tight, int)
    levels[numpy.fromiter(members, int)] = size
    levels[places] = shares.take(places).ranks()
    return levels
