"""
The heaviest solutions of two partition or quota matroids, which are matchings in a bipartite graph.

The kernel finds a heaviest matching of any size when each edge is charged a price, by shortest
augmenting paths (``kernel/optimum/matching.h``). A given size is reached by a search for its price.
The potentials of the vertices give the weight splitting, so no exchange graph is built.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy

from .. import kernel
from ..adapters.packed import Packed, TooWide, width_for
from ..adapters.weights import Weights
from ..algorithms.matroids.partition import Partition
from ..algorithms.matroids.quotas import Quotas
from ..algorithms.matroids.truncated import Truncated
from ..algorithms.model.cursor import Region
from ..algorithms.optimum.splitting import Splitting
from .optimum import Optimum, with_auxiliaries
from .pair import MatroidPair
from .quotas import QuotaPair

#: An augmenting path scans whole blocks for one unit of capacity.
_LARGEST_CAPACITY = 32
#: Up to this many edges are added or removed one by one, since each costs a fraction of a solve.
_FEW_STEPS = 8
#: Python indexes a list faster than an array, but a list has an object for each element.
_LONGEST_LIST = 2**16


class _Vertices(NamedTuple):
    """One side of the graph, in arrays of C integers."""

    of_edge: Any
    least: Any
    most: Any


@dataclass
class Bipartite:
    """Edge ``i`` is the element ``elements[i]``, or ``i``. The edges are sorted by row."""

    pair: MatroidPair
    elements: Any
    rows: _Vertices
    columns: _Vertices
    #: Whether the rows are the blocks of the second matroid.
    is_transposed: bool
    #: The most edges in a solution. With lower bounds, a solution must have this many.
    most_edges: int
    #: The members that are not live, and so are no edges.
    fixed: frozenset[int]

    @staticmethod
    def of(pair: MatroidPair, region: Region | None) -> Bipartite | None:
        """Return the graph of the live elements, if the pair is one with small capacities."""
        if pair.compiled is None:
            return None
        most = size = len(pair.ground)
        bounds: list[tuple[Sequence[int], list[int] | None, list[int]]] = []
        ranks = set()
        for side, matroid in enumerate(pair.compiled):
            while isinstance(matroid, Truncated):
                most, matroid = min(most, matroid.rank), matroid.whole
            if isinstance(matroid, Quotas):
                ranks.add(matroid.full_rank())
                bounds.append((matroid.block_of, matroid.least, matroid.most))
            elif isinstance(matroid, Partition):
                least = None
                if isinstance(pair, QuotaPair) and pair.rank is None:
                    least = [min(low, size + 1) for low in pair.least[side]]
                bounds.append((matroid.block_of, least, matroid.capacities))
            else:
                return None
        most = min([most, *ranks]) if region is None else len(region.members)
        if not ranks <= {most}:  # only the bases of a quota matroid meet its lower bounds
            return None
        elements, fixed = None, frozenset[int]()
        if region is not None and region.live != range(size):
            elements = numpy.asarray(region.live, int)
            fixed = region.members.difference(region.live)
        rows, columns = (_vertices(*side, elements, fixed) for side in bounds)
        if max(rows.most.max(initial=0), columns.most.max(initial=0)) > _LARGEST_CAPACITY:
            return None
        # A row that stays free costs a long search, so the rows are the side with less room.
        if is_transposed := bool(rows.most.sum() > columns.most.sum()):
            rows, columns = columns, rows
        if (rows.of_edge[1:] < rows.of_edge[:-1]).any():
            order = rows.of_edge.argsort(kind="stable")
            elements = order if elements is None else elements[order]
            rows, columns = (side._replace(of_edge=side.of_edge[order]) for side in (rows, columns))
        return Bipartite(pair, elements, rows, columns, is_transposed, most - len(fixed), fixed)

    def heaviest(self, weights: Packed) -> Optimum | None:
        """Return ``None`` if no common independent set is a basis of the quota matroids."""
        matching = _Matching(self, weights)
        if self.most_edges < self.rows.most.sum():
            matching.solve_at_size(self.most_edges)
        else:
            matching.matcher.solve(-matching.prohibitive)
        if not matching.has_lower_bounds or (
            matching.matcher.meets_lower_bounds() and len(matching.edges()) == self.most_edges
        ):
            return matching.optimum()
        if not isinstance(self.pair, QuotaPair):
            return None
        # The family is empty, so any largest set will do to show that it falls short.
        cursor = self.pair.kernel(())
        cursor.maximize(range(len(weights)))
        return Optimum(cursor.members())


class _Matching:
    """The kernel's matching in ``graph``. The weights go by element."""

    def __init__(self, graph: Bipartite, weights: Packed) -> None:
        self._graph, self._size = graph, len(weights)
        if graph.elements is not None:
            weights = Packed(weights.take(graph.elements).words, weights.bits)
        self._weights = weights
        self.has_lower_bounds = bool(graph.rows.least.any() or graph.columns.least.any())
        bits = weights.bits + 1 + (int(graph.rows.most.sum()) + 1).bit_length()
        #: More than any augmenting path gains or loses.
        self.prohibitive = 1 << bits
        # The bonus for a lower bound outweighs a path together with its price. A distance is a sum
        # of fewer than 16 numbers of the largest of these sizes.
        bonus = 4 * self.prohibitive * self.has_lower_bounds
        bits += 4 + 2 * self.has_lower_bounds
        self._width = width_for(bits)
        words = weights.widened(self._width)
        self.matcher = kernel.matcher.Matcher(graph.rows, graph.columns, words, bonus, bits)

    def edges(self) -> Any:
        return numpy.frombuffer(self.matcher.members(), numpy.intc)

    def solve(self, price: int, most_edges: int) -> Any:
        """Return a best matching at this price. Ties add edges until it has ``most_edges``."""
        self.matcher.solve(price)
        self.matcher.fill(most_edges)
        return self.edges()

    def solve_at_size(self, wanted: int) -> None:
        """
        Find a heaviest matching with ``wanted`` edges, or else a largest.

        The best weight is a concave function of the size, and a price selects the size at which
        that function has this slope. So if a smaller and a larger size are known, the slope of the
        chord between them selects a size in between. Once that is near, single paths do the rest.
        """
        # Sizes are most often asked for near the best of all, which the prices 1 and 0 select.
        prices = iter((1, 0, -self.prohibitive))
        below = None if self.has_lower_bounds else (0, 0)
        above = None
        while True:
            if above is None:
                price = next(prices)
            elif below is None:
                price = self.prohibitive
            else:
                price = (above[1] - below[1]) // (above[0] - below[0]) + 1
            edges = self.solve(price, wanted)
            found = len(edges), self._weights.total(edges)
            excess = len(edges) - wanted
            if abs(excess) <= _FEW_STEPS:
                break
            if not self.matcher.meets_lower_bounds() or (excess > 0 and price == self.prohibitive):
                return  # the lower bounds cannot be met, or need more edges
            if excess > 0:
                above = found
            elif price == -self.prohibitive or (above and below and len(edges) <= below[0]):
                break
            else:
                below = found
        self.matcher.resize(wanted)

    def optimum(self) -> Optimum:
        graph, size, width = self._graph, self._size, self._width
        members, live = self._named(self.edges()), self._tight()

        @cache
        def shares() -> list[Any]:
            both = [numpy.zeros((size + 2, width), numpy.int64) for _ in (0, 1)]
            if graph.elements is None:
                self.matcher.write_shares(*both)
            else:
                by_edge = numpy.empty((2, len(graph.elements), width), numpy.int64)
                self.matcher.write_shares(*by_edge)
                both[0][graph.elements], both[1][graph.elements] = by_edge
            ordered = reversed(both) if graph.is_transposed else both
            return [with_auxiliaries(share, members) for share in ordered]

        splitting = Splitting(Packed(lambda: shares()[0]), Packed(lambda: shares()[1]), live)
        return Optimum(graph.fixed.union(members.tolist()), splitting, live=live)

    def _tight(self) -> Sequence[int]:
        """Return the elements without slack. All other edges are in every best matching or none."""
        edges = numpy.empty(len(self._weights), numpy.intc)
        count = self.matcher.write_tight_edges(edges)
        if count == self._size:
            return range(count)
        tight = numpy.sort(self._named(edges[:count]), kind="stable")
        return tight.tolist() if count <= _LONGEST_LIST else array("i", tight.astype("i").tobytes())

    def _named(self, edges: Any) -> Any:
        return edges if self._graph.elements is None else self._graph.elements[edges]


