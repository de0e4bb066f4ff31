"""The levels of ``algorithms/optimum/decomposition.py``, in time linear in the exchange graph."""

from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE, Arc, Graph
from sage_another.kernel.model.components cimport ComponentSearch
from sage_another.kernel.model.side_pair cimport SidePair

cdef enum:  # as in Python
    ALWAYS = -2
    NEVER = -1
    UNDECIDED = -3


def write_levels(SidePair pair not None, int[::1] levels):
    """Write the level of each element, or return ``False`` if the pair is not at a solution."""
    cdef int size = pair.is_member.size(), node, element
    cdef vector[int] elements, never, always
    # The search puts later nodes first. So blocks that may come in any order keep their own.
    for node in range(size):
        elements.push_back(size - 1 - node)
    pair.build_graph(elements.data(), size)
    for node in range(size):
        element = elements[node]
        pair.poll(1)
        if not pair.is_member[element]:
            if pair.first.is_free(element):
                never.push_back(node)
            if pair.second.is_free(element):
                always.push_back(node)
    return _write(pair.graph, never, always, levels)


def write_matching_levels(
    const int[::1] first_ends, const int[::1] second_ends, int vertices, const int[::1] matching,
    int[::1] levels,
):
    """
    Write the levels of only the edges of a maximum matching. Each end is below ``vertices``.

    Any other edge has at most one arc in and one arc out, so a single arc stands for it. That
    leaves a fraction of the nodes, and takes over half off the time for a pattern that is
    easy to match.
    """
    cdef int size = matching.shape[0], node, edge, tail, head
    cdef vector[int] at_first, at_second, never, always
    cdef Graph graph = Graph(0)
    at_first.assign(vertices, NONE)
    at_second.assign(vertices, NONE)
    for node in range(size):
        edge = matching[size - 1 - node]
        at_first[first_ends[edge]] = at_second[second_ends[edge]] = node
    graph.size = size
    graph.first_arc.assign(size, NONE)
    graph.arcs.reserve(first_ends.shape[0] - size)
    for edge in range(first_ends.shape[0]):
        tail, head = at_first[first_ends[edge]], at_second[second_ends[edge]]
        if tail == NONE and head == NONE:
            return False
        elif tail == NONE:
            never.push_back(head)
        elif head == NONE:
            always.push_back(tail)
        elif tail != head:
            graph.arcs.push_back(Arc(head, graph.first_arc[tail]))
            graph.first_arc[tail] = graph.arcs.size() - 1
    return _write(graph, never, always, levels)


cdef bint _write(
    Graph graph, const vector[int]& never, const vector[int]& always, int[::1] levels
) except -1:
    """
    Write the levels of the nodes, last node first, given some that are NEVER and ALWAYS.

    Return false if there is a path from one of the former to one of the latter.
    """
    cdef int node, group, index, leader = NONE, blocks = 0
    cdef bint is_block
    cdef vector[int] starts, level
    cdef ComponentSearch search = ComponentSearch(graph)
    search.find_components()
    # Component ``group`` is ``order[starts[group]:starts[group + 1]]``.
    cdef const int* order = search._open.data()
    for index in range(search.sorted_from, <int>search._open.size()):
        if leader == NONE or search.component[order[index]] != leader:
            starts.push_back(index)
        leader = search.component[order[index]]
    cdef int groups = starts.size()
    starts.push_back(search._open.size())

    level.assign(graph.first_arc.size(), UNDECIDED)
    for index in range(<int>never.size()):
        level[never[index]] = NEVER
    for group in range(0 if never.empty() else groups):
        _pass_on_never(graph, order + starts[group], starts[group + 1] - starts[group], level)
    for index in range(<int>always.size()):
        if level[always[index]] == NEVER:
            return False
        level[always[index]] = ALWAYS
    for group in reversed(range(0 if always.empty() else groups)):
        _take_on_always(graph, order + starts[group], starts[group + 1] - starts[group], level)

    for group in range(groups):
        is_block = False
        for index in range(starts[group], starts[group + 1]):
            node = order[index]
            if node < graph.size:  # not an auxiliary node
                is_block = level[node] == UNDECIDED
                levels[graph.size - 1 - node] = blocks if is_block else level[node]
        blocks += is_block
    return True


cdef void _pass_on_never(Graph graph, const int* nodes, int size, vector[int]& level) noexcept:
    """If one node of a component is NEVER, so are the others and the heads of their arcs."""
    cdef int index, arc
    for index in range(size):
        if level[nodes[index]] == NEVER:
            break
    else:
        return
    for index in range(size):
        arc = graph.first_arc[nodes[index]]
        while arc != NONE:
            level[graph.arcs[arc].head] = NEVER
            arc = graph.arcs[arc].next


cdef void _take_on_always(Graph graph, const int* nodes, int size, vector[int]& level) noexcept:
    """If one node of a component or the head of one of its arcs is ALWAYS, so are all its nodes."""
    cdef int index = 0, arc
    cdef bint found = False
    while index < size and not found and level[nodes[index]] != NEVER:
        found = level[nodes[index]] == ALWAYS
        arc = graph.first_arc[nodes[index]]
        while arc != NONE and not found:
            found = level[graph.arcs[arc].head] == ALWAYS
            arc = graph.arcs[arc].next
        index += 1
    if found:
        for index in range(size):
            level[nodes[index]] = ALWAYS
