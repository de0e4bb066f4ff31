"""An order of the vertices that respects the arcs found so far."""

from random import Random

from ...model.digraph import strong_components
from ...model.query_graph import QueryGraph

#: Orders tied vertices by their depth among the known arcs. Along any path, these steps add up to
#: less than one place.
_STEP = 1e-7


class Guess:
    """The known arcs, and their strong components in the order that is being tested."""

    def __init__(self, graph: QueryGraph, rng: Random) -> None:
        # With the rows in the middle, a first guess is as fair to one matroid as to the other.
        columns = rng.sample(graph.columns, len(graph.columns))
        half = len(columns) // 2
        order = columns[:half] + graph.rows + columns[half:]
        self.components = [[vertex] for vertex in order]
        self.successors: dict[int, list[int]] = {vertex: [] for vertex in order}
        self._predecessors: dict[int, list[int]] = {vertex: [] for vertex in order}
        self.arcs = 0

    def add_arc(self, tail: int, head: int) -> None:
        self.successors[tail].append(head)
        self._predecessors[head].append(tail)
        self.arcs += 1

    def revise(self) -> None:
        """
        Bring the order in line with the known arcs, moving no vertex farther than needed.

        A vertex goes halfway between the latest place of an ancestor and the earliest place
        of a descendant. Most of the old order survives, and most old answers with it.
        """
        place = {v: index for index, component in enumerate(self.components) for v in component}
        components = strong_components(place, self.successors.__getitem__)
        latest = _farthest(components, self._predecessors, place, 1)
        earliest = _farthest(components[::-1], self.successors, place, -1)
        components.sort(key=lambda component: latest[component[0]] - earliest[component[0]])
        self.components = components


def _farthest(
    components: list[list[int]], neighbours: dict[int, list[int]], place: dict[int, int], sign: int
) -> dict[int, float]:
    """Map each vertex to the largest ``sign * place`` that ``neighbours`` lead to."""
    lowest = -float(len(place))
    value = dict.fromkeys(place, lowest)
    for component in components:
        best = lowest
        for vertex in component:
            # Plain comparisons, since calls of ``max`` would take most of the search's time.
            if sign * place[vertex] > best:
                best = sign * place[vertex]
            for neighbour in neighbours[vertex]:
                if value[neighbour] + _STEP > best:
                    best = value[neighbour] + _STEP
        for vertex in component:
            value[vertex] = best
    return value
