"""Sums, unions and what is made from them, against the definitions."""

from itertools import combinations
from random import Random

import pytest
from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.minor_matroid import MinorMatroid
from sage.matroids.rank_matroid import RankMatroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion
from sage_prompt import Graph, Matroid, graphs, matroids
from support import KINDS, Watched, brute_force, direct_sum, graphic, same_members, union
from test_brute_force import check_derived_families

from sage_another import maximum_common_independent_sets, partition_matroid
from sage_another.adapters.recognition import read_matroid


def made_of(rng, n):
    M = union(rng, n + 1)
    is_contracted = M.is_independent({n}) and (rng.random() < 0.5 or not M.is_coindependent({n}))
    M = MinorMatroid(M, [n], []) if is_contracted else MinorMatroid(M, [], [n])
    return rng.choice((M, DualMatroid(M), MatroidUnion([DualMatroid(M), graphic(rng, n, 2)])))


def tabulated(M):
    """Sage finds each rank of a union by a matroid intersection, so ask for each once."""
    ranks = {}
    return RankMatroid(M.groundset(), lambda X: ranks.get(X) or ranks.setdefault(X, M._rank(X)))


@pytest.mark.parametrize("seed", range(24))
def test_unions(seed, either_path):
    rng = Random(seed)
    n = 4 if seed % 3 == 0 else 7
    M, N = (made_of if seed % 3 == 0 else union)(rng, n), rng.choice(KINDS)(rng, n)
    assert read_matroid(M, list(range(n))) is not None
    expected = brute_force(N, tabulated(M))
    for pair in ((M, N), (N, M)):
        check_derived_families(maximum_common_independent_sets(*pair), expected, range(n), rng)


@pytest.mark.parametrize("seed", range(24))
def test_sums(seed, either_path):
    rng = Random(seed)
    M = direct_sum(rng, 8)
    ground = sorted(M.groundset())
    assert read_matroid(M, ground) is not None
    N = partition_matroid([ground[0::3], ground[1::3], ground[2::3]], [1, 2, rng.randint(0, 3)])
    check_derived_families(maximum_common_independent_sets(M, N), brute_force(M, N), ground, rng)


@pytest.mark.parametrize("n", [4, 8])
def test_a_complete_digraph_falls_into_arborescences(n, either_path):
    arcs = [(u, v) for u in range(n) for v in range(1, n) if u != v]
    M = Matroid(Graph([(*arc, arc) for arc in arcs], multiedges=True))
    N = partition_matroid([[arc for arc in arcs if arc[1] == v] for v in range(1, n)], n - 1)
    assert maximum_common_independent_sets(M.union([M] * (n - 2)), N).list() == [frozenset(arcs)]


def test_pairs_of_disjoint_spanning_trees(either_path):
    M = Matroid(graphs.CompleteGraph(5))
    trees = [frozenset(B) for B in M.bases()]
    expected = {A | B for A, B in combinations(trees, 2) if not A & B}
    twice = M.union(M)
    assert same_members(maximum_common_independent_sets(twice, twice).list(), expected)


def test_a_long_chain_of_unions():
    M = point = matroids.Uniform(1, 3)
    for _ in range(1500):
        M = MatroidUnion([M, point])
    assert len(read_matroid(M, [0, 1, 2]).summands) == 1501


def test_an_opaque_summand_is_asked():
    inner = Watched(matroids.Uniform(1, 3))
    M = MatroidSum([inner, matroids.Uniform(1, 2)])
    assert maximum_common_independent_sets(M, M).cardinality() == 6 and inner.calls > 0
