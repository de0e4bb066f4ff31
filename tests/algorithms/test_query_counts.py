"""Query counts are exact, so their targets are tests."""

import math
from random import Random

import pytest
from support import Watched, binary, complete_bipartite, graphic, matching_matroids, random_blocks

from sage_another import (
    Adaptive,
    IndependenceOracle,
    RankOracle,
    another_common_basis,
    experiments,
    maximum_common_independent_sets,
    partition_matroid,
)
from sage_another.experiments import FAMILIES


def queries(workload, algorithm, unique=True):
    M, N = workload.oracles(rank=algorithm == "rank")
    T = another_common_basis(M, N, workload.solution, algorithm=algorithm, check=False, seed=0)
    assert unique in (None, T is None)
    return M.queries + N.queries


@pytest.mark.parametrize("family", FAMILIES)
def test_targets(family):
    n, r = 2000, 1000
    workload, textbook = experiments.instance(family, n, r), 2 * r * (n - r)
    assert queries(workload, "randomized") <= 0.65 * textbook
    assert queries(workload, "deterministic") <= 0.15 * textbook
    assert queries(workload, "adaptive") <= 0.025 * textbook
    assert queries(workload, "rank") <= n * (math.log2(n) + 3)


@pytest.mark.parametrize("family", ["half", "stair"])
@pytest.mark.parametrize("r", [100, 1900])
def test_adaptive_wins_at_lopsided_ranks(family, r):
    workload = experiments.instance(family, 2000, r)
    assert queries(workload, "adaptive") < queries(workload, "deterministic")


@pytest.mark.parametrize("family", FAMILIES)
def test_adaptive_wins_on_planted_instances(family):
    workload = experiments.instance(family, 1000, planted=True)
    assert queries(workload, "adaptive", False) < queries(workload, "deterministic", False)


def test_adaptive_ends_a_dense_graph_at_once():
    assert all(
        queries(experiments.instance("dense", 400, seed=s), None, False) <= 100 for s in range(9)
    )


@pytest.mark.parametrize("family", [*FAMILIES, "dense"])
def test_adaptive_never_runs_away_from_the_textbook(family):
    for n in range(1, 22):
        for r in range(n + 1):
            workload = experiments.instance(family, n, r, seed=n)
            assert queries(workload, "textbook", None) == 2 * r * (n - r)
            assert queries(workload, "adaptive", None) <= 2 * r * (n - r) + 5


def test_adaptive_hands_over_at_its_cap():
    workload = experiments.instance("half", 200)
    extra = queries(workload, Adaptive(cap=300)) - queries(workload, "deterministic")
    assert 300 <= extra < 900


@pytest.mark.parametrize("algorithm", ["deterministic", "randomized", "adaptive", "rank"])
@pytest.mark.parametrize("family", ["sparse", "half", "dense"])
def test_counts_are_those_that_the_matroids_see(algorithm, family):
    workload = experiments.instance(family, 40, 15)
    watched = [Watched(M) for M in workload.matroids()]
    kind = RankOracle if algorithm == "rank" else IndependenceOracle
    slow, fast = [kind(M) for M in watched], workload.oracles(rank=algorithm == "rank")
    answers = [
        another_common_basis(*pair, workload.solution, algorithm=algorithm, seed=1)
        for pair in (slow, fast)
    ]
    assert answers[0] == answers[1]
    assert [M.calls for M in watched] == [M.queries for M in slow] == [M.queries for M in fast]


def test_a_unique_solution_needs_no_test_of_maximality():
    workload = experiments.instance("band", 60)
    for ask in (another_common_basis, lambda *a: maximum_common_independent_sets(*a).is_unique()):
        M, N = workload.oracles()
        ask(M, N, workload.solution)
        assert M.queries + N.queries == queries(workload, None) + 2


@pytest.mark.parametrize("kind", [IndependenceOracle, RankOracle])
def test_enumeration_does_not_search_fixed_elements_again(kind):
    path = [(("u", i), ("v", j)) for i in range(60) for j in (i, i + 1) if j < 60]
    M, N = map(kind, matching_matroids([(i, j) for i in range(4) for j in range(4)] + path))
    F = maximum_common_independent_sets(M, N, check=False)
    assert F.first()
    M.reset(), N.reset()
    assert len(F.list()) == 24
    alone = [kind(matroid) for matroid in matching_matroids(path)]
    another_common_basis(*alone, path[::2], check=False)
    assert M.queries + N.queries < 12 * sum(oracle.queries for oracle in alone)


@pytest.mark.parametrize("make", [graphic, binary])
def test_first_solution(make):
    rng, n = Random(5), 300
    M, N = make(rng, n, 100), partition_matroid(random_blocks(rng, n, 100))
    r = maximum_common_independent_sets(M, N).solution_size()
    for kind, bound in ((IndependenceOracle, n * r), (RankOracle, 2 * n * math.sqrt(r))):
        A, B = kind(M), kind(N)
        assert maximum_common_independent_sets(A, B).solution_size() == r
        assert A.queries + B.queries < bound


def test_building_is_lazy_and_list_searches_once():
    def spent(action):
        M, N = map(IndependenceOracle, complete_bipartite(4))
        action(maximum_common_independent_sets(M, N))
        return M.queries + N.queries

    assert spent(lambda F: (repr(F), iter(F), F.subfamily([(0, 0)]), hash(F))) == 0
    once = spent(lambda F: F.list())
    assert spent(lambda F: list(F)) == spent(tuple) == spent(set) == spent(lambda F: [*F]) == once
    assert spent(lambda F: next(iter(F))) < once / 3


def test_a_long_search_for_an_augmenting_path_stays_cheap():
    r = 300
    S = [(i + 1, i, 0) for i in range(r)] + [("a", "A", 0), ("b", "B", 0)]
    others = [(i, i, 0) for i in range(r)] + [("a", "A", k) for k in range(1, r)] + [("b", "C", 0)]
    M, N = map(IndependenceOracle, matching_matroids(S + others))
    assert maximum_common_independent_sets(M, N, S).solution_size() == r + 2
    assert M.queries + N.queries < r * r / 3
