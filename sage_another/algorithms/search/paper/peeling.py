"""Source peeling and cycle recovery (section 3.2 of the paper)."""

from collections import deque
from typing import Protocol

from ...model.query_graph import QueryGraph
from ..algorithm import Finding
from ..shortening import chordless


class ActiveGraph:
    """The active sets and the queue of sources, which the two structures share."""

    def __init__(self, graph: QueryGraph) -> None:
        self.inward = graph.inward
        self.outward = graph.outward
        # Dictionaries serve as sets with a fixed order.
        self.rows = dict.fromkeys(graph.rows)
        self.columns = dict.fromkeys(graph.columns)
        self.sources: deque[int] = deque()
        self.emit = self.sources.append


class ZeroRows(Protocol):
    """Emits the rows of indegree zero. It hears of a vertex after that has become inactive."""

    def delete_column(self, column: int) -> None: ...

    def deactivate_row(self, row: int) -> None: ...


class ZeroColumns(Protocol):
    """Emits the columns of indegree zero. It hears of a vertex after that has become inactive."""

    def delete_row(self, row: int) -> None: ...

    def deactivate_column(self, column: int) -> None: ...


def peel(
    graph: QueryGraph,
    active: ActiveGraph,
    zero_rows: ZeroRows,
    zero_columns: ZeroColumns,
    repair: bool = False,
) -> Finding | None:
    """
    Delete sources while the structures emit any; then recover a cycle from what is left.

    Recovery gives each vertex an in-neighbour, so it also verifies that no source was missed.
    If one was, return ``None``, or with ``repair`` delete it and go on.
    """
    order = []
    predecessor: dict[int, int] = {}
    while True:
        while active.sources:
            source = active.sources.popleft()
            if source in active.rows:
                del active.rows[source]
                zero_rows.deactivate_row(source)
                zero_columns.delete_row(source)
                order.append(source)
            elif source in active.columns:
                del active.columns[source]
                zero_columns.deactivate_column(source)
                zero_rows.delete_column(source)
                order.append(source)
        if not active.rows and not active.columns:
            return Finding.acyclic(order)
        missed = _choose_predecessors(active, predecessor)
        if not missed:
            return Finding(chordless(graph, _walk_back(next(iter(active.rows)), predecessor)))
        if not repair:
            return None
        active.sources.extend(missed)


def _choose_predecessors(active: ActiveGraph, predecessor: dict[int, int]) -> list[int]:
    """Give each active vertex an active in-neighbour, and return those that have none."""
    columns = list(active.columns)
    missed = []
    for row in active.rows:
        if predecessor.get(row) not in active.columns:
            tail = active.inward.find(row, columns)
            if tail is None:
                missed.append(row)
            else:
                predecessor[row] = tail
    lacking = [column for column in columns if predecessor.get(column) not in active.rows]
    found = active.outward.collect(active.rows, lacking)
    predecessor.update(found)
    return missed + [column for column in lacking if column not in found]


def _walk_back(vertex: int, predecessor: dict[int, int]) -> list[int]:
    step_of: dict[int, int] = {}
    while vertex not in step_of:
        step_of[vertex] = len(step_of)
        vertex = predecessor[vertex]
    return list(step_of)[step_of[vertex] :][::-1]
