"""Matchings, spanning trees and arborescences of large sparse matrices, beside scipy."""

from collections.abc import Iterator
from functools import partial
from math import isclose
from typing import Any

import networkx
import numpy
from scipy import sparse
from scipy.sparse import csgraph
from timing import Row, timed

from sage_another import problems


def random_digraph(order: int, rng: Any) -> Any:
    """Five arcs a vertex, with random floats. Those of a random tree keep all in reach of 0."""
    later = numpy.arange(1, order)
    tails = numpy.r_[rng.integers(order, size=4 * order), rng.integers(later)]
    heads = numpy.r_[rng.integers(order, size=4 * order), later]
    return sparse.csr_matrix((rng.random(len(tails)), (tails, heads)), (order, order))


def grid(side: int, rng: Any) -> Any:
    path = sparse.diags([1.0, 1.0], [-1, 1], (side, side))
    matrix = sparse.kronsum(path, path, "csr")
    matrix.data = rng.random(matrix.nnz)
    return matrix


def undirected(digraph: Any) -> Any:
    return sparse.triu(digraph + digraph.T, 1, "csr")


def matchings(rng: Any) -> Iterator[Row]:
    order = 200_000
    places = rng.integers(order, size=(2, 5 * order))
    scattered = sparse.csr_matrix((numpy.ones(5 * order), tuple(places)), (order, order))
    for name, matrix in ("random", scattered), ("a grid", grid(500, rng)):
        ours, found = timed(lambda matrix=matrix: problems.maximum_matchings(matrix).first())
        peer, partners = timed(partial(csgraph.maximum_bipartite_matching, matrix))
        assert len(found) == (partners >= 0).sum()
        yield Row(f"maximum matching, 10⁶ entries: {name}", ours, "scipy", peer)


def lightest(problem: Any, *arguments: Any) -> Any:
    family = problem(*arguments, weights=True, minimize=True)
    family.first(), family.is_unique()
    return family


def trees(rng: Any) -> Iterator[Row]:
    floats = undirected(random_digraph(200_000, rng))
    inputs = {"random floats": floats, "small integers": (3 * floats).ceil()}
    inputs["a grid"] = undirected(grid(707, rng))
    for name, matrix in inputs.items():
        ours, family = timed(partial(lightest, problems.spanning_trees, matrix))
        peer, tree = timed(partial(csgraph.minimum_spanning_tree, matrix))
        assert isclose(family.weight(), tree.sum())
        job = f"minimum spanning tree and is_unique, 10⁶ edges: {name}"
        yield Row(job, ours, "scipy, the tree only", peer)
    graph = networkx.from_scipy_sparse_array(undirected(random_digraph(20_000, rng)))
    ours, family = timed(partial(lightest, problems.spanning_trees, graph))
    peer, tree = timed(partial(networkx.minimum_spanning_tree, graph))
    assert isclose(family.weight(), tree.size("weight"))
    job = "minimum spanning tree and is_unique, 10⁵ edges in networkx"
    yield Row(job, ours, "networkx, the tree only", peer)


def arborescences(rng: Any) -> Iterator[Row]:
    """No library finds arborescences of this size, so only the shape of the result is checked."""
    digraph = random_digraph(100_000, rng)
    peer, _ = timed(partial(lightest, problems.spanning_trees, undirected(digraph)))
    for name, root in ("a given root", 0), ("any root", None):
        ours, family = timed(partial(lightest, problems.arborescences, digraph, root))
        assert networkx.is_arborescence(networkx.DiGraph(list(family.first())))
        job = f"minimum arborescence and is_unique, 10⁵ vertices: {name}"
        yield Row(job, ours, "our spanning tree of that graph", peer)


def rows() -> Iterator[Row]:
    for group in matchings, trees, arborescences:
        yield from group(numpy.random.default_rng(0))
