"""Two partition matroids are a bipartite graph, whose heaviest matchings need no exchange graph."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy

from .. import kernel
from ..adapters.packed import Packed, TooWide, width_for
from ..adapters.weights import Weights
from ..algorithms.matroids.partition import Partition
from ..algorithms.matroids.truncated import Truncated
from ..algorithms.model.cursor import Region
from ..algorithms.optimum.splitting import Splitting
from .optimum import Optimum, with_auxiliaries
from .pair import MatroidPair
from .quotas import QuotaPair

if TYPE_CHECKING:
    from ..kernel.optimum.matcher import Matcher

#: An augmenting path scans whole blocks for one unit of capacity.
_LARGEST_CAPACITY = 32
#: A search from all free rows costs a fraction of a new solve.
_FEW_STEPS = 8
_LONGEST_LIST = 2**16


@dataclass
class Bipartite:
    """Edge ``i`` is the element ``elements[i]``, or ``i``. The edges are sorted by row."""

    elements: Any
    row_of: Any
    column_of: Any
    row_capacities: Any
    column_capacities: Any
    #: Whether the rows are the blocks of the second matroid.
    is_transposed: bool
    most_edges: int
    fixed: frozenset[int]

    @staticmethod
    def of(pair: MatroidPair, region: Region | None) -> Bipartite | None:
        """Return the graph of the live elements, if the pair is one with small capacities."""
        most = size = len(pair.ground)
        partitions = []
        for matroid in pair.compiled or ():
            while isinstance(matroid, Truncated):
                most, matroid = min(most, matroid.rank), matroid.whole
            if not isinstance(matroid, Partition):
                return None
            partitions.append(matroid)
        elements, fixed = None, frozenset[int]()
        if region is not None:
            if region.live != range(size):
                elements = numpy.asarray(region.live, int)
                fixed = region.members.difference(region.live)
            most = len(region.members) - len(fixed)
        sides = [_side(partition, elements, fixed) for partition in partitions]
        if max(capacities.max(initial=0) for _, capacities in sides) > _LARGEST_CAPACITY:
            return None
        # A row that stays free costs a long search, so the rows are the side with less room.
        is_transposed = bool(sides[0][1].sum() > sides[1][1].sum())
        (rows, row_capacities), (columns, column_capacities) = sides[:: -1 if is_transposed else 1]
        if (rows[1:] < rows[:-1]).any():
            order = rows.argsort(kind="stable")
            elements = order if elements is None else elements[order]
            rows, columns = rows[order], columns[order]
        return Bipartite(
            elements, rows, columns, row_capacities, column_capacities, is_transposed, most, fixed
        )

    def heaviest(self, weights: Packed) -> Optimum:
        ours = self._sorted(weights)
        matcher, deterrent, width = self._matcher(ours)
        if self.most_edges < self.row_capacities.sum():
            self._solve_truncated(matcher, ours, deterrent)
        else:
            matcher.solve(-deterrent)
        members = self._named(numpy.frombuffer(matcher.members(), numpy.intc))
        live = self._tight(matcher, len(weights))

        @cache
        def shares() -> list[Any]:
            both = [numpy.zeros((len(weights) + 2, width), numpy.int64) for _ in (0, 1)]
            if self.elements is None:
                matcher.write_shares(*both)
            else:
                by_edge = numpy.empty((2, len(ours), width), numpy.int64)
                matcher.write_shares(*by_edge)
                both[0][self.elements], both[1][self.elements] = by_edge
            return [
                with_auxiliaries(share, members)
                for share in both[:: -1 if self.is_transposed else 1]
            ]

        splitting = Splitting(Packed(lambda: shares()[0]), Packed(lambda: shares()[1]), live)
        return Optimum(self.fixed.union(members.tolist()), splitting, live=live)

    def _sorted(self, weights: Packed) -> Packed:
        return (
            weights
            if self.elements is None
            else Packed(weights.take(self.elements).words, weights.bits)
        )

    def _matcher(self, weights: Packed) -> tuple[Matcher, int, int]:
        """Also return more weight than an augmenting path can lose, and the integers' width."""
        bits = weights.bits + 1 + (int(self.row_capacities.sum()) + 1).bit_length()
        width = width_for(bits + 4)
        capacities = self.row_capacities.tolist(), self.column_capacities.tolist()
        words = weights.widened(width)
        matcher = kernel.matcher.Matcher(self.row_of, self.column_of, words, bits + 4, *capacities)
        return matcher, 1 << bits, width

    def _solve_truncated(self, matcher: Matcher, weights: Packed, deterrent: int) -> None:
        """
        Find a heaviest matching among the largest with at most ``most_edges``.

        The best weight is concave in the size. So a price on each edge that is the slope between
        two known sizes gives a size between them, and the last few edges are moved one by one.
        The best sizes of all, which a search over sizes asks for, are at the prices 1 and 0.
        """
        wanted, low, high = self.most_edges, (0, 0), None
        prices = iter((1, 0, -deterrent))
        while True:
            price = next(prices) if high is None else (high[1] - low[1]) // (high[0] - low[0]) + 1
            edges = _solve(matcher, price, wanted)
            if abs(len(edges) - wanted) <= _FEW_STEPS:
                break
            if len(edges) > wanted:
                high = len(edges), weights.total(edges)
            elif price == -deterrent or (high is not None and len(edges) <= low[0]):
                break
            else:
                low = len(edges), weights.total(edges)
        matcher.resize(wanted)

    def _tight(self, matcher: Matcher, size: int) -> Sequence[int]:
        """Return the elements without slack. All other edges are in every best matching or none."""
        edges = numpy.empty(len(self.row_of), numpy.intc)
        count = matcher.write_tight_edges(edges)
        if count == size:
            return range(size)
        tight = numpy.sort(self._named(edges[:count]), kind="stable")
        return tight.tolist() if count <= _LONGEST_LIST else array("i", tight.astype("i").tobytes())

    def _named(self, edges: Any) -> Any:
        return edges if self.elements is None else self.elements[edges]


def best_sizes(pair: MatroidPair, weights: Weights) -> range | None:
    """Return the sizes of the heaviest common independent sets, if they are matchings."""
    graph = (
        None if pair.compiled is None or isinstance(pair, QuotaPair) else Bipartite.of(pair, None)
    )
    if graph is None or graph.most_edges < len(pair.ground):
        return None
    try:
        matcher, _, _ = graph._matcher(graph._sorted(Packed.of(weights.scaled)))
    except TooWide:
        return None
    least, most = (len(_solve(matcher, price, graph.most_edges)) for price in (1, 0))
    return range(least, most + 1)


def _solve(matcher: Matcher, price: int, wanted: int) -> Any:
    """Return a best matching at this price, as large as ties allow until it has ``wanted``."""
    matcher.solve(price)
    matcher.fill(wanted)
    return numpy.frombuffer(matcher.members(), numpy.intc)


def _side(partition: Partition, elements: Any, fixed: frozenset[int]) -> tuple[Any, Any]:
    """Return the blocks of ``elements``, and for each block how many more of them it can hold."""
    blocks = numpy.asarray(partition.block_of, numpy.intc)
    room = numpy.array(partition.capacities, int)
    if elements is not None:
        room -= numpy.bincount(blocks[numpy.fromiter(fixed, int)], minlength=len(room))
        blocks = blocks[elements]
    sizes = numpy.frombuffer(kernel.matcher.block_sizes(blocks, len(room)), numpy.intc)
    return blocks, numpy.minimum(room, sizes)
