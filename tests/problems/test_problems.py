"""The ready-made problems against permanents, determinants, Sage's own lists and brute force."""

import ast
import pickle
from collections import Counter
from itertools import combinations
from random import Random

import networkx
import pytest
from sage_prompt import ZZ, DiGraph, Graph, digraphs, graphs, matrix
from support import same_members

from sage_another.problems import (
    arborescences,
    common_spanning_trees,
    maximum_matchings,
    rainbow_forests,
)


def multigraph(edges, vertices=(), kind=Graph):
    graph = kind(loops=True, multiedges=True)
    graph.add_vertices(vertices)
    graph.add_edges(edges)
    return graph


def random_edges(rng, vertices, count):
    return [(rng.randrange(vertices), rng.randrange(vertices), label) for label in range(count)]


def labels_of(F):
    return [frozenset(edge[2] for edge in X) for X in F]


def is_forest(edges):
    return not edges or networkx.is_forest(networkx.MultiGraph([edge[:2] for edge in edges]))


def largest(edges, is_allowed):
    for size in range(len(edges), -1, -1):
        found = [X for X in combinations(edges, size) if is_allowed(X)]
        if found:
            return labels_of(found)


@pytest.mark.parametrize("seed", range(12))
def test_permanents(seed):
    rng, n = Random(seed), 6
    A = matrix(ZZ, n, n, lambda i, j: rng.choice((0, 0, 1, 1, 2)) + (i == j))
    edges = [(i, f"v{j}") for i in range(n) for j in range(n) for _ in range(A[i, j])]
    for graph in (multigraph(edges), networkx.MultiGraph(edges)):
        F = maximum_matchings(graph)
        assert F.cardinality() == len(set(F)) == A.permanent()


def test_sages_perfect_matchings():
    for graph in (graphs.Grid2dGraph(4, 5), graphs.HeawoodGraph(), graphs.CubeGraph(4)):
        expected = {frozenset(map(frozenset, X)) for X in graph.perfect_matchings()}
        listed = [frozenset(frozenset(edge[:2]) for edge in X) for X in maximum_matchings(graph)]
        assert same_members(listed, expected)


def benzenoid(hexagons):
    """Each hexagon is given by its axial coordinates."""
    corners = [(0, 2), (1, 1), (1, -1), (0, -2), (-1, -1), (-1, 1)]
    graph = Graph()
    for q, r in hexagons:
        graph.add_cycle([(2 * q + r + x, 3 * r + y) for x, y in corners])
    return graph


def hexagonal_patch(radius):
    steps = range(-radius, radius + 1)
    return [(q, r) for q in steps for r in steps if abs(q + r) <= radius]


@pytest.mark.parametrize(
    "hexagons, kekule_structures",
    [
        pytest.param([(0, 0), (1, 0)], 3, id="naphthalene"),
        pytest.param([(0, 0), (1, 0), (1, 1)], 5, id="phenanthrene"),
        pytest.param([(0, 0), (1, 0), (0, 1), (1, 1)], 6, id="pyrene"),
        pytest.param(hexagonal_patch(1), 20, id="coronene"),
        pytest.param(hexagonal_patch(2), 980, id="circumcoronene"),
    ],
)
def test_kekule_counts(hexagons, kekule_structures):
    assert maximum_matchings(benzenoid(hexagons)).cardinality() == kekule_structures


@pytest.mark.parametrize("seed", range(25))
def test_matchings_with_capacities(seed):
    rng = Random(seed)
    edges = [(rng.randrange(3), rng.choice("abcd"), label) for label in range(8)] + [(0, 0, 8)]
    graph = multigraph(edges, [(1, 2)])
    limits = {v: rng.randrange(3) for v in (0, 1, 2, *"abcd") if v in graph and rng.random() < 0.7}

    def is_allowed(X):
        degrees = Counter(v for edge in X for v in edge[:2])
        return (0, 0, 8) not in X and all(d <= limits.get(v, 1) for v, d in degrees.items())

    assert same_members(labels_of(maximum_matchings(graph, limits)), largest(edges, is_allowed))


@pytest.mark.parametrize("seed", range(25))
def test_the_matrix_tree_theorem(seed):
    rng, n = Random(seed), 6
    arcs = random_edges(rng, n, rng.randint(6, 24))
    laplacian = matrix(ZZ, n, n)
    for u, v, _ in arcs:
        laplacian[v, v] += 1
        laplacian[u, v] -= 1
    other = networkx.empty_graph(n, networkx.MultiDiGraph)
    other.add_edges_from(arc[:2] for arc in arcs)
    for digraph in (multigraph(arcs, range(n), DiGraph), other):
        F = arborescences(digraph, 0)
        assert F.cardinality() == len(set(F)) == laplacian[1:, 1:].det()
    graph = multigraph(arcs, range(n))
    assert (
        common_spanning_trees(graph, graph).cardinality() == graph.kirchhoff_matrix()[1:, 1:].det()
    )


def test_sages_out_branchings():
    digraph = digraphs.Complete(5)
    digraph.delete_edges([(1, 2), (3, 1)])
    expected = {frozenset(tree.edges(sort=False)) for tree in digraph.out_branchings(2)}
    assert same_members(arborescences(digraph, 2).list(), expected)


