"""Oracles have the methods of a matroid, and progress bars show their queries."""

import pickle

import pytest

import sage_another
from sage_another import IndependenceOracle, RankOracle, experiments

METHODS = {
    "another_common_basis": ({0, 1},),
    "exchange_graph": ({0, 1},),
    "common_independent_sets": (),
    "maximum_common_independent_sets": (),
    "maximal_common_independent_sets": (),
}


@pytest.mark.parametrize("name", METHODS)
def test_oracles_have_the_five_methods(name):
    M = IndependenceOracle(lambda X: len(X) <= 2, range(4))
    N = RankOracle(lambda X: len({e % 2 for e in X}), range(4))
    for first, second in (M, N), (N, M):
        expected = getattr(sage_another, name)(first, second, *METHODS[name])
        assert getattr(first, name)(second, *METHODS[name]) == expected


@pytest.mark.parametrize(
    "call",
    [
        lambda M, N, S: M.another_common_basis(N, S, progress=True),
        lambda M, N, S: M.exchange_graph(N, S, progress=True),
        lambda M, N, S: M.maximum_common_independent_sets(N).first(progress=True),
        lambda M, N, S: M.maximum_common_independent_sets(N).list(progress=True),
        lambda M, N, S: M.common_independent_sets(N, 2).tuple(progress=True),
        lambda M, N, S: M.maximal_common_independent_sets(N).cardinality(progress=True),
    ],
)
def test_a_bar_ends_at_the_queries_of_its_call(call, capfd):
    W = experiments.instance("rainbow", 14)
    M, N = W.oracles()
    M.queries = 1000
    call(M, N, W.solution)
    out, err = capfd.readouterr()
    assert out == "" and f", {M.queries + N.queries - 1000:,} queries" in err.split("\r")[-1]
    M.is_independent(W.solution)
    assert capfd.readouterr().err == "" and pickle.loads(pickle.dumps(M)).queries == M.queries
