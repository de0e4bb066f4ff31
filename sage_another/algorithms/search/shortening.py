"""Shorten a cycle to a chordless one (Lemma 3.7 of the paper), in `O(r log r)` queries."""

from ..model.query_graph import QueryGraph
from ..model.side import Side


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


def without_shortcuts(first: Side, second: Side, path: list[int]) -> list[int]:
    """Return a path between the same ends, on some vertices of ``path``, with no forward chord."""
    path, at = list(path), 0
    while at < len(path):
        row = path[at]
        if row not in first.members:
            tail = first.find(row, path[1 - at % 2 : max(at - 1, 0) : 2])
            if tail is not None:
                start = path.index(tail) + 1
                del path[start:at]
                at = start
            head = second.find(row, path[at + 3 :: 2][::-1])
            if head is not None:
                del path[at + 1 : path.index(head, at)]
        at += 1
    return path
