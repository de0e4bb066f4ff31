"""
Seeded pairs of matroids, with a solution.

Every directed bipartite graph is an exchange graph: take the binary matroids `[I | A]` and
`[I | B]`, where `A` holds the arcs into the rows and `B` the arcs out of them.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from random import Random

from sage.matroids.matroid import Matroid

from ..adapters.arguments import whole_number
from ..adapters.oracles import Oracle
from ..common_sets import maximum_common_independent_sets
from .arcs import HIDDEN, HiddenGraph, hidden_graph
from .binary import BinaryMatrix, FastIndependenceOracle, FastRankOracle
from .graphs import GRAPHS, EdgeMatroid, edge_matroids


def check_family(family: str) -> None:
    if family not in HIDDEN + GRAPHS:
        raise ValueError(f"unknown family {family!r}; choose from {HIDDEN + GRAPHS}")


def instance(
    family: str, n: int, r: int | None = None, *, planted: bool = False, seed: int = 0
) -> Workload:
    r"""
    Return a seeded pair of matroids on `0, ..., n - 1`, with a solution of size ``r``.

    In the five ``FAMILIES``, rows and columns stand in a hidden order and all arcs run
    forward, so the solution is unique. On each side, a row is joined to:

    - ``'path'`` -- the nearest column
    - ``'sparse'`` -- 3 random columns
    - ``'band'`` -- the nearest `\lfloor \sqrt r \rfloor` columns
    - ``'half'`` -- each column with probability 1/2
    - ``'stair'`` -- every column

    The family ``'dense'`` has each arc with probability 1/2 in both directions. The family
    ``'hourglass'`` is acyclic and lopsided. It has 16 layers, each joined completely to the next:
    four times one column and many rows, then four times many columns and one row.

    Four families are problems on `n` edges, and take neither ``r`` nor ``planted``:

    - ``'rainbow'`` -- the rainbow forests of a random graph on `2n/5` vertices, with one colour
      fewer than vertices
    - ``'matching'`` -- the matchings of a random bipartite graph on `n/2 + n/2` vertices
    - ``'arborescence'`` -- the arborescences of a directed path with `n/2` arcs and as many
      random arcs back to vertices other than the root; the path is the only one
    - ``'paths'`` -- the matchings of disjoint paths with 1, 2, 3, ... edges, so of `k` paths if
      `n = k(k + 1)/2`; the seed only shuffles the edges

    INPUT:

    - ``r`` -- (default: ``n // 2``)
    - ``planted`` -- (default: ``False``) whether to add one backward arc that closes a cycle

    EXAMPLES::

        sage: from sage_another import experiments
        sage: W = experiments.instance('band', 30, planted=True, seed=1); W
        The planted band instance with n = 30 and r = 15
        sage: M, N = W.matroids()
        sage: M.another_common_basis(N, W.solution) is None
        False
        sage: experiments.instance('arborescence', 30)
        The arborescence instance with n = 30 and r = 15
    """
    check_family(family)
    n = whole_number("n", n, 0)
    rng = Random(whole_number("seed", seed, 0))
    if family in GRAPHS:
        if planted or r is not None:
            raise ValueError(f"the family {family!r} takes neither r nor planted")
        return Workload(family, edge_matroids(family, n, rng))
    r = n // 2 if r is None else whole_number("r", r, 0)
    if r > n:
        raise ValueError(f"r must be at most n = {n}, not {r}")
    graph = hidden_graph(family, n, r, rng, planted)
    return Workload("planted " * planted + family, graph)


class Workload:
    r"""
    What :func:`instance` returns. The attribute ``solution`` is the set `S`.

    EXAMPLES::

        sage: from sage_another import experiments
        sage: len(experiments.instance('path', 10, 3).solution)
        3
    """

    def __init__(self, name: str, graph: HiddenGraph | Sequence[EdgeMatroid]) -> None:
        self._name = name
        self._matrices: Sequence[BinaryMatrix | EdgeMatroid]
        self.solution: frozenset[Hashable]
        if isinstance(graph, HiddenGraph):
            self._size = len(graph.columns) + len(graph.tails)
            self._matrices = [BinaryMatrix(graph.columns, a) for a in (graph.tails, graph.heads)]
            self.solution = graph.columns
        else:
            self._size = len(graph[0].ends[0])
            self._matrices = list(graph)
            self.solution = maximum_common_independent_sets(*self.matroids()).first()

    def __repr__(self) -> str:
        return f"The {self._name} instance with n = {self._size} and r = {len(self.solution)}"

    def matroids(self) -> tuple[Matroid, ...]:
        r"""
        Return the two matroids as Sage matroids.

        EXAMPLES::

            sage: from sage_another import experiments
            sage: experiments.instance('stair', 10).matroids()[0]
            Binary matroid of rank 5 on 10 elements, type (...)
        """
        return tuple(matrix.matroid() for matrix in self._matrices)

    def weights(self) -> list[int]:
        r"""
        Return a weight for each element: random integers below 100, the same at each call.

        EXAMPLES::

            sage: from sage_another import experiments
            sage: experiments.instance('rainbow', 6).weights()
            [49, 97, 53, 5, 33, 65]
        """
        rng = Random(0)
        return [rng.randrange(100) for _ in range(self._size)]

    def oracles(self, rank: bool = False) -> tuple[Oracle, ...]:
        r"""
        Return two new independence oracles, or with ``rank`` two rank oracles.

        They give the answers of :meth:`matroids` and count the same queries, much faster.

        EXAMPLES::

            sage: from sage_another import another_common_basis, experiments
            sage: W = experiments.instance('half', 20)
            sage: M, N = W.oracles()
            sage: another_common_basis(M, N, W.solution, algorithm='textbook', check=False)
            sage: M.queries + N.queries
            200
        """
        kind = FastRankOracle if rank else FastIndependenceOracle
        return tuple(kind(matrix, self._size) for matrix in self._matrices)
