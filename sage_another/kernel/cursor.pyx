"""The kernel as Python sees it: the cursor of ``algorithms/model/cursor.py``."""

cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE, Arc
from sage_another.kernel.model.side_pair cimport SidePair
from sage_another.kernel.model.components cimport Component, ComponentStack, ComponentSearch
from sage_another.kernel.model.side cimport Side, read_ints

from sage_another.kernel.counting.branching import count

include "optimum/intersection.pxi"
include "listing/enumeration.pxi"
include "listing/maximal.pxi"

cdef enum:
    LARGE_GRAPH = 1 << 16  # elements, from which an exchange graph takes tens of megabytes
    FIRST_TRY = 64  # a cycle is first sought among 1/FIRST_TRY of them, which costs little if it fails


@cython.final
cdef class KernelCursor:
    """Starts at the empty set. It trusts that all elements are distinct and in range."""

    cdef readonly SidePair pair

    def __init__(self, int size, first, second, fault=None):
        self.pair = SidePair(size, first, second)
        self.pair.fault = fault

    def load(self, vector[int] elements):
        """Move to ``elements`` if they are independent in both, and return whether they are."""
        return self.pair.try_flip(elements.data(), elements.size())

    def maximize(self, order):
        Augmenter(self.pair).maximize(order)

    def cover(self):
        return Augmenter(self.pair).cover()

    def members(self):
        cdef size_t e
        return frozenset([e for e in range(self.pair.is_member.size()) if self.pair.is_member[e]])

    def flip(self, elements):
        cdef vector[int] flipped = elements
        self.pair.flip(flipped.data(), flipped.size())

    def confirm(self):
        """Each exchange has been checked already."""

    def cycle(self, live):
        """In a large graph with many ties, a few of the non-members are enough to close a cycle."""
        cdef ComponentStack components = ComponentStack(self.pair, live)
        cdef vector[int] whole
        cdef size_t place
        if components.order.size() > LARGE_GRAPH:
            whole.swap(components.order)
            for place in range(whole.size()):
                if self.pair.is_member[whole[place]] or place < whole.size() // FIRST_TRY:
                    components.order.push_back(whole[place])
            if components.split(0, components.order.size(), NONE) == NONE:
                components.order.swap(whole)
        if components.stack.empty() and components.split(0, components.order.size(), NONE) == NONE:
            return None
        return [components.cycles[index] for index in range(components.stack[0].cycle_length)]

    def cycle_through(self, int element, live):
        cdef ComponentSearch search = ComponentSearch(self.pair.graph)
        cdef vector[int] cycle, elements
        read_ints(live, elements)
        self.pair.build_graph(elements.data(), elements.size())
        search.skip_components()
        search.append_cycle(self.pair.graph.node_of[element], cycle)
        return None if cycle.empty() else cycle

    def components(self, live):
        cdef ComponentStack components = ComponentStack(self.pair, live)
        cdef Component component
        cdef list found = []
        components.split(0, components.order.size(), NONE)
        for component in components.stack:
            found.append([components.order[i] for i in range(component.start, component.stop)])
        return found

    def count(self, live):
        return count(ComponentStack(self.pair, live))

    def listing(self, live, labels, support):
        return Listing(ComponentStack(self.pair, live), labels, support)

    def maximal_listing(self, roots, int at_least, labels):
        return MaximalListing(self.pair, self.members(), roots, at_least, labels)
