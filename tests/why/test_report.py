"""``explain()`` says how a family is searched, names the cures, and asks no oracle."""

import pickle
from random import Random

import pytest
from sage_prompt import GF, Graph, Matroid, graphs, matrix, matroids
from support import Watched, complete_bipartite, random_case

from sage_another import (
    IndependenceOracle,
    RankOracle,
    common_independent_sets,
    counting_memory,
    has_kernel,
    maximal_common_independent_sets,
    maximum_common_independent_sets,
    problems,
)


def lines(family):
    return dict(family.explain().lines)


def families(M, N):
    F = maximum_common_independent_sets(M, N)
    yield from (F, F.subfamily([0]), F.subfamily([0], [0]), F.subfamily(M.groundset()))
    yield maximum_common_independent_sets(M, N, weights=lambda e: e % 2)
    yield from (common_independent_sets(M, N, size) for size in (None, 1, 10))
    yield common_independent_sets(M, N, weights=lambda e: e % 2).subfamily(M.groundset())
    yield from (maximal_common_independent_sets(M, N, size) for size in (0, 10))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("wrap", [IndependenceOracle, RankOracle, lambda M: M])
def test_no_oracle_is_asked_at_any_time(seed, wrap):
    M, N, _ = random_case(seed)
    watched = Watched(M)
    for F in families(wrap(watched), N):
        for step in F.explain, F.is_empty, F.cardinality:
            step()
            before = watched.calls
            report = F.explain()
            assert "queried" in repr(report) and "queried" in report._repr_html_()
            assert watched.calls == before
        assert lines(F)["Members"].startswith("none") <= F.is_empty()


@pytest.mark.parametrize("seed", range(6))
def test_it_agrees_with_the_family(seed, either_path):
    M, N, _ = random_case(seed)
    if maximum_common_independent_sets(M, N)._solutions.instance.pair.oracles():
        M = N = matroids.Uniform(2, 4)
    for F in families(M, N):
        said = lines(F)
        assert said["Members"].startswith("none: ") == F.is_empty()
        assert ("compiled kernel" in said["Search"]) == has_kernel()
        assert has_kernel() or "C++ compiler" in said["Search"]
        if "Components" in said:
            assert said["Components"].split(",")[0] == str(len(F.components()) or "none")
        assert pickle.loads(pickle.dumps(F)).explain() == F.explain()


def test_it_names_what_was_read_and_the_cures():
    M = Matroid(graphs.CompleteGraph(4))
    opaque = Matroid(groundset=M.groundset(), rank_function=M.rank)
    said = lines(maximum_common_independent_sets(M, opaque))
    assert "graphic matroid on 4 vertices" in said["M"]
    assert "rank function" in said["N"] and "BasisMatroid(N)" in said["N"]
    assert "first()" in said["Members"]
    if has_kernel():
        said = lines(maximum_common_independent_sets(M, M, algorithm="textbook"))
        assert "algorithm='textbook'" in said["Search"]


def test_it_tells_what_the_queries_have_found():
    F = maximum_common_independent_sets(*map(RankOracle, complete_bipartite(3)))
    F.components()
    assert (lines(F)["Members"], lines(F)["Components"]) == (
        "3 elements each",
        "1, with 9 elements",
    )


def test_it_does_not_wait_for_large_dense_matrices():
    rng = Random(0)
    A = matrix(GF(65537), 150, 150, [rng.randrange(1, 65537) for _ in range(150**2)])
    M = Matroid(reduced_matrix=A, groundset=range(300))
    F = maximum_common_independent_sets(M, M)
    assert lines(F)["Members"].startswith("not sought yet")
    assert F._solutions.instance._optimum is None


def test_names_are_escaped_in_html():
    report = problems.spanning_trees(Graph({"<b>": [], "&": []})).explain()
    assert "'<b>'" in str(report) and str(report) == repr(report)
    assert "<b>" not in report._repr_html_() and "&lt;b&gt;" in report._repr_html_()


def test_it_names_the_method_that_counts(caplog):
    for F, method in (
        (problems.spanning_trees(graphs.CompleteGraph(30)), "a determinant"),
        (problems.maximum_matchings(graphs.Grid2dGraph(9, 9)), "a decision diagram"),
    ):
        said = lines(F)
        assert said["Count"] == f"by {method}, in a moment" or not has_kernel()
        assert F._count is None
        with caplog.at_level("DEBUG", "sage_another"):
            caplog.clear()
            F.cardinality()
        assert said["Count"].split(",")[0].removeprefix("by ") in caplog.text


def test_it_says_what_limits_a_count():
    said = lines(problems.maximum_matchings(graphs.Grid2dGraph(21, 21)))
    assert "decision diagram" in said["Count"] and "a moment" not in said["Count"]
    assert "widest layer" in said["Limit"] and "these are not perfect" in said["Limit"]
    assert "delete the vertices" in said["Cure"]
    rng = Random(0)
    allowed = Graph([(i, 100 + j) for i in range(100) for j in [i, *rng.sample(range(100), 5)]])
    said = lines(problems.maximum_matchings(allowed))
    assert "expected to end" in said["Count"] and "subfamily()" in said["Cure"]


def test_it_names_the_memory_limit_where_that_binds():
    F, limit = problems.maximum_matchings(graphs.Grid2dGraph(21, 21)), counting_memory()
    assert "counting_memory" not in lines(F)["Cure"]
    try:
        counting_memory(10**7)
        assert "counting_memory" in lines(F)["Cure"]
    finally:
        counting_memory(limit)
