"""The levels of ``algorithms/optimum/decomposition.py``, in time linear in the exchange graph."""

from libcpp.vector cimport vector

from sage_another.kernel.model.circuit_graph cimport NONE, Graph
from sage_another.kernel.model.components cimport Search
from sage_another.kernel.model.side cimport Side
from sage_another.kernel.model.side_pair cimport SidePair

cdef enum:  # as in Python
    ALWAYS = -2
    NEVER = -1
    UNDECIDED = -3


def write_levels(SidePair pair not None, int[::1] levels):
    """Write the level of each element, or return ``False`` if the pair is not at a solution."""
    cdef int size = pair.is_member.size(), node, group, index, blocks = 0
    cdef vector[int] elements, starts, level
    cdef Graph graph = pair.graph
    cdef Search search = Search(graph)
    # The search puts later roots first. So blocks that may come in any order keep their own.
    for node in range(size):
        elements.push_back(size - 1 - node)
    pair.build_graph(elements.data(), size)
    search.find_components()

    # Component ``group`` is ``order[starts[group]:starts[group + 1]]``.
    cdef const int* order = search._open.data()
    cdef int leader = NONE
    for index in range(search.sorted_from, <int>search._open.size()):
        if leader == NONE or search.component[order[index]] != leader:
            starts.push_back(index)
        leader = search.component[order[index]]
    starts.push_back(search._open.size())

    level.assign(graph.first_arc.size(), UNDECIDED)
    cdef int addable_in_first = _mark_addable(pair, pair.first, level, NEVER)
    if addable_in_first:
        for group in range(<int>starts.size() - 1):
            _pass_on_never(graph, order + starts[group], starts[group + 1] - starts[group], level)
    cdef int addable_in_second = _mark_addable(pair, pair.second, level, ALWAYS)
    if addable_in_second == NONE:
        return False
    if addable_in_second:
        for group in range(<int>starts.size() - 2, -1, -1):
            _take_on_always(graph, order + starts[group], starts[group + 1] - starts[group], level)

    cdef bint is_block
    for group in range(<int>starts.size() - 1):
        is_block = False
        for index in range(starts[group], starts[group + 1]):
            node = order[index]
            if node < size:  # not an auxiliary node
                is_block = level[node] == UNDECIDED
                levels[elements[node]] = blocks if is_block else level[node]
        blocks += is_block
    return True


cdef int _mark_addable(SidePair pair, Side side, vector[int]& level, int mark) except -2:
    """Mark and count the elements that ``side`` can add. Return NONE if one has a mark already."""
    cdef int node, element, count = 0
    for node in range(pair.graph.size):
        element = pair.graph.elements[node]
        pair.poll(1)
        if not pair.is_member[element] and side.is_free(element):
            if level[node] != UNDECIDED:
                return NONE
            level[node] = mark
            count += 1
    return count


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
