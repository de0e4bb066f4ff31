"""
Find all that some vertices reach in the exchange graph, with few queries.

It serves augmenting paths, and the cycle through a given element. A round asks each row once, and
each round but the last reaches a new column, so a search takes `Õ(nr)` queries at worst.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain
from random import Random

from ..memory.arc_finder import ArcFinder
from ..memory.hint_graph import HintGraph
from ..model.bitsets import bitset, elements_of
from ..model.digraph import shortest_cycle_through
from ..model.query_graph import QueryGraph
from .adaptive.search import AdaptiveSearch
from .shortening import without_shortcuts

#: A row is asked for an arc back to the start once the newly reached columns are one in so many
#: of all reached vertices. So that is asked `O(log n)` times, and never much too late.
_GROWTH = 8


class Explorer:
    """
    Grows a set along the hints, and asks only for arcs that leave it.

    A hint need not be confirmed. A false one makes the set too large, but a set that no arc
    leaves still proves that nothing outside it is reached.
    """

    def __init__(self, graph: HintGraph, rng: Random) -> None:
        self._graph = graph
        self._rng = rng
        self._inward = ArcFinder(graph.first)
        self._outward = ArcFinder(graph.second)
        self._order = list(graph.live)
        self._in_vain = 0
        self.reached: set[int] = set()

    def spread(self, starts: Iterable[int], confirming: bool) -> Iterator[int | None]:
        """
        Yield each vertex that ``starts`` reach, and ``None`` after each round of questions.

        If ``confirming``, each hint is confirmed before it is followed. The caller may stop at any
        time, and must stop before it moves the sides.
        """
        graph = self._graph
        self.reached = set()
        self._confirming = confirming
        self._columns = self._outside = bitset(graph.columns())
        self._unasked: deque[tuple[int, int]] = deque()
        self._new_columns: list[int] = []
        yield from self._absorb(starts)
        yield from self._follow_rows()
        yield from self._ask_columns() if graph.first.transposable else self._ask_rows()

    def _absorb(self, vertices: Iterable[int]) -> Iterator[int]:
        graph, reached = self._graph, self.reached
        queue: deque[tuple[int | None, int]] = deque((None, vertex) for vertex in vertices)
        while queue:
            tail, vertex = queue.popleft()
            if vertex in reached:
                continue
            if self._confirming and tail is not None and not graph.holds((tail, vertex)):
                continue
            reached.add(vertex)
            yield vertex
            if vertex in graph.first.members:
                self._outside ^= 1 << vertex
                self._new_columns.append(vertex)
            else:
                self._unasked.append((vertex, 1))
            queue += [(vertex, head) for head in graph.neighbours(vertex) if head not in reached]

    def _follow_rows(self) -> Iterator[int]:
        """The rows take turns, so that the arcs found lie on many disjoint paths."""
        side = self._graph.second
        while self._unasked:
            row, most = self._unasked.popleft()
            heads = self._arcs(self._outward, row, self._outside & side.possible(row), most)
            if len(heads) == most:
                self._unasked.append((row, 2 * most))
            yield from self._absorb(heads)

    def _arcs(self, finder: ArcFinder, row: int, columns: int, most: int) -> list[int]:
        if not columns:
            return []
        candidates = elements_of(columns)
        turn = self._rng.randrange(len(candidates))
        found = finder.first(row, candidates[turn:] + candidates[:turn], columns, most)
        if found:
            finder.try_to_finish(row, self._columns)
        return found

    def _ask_columns(self) -> Iterator[int | None]:
        """Ask each new column for its arcs to the rows outside the set."""
        side = self._graph.first
        rows = {row: None for row in self._graph.rows() if row not in self.reached}
        free = list(side.free_rows(list(rows)))
        while self._new_columns:
            yield None
            columns, self._new_columns = self._new_columns, []
            for column in columns:
                free = list(filter(rows.__contains__, free))
                heads = [row for row in free if side.meets(row, (column,))]
                heads += side.rows_of(column, rows)
                for vertex in chain(self._absorb(heads), self._follow_rows()):
                    rows.pop(vertex, None)
                    yield vertex

    def _ask_rows(self) -> Iterator[int | None]:
        """Ask each row outside the set for an arc from it, until the set stops growing."""
        side = self._graph.first
        while self._new_columns:
            yield None
            self._new_columns = []
            rest = [vertex for vertex in self._order if vertex not in self.reached]
            # Sort them once the fruitless queries have cost about as much as sorting will.
            if self._in_vain > len(rest) * len(rest).bit_length() // 2:
                rest = self._sort(rest)
            for row in rest:
                if row not in side.members and row not in self.reached:
                    inside = (self._columns ^ self._outside) & side.possible(row)
                    if self._arcs(self._inward, row, inside, 1):
                        yield from chain(self._absorb([row]), self._follow_rows())
                    elif inside:
                        self._in_vain += 1

    def _sort(self, rest: list[int]) -> list[int]:
        """A long path takes a round for each step, but only one round in topological order."""
        graph, members = self._graph, self._graph.first.members
        rows = [vertex for vertex in rest if vertex not in members]
        columns = [vertex for vertex in rest if vertex in members]
        if rows and columns:
            remainder = QueryGraph(rows, columns, graph.first, graph.second)
            rest = [
                v
                for component in AdaptiveSearch().components(remainder, self._rng)
                for v in component
            ]
        self._order = [vertex for vertex in self._order if vertex in self.reached] + rest
        self._in_vain = 0
        return rest


def cycle_through(graph: HintGraph, element: int, rng: Random) -> list[int] | None:
    """Return a cycle that begins at ``element`` and leads to another solution, or ``None``."""
    explorer = Explorer(graph, rng)
    confirming = False
    while True:
        while cycle := shortest_cycle_through(element, graph.neighbours):
            if graph.holds([*cycle, element]):
                return without_shortcuts(graph.first, graph.second, [*cycle, element])[:-1]
        if not _returns(graph, explorer, element, confirming):
            return None
        confirming = True


def _returns(graph: HintGraph, explorer: Explorer, element: int, confirming: bool) -> bool:
    """Explore from ``element`` until an arc leads back to it, and return whether one does."""
    first, second = graph.first, graph.second
    is_column = element in first.members
    columns: list[int] = []
    for vertex in explorer.spread([element], confirming):
        if vertex is None:
            continue
        if is_column:
            if vertex not in first.members and second.meets(vertex, (element,)):
                return True
        elif vertex in first.members:
            columns.append(vertex)
            if len(columns) > len(explorer.reached) // _GROWTH:
                if first.find(element, columns) is not None:
                    return True
                columns = []
    return first.find(element, columns) is not None
