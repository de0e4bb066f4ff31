"""Count and sample, from the user's graph to the answer, beside the strongest special tool."""

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

import numpy
from graphillion import GraphSet
from passagemath_graphs import Graph, digraphs, graphs
from passagemath_modules import ZZ, Matroid, matrix
from thewalrus import perm
from timing import Row, timed

from sage_another import maximum_common_independent_sets, partition_matroid
from sage_another.problems import arborescences, maximum_matchings, spanning_trees


def _row(job: str, ours: Callable[[], Any], peer_name: str, peer: Callable[[], Any]) -> Row:
    (our_time, answer), (peer_time, expected) = timed(ours), timed(peer)
    assert answer == expected, job
    return Row(job, our_time, peer_name, peer_time)


def _edges(graph: Graph) -> list[tuple]:
    return graph.edges(sort=True, labels=False)


def _graphillion_matchings(graph: Graph) -> GraphSet:
    GraphSet.set_universe(_edges(graph))
    return GraphSet.perfect_matchings()


def _sparse_matchings() -> Iterator[Row]:
    for name, graph in (
        ("domino tilings of the 12 × 12 board", graphs.Grid2dGraph(12, 12)),
        ("domino tilings of the 8 × 8 torus", graphs.ToroidalGrid2dGraph(8, 8)),
        ("dimer coverings of the 4 × 4 × 4 cube", graphs.GridGraph([4, 4, 4])),
    ):
        yield _row(
            f"count the {name}",
            lambda graph=graph: maximum_matchings(graph).cardinality(),
            "graphillion",
            lambda graph=graph: _graphillion_matchings(graph).len(),
        )
    board = graphs.Grid2dGraph(12, 12)
    yield _row(
        "sample a domino tiling of the 12 × 12 board",
        lambda: len(maximum_matchings(board).random_element()),
        "graphillion",
        lambda: len(next(_graphillion_matchings(board).rand_iter())),
    )


def _gifts(people: int, household: int) -> Graph:
    pairs = [(i, j) for i in range(people) for j in range(people)]
    return Graph([(i, people + j) for i, j in pairs if i // household != j // household])


def _dense_matchings() -> Iterator[Row]:
    graph, entries = _gifts(24, 1), 1 - numpy.eye(24)
    perm(numpy.ones((5, 5)), method="bbfg")  # compiles it
    ours, exact = timed(lambda: maximum_matchings(graph).cardinality())
    peer, rounded = timed(lambda: perm(entries, method="bbfg"))
    assert exact == sum((-1) ** k * math.perm(24, 24 - k) for k in range(25))
    assert math.isclose(exact, rounded, rel_tol=1e-6)
    yield Row("count the derangements of 24, exactly", ours, "thewalrus, in floats", peer)

    couples, rng = _gifts(100, 2), Random(0)

    def shuffle_until_allowed() -> int:
        while True:
            takers = rng.sample(range(100), 100)
            if all(couples.has_edge(i, 100 + j) for i, j in enumerate(takers)):
                return len(takers)

    yield _row(
        "sample the gifts of 50 couples",
        lambda: len(maximum_matchings(couples).random_element()),
        "shuffling until no rule is broken",
        shuffle_until_allowed,
    )


def _kasteleyn_matrix(board: Graph) -> Any:
    black, white = ([v for v in board if sum(v) % 2 == colour] for colour in (0, 1))
    column = {vertex: index for index, vertex in enumerate(white)}
    entries = {
        (row, column[v]): (-1) ** (u[1] * (u[1] == v[1]))
        for row, u in enumerate(black)
        for v in board[u]
    }
    return matrix(ZZ, len(black), len(white), entries, sparse=False)


def _determinants() -> Iterator[Row]:
    """The peer is handed its matrix, which is negated since Sage remembers a determinant."""
    digraph, board = digraphs.Complete(100), graphs.Grid2dGraph(30, 30)
    for job, family, given in (
        ("arborescences of K100", lambda: arborescences(digraph, 0), _laplacian(digraph)),
        ("spanning trees of the 30 × 30 grid", lambda: spanning_trees(board), _laplacian(board)),
        (
            "domino tilings of the 30 × 30 board",
            lambda: maximum_matchings(board),
            _kasteleyn_matrix(board),
        ),
    ):
        yield _row(
            f"count the {job}",
            lambda family=family: family().cardinality(),
            "FLINT, given the matrix",
            lambda given=given: abs((-given).det(algorithm="flint")),
        )


def _laplacian(graph: Graph) -> Any:
    return graph.kirchhoff_matrix(sparse=False)[1:, 1:].dense_matrix()


def _strips() -> Iterator[Row]:
    """Strip ``j`` holds the edges inside column ``j``, and those to the column before."""
    grid = graphs.Grid2dGraph(6, 30)
    edges = _edges(grid)
    strips = [[(u, v) for u, v in edges if max(u[1], v[1]) == j] for j in range(30)]

    def ours(most: int) -> int:
        forests = Matroid(Graph([(u, v, (u, v)) for u, v in edges]))
        quotas = partition_matroid(strips, most)
        return maximum_common_independent_sets(forests, quotas).cardinality()

    def peer(most: int) -> int:
        GraphSet.set_universe([edge for strip in strips for edge in strip], traversal="as-is")
        bounds = [([(*edge, 1.0) for edge in strip], (0, most)) for strip in strips]
        trees = GraphSet.trees(root=(0, 0), is_spanning=True)
        return GraphSet.graphs(linear_constraints=bounds, graphset=trees).len()

    for most in (6, 7):
        yield _row(
            f"count the spanning trees of the 6 × 30 grid with at most {most} edges in each strip",
            lambda most=most: ours(most),
            "graphillion",
            lambda most=most: peer(most),
        )


def rows() -> Iterator[Row]:
    for group in (_sparse_matchings, _dense_matchings, _determinants, _strips):
        yield from group()