def heaviest_of_any_size(
    pair: MatroidPair, weights: Weights
) -> tuple[range, Callable[[], Optimum]] | None:
    """
    If the pair is a bipartite graph, return the sizes of its heaviest matchings.

    Also return a function that gives the optimum at the largest of these sizes.
    """
    graph = Bipartite.of(pair, None)
    if graph is None or graph.most_edges < len(pair.ground):
        return None
    try:
        matching = _Matching(graph, Packed.of(weights.scaled))
    except TooWide:
        return None
    # Weights are integers. So the paths that gain anything are those that pay a price of 1.
    smallest = len(matching.solve(1, graph.most_edges))
    if not matching.matcher.meets_lower_bounds():
        return range(0), matching.optimum
    matching.matcher.fill_at_lower_price()
    return range(smallest, len(matching.edges()) + 1), matching.optimum


def _vertices(
    block_of: Sequence[int],
    least: list[int] | None,
    most: list[int],
    elements: Any,
    fixed: frozenset[int],
) -> _Vertices:
    """Return the blocks of ``elements``, with the bounds that the ``fixed`` members leave."""
    blocks, room = numpy.asarray(block_of, numpy.intc), numpy.array(most, numpy.intc)
    needs = numpy.zeros(len(room), numpy.intc) if least is None else numpy.array(least, numpy.intc)
    if elements is not None:
        used = numpy.bincount(blocks[numpy.fromiter(fixed, int)], minlength=len(room))
        room -= used
        needs -= numpy.minimum(needs, used)
        blocks = blocks[elements]
    sizes = numpy.frombuffer(kernel.matcher.block_sizes(blocks, len(room)), numpy.intc)
    return _Vertices(blocks, needs, numpy.minimum(room, sizes))
