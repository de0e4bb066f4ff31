"""``weights=True`` and ``minimize``, spanning trees, and arborescences of every root."""

from itertools import combinations
from random import Random

import networkx
import pytest
from sage_prompt import DiGraph, Graph, graphs
from support import same_members

from sage_another import another_common_basis, partition_matroid, verify_uniqueness
from sage_another.problems import (
    arborescences,
    common_spanning_trees,
    maximum_matchings,
    rainbow_forests,
    spanning_trees,
)


def whole(kind, order, edges):
    graph = networkx.empty_graph(order, kind)
    graph.add_edges_from(edge[:2] for edge in edges)
    return graph


def is_rainbow_forest(X):
    return len({sum(e[:2]) % 3 for e in X}) == len(X) and networkx.is_forest(whole(None, 5, X))


PROBLEMS = {
    "trees": (spanning_trees, lambda X: networkx.is_tree(whole(networkx.MultiGraph, 5, X))),
    "arborescences": (
        arborescences,
        lambda X: networkx.is_arborescence(whole(networkx.DiGraph, 5, X)),
    ),
    "matchings": (maximum_matchings, lambda X: len({v for e in X for v in e[:2]}) == 2 * len(X)),
    "rainbow": (
        lambda G, **options: rainbow_forests(G, lambda e: sum(e[:2]) % 3, **options),
        is_rainbow_forest,
    ),
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", PROBLEMS)
def test_against_brute_force(name, seed):
    (problem, is_allowed), rng = PROBLEMS[name], Random(seed)
    ends = [(u, v) for u, v in combinations(range(5), 2) if name != "matchings" or (u + v) % 2]
    ends = [pair[:: rng.choice((1, -1))] for pair in rng.sample(ends, min(len(ends), 3 + seed))]
    edges = [(u, v, rng.randint(-1, 2)) for u, v in ends]
    allowed = [X for k in range(5) for X in combinations(edges, k) if is_allowed(X)]
    largest = [X for X in allowed if len(X) == len(allowed[-1])]
    other = whole(networkx.DiGraph, 5, [])
    other.add_weighted_edges_from(edges)
    for G in (DiGraph([range(5), edges], format="vertices_and_edges"), other):
        for best, options in ((None, {}), (max, {}), (min, {"minimize": True})):
            totals = [sum(e[2] for e in X) for X in largest]
            expected = [
                frozenset(e[:2] for e in X)
                for X, total in zip(largest, totals, strict=True)
                if best is None or total == best(totals)
            ]
            F = problem(G, weights=best and True, **options)
            assert same_members([frozenset(e[:2] for e in X) for X in F], expected)
            assert F.cardinality() == len(expected)


def test_graphs_without_a_spanning_tree_or_an_edge():
    for G in (Graph(), Graph(2), Graph([(0, 1), (2, 3)])):
        assert spanning_trees(G).list() == arborescences(G.to_directed()).list() == []
    assert spanning_trees(Graph(1)).list() == arborescences(DiGraph(1)).list() == [frozenset()]


def test_the_lightest_common_spanning_tree():
    G = Graph([(0, 1, 1), (1, 2, 2), (0, 2, 3)])
    H = Graph([(0, 1, 1), (0, 1, 2), (1, 2, 3)], multiedges=True)
    F = common_spanning_trees(G, H, weights=True, minimize=True)
    assert F.list() == [{(0, 1, 1), (0, 2, 3)}]


@pytest.mark.parametrize(
    "G, options, message",
    [
        (Graph([(0, 1, 5)]), {"weights": "weight"}, "write weights=True"),
        (Graph([(0, 1, 5)]), {"minimize": True}, "add weights=True"),
        (Graph([(0, 1)]), {"weights": True}, r"\(0, 1, None\) has none"),
        (networkx.Graph([(0, 1, {"cost": 2})]), {"weights": True}, "'weight', only {'cost'}"),
        (graphs.CycleGraph(3), {}, "not a matroid intersection.*Graph.perfect_matchings"),
        (graphs.CycleGraph(999), {}, r"19, \.\.\.\] of length 999"),
    ],
)
def test_an_error_says_what_to_write(G, options, message):
    with pytest.raises(ValueError, match=message):
        maximum_matchings(G, **options)


@pytest.mark.parametrize("seed", range(10))
def test_another_lightest_solution_and_its_certificate(seed):
    rng, cells = Random(seed), [(i, j) for i in range(3) for j in range(3)]
    M, N = (partition_matroid([[c for c in cells if c[a] == k] for k in range(3)]) for a in (0, 1))
    cost = {cell: rng.randrange(3) for cell in cells}
    totals = {B: sum(map(cost.get, B)) for B in map(frozenset, M.bases()) if N.is_independent(B)}
    S, *ties = [B for B in totals if totals[B] == min(totals.values())]
    T, proof = another_common_basis(M, N, S, weights=cost, minimize=True, certificate=True)
    assert T in (ties or [None])
    if not ties:
        assert verify_uniqueness(M, N, S, proof, weights=cost, minimize=True)
        assert not verify_uniqueness(M, N, S, proof, weights=cost)
    with pytest.raises(ValueError, match="not a lightest solution"):
        another_common_basis(M, N, max(totals, key=totals.get), weights=cost, minimize=True)
