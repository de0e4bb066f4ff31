"""Shorten a cycle to a chordless one (Lemma 3.7 of the paper)."""

from ..model.query_graph import QueryGraph


def chordless(graph: QueryGraph, cycle: list[int]) -> list[int]:
    """
    Return a chordless cycle on some of the vertices of ``cycle``.

    The paper takes any chord and searches the row again. Here the candidates are ordered so
    that the first hit is the chord that leaves the shortest cycle, on which the row has no
    further chord. So each row is searched once in each direction.
    """
    all_rows = set(graph.rows)
    on_cycle = set(cycle)
    for row in [vertex for vertex in cycle if vertex in all_rows]:
        if row not in on_cycle:
            continue
        length = len(cycle)
        at = cycle.index(row)
        cycle = cycle[at:] + cycle[:at]
        tail = graph.inward.find(row, cycle[1:-1:2])
        if tail is not None:
            cycle = cycle[: cycle.index(tail) + 1]
        head = graph.outward.find(row, cycle[:1:-2])
        if head is not None:
            cycle = [row, *cycle[cycle.index(head) :]]
        if len(cycle) < length:
            on_cycle = set(cycle)
    return cycle