def test_an_empty_family_has_the_whole_interface():
    F = arborescences(DiGraph([(0, 1), (2, 1)]), 0, weights=lambda arc: 1)
    assert not F and F.list() == F.split(3) == list(F.by_weight(len)) == [] and not F.is_unique()
    assert (
        F.cardinality() == F.subfamily([(0, 1)]).cardinality() == F.cardinality(progress=True) == 0
    )
    assert [(0, 1)] not in F and [(0, 1), (2, 1)] not in F and F.map_reduce(len, max, -1) == -1
    assert F.classify_elements() == (set(), set(), {(0, 1, None), (2, 1, None)})
    assert common_spanning_trees(Graph(), Graph()).list() == []
    assert common_spanning_trees(Graph(1), Graph(1)).list() == [frozenset()]


@pytest.mark.parametrize("seed", range(25))
def test_rainbow_forests_and_common_trees(seed):
    rng = Random(seed)
    edges, others = random_edges(rng, 4, 8), random_edges(rng, rng.choice((4, 4, 4, 5)), 8)
    color = [rng.choice("rgby") for _ in edges]
    expected = largest(edges, lambda X: is_forest(X) and len({color[e[2]] for e in X}) == len(X))
    F = rainbow_forests(multigraph(edges), lambda edge: color[edge[2]])
    assert same_members(labels_of(F), expected)
    G, H = multigraph(edges, range(4)), multigraph(others, range(4))
    trees = [X for X in combinations(edges, 3) if is_forest(X) and H.order() == 4]
    expected = [X for X in trees if is_forest([others[edge[2]] for edge in X])]
    assert same_members(labels_of(common_spanning_trees(G, H)), labels_of(expected))


def test_members_are_the_users_own_edges():
    triples = [(0, "a", "red"), ("a", (1,), "blue"), ((1,), 0, "blue")]
    graph, other = Graph(triples), networkx.Graph([(u, v, {"color": c}) for u, v, c in triples])
    assert set().union(*rainbow_forests(graph)) == set(graph.edges(sort=False))
    assert set().union(*rainbow_forests(other)) == set(other.edges)
    with_dicts = Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 2})])
    F = maximum_matchings(with_dicts, weights=lambda e: with_dicts.edge_label(*e[:2])["weight"])
    assert F.list() == [{(1, 2, None)}] and [(2, 1, {"weight": 2})] in F


def test_the_names_of_an_edge():
    graph = multigraph([(0, 1, "a"), (0, 1, "b"), (1, 2, "c"), (2, 3, None), (2, 3, None)])
    F = maximum_matchings(graph)
    graph.clear()
    assert pickle.loads(pickle.dumps(F)) == F and F.cardinality() == 4
    assert [(1, 0, "a"), (3, 2, None, 1)] in F and [(1, 0, "c"), (2, 3, None, 1)] not in F
    for name in ((1, 2), (2, 1), (2, 1, "c")):
        assert F.subfamily(exclude=[name]).cardinality() == 4
    for name in ((1, 0), (2, 3, None)):
        with pytest.raises(ValueError, match="ambiguous.*name one of"):
            F.subfamily([name])
    path = networkx.path_graph(3)
    assert maximum_matchings(path, weights={(1, 0): 1, (2, 1): 2}).list() == [{(1, 2)}]
    assert [(1, 0)] not in arborescences(DiGraph([(0, 1)]), 0)


def test_the_odd_cycle_is_one():
    graph = graphs.PetersenGraph()
    graph.add_path([-3, -2, -1, 0])
    with pytest.raises(ValueError, match="not bipartite") as caught:
        maximum_matchings(graph)
    cycle = ast.literal_eval(str(caught.value).split("cycle ")[1].split(". ")[0])
    assert len(cycle) % 2 and len(set(cycle)) == len(cycle)
    assert all(graph.has_edge(cycle[i - 1], cycle[i]) for i in range(len(cycle)))


PATH, A, B = graphs.PathGraph(3), Graph([(0, 1, "a")]), Graph([(0, 1, "b")])


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: maximum_matchings([(0, 1)]), "must be a Sage or networkx graph"),
        (lambda: maximum_matchings(PATH, {7: 1}), r"given for \{7\}"),
        (lambda: maximum_matchings(PATH, {1: -1}), "capacity of 1"),
        (lambda: maximum_matchings(PATH, weights={(0, 1): 1}), r"no weight.*\(1, 2, None\)"),
        (lambda: maximum_matchings(A, weights={(0, 1): 1, (1, 0): 2}), "two different weights"),
        (lambda: arborescences(PATH, 0), "must be a directed graph"),
        (lambda: arborescences(digraphs.Path(2), 5), "root 5"),
        (lambda: rainbow_forests(PATH), "has no label"),
        (lambda: common_spanning_trees(A, B), r"only G has \{'a'\}"),
        (lambda: common_spanning_trees(A + A, A), r"G repeats \{'a'\}"),
    ],
)
def test_errors(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_weights_that_are_stored_on_the_edges():
    edges = [(0, 1, {"cost": 3}), (1, 2, {"cost": 5})]
    for G, weights in (
        (networkx.Graph(edges), "cost"),
        (networkx.MultiGraph(edges), "cost"),
        (Graph(edges), "cost"),
        (Graph(edges), lambda edge: edge[2]["cost"]),
    ):
        assert [min(X)[:2] for X in maximum_matchings(G, weights=weights)] == [(1, 2)]
        assert [weight for weight, _ in maximum_matchings(G).by_weight(weights)] == [5, 3]
        with pytest.raises(ValueError, match=r"no weight is given for the element \(0, 1"):
            maximum_matchings(G, weights="price")
