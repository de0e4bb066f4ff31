"""Graphs that are given as scipy, numpy and Sage matrices."""

import pickle
from fractions import Fraction

import networkx
import numpy
import pytest
from sage_prompt import GF, QQ, RDF, ZZ, Graph, matrix
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from sage_another.problems import arborescences, maximum_matchings, spanning_trees

SYMMETRIC = numpy.array([[7, 2, 2, 0], [2, 0, 1, 3], [2, 1, 0, 3], [0, 3, 3, 0]])
DIRECTED = numpy.array([[1, 2, 2, 0], [0, 0, 1, 3], [4, 1, 0, 3], [2, 0, 5, 0]])
WIDE = numpy.array([[1, 2, 0, 0], [1, 2, 4, 0], [0, 0, 1, 1]])

FORMS = {
    "array": numpy.array,
    "big-endian floats": lambda A: A.astype(">f8"),
    "short floats by column": lambda A: numpy.asfortranarray(A, "f4"),
    "objects": lambda A: A.astype(object) * Fraction(1),
    "masked": lambda A: numpy.ma.array(A + 9 * (A == 0), mask=A == 0),
    "ZZ": lambda A: matrix(ZZ, A.tolist()),
    "RDF": lambda A: matrix(RDF, A.tolist()),
    "sparse QQ": lambda A: matrix(QQ, A.tolist(), sparse=True),
} | {
    f"{layout}_{kind}": getattr(sparse, f"{layout}_{kind}")
    for layout in ("csr", "csc", "coo", "lil", "dok", "dia")
    for kind in ("matrix", "array")
}
FORMS["bsr"] = lambda A: sparse.bsr_array(A, blocksize=(1, 1))


def as_networkx(problem, A):
    graph = networkx.Graph() if problem is spanning_trees else networkx.DiGraph()
    shift = len(A) if problem is maximum_matchings else 0
    graph.add_weighted_edges_from((int(i), int(j) + shift, A[i, j]) for i, j in numpy.argwhere(A))
    return graph, lambda X: frozenset((i, j - shift) for i, j in X)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_what_the_graph_gives(form):
    cases = (spanning_trees, SYMMETRIC), (arborescences, DIRECTED), (maximum_matchings, WIDE)
    for problem, A in cases:
        graph, renamed = as_networkx(problem, A)
        ours, theirs = (problem(G, weights=True, minimize=True) for G in (FORMS[form](A), graph))
        assert set(ours) == set(map(renamed, theirs))
        assert set(ours.ranked()) == {(weight, renamed(X)) for weight, X in theirs.ranked()}
        copy = pickle.loads(pickle.dumps(ours))
        assert copy == ours and copy.list() == ours.list()
        assert list(copy._ground.own_numbers()) == [A[e] for e in copy._ground.labels]


@pytest.mark.parametrize(
    "problem, A",
    [(spanning_trees, SYMMETRIC), (arborescences, DIRECTED), (maximum_matchings, WIDE)],
)
def test_the_methods_of_a_family(problem, A):
    graph, renamed = as_networkx(problem, A)
    F, members = problem(sparse.csr_matrix(A)), set(map(renamed, problem(graph)))
    totals = sorted(sum(A[e] for e in X) for X in members)
    assert F.cardinality() == len(members) and F.random_element() in members
    assert all(X in F and numpy.array(list(X)) in F for X in members)
    assert F.element_counts()[0, 1] == sum((0, 1) in X for X in members)
    assert set(F.subfamily(exclude=[[0, 1]])) == {X for X in members if (0, 1) not in X}
    assert F.weight_distribution(True) == {total: totals.count(total) for total in totals}
    for weights in (True, A, sparse.coo_matrix(A), lambda e: A[e], dict(numpy.ndenumerate(A))):
        assert [weight for weight, _ in F.by_weight(weights, minimize=True)] == totals
    assert sum(map(len, F.split(3))) == len(members)
    assert len(F.plot(edge_labels=True)) > len(F._ground)


def test_an_undirected_edge_is_named_by_an_entry_and_found_by_either():
    for A in (SYMMETRIC, numpy.triu(SYMMETRIC), numpy.tril(SYMMETRIC)):
        F = spanning_trees(A, weights=True, minimize=True)
        assert F.cardinality() == 4 and all(A[e] for X in F for e in X)
        tree = [(1, 0), (1, 2), (3, 1)]
        forms = tree, map(set, tree), Graph(tree), {1: [0, 2, 3]}, minimum_spanning_tree(A)
        assert all(X in F for X in forms)
        assert numpy.array(tree, float) in F and [(1.5, 0), *tree[1:]] not in F
    mixed = numpy.array([[0, 1, 0], [1, 0, 2], [3, 0, 0]])
    assert set(spanning_trees(mixed).element_counts()) == {(0, 1), (1, 2), (2, 0)}
    F = maximum_matchings(WIDE)
    assert {0: 0, 1: 1, 2: 3} in F and [(0, 0), (1, 1), (3, 2)] not in F


def test_stored_zeros_duplicates_and_unsorted_indices():
    data, indices = [5.0, 0.0, 1.0, 2.0], [2, 1, 2, 2]
    for A in (
        sparse.csr_matrix((data, indices, [0, 3, 4, 4]), shape=(3, 3)),
        sparse.coo_matrix((data, ([0, 0, 0, 1], indices)), shape=(3, 3)),
    ):
        F = spanning_trees(A, weights=True, minimize=True)
        assert A.data.tolist() == data
        A.data[:] = 1
        assert [weight for weight, _ in F.ranked()] == [2, 6, 8]


def test_the_numbers_of_a_graph_are_not_rounded():
    x = QQ["x"].gen()
    for G in (
        matrix([[0, x], [x, 0]]),
        Graph([(0, 1, x)]),
        networkx.Graph([(0, 1, {"weight": x})]),
    ):
        assert pickle.loads(pickle.dumps(spanning_trees(G)))._ground.own_numbers() == [x]
    assert spanning_trees(matrix(GF(5), [[0, 3], [3, 0]]))._ground.own_numbers()[0] + 2 == 0


def test_matrices_without_entries():
    for make in (numpy.zeros, sparse.csr_matrix, lambda shape: matrix(RDF, *shape)):
        assert maximum_matchings(make((2, 3)), weights=True).list() == [frozenset()]
        assert spanning_trees(make((1, 1)), weights=True).list() == [frozenset()]
        assert spanning_trees(make((0, 0))).list() == arborescences(make((2, 2)), 0).list() == []


@pytest.mark.parametrize(
    "A, options, message",
    [
        (DIRECTED, {}, r"2 at \(0, 2\) and 4 at \(2, 0\)"),
        (WIDE, {}, r"square, but G has the shape \(3, 4\)"),
        (numpy.ones(3), {}, "two dimensions"),
        (numpy.array([["a"]]), {}, "must be numbers"),
        (SYMMETRIC * numpy.nan, {"weights": True}, r"\(0, 0\).*not finite"),
        (SYMMETRIC, {"weights": "cost"}, "True stands for its entries"),
        (SYMMETRIC, {"weights": WIDE}, r"must have the shape \(4, 4\)"),
        ([[0, 1], [1, 0]], {}, "scipy, numpy or Sage matrix"),
    ],
)
def test_an_error_names_the_cause(A, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        spanning_trees(A, **options)
