"""Two partition matroids are a bipartite graph, whose heaviest matchings need no exchange graph."""

from __future__ import annotations

from array import array
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy

from .. import kernel
from ..adapters.packed import Packed, width_for
from ..algorithms.model.cursor import Region
from ..algorithms.optimum.splitting import Splitting
from ..algorithms.structures.partition import Partition
from ..algorithms.structures.truncated import Truncated
from .optimum import Optimum, with_hubs
from .pair import MatroidPair

if TYPE_CHECKING:
    from ..kernel.weighted import Matcher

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
        ours = weights if self.elements is None else weights.take(self.elements)
        matcher, deterrent, width = self._matcher(ours)
        matcher.solve(-deterrent)
        self._shrink(matcher, ours)
        members = self._named(matcher.members())
        tight = numpy.sort(self._named(matcher.tight_edges()), kind="stable").astype(numpy.intc)
        live = tight.tolist() if len(tight) <= _LONGEST_LIST else array("i", tight.tobytes())

        @cache
        def shares() -> list[Any]:
            both = [numpy.zeros((len(weights) + 2, width), numpy.int64) for _ in (0, 1)]
            if self.elements is None:
                matcher.write_shares(*both)
            else:
                by_edge = numpy.empty((2, len(ours), width), numpy.int64)
                matcher.write_shares(*by_edge)
                both[0][self.elements], both[1][self.elements] = by_edge
            return [with_hubs(share, members) for share in both[:: -1 if self.is_transposed else 1]]

        splitting = Splitting(Packed(lambda: shares()[0]), Packed(lambda: shares()[1]), live)
        return Optimum(self.fixed.union(members.tolist()), splitting, live=live)

    def _matcher(self, weights: Packed) -> tuple[Matcher, int, int]:
        """Also return more weight than an augmenting path can lose, and the integers' width."""
        bits = weights.bits + 1 + (int(self.row_capacities.sum()) + 1).bit_length()
        width = width_for(bits + 4)
        capacities = self.row_capacities.tolist(), self.column_capacities.tolist()
        words = weights.widened(width)
        matcher = kernel.weighted.Matcher(self.row_of, self.column_of, words, *capacities)
        return matcher, 1 << bits, width

    def _shrink(self, matcher: Matcher, weights: Packed) -> None:
        """
        Go from a largest matching to one of ``most_edges``.

        The best weight is concave in the size. So a price on each edge that is the slope between
        two known sizes gives a size between them, and the last few edges are added one by one.
        """
        low, edges = (0, 0), numpy.frombuffer(matcher.members(), numpy.intc)
        if len(edges) <= self.most_edges:
            return
        while True:
            point = len(edges), weights.total(edges)
            if len(edges) > self.most_edges:
                high = point
            elif len(edges) <= low[0] or self.most_edges - len(edges) <= _FEW_STEPS:
                break
            else:
                low = point
            matcher.solve((high[1] - low[1]) // (high[0] - low[0]) + 1)
            edges = numpy.frombuffer(matcher.members(), numpy.intc)
        matcher.grow(self.most_edges)

    def _named(self, edges: bytes) -> Any:
        numbers = numpy.frombuffer(edges, numpy.intc)
        return numbers if self.elements is None else self.elements[numbers]


def _side(partition: Partition, elements: Any, fixed: frozenset[int]) -> tuple[Any, Any]:
    """Return the blocks of ``elements``, and for each block how many more of them it can hold."""
    blocks = numpy.asarray(partition.block_of, numpy.intc)
    room = numpy.array(partition.capacities, int)
    if elements is not None:
        room -= numpy.bincount(blocks[numpy.fromiter(fixed, int)], minlength=len(room))
        blocks = blocks[elements]
    sizes = numpy.frombuffer(kernel.weighted.block_sizes(blocks, len(room)), numpy.intc)
    return blocks, numpy.minimum(room, sizes)
