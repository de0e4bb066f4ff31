"""Sums of products that are determinants, from the user's graph to the answer."""

from collections.abc import Iterator
from random import Random

import networkx
import numpy
from passagemath_graphs import Graph, digraphs, graphs
from passagemath_modules import ZZ, matrix
from timing import Row, timed

from sage_another.problems import arborescences, maximum_matchings, spanning_trees


def _random_factors(graph: Graph) -> dict[tuple, float]:
    rng = Random(0)
    return {edge: rng.random() for edge in graph.edges(sort=True, labels=False)}


def _arc_marginals() -> Iterator[Row]:
    digraph = digraphs.Complete(300)
    factors = _random_factors(digraph)

    def by_inverse() -> dict[tuple, float]:
        arcs = digraph.edges(sort=False, labels=False)
        tails, heads = numpy.array(list(arcs)).T
        scores, inverse = numpy.zeros((2, 300, 300))
        scores[tails, heads] = [factors[arc] for arc in arcs]
        inverse[1:, 1:] = numpy.linalg.inv((numpy.diag(scores.sum(0)) - scores)[1:, 1:])
        marginals = scores * (inverse.diagonal() - inverse.T)
        return dict(zip(arcs, marginals[tails, heads].tolist(), strict=True))

    job = "arc marginals of the complete digraph on 300 vertices"
    ours, found = timed(
        lambda: arborescences(digraph, 0).probability_distribution(factors).marginals()
    )
    peer, expected = timed(by_inverse)
    assert max(abs(p - expected[arc[:2]]) for arc, p in found.items()) < 1e-9
    yield Row(job, ours, "numpy's inverse, with no bound on the error", peer)
    first, _ = timed(lambda: arborescences(digraph, 0, weights=factors).first())
    yield Row(job, ours, "our best arborescence for the same scores", first)


def _weighted_tree() -> Iterator[Row]:
    graph = graphs.CompleteGraph(30)
    factors = _random_factors(graph)
    copy = networkx.Graph([(u, v, {"weight": factor}) for (u, v), factor in factors.items()])
    ours, tree = timed(
        lambda: spanning_trees(graph).probability_distribution(factors).random_element()
    )
    peer, other = timed(lambda: networkx.random_spanning_tree(copy, "weight", seed=0))
    assert len(tree) == len(other.edges)
    yield Row("sample a spanning tree of K30 by its factors", ours, "networkx", peer)


def _dimer_marginals() -> Iterator[Row]:
    grid = graphs.Grid2dGraph(40, 40)
    factors = _random_factors(grid)

    def by_inverse() -> dict[tuple, float]:
        edges = list(grid.edges(sort=False, labels=False))
        places = []
        for u, v in edges:
            black, white = (u, v) if sum(u) % 2 else (v, u)
            sign = -1 if u[1] == v[1] and u[1] % 2 else 1
            places.append(((40 * black[0] + black[1]) // 2, (40 * white[0] + white[1]) // 2, sign))
        rows, columns, signs = numpy.array(places).T
        kasteleyn = numpy.zeros((800, 800))
        kasteleyn[rows, columns] = signs * [factors[edge] for edge in edges]
        marginals = (kasteleyn * numpy.linalg.inv(kasteleyn).T)[rows, columns]
        return dict(zip(edges, marginals.tolist(), strict=True))

    ours, found = timed(
        lambda: maximum_matchings(grid).probability_distribution(factors).marginals()
    )
    peer, expected = timed(by_inverse)
    assert max(abs(p - expected[edge[:2]]) for edge, p in found.items()) < 1e-9
    job = "dimer marginals of the 40 × 40 grid"
    yield Row(job, ours, "numpy's inverse, given the signs, with no bound on the error", peer)


def _one_variable() -> Iterator[Row]:
    grid, x = graphs.Grid2dGraph(8, 8), ZZ["x"].gen()
    factors = {(u, v): x if u[0] == v[0] else x**0 for u, v in grid.edges(sort=True, labels=False)}

    def by_sage() -> object:
        rows = matrix(x.parent(), 64)
        for edge, factor in factors.items():
            u, v = (8 * i + j for i, j in edge)
            for i, j, sign in (u, u, 1), (v, v, 1), (u, v, -1), (v, u, -1):
                rows[i, j] += sign * factor
        return rows[1:, 1:].determinant()

    ours, found = timed(lambda: spanning_trees(grid).generating_function(factors))
    peer, expected = timed(by_sage)
    assert found == expected
    job = "spanning trees of the 8 × 8 grid, by their horizontal edges"
    yield Row(job, ours, "Sage's determinant over ZZ[x]", peer)


def _totals_far_apart() -> Iterator[Row]:
    graph = graphs.CompleteGraph(20)

    def distribution(third: object) -> dict:
        return spanning_trees(graph).weight_distribution(lambda e: (0, third, 1)[sum(e[:2]) % 3])

    (ours, found), (peer, expected) = (
        timed(lambda t=t: distribution(t)) for t in (1 / 3, 1 / ZZ(3))
    )
    assert sum(found.values()) == sum(expected.values()) == 20**18
    job = "weights of the spanning trees of K20, with 0, 1 and the float 1/3"
    yield Row(job, ours, "the same with the rational 1/3", peer)


def rows() -> Iterator[Row]:
    groups = _arc_marginals, _weighted_tree, _dimer_marginals, _one_variable, _totals_far_apart
    for group in groups:
        yield from group()
