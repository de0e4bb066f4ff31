"""The kernel as Python sees it: the same cursor as in ``algorithms/cursor.py``."""

cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.graph cimport NONE
from sage_another.kernel.pair cimport Pair
from sage_another.kernel.parts cimport Part, Parts
from sage_another.kernel.search cimport Search

from sage_another.kernel.augmenting import Augmenter
from sage_another.kernel.blocks import Blocks
from sage_another.kernel.cheapest import CheapestCycles
from sage_another.kernel.counting import count
from sage_another.kernel.forest import Forest
from sage_another.kernel.listing import Listing
from sage_another.kernel.tableau import Tableau


@cython.final
cdef class KernelCursor:
    """Starts at the empty set. It trusts that all elements are distinct and in range."""

    cdef Pair pair

    def __init__(self, int size, first, second):
        self.pair = Pair(size, first, second)

    def load(self, vector[int] elements):
        """Move to ``elements`` if they are independent in both, and return whether they are."""
        return self.pair.try_flip(elements.data(), elements.size())

    def maximize(self, order):
        Augmenter(self.pair).maximize(order)

    def cover(self):
        return Augmenter(self.pair).cover()

    def keep_tight(self, first_levels, second_levels):
        self.pair.levels[0] = first_levels
        self.pair.levels[1] = second_levels

    def members(self):
        cdef size_t e
        return frozenset([e for e in range(self.pair.is_member.size()) if self.pair.is_member[e]])

    def flip(self, elements):
        cdef vector[int] flipped = elements
        self.pair.flip(flipped.data(), flipped.size())

    def confirm(self):
        """Each exchange has been checked already."""

    def cycle(self, live):
        cdef Parts parts = Parts(self.pair, live)
        if parts.split(0, parts.order.size(), NONE) == NONE:
            return None
        return [parts.cycles[index] for index in range(parts.stack[0].cycle_length)]

    def cycle_through(self, int element, vector[int] live):
        cdef Search search = Search(self.pair.graph)
        cdef vector[int] cycle
        self.pair.build_graph(live.data(), live.size())
        search.find_components()
        if search.component[self.pair.graph.node_of[element]] == NONE:
            return None
        search.append_cycle(self.pair.graph.node_of[element], cycle)
        return cycle

    def components(self, live):
        cdef Parts parts = Parts(self.pair, live)
        cdef Part part
        cdef list components = []
        parts.split(0, parts.order.size(), NONE)
        for part in parts.stack:
            components.append([parts.order[index] for index in range(part.start, part.stop)])
        return components

    def cheapest_exchange(self, live, first_shares, second_shares):
        return CheapestCycles(self.pair).exchange(live, first_shares, second_shares)

    def count(self, live):
        return count(Parts(self.pair, live))

    def listing(self, live, labels, support):
        return Listing(Parts(self.pair, live), labels, support)
