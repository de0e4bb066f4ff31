"""
Solutions of the pairs that are a problem on a graph, and need no exchange graph.

Numbers come as in ``weighted.pyx``, and all sizes are trusted. Lists of elements come back as the
bytes of C integers.
"""

cimport cython
from libcpp.vector cimport vector

from sage_another.kernel.model.side cimport read_ints

include "buffers.pxi"

cdef extern from "graph_minor.h" namespace "optimum":
    cdef cppclass DisjointSets:
        DisjointSets(int size) except +
        int find(int item)
        bint unite(int a, int b)

    cdef cppclass CGraphMinor "optimum::GraphMinor":
        int vertices, most_edges
        vector[int] tails, heads, block_of, room
        bint recognise(vector[int]& live, vector[int]& fixed) except +

cdef extern from "forests.h" namespace "optimum":
    cdef cppclass HeaviestForest:
        vector[int] members, tied

    HeaviestForest* heaviest_forest(int, CGraphMinor&, void*, void*, void*, void*) except +

cdef extern from "largest_matching.h" namespace "optimum":
    vector[int] c_largest_matching "optimum::largest_matching" (
        vector[int]&, vector[int]&, vector[int]&, vector[int]&
    ) except +


@cython.final
cdef class GraphMinor:
    """A graphic matroid and a partition matroid, with ``fixed`` contracted and ``live`` kept."""

    cdef CGraphMinor graph
    cdef readonly bint is_recognised

    def __init__(self, int vertices, tails, heads, block_of, capacities, live, fixed, int most_edges):
        cdef vector[int] kept, contracted
        self.graph.vertices, self.graph.most_edges = vertices, most_edges
        read_ints(tails, self.graph.tails)
        read_ints(heads, self.graph.heads)
        read_ints(block_of, self.graph.block_of)
        read_ints(capacities, self.graph.room)
        read_ints(live, kept)
        read_ints(fixed, contracted)
        self.is_recognised = self.graph.recognise(kept, contracted)

    def heaviest(self, weights, penalty, graph_shares, partition_shares):
        """Return the members and the tied elements. A branching ignores ``most_edges``."""
        cdef bytes words = as_words(penalty, weights.shape[1])
        cdef HeaviestForest* forest = heaviest_forest(
            weights.shape[1], self.graph, address(weights), <char*>words,
            address(graph_shares), address(partition_shares),
        )
        try:
            return as_bytes(forest.members), as_bytes(forest.tied)
        finally:
            del forest


def largest_matching(left, right, left_capacities, right_capacities):
    cdef vector[int] lefts, rights, left_room, right_room
    read_ints(left, lefts)
    read_ints(right, rights)
    read_ints(left_capacities, left_room)
    read_ints(right_capacities, right_room)
    return as_bytes(c_largest_matching(lefts, rights, left_room, right_room))


def two_colouring(int vertices, tails, heads):
    """
    Return the side of each vertex, or ``None`` if there is an odd cycle other than a loop.

    Item ``2 * v + s`` says that ``v`` is on side ``s``, and items that imply each other are united.
    A set is named by its least item, so the least vertex of each component is on side 0.
    """
    cdef vector[int] us, vs
    cdef size_t edge
    cdef int vertex
    read_ints(tails, us)
    read_ints(heads, vs)
    cdef DisjointSets* items = new DisjointSets(2 * vertices)
    try:
        for edge in range(us.size()):
            if us[edge] != vs[edge]:
                items.unite(2 * us[edge], 2 * vs[edge] + 1)
                items.unite(2 * us[edge] + 1, 2 * vs[edge])
                if items.find(2 * us[edge]) == items.find(2 * us[edge] + 1):
                    return None
        return [items.find(2 * vertex) % 2 for vertex in range(vertices)]
    finally:
        del items
