"""The solutions from heaviest to lightest, after Camerini and Hamacher."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

from .circuit_graph import CircuitGraph
from .errors import contradiction
from .side import Side, flip
from .splitting import Optimizer, Splitting, cheapest_cycle, tighten


@dataclass(frozen=True)
class _Branch:
    """The solutions that differ from ``best``, which has been output, only within ``live``."""

    best: frozenset[int]
    weight: int
    live: list[int]
    splitting: Splitting
    #: A column that the second best solution lacks.
    column: int


def descend(first: Side, second: Side, live: Sequence[int], weights: list[int]) -> Iterator[None]:
    """
    Move the sides to each solution in turn, heaviest first, and yield at each.

    The second best of a branch differs from its best by a cheapest cycle. Fixing a column of
    that cycle both ways gives two branches, whose best solutions and splittings are known.
    """
    optimizer = Optimizer(first, second, live, weights)
    for _ in optimizer.improvements():
        pass
    yield
    heap: list[tuple[int, int, _Branch]] = []
    tickets = count()

    def open_branch(live: Sequence[int], weight: int, splitting: Splitting) -> None:
        graph = CircuitGraph(first, second, live)
        cheapest = _column_of_cheapest_cycle(graph, splitting)
        if cheapest is not None:
            column, loss = cheapest
            branch = _Branch(frozenset(first.members), weight, list(live), splitting, column)
            heappush(heap, (loss - weight, next(tickets), branch))

    components = CircuitGraph(first, second, live).components()
    open_branch([e for part in components if len(part) > 1 for e in part], 0, optimizer.splitting)
    while heap:
        negated_weight, _, branch = heappop(heap)
        flip((first, second), sorted(branch.best ^ first.members))
        graph = CircuitGraph(first, second, branch.live)
        search = cheapest_cycle(graph, branch.splitting, branch.column)
        if search.cycle is None:
            raise contradiction("a cycle has vanished")
        splitting = branch.splitting.copy()
        tighten(graph, splitting, search)
        graph.flip(search.cycle)
        yield
        rest = [element for element in branch.live if element != branch.column]
        open_branch(rest, -negated_weight, splitting)
        graph.flip(search.cycle)
        open_branch(rest, branch.weight, branch.splitting)


def _column_of_cheapest_cycle(graph: CircuitGraph, splitting: Splitting) -> tuple[int, int] | None:
    """Return a column on a cycle of least slack, and that slack."""
    best = None
    searched: set[int] = set()
    for column in sorted(graph.columns):
        search = cheapest_cycle(graph, splitting, column, best[1] if best else math.inf, searched)
        searched.add(column)
        if search.cycle:
            best = column, int(search.length)
            if search.length == 0:
                break
    return best
