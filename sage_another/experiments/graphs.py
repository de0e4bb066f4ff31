"""Pairs of matroids on the edges of a graph, as Sage matroids and as fast oracles."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, islice
from random import Random

from sage.matroids.matroid import Matroid

from ..adapters.oracle_side import OracleSide
from ..adapters.oracles import Oracle, RankOracle
from ..adapters.partition_matroid import partition_matroid
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.partition import Partition
from ..algorithms.model.side import Side, circuit_within

GRAPHS = ("rainbow", "matching", "arborescence", "paths")


@dataclass
class EdgeMatroid:
    """With two lists of ``ends`` a graphic matroid, and with one a partition matroid."""

    ends: list[list[int]]

    def tableau(self) -> Side:
        if len(self.ends) == 2:
            return Graphic.from_ends(*self.ends).side()
        return Partition(self.ends[0], [1] * (max(self.ends[0], default=0) + 1)).side()

    def side(self, labels: Sequence[Hashable], oracle: Oracle) -> Side:
        return _FastSide(labels, oracle, self.tableau())

    def rank(self, X: frozenset[Hashable]) -> int:
        edges: Collection[int] = X  # type: ignore[assignment]
        if len(self.ends) == 1:
            return len(set(map(self.ends[0].__getitem__, edges)))
        parent: dict[int, int] = {}
        tails, heads = self.ends
        for edge in edges:
            u, v = _root(parent, tails[edge]), _root(parent, heads[edge])
            if u != v:
                parent[u] = v
        return len(parent)

    def is_independent(self, X: frozenset[Hashable]) -> bool:
        return self.rank(X) == len(X)

    def matroid(self) -> Matroid:
        from sage.graphs.graph import Graph
        from sage.matroids.constructor import Matroid as construct

        if len(self.ends) == 2:
            edges = [(u, v, e) for e, (u, v) in enumerate(zip(*self.ends, strict=True))]
            return construct(Graph(edges, loops=True, multiedges=True, format="list_of_edges"))
        blocks: dict[int, list[int]] = {}
        for edge, end in enumerate(self.ends[0]):
            blocks.setdefault(end, []).append(edge)
        return partition_matroid(list(blocks.values()))


class _FastSide(OracleSide):
    """While the side stands at an independent set, a query is counted and answered by a circuit."""

    def __init__(self, labels: Sequence[Hashable], oracle: Oracle, tableau: Side) -> None:
        rank = oracle._rank if isinstance(oracle, RankOracle) else None
        super().__init__(labels, oracle._independent, rank)
        self._count_query = oracle._count_query
        self._tableau = tableau
        self._is_dependent = False
        self._circuit = lru_cache(1)(self._read_circuit)

    def _read_circuit(self, row: int) -> set[int] | None:
        circuit = self._tableau.circuit(row)
        return None if circuit is None else set(circuit)

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        super().move(leaving, entering)
        self._circuit.cache_clear()
        if not self._is_dependent:
            self._tableau.move(leaving, ())
            self._is_dependent = circuit_within(self._tableau, entering) is not None

    def _independent(self, without: Sequence[int], row: int | None) -> bool:
        if self._is_dependent or row is None:
            return super()._independent(without, row)
        self._count_query()
        circuit = self._circuit(row)
        return circuit is None or not circuit.isdisjoint(without)

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        if self._is_dependent:
            return super().reaches(column, rows)
        self._count_query()
        return self._tableau.reaches(column, rows)


def _root(parent: dict[int, int], vertex: int) -> int:
    while vertex in parent:
        above = parent[vertex]
        parent[vertex] = vertex = parent.get(above, above)
    return vertex


def edge_matroids(family: str, n: int, rng: Random) -> Sequence[EdgeMatroid]:
    """Return one of the ``GRAPHS`` with ``n`` edges."""

    def sample(values: int) -> list[int]:
        return [rng.randrange(max(1, values)) for _ in range(n)]

    if family == "matching":
        return EdgeMatroid([sample(n // 2)]), EdgeMatroid([sample(n // 2)])
    if family == "rainbow":
        vertices = 2 * n // 5
        return EdgeMatroid([sample(vertices), sample(vertices)]), EdgeMatroid(
            [sample(vertices - 1)]
        )
    if family == "paths":
        return _paths(n, rng)
    length = n - n // 2
    arcs = [(vertex, vertex + 1) for vertex in range(length)]
    for _ in range(n // 2):
        ends = rng.sample(range(1, length + 1), 2) if length > 1 else [1, 1]
        arcs.append((max(ends), min(ends)))
    rng.shuffle(arcs)
    tails, heads = ([arc[end] for arc in arcs] for end in (0, 1))
    return EdgeMatroid([tails, heads]), EdgeMatroid([heads])


def _paths(n: int, rng: Random) -> Sequence[EdgeMatroid]:
    """The matchings of disjoint paths with 1, 2, 3, ... edges. The last is cut short."""
    # The vertices are numbered along the paths. Those of even number form one side.
    starts = (length * (length + 1) // 2 + i for length in count(1) for i in range(length))
    edges = [(v, v + 1) if v % 2 else (v + 1, v) for v in islice(starts, n)]
    rng.shuffle(edges)
    return [EdgeMatroid([[edge[side] // 2 for edge in edges]]) for side in (0, 1)]
