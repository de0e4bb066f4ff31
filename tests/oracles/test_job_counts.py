"""The queries of whole jobs, and what is promised about them."""

import math
import sys
from collections import deque
from itertools import islice
from random import Random

import pytest
from oracle_support import binary_rank, independence_oracle
from support import PAPER

from sage_another import (
    Adaptive,
    IndependenceOracle,
    RankOracle,
    another_common_basis,
    experiments,
    maximum_common_independent_sets,
)
from sage_another.algorithms.memory import hinted_side, learning_side
from sage_another.algorithms.memory.archive import Archive
from sage_another.algorithms.search.adaptive import search
from sage_another.experiments.arcs import HIDDEN
from sage_another.experiments.graphs import GRAPHS
from sage_another.experiments.jobs import JOBS

#: At n = 500, where one exchange graph takes about 120,000 queries.
TARGETS = {"another": 9000, "first": 15_000, "listing": 22_000, "tie": 10_000, "heaviest": 20_000}


def queries(job, family, n, algorithm="adaptive"):
    results = experiments.run([algorithm], [n], family, job=job, check=True, progress=False)
    return results.measurements[0].queries


@pytest.mark.parametrize("family", ["rainbow", "matching", "arborescence", "hourglass"])
@pytest.mark.parametrize("job", TARGETS)
def test_targets(job, family):
    assert queries(job, family, 500) <= TARGETS[job]


def test_a_lopsided_graph_costs_less_than_in_the_paper():
    ours, papers = (queries("another", "hourglass", 964, a) for a in ("adaptive", "deterministic"))
    assert ours <= min(papers, 15_000)


@pytest.mark.parametrize("job", ["tie", "listing"])
def test_a_complete_order_stays_cheap(job):
    assert queries(job, "stair", 400) <= 12_000


@pytest.mark.parametrize("job", TARGETS)
@pytest.mark.parametrize("family", ["rainbow", "sparse", "dense"])
def test_the_fast_oracles_count_what_a_function_sees(job, family):
    W = experiments.instance(family, 30, seed=3)
    for kind, method in ((IndependenceOracle, "is_independent"), (RankOracle, "rank")):
        slow = [kind(getattr(matrix, method), range(30)) for matrix in W._matrices]
        fast = W.oracles(rank=kind is RankOracle)
        assert JOBS[job](W, *slow) == JOBS[job](W, *fast)
        assert [M.queries for M in slow] == [M.queries for M in fast]


def test_a_listing_hands_over_at_the_cap():
    W = experiments.instance("half", 200)

    def spent(algorithm):
        M, N = W.oracles()
        F = maximum_common_independent_sets(M, N, W.solution, algorithm=algorithm, check=False)
        assert list(iter(F)) == [W.solution]
        return M.queries + N.queries

    assert 300 <= spent(Adaptive(cap=300)) - spent("deterministic") < 900


@pytest.mark.parametrize("algorithm", PAPER)
def test_the_papers_algorithms_start_each_call_afresh(algorithm):
    W = experiments.instance("rainbow", 40)
    M, N = W.oracles()
    options = {"algorithm": algorithm, "check": False, "seed": 1}
    T = another_common_basis(M, N, W.solution, **options)
    one_call = M.queries + N.queries
    F = maximum_common_independent_sets(M, N, W.solution, **options)
    F.classify_elements()
    M.reset(), N.reset()
    solutions = iter(F)
    assert list(islice(solutions, 2)) == [W.solution, T]
    assert M.queries + N.queries == one_call
    deque(islice(solutions, 10), 0)
    assert solutions.calls == 1 + 2 * 10


def test_a_second_question_is_cheaper_on_the_same_family():
    W = experiments.instance("arborescence", 200)
    M, N = W.oracles()
    F = maximum_common_independent_sets(M, N, W.solution)
    assert not F.classify_elements().sometimes
    first = M.queries + N.queries
    assert F.list() == [W.solution]
    assert M.queries + N.queries - first < first / 4


def test_runners_up_and_constraints_cost_a_fraction_of_one_exchange_graph():
    W, rng = experiments.instance("rainbow", 400), Random(0)
    r, (M, N) = len(W.solution), W.oracles()
    F = maximum_common_independent_sets(M, N, W.solution)
    X = list(islice(F.by_weight([rng.random() for _ in range(400)]), 10))[-1][1]
    assert F.subfamily(sorted(X - W.solution)[:5], sorted(W.solution - X)[:5])
    assert M.queries + N.queries < 2 * r * (400 - r) / 3


def test_memory_stops_growing_in_a_long_listing(monkeypatch):
    for module in (hinted_side, learning_side):
        monkeypatch.setattr(module, "ARCS_AN_ELEMENT", 4)
    W = experiments.instance("dense", 40)
    solutions = iter(maximum_common_independent_sets(*W.oracles(), W.solution))
    deque(islice(solutions, 300), 0)
    before = sys.getallocatedblocks()
    deque(islice(solutions, 1500), 0)
    assert sys.getallocatedblocks() - before < 1500


def test_one_exchange_leaves_few_hints():
    """Each hint may cost a query outside the cap, and this pivot gives 100 rows 100 arcs each."""
    vectors = [1 << column for column in range(100)] + [1] * 100 + [2**100 - 1]
    oracle = independence_oracle(binary_rank(vectors), 201)
    side = learning_side.LearningSide(oracle._side(range(201)), 201, Archive())
    side.move((), range(100))
    assert sum(len(side.circuit(row)) for row in range(100, 201)) == 200
    side.move([0], [200])
    assert sum(len(side.hinted(row)) for row in range(100, 200)) <= 32 * 201


def test_an_unknown_job_is_refused():
    with pytest.raises(ValueError, match="unknown job 'last'; choose from"):
        experiments.run(job="last")


@pytest.mark.parametrize("job", ["another", "classify"])
def test_no_shuffle_of_paths_collapses(job):
    results = experiments.run("adaptive", [136], "paths", job=job, seeds=12, progress=False)
    counts = sorted(results.counts("adaptive", "paths", 136))
    assert counts[-1] <= 2 * counts[6]


def test_a_search_in_debt_recovers(monkeypatch):
    usual = queries("another", "paths", 300)
    monkeypatch.setattr(search, "_FIRST_SAVINGS", -20)
    assert queries("another", "paths", 300) < 1.2 * usual


@pytest.mark.parametrize("job", ["another", "listing"])
def test_the_default_hands_over_to_the_paper(job, monkeypatch):
    """Without savings the search asks about one pair at a time, and would take 45,000 queries."""
    monkeypatch.setattr(search, "_FIRST_SAVINGS", -math.inf)
    W = experiments.instance("half", 300)
    spent = []
    for algorithm in (None, "deterministic"):
        M, N = W.oracles()
        assert JOBS[job](W, M, N, algorithm=algorithm, check=False) in (None, [W.solution])
        spent.append(M.queries + N.queries)
    assert spent[0] - spent[1] == math.ceil(3 * (300 + 150 ** (5 / 3)))


@pytest.mark.parametrize("family", [*HIDDEN, *GRAPHS])
def test_the_default_cap_is_not_reached(family, monkeypatch):
    monkeypatch.setattr(search, "DeterministicSearch", None)
    for ratio in (0.5, 0.8) if family in HIDDEN else (0.5,):
        results = experiments.run(
            [None], [14, 30, 50], family, ratio=ratio, seeds=2, progress=False
        )
        assert len(results.measurements) == 6
