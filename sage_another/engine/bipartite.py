"""
The heaviest solutions of two partition or quota matroids, which are matchings in a bipartite graph.

The kernel finds a heaviest matching of any size when each edge is charged a price, by shortest
augmenting paths (``kernel/optimum/matching.h``). A given size is reached by a search for its price.
The potentials of the vertices give the weight splitting, so no exchange graph is built.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy

from .. import kernel
from ..adapters.packed import Packed, TooWide, width_for
from ..adapters.weights import Weights
from ..algorithms.matroids.quotas import block_bounds
from ..algorithms.model.cursor import Region
from ..algorithms.optimum.splitting import Splitting
from .optimum import Optimum
from .pair import MatroidPair
from .quotas import QuotaPair

if TYPE_CHECKING:
    from ..kernel.optimum.matcher import BipartiteGraph

#: Each unit of a row's capacity costs a pass over its edges. General weight splitting takes about
#: as long as this many passes, however large the capacities are.
_LARGEST_ROW_CAPACITY = 500
#: Up to this many edges are added or removed one by one, since each costs a fraction of a solve.
_FEW_STEPS = 8
#: From this many edges on, a search for a size below this fraction of the capacity starts from the
#: quantiles of so many weights. With fewer edges, or nearer the largest size, that gains nothing.
_MANY_EDGES, _NEARLY_ALL, _SAMPLE = 10_000, 0.9, 256
#: Python indexes a list faster than an array, but a list has an object for each element.
_LONGEST_LIST = 2**16


@dataclass
class Bipartite:
    pair: MatroidPair
    graph: BipartiteGraph
    #: The most edges in a solution. With lower bounds, a solution must have this many.
    most_edges: int
    #: The members that are not live, and so are no edges.
    fixed: frozenset[int]

    @staticmethod
    def of(pair: MatroidPair, region: Region | None) -> Bipartite | None:
        """Return the graph of the live elements, if the pair is one that suits the matcher."""
        sides = [side for side in map(block_bounds, pair.compiled or ()) if side is not None]
        if len(sides) < 2:
            return None
        size = len(sides[0].block_of)
        most = min(sides[0].size, sides[1].size) if region is None else len(region.members)
        if any(side.least and side.size != most for side in sides):
            return None  # only the bases of a quota matroid meet its lower bounds
        least = [side.least for side in sides]
        if isinstance(pair, QuotaPair) and pair.rank is None:
            least = [[min(low, size + 1) for low in lows] for lows in pair.least]
        live, fixed = None, frozenset[int]()
        if region is not None and region.live != range(size):
            live, fixed = region.live, region.members.difference(region.live)
        bounds = [
            (numpy.asarray(side.block_of, numpy.intc), lows, side.most)
            for side, lows in zip(sides, least, strict=True)
        ]
        graph = kernel.matcher.BipartiteGraph(bounds, live, fixed)
        if graph.largest_row_capacity > _LARGEST_ROW_CAPACITY:
            return None
        return Bipartite(pair, graph, most - len(fixed), fixed)

    def heaviest(self, weights: Packed) -> Optimum | None:
        """Return ``None`` if no common independent set is a basis of the quota matroids."""
        matching = _Matching(self.graph, weights)
        matcher = matching.matcher
        if self.most_edges < self.graph.room:
            matching.solve_at_size(self.most_edges)
        else:
            matcher.solve(-matching.prohibitive)
        if not self.graph.has_lower_bounds or (
            matcher.meets_lower_bounds() and matcher.size() == self.most_edges
        ):
            return matching.optimum(self.fixed)
        if not isinstance(self.pair, QuotaPair):
            return None
        # The family is empty, so any largest set will do to show that it falls short.
        cursor = self.pair.kernel(())
        cursor.maximize(range(len(weights)))
        return Optimum(cursor.members())


class _Matching:
    """The kernel's matcher, with integers that are wide enough."""

    def __init__(self, graph: BipartiteGraph, weights: Packed) -> None:
        self._has_lower_bounds, self._size = graph.has_lower_bounds, len(weights)
        self._weights, self._room = weights, graph.room
        bits = weights.bits + 1 + (graph.room + 1).bit_length()
        #: More than any augmenting path gains or loses.
        self.prohibitive = 1 << bits
        # The bonus for a lower bound outweighs a path together with its price. A distance is a sum
        # of fewer than 16 numbers of the largest of these sizes.
        bonus = 4 * self.prohibitive * graph.has_lower_bounds
        bits += 4 + 2 * graph.has_lower_bounds
        self._width = width_for(bits)
        self.matcher = kernel.matcher.Matcher(graph, weights.widened(self._width), bonus, bits)

    def solve(self, price: int, most_edges: int) -> int:
        """Find a best matching at this price, and return its size. Ties fill it up to a limit."""
        self.matcher.solve(price)
        self.matcher.fill(most_edges)
        return self.matcher.size()

    def solve_at_size(self, wanted: int) -> None:
        """
        Find a heaviest matching with ``wanted`` edges, or else a largest.

        The best weight is a concave function of the size, and a price selects the size at which
        that function has this slope. So if a smaller and a larger size are known, the slope of the
        chord between them selects a size in between. Once that is near, single paths do the rest.
        """
        prices = self._falling_prices(wanted)
        below = None if self._has_lower_bounds else (0, 0)  # a size, and its best weight
        above = None
        while True:
            if above is None:
                price = next(prices)
            elif below is None:
                price = self.prohibitive
            else:
                price = (above[1] - below[1]) // (above[0] - below[0]) + 1
            size = self.solve(price, wanted)
            if abs(size - wanted) <= _FEW_STEPS:
                break
            if not self.matcher.meets_lower_bounds():
                return
            if size > wanted and price == self.prohibitive:
                return  # the lower bounds need more edges
            if size > wanted:
                above = size, self.matcher.total()
            elif price == -self.prohibitive or (above and below and size <= below[0]):
                break
            else:
                below = size, self.matcher.total()
        self.matcher.resize(wanted)

    def _falling_prices(self, wanted: int) -> Iterator[int]:
        """
        Yield the prices to try until one selects too large a size.

        The lowest price selects a largest matching, and in a sparse graph takes far the longest.
        So where that is not wanted, prices come first that only the heaviest few edges can pay.
        """
        yield from (1, 0)  # they select the best sizes of all, near which most requests lie
        if self._size >= _MANY_EDGES and wanted < _NEARLY_ALL * self._room:
            sample = sorted(self._weights[:: self._size // _SAMPLE], reverse=True)
            place, last = 1 + 2 * wanted * len(sample) // self._size, 0
            while place < len(sample):
                if sample[place] < last:
                    yield (last := sample[place])
                place *= 2
        yield -self.prohibitive

    def optimum(self, fixed: frozenset[int] = frozenset()) -> Optimum:
        """The shares take as much room as the weights, so they are written only on demand."""
        matcher, shape = self.matcher, (self._size + 2, self._width)
        tight = array("i", matcher.tight_elements())
        live: Sequence[int] = range(self._size)
        if len(tight) < self._size:
            live = tight.tolist() if len(tight) <= _LONGEST_LIST else tight
        both: list[Any] = []

        def shares(side: int) -> Any:
            if not both:
                first, second = numpy.zeros(shape, numpy.int64), numpy.zeros(shape, numpy.int64)
                matcher.write_shares(first, second)
                both.extend((first, second))
            return both[side]

        splitting = Splitting(Packed(lambda: shares(0)), Packed(lambda: shares(1)), live)
        return Optimum(fixed.union(array("i", matcher.members())), splitting, live=live)


def heaviest_of_any_size(
    pair: MatroidPair, weights: Weights
) -> tuple[range, Callable[[], Optimum]] | None:
    """
    If the pair is a bipartite graph, return the sizes of its heaviest matchings.

    Also return a function that gives the optimum at the largest of these sizes.
    """
    bipartite, size = Bipartite.of(pair, None), len(pair.ground)
    if bipartite is None or bipartite.most_edges < size:
        return None
    try:
        matching = _Matching(bipartite.graph, Packed.of(weights.scaled))
    except TooWide:
        return None
    # Weights are integers. So the paths that gain anything are those that pay a price of 1.
    smallest = matching.solve(1, size)
    if not matching.matcher.meets_lower_bounds():
        return range(0), matching.optimum
    matching.matcher.fill_at_lower_price()
    return range(smallest, matching.matcher.size() + 1), matching.optimum
