"""Neither the answer nor the method depends on how a problem is spelled."""

import logging
import pickle
from random import Random

import pytest
from counting_support import hold_branching_back
from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.matroid import Matroid as MatroidBase
from sage.matroids.union_matroid import MatroidSum, PartitionMatroid
from sage_prompt import GF, QQ, Graph, Matroid, digraphs, graphs, matroids
from support import TransversalMatroid, binary, by_closures, complete_bipartite, matching_matroids

from sage_another import maximum_common_independent_sets, partition_matroid, problems
from sage_another.adapters.derivation import derivation


def named(graph):
    edges = [(u, v, (u, v)) for u, v in graph.edges(sort=True, labels=False)]
    return Matroid(Graph(edges, multiedges=True))


def with_uniform(M):
    return M, partition_matroid([M.groundset()], M.rank())


def incidence(field, graph):
    return Matroid(matrix=graph.incidence_matrix(oriented=True, sparse=False).change_ring(field))


def rainbow(n):
    M = named(graphs.CompleteGraph(n))
    return M, PartitionMatroid([[e for e in M.groundset() if sum(e) % n == c] for c in range(n)])


def rooted(n):
    arcs = [(u, v) for u in range(n) for v in range(1, n) if u != v]
    M = Matroid(Graph([(u, v, (u, v)) for u, v in arcs], multiedges=True))
    return M, partition_matroid([[arc for arc in arcs if arc[1] == v] for v in range(1, n)])


def dominoes(rows, columns):
    edges = graphs.Grid2dGraph(rows, columns).edges(sort=True, labels=False)
    return matching_matroids([edge[:: (-1) ** sum(edge[0])] for edge in edges])


K6 = graphs.CompleteGraph(6)
PAIRS = {
    "trees": lambda: with_uniform(named(K6)),
    "cotrees": lambda: with_uniform(named(K6).dual()),
    "binary incidence": lambda: with_uniform(incidence(GF(2), graphs.PetersenGraph())),
    "rational incidence": lambda: with_uniform(incidence(QQ, graphs.Grid2dGraph(4, 4))),
    "ternary cuts": lambda: with_uniform(incidence(GF(3), K6).dual()),
    "regular": lambda: with_uniform(Matroid(K6, regular=True).dual()),
    "rainbow": lambda: rainbow(6),
    "arborescences": lambda: rooted(5),
    "dominoes": lambda: dominoes(4, 4),
    "rooks": lambda: complete_bipartite(5),
    "binary": lambda: with_uniform(binary(Random(1), 12, 5, 0.9)),
    "closures": lambda: with_uniform(by_closures(Random(5), 9)),
    "sum": lambda: with_uniform(MatroidSum([named(K6), matroids.Uniform(2, 3)])),
}
if TransversalMatroid:
    PAIRS["transversal"] = lambda: with_uniform(
        TransversalMatroid([range(i, i + 4) for i in range(0, 10, 2)])
    )


def relabelled(rng, M, N):
    """The new names are in another order."""
    old = sorted(M.groundset(), key=repr)
    mapping = dict(zip(old, rng.sample(range(100, 100 + len(old)), len(old)), strict=True))
    return relabel(M, mapping), relabel(N, mapping)


def relabel(M, mapping):
    """In Sage 10, a graphic matroid's own method can hand the new names to the wrong edges."""
    is_graphic = isinstance(derivation(M).base, GraphicMatroid)
    return MatroidBase.relabel(M, mapping) if is_graphic else M.relabel(mapping)


def double_dual(rng, M, N):
    return M.dual().dual(), DualMatroid(DualMatroid(N))


def swapped(rng, M, N):
    return N, M


def summed(rng, M, N):
    """The small matroid has one basis, so the count stays."""
    small = rng.choice((matroids.Uniform(2, 2), Matroid(bases=[[0]], groundset=[0, 1])))
    return MatroidSum([M, small]), MatroidSum([N, small])


CHANGES = [double_dual, swapped, summed, *[relabelled] * 2 * hasattr(MatroidBase, "relabel")]


@pytest.fixture
def counted(caplog, monkeypatch):
    """Return a function that gives the size of a family, and the method of each component."""
    hold_branching_back(monkeypatch)
    caplog.set_level(logging.INFO, "sage_another")

    def count(F):
        caplog.clear()
        return F.cardinality(), sorted(record.getMessage() for record in caplog.records)

    return count


@pytest.mark.parametrize("name", PAIRS)
def test_random_changes_of_spelling(counted, name):
    original = PAIRS[name]()
    F = maximum_common_independent_sets(*original)
    expected = counted(F)
    assert expected[0] == len(F.list()) and expected[1]
    assert not any("branching" in message for message in expected[1])
    for seed in range(4):
        rng, pair = Random(seed), original
        for change in rng.choices(CHANGES, k=1 + seed):
            pair = change(rng, *pair)
        F = maximum_common_independent_sets(*pair)
        assert counted(pickle.loads(pickle.dumps(F)) if seed % 2 else F) == expected


def test_a_problem_is_counted_as_its_bare_matroids(counted):
    for F, name in (
        (problems.spanning_trees(K6), "trees"),
        (problems.arborescences(digraphs.Complete(5), 0), "arborescences"),
        (problems.maximum_matchings(graphs.Grid2dGraph(4, 4)), "dominoes"),
        (problems.assignments([[0] * 5] * 5), "rooks"),
    ):
        assert counted(F) == counted(maximum_common_independent_sets(*PAIRS[name]()))
