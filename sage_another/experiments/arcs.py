"""The hidden graphs of the instance families."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, islice
from random import Random

#: Chooses a row's neighbours among the columns on one side of it, given nearest first.
_Chooser = Callable[[list[int], int, Random], list[int]]

_CHOOSERS: dict[str, _Chooser] = {
    "path": lambda side, r, rng: side[:1],
    "sparse": lambda side, r, rng: rng.sample(side, min(3, len(side))),
    "band": lambda side, r, rng: side[: math.isqrt(r)],
    "half": lambda side, r, rng: [column for column in side if rng.getrandbits(1)],
    "stair": lambda side, r, rng: side,
}

#: The families in which the given solution is the only one.
FAMILIES = tuple(_CHOOSERS)


@dataclass(frozen=True)
class HiddenGraph:
    """A directed bipartite graph, as the in- and out-neighbours of each row."""

    columns: frozenset[int]
    tails: dict[int, frozenset[int]]
    heads: dict[int, frozenset[int]]


#: All families that are given by their exchange graph.
HIDDEN = (*FAMILIES, "dense", "hourglass")


def hidden_graph(family: str, n: int, r: int, rng: Random, planted: bool = False) -> HiddenGraph:
    """Return a random graph with ``r`` columns on the shuffled vertices `0, ..., n - 1`."""
    order = rng.sample(range(n), n)
    graph = _hourglass(order, r) if family == "hourglass" else _along(order, family, r, rng)
    if planted:
        _plant_cycle(graph, rng)
    return graph


def _hourglass(order: list[int], r: int) -> HiddenGraph:
    """Four times a column and many rows, then four times many columns and a row."""
    necks = min(4, r // 2, (len(order) - r) // 2)
    if not necks:
        raise ValueError("an hourglass needs two elements in the solution and two outside it")
    many_rows, many_columns = len(order) - r - necks, r - necks
    sizes = [size for k in range(necks) for size in (1, (many_rows + k) // necks)]
    sizes += [size for k in range(necks) for size in ((many_columns + k) // necks, 1)]
    vertices = iter(order)
    layers = [list(islice(vertices, size)) for size in sizes]
    columns = [*map(frozenset, layers[::2]), frozenset()]
    graph = HiddenGraph(frozenset(chain(*columns)), {}, {})
    for index, rows in enumerate(layers[1::2]):
        graph.tails.update(dict.fromkeys(rows, columns[index]))
        graph.heads.update(dict.fromkeys(rows, columns[index + 1]))
    return graph


def _along(order: list[int], family: str, r: int, rng: Random) -> HiddenGraph:
    n = len(order)
    if family == "sparse":
        places = set(rng.sample(range(n), r))
    else:
        places = {(2 * index + 1) * n // (2 * r) for index in range(r)}
    columns = [order[place] for place in sorted(places)]
    graph = HiddenGraph(frozenset(columns), {}, {})
    choose = _CHOOSERS.get(family, _CHOOSERS["half"])
    passed = 0
    for vertex in order:
        if vertex in graph.columns:
            passed += 1
            continue
        before, after = columns[:passed][::-1], columns[passed:]
        if family == "dense":
            before = after = columns
        graph.tails[vertex] = frozenset(choose(before, r, rng))
        graph.heads[vertex] = frozenset(choose(after, r, rng))
    return graph


def _plant_cycle(graph: HiddenGraph, rng: Random) -> None:
    """Add an arc from a random row back to a random one of its ancestors."""
    rows = [row for row, tails in graph.tails.items() if tails]
    if not rows:
        raise ValueError("this instance is too small to plant a cycle in")
    row = rng.choice(rows)
    ancestors = set(graph.tails[row])
    for other in reversed(rows):  # the hidden order, backwards
        if not ancestors.isdisjoint(graph.heads[other]):
            ancestors |= graph.tails[other]
    graph.heads[row] |= {rng.choice(sorted(ancestors))}
