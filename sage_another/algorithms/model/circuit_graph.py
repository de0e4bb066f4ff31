"""The exchange graph as adjacency lists, read from fundamental circuits on demand."""

from collections.abc import Iterable

from .digraph import shortest_cycle_through, strong_components
from .side import Side, flip

# A free row is joined to every column. Routing those arcs through one auxiliary node for each
# matroid keeps the graph small. A chord still shortens a cycle: it saves two arcs and costs one.
FIRST_AUXILIARY, SECOND_AUXILIARY = -1, -2


class CircuitGraph:
    """The exchange graph of two sides on the elements ``live``."""

    def __init__(self, first: Side, second: Side, live: Iterable[int]) -> None:
        self.first, self.second = first, second
        elements = set(live)
        self.columns = elements & first.members
        self.rows = elements - self.columns
        self._successors: dict[int, list[int]] = {}

    def successors(self, vertex: int) -> list[int]:
        heads = self._successors.get(vertex)
        if heads is None:
            heads = self._successors[vertex] = self._read_successors(vertex)
        return heads

    def _read_successors(self, vertex: int) -> list[int]:
        if vertex in self.rows:
            circuit = self.second.circuit(vertex)
            return (
                [SECOND_AUXILIARY] if circuit is None else [x for x in circuit if x in self.columns]
            )
        if vertex in self.columns:
            heads = self.first.cocircuit(vertex, self.rows)
            return [*heads, FIRST_AUXILIARY] if self.first.yields_to_free_rows(vertex) else heads
        if vertex == FIRST_AUXILIARY:
            return [row for row in sorted(self.rows) if self.first.is_free(row)]
        return [x for x in sorted(self.columns) if self.second.yields_to_free_rows(x)]

    def add_row(self, row: int) -> None:
        self.rows.add(row)
        circuit = self.first.circuit(row)
        for tail in (FIRST_AUXILIARY,) if circuit is None else circuit:
            if tail in self._successors:
                self._successors[tail].append(row)

    def flip(self, cycle: list[int]) -> None:
        free_rows = self._successors.get(FIRST_AUXILIARY)
        same_span = free_rows is not None and set(cycle).isdisjoint(free_rows)
        flip((self.first, self.second), cycle)
        self.rows.symmetric_difference_update(cycle)
        self.columns.symmetric_difference_update(cycle)
        self._successors = (
            {FIRST_AUXILIARY: free_rows} if same_span and free_rows is not None else {}
        )

    def components(self) -> list[list[int]]:
        """Return the strong components in topological order."""
        components = strong_components(sorted(self.rows | self.columns), self.successors)
        return list(filter(None, map(without_auxiliaries, components)))

    def cycle_through(self, element: int) -> list[int] | None:
        """Return a shortest cycle through ``element``. Exchanging along it gives a solution."""
        cycle = shortest_cycle_through(element, self.successors)
        return cycle and without_auxiliaries(cycle)


def without_auxiliaries(vertices: list[int]) -> list[int]:
    return [vertex for vertex in vertices if vertex >= 0]
