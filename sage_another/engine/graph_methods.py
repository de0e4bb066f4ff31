"""
The pairs of matroids that are a classical problem on a graph, and the algorithms for those.

======================================================  ==========================================
pair, perhaps truncated                                 algorithm, in ``kernel/optimum/``
======================================================  ==========================================
a graphic matroid, and itself or a uniform matroid      Kruskal's, in ``kruskal.h``
a graphic matroid, and a partition by the arcs' heads   Edmonds's, in ``edmonds.h``
two partition matroids, without weights                 push-relabel, in ``largest_matching.h``
======================================================  ==========================================

Each function returns ``None`` for any other pair.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import partial
from itertools import chain

import numpy

from .. import kernel
from ..adapters.packed import Packed, width_for
from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.partition import Partition
from ..algorithms.matroids.truncated import Truncated
from ..algorithms.model.cursor import Region
from ..algorithms.optimum.splitting import Splitting
from .optimum import Optimum, with_auxiliaries
from .pair import MatroidPair


def largest(pair: MatroidPair) -> frozenset[int] | None:
    """Return a solution, if the pair is one of the three."""
    (first, second), most = _untruncated(pair)
    if isinstance(first, Partition) and isinstance(second, Partition):
        edges = kernel.module("optimum.graphs").largest_matching(
            first.block_of, second.block_of, first.capacities, second.capacities
        )
        return frozenset(array("i", edges)[:most])
    zeros = Packed(lambda: numpy.zeros((len(pair.ground), 1), numpy.int64), 0)
    forest = heaviest_forest(pair, zeros, None)
    return None if forest is None else forest.members


def heaviest_forest(pair: MatroidPair, weights: Packed, region: Region | None) -> Optimum | None:
    """Return a heaviest solution, in ``region`` if there is one, for the first two pairs."""
    matroids, most = _untruncated(pair)
    order = 1 if isinstance(matroids[0], Graphic) else -1
    graph, other = matroids[::order]
    if not isinstance(graph, Graphic):
        return None
    size = len(graph)
    if other == graph:
        other = Partition(array("i", [0]) * size, [size])
    if not isinstance(other, Partition):
        return None
    live: Sequence[int] = range(size)
    fixed = frozenset[int]()
    if region is not None:
        if region.live != live:
            live, fixed = region.live, region.members.difference(region.live)
        most = len(region.members) - len(fixed)
    most = min(most, graph.vertices)
    both = graph.vertices, graph.tails, graph.heads, other.block_of, other.capacities
    minor = kernel.module("optimum.graphs").GraphMinor(*both, live, fixed, most)
    if not minor.is_recognised:
        return None
    # Two forests differ in weight by less than the penalty, and no share is 16 times as large.
    penalty = 1 << weights.bits + 1 + graph.vertices.bit_length()
    width = width_for(penalty.bit_length() + 3)
    words = weights.widened(width)
    shares = [numpy.zeros((size + 2, width), numpy.int64) for _ in matroids]
    shares[0][:size] = words
    members, tied = (array("i", found) for found in minor.heaviest(words, penalty, *shares))
    if len(members) > most:  # a truncation cuts off the largest branchings
        return None
    live = range(size) if len(tied) == size else tied
    first, second = (Packed(partial(with_auxiliaries, s, members)) for s in shares[::order])
    return Optimum(frozenset(chain(fixed, members)), Splitting(first, second, live), live=live)


def _untruncated(pair: MatroidPair) -> tuple[list[RepresentedMatroid], int]:
    """Return the two matroids without their truncations, and the size that those allow."""
    matroids, most = [], len(pair.ground)
    for matroid in pair.compiled or ():
        while isinstance(matroid, Truncated):
            most, matroid = min(most, matroid.rank), matroid.whole
        matroids.append(matroid)
    return matroids, most
