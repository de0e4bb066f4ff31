"""A fault is raised, and never becomes an answer."""

import gc
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from itertools import islice
from random import Random

import pytest
from sage.matroids.union_matroid import MatroidUnion
from sage_prompt import RDF, Matroid, matrix, matroids
from support import PAPER, Watched, brute_force, complete_bipartite, same_members

from sage_another import (
    InconsistentOracleError,
    IndependenceOracle,
    QueryBudgetExceeded,
    RankOracle,
    another_common_basis,
    exchange_graph,
    maximum_common_independent_sets,
    partition_matroid,
    verify_uniqueness,
)

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")


class Fault(Exception):
    pass


BASE = partition_matroid([[0, 1], [2, 3], [4, 5]])
DERIVED = {
    "bare": lambda M: M,
    "dual": lambda M: M.dual(),
    "minor of the dual": lambda M: M.dual().minor([], []).dual().dual(),
    "union": lambda M: MatroidUnion([M, matroids.Uniform(0, 6)]),
    "oracle": lambda M: IndependenceOracle(M.dual()),
    "function": lambda M: IndependenceOracle(M.is_independent, range(6)),
}
N = partition_matroid([[0, 2], [1, 3], [4], [5]])
S, WEIGHTS = {0, 3, 4}, dict.fromkeys(range(6), 1)
FAMILY_CALLS = [
    list,
    lambda F: F.cardinality(),
    lambda F: F.is_unique(),
    lambda F: F.classify_elements(),
    lambda F: F.subfamily([1]).list(),
    lambda F: F.split(3),
    lambda F: list(F.by_weight(WEIGHTS)),
    lambda F: F.random_element(),
    lambda F: F.maximality_certificate(),
    lambda F: S in F,
]
CALLS = [
    lambda M: another_common_basis(M, N, S, algorithm="deterministic"),
    lambda M: another_common_basis(M, N, S, weights=WEIGHTS, certificate=True),
    lambda M: verify_uniqueness(M, N, S, range(6)),
    lambda M: exchange_graph(M, N, S),
]


def faulty(derive, error):
    """Yield a matroid that fails at its first query, one that fails at its second, and so on."""
    query = 1
    while True:
        watched = Watched(BASE, error=error)
        M = derive(watched)
        watched.fail_at = watched.calls + query
        yield M, watched
        # One query to a union is dozens to its summands.
        query += 1 + query // 3 if isinstance(M, MatroidUnion) else 1


@pytest.mark.parametrize("error", [Fault, KeyboardInterrupt])
@pytest.mark.parametrize("derive", DERIVED.values(), ids=DERIVED)
def test_a_fault_at_each_query_in_turn(derive, error):
    hook, expected = sys.unraisablehook, brute_force(BASE, N)
    for call in CALLS + FAMILY_CALLS:
        for M, watched in faulty(derive, error):
            F = maximum_common_independent_sets(M, N)
            try:
                call(M if call in CALLS else F)
            except error:
                assert sys.unraisablehook is hook
            else:
                assert 0 < watched.calls < watched.fail_at
                break
            if call in FAMILY_CALLS and error is KeyboardInterrupt:
                assert same_members(F.list(), expected) and F.cardinality() == len(expected)


@pytest.mark.parametrize("error, raised", [(Fault, Fault), (StopIteration, RuntimeError)])
def test_an_interrupted_iterator_never_just_ends(error, raised):
    hook, expected = sys.unraisablehook, brute_force(BASE, N)
    for M, watched in faulty(DERIVED["dual"], error):
        solutions, seen = iter(maximum_common_independent_sets(M, N)), []
        try:
            for X in solutions:
                assert sys.unraisablehook is hook
                seen.append(X)
        except raised:
            try:
                assert same_members(seen + list(solutions), expected)
            except RuntimeError as again:
                assert "interrupted" in str(again)
        else:
            assert watched.calls < watched.fail_at
            break


@pytest.mark.parametrize("algorithm", [*PAPER, None])
def test_a_spent_budget_leaves_the_family_whole(algorithm):
    first, second = complete_bipartite(4)
    for budget in range(0, 60, 3):
        M = IndependenceOracle(first, max_queries=budget)
        F = maximum_common_independent_sets(M, IndependenceOracle(second), algorithm=algorithm)
        ranked = F.by_weight(sum)
        with pytest.raises(QueryBudgetExceeded):
            list(ranked)
        with pytest.raises(QueryBudgetExceeded):
            F.list()
        assert M.queries == budget
        M.max_queries = None
        assert len(set(F)) == F.cardinality() == 24
        with pytest.raises(RuntimeError, match="interrupted"):
            next(ranked)


def test_a_real_sigint_inside_a_matroid():
    class Interrupted(Watched):
        def _rank(self, X):
            if self.calls == 9:
                self.calls += 1
                signal.raise_signal(signal.SIGINT)
            return super()._rank(X)

    if threading.current_thread() is not threading.main_thread():
        pytest.skip("signals go to the main thread")
    F = maximum_common_independent_sets(Interrupted(BASE).dual(), N)
    try:
        F.list()
    except KeyboardInterrupt as error:
        interrupt = error
    assert not any(isinstance(holder, list) for holder in gc.get_referrers(interrupt))
    del interrupt
    assert same_members(F.list(), brute_force(BASE, N))


ENDLESS = """
import sage_another
edges = [(i, (i + step) % 600) for i in range(600) for step in (0, 1, 25, 277)]
M = sage_another.partition_matroid([edges[4 * i : 4 * i + 4] for i in range(600)])
N = sage_another.partition_matroid([[e for e in edges if e[1] == j] for j in range(600)])
F = M.maximum_common_independent_sets(N)
for job in (F.cardinality, F.random_element, lambda: all(F)):
    try:
        print(flush=True)
        job()
    except KeyboardInterrupt:
        print("stopped", F.first() in F, flush=True)
"""


def test_a_real_sigint_stops_the_kernel():
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS], stdout=subprocess.PIPE, text=True
    ) as child:
        watchdog = threading.Timer(120, child.kill)
        watchdog.start()
        try:
            for _ in range(3):
                child.stdout.readline()
                threading.Timer(0.3, os.kill, (child.pid, signal.SIGINT)).start()
                assert child.stdout.readline() == "stopped True\n"
        finally:
            watchdog.cancel()
            child.kill()


def liar(rng, rank):
    """A function that is no matroid's oracle: fixed but arbitrary, or changing its answers."""
    truth, noise, memory = matroids.Uniform(3, 7), rng.choice((0.03, 0.2, 0.6)), {}
    forgetful = rng.random() < 0.5

    def answer(X):
        if forgetful or X not in memory:
            lie = rng.randint(0, len(X)) if rank else rng.random() < 0.5
            honest = truth.rank(X) if rank else truth.is_independent(X)
            memory[X] = lie if rng.random() < noise else honest
        return memory[X]

    oracle = (RankOracle if rank else IndependenceOracle)(answer, range(7), max_queries=10**6)
    return oracle, lambda X: forgetful or answer(X) == (len(X) if rank else True)


@pytest.mark.parametrize("algorithm", [*PAPER, "adaptive", "rank", "circuits"])
def test_a_false_oracle_cannot_hang_a_search_or_slip_a_set_through(algorithm):
    contradictions = 0
    for seed in range(120):
        rng = Random(seed)
        M, accepts = liar(rng, rank=algorithm == "rank" or seed % 4 == 0)
        other = partition_matroid([[0, 1, 2], [3, 4], [5, 6]])
        other = other if algorithm == "circuits" else RankOracle(other)
        weights = {e: rng.randrange(3) for e in range(7)}
        options = {"algorithm": algorithm, "weights": weights if seed % 3 == 0 else None}
        F = maximum_common_independent_sets(M, other, seed=seed, **options)
        for call in (
            lambda F: F,
            lambda F, weights=weights: (X for _, X in F.by_weight(weights)),
            lambda F: [F.random_element()],
            lambda F: [piece.first() for piece in F.split(4)],
            lambda F: islice(F.subfamily([1], [3]), int(F.cardinality())),
        ):
            try:
                assert all(accepts(X) and other.is_independent(X) for X in call(F))
            except InconsistentOracleError:
                contradictions += 1
        with suppress(ValueError):
            T = another_common_basis(M, other, {0, 3, 5}, certificate=seed % 2, **options)
            T = T[0] if seed % 2 else T
            assert T is None or accepts(T)
    assert contradictions > 20


@pytest.mark.parametrize("answer", [None, "yes", 7, 0.5, [True]])
@pytest.mark.parametrize("kind", [IndependenceOracle, RankOracle])
def test_a_non_answer_is_refused(kind, answer):
    with pytest.raises((TypeError, ValueError), match="an oracle (answered|gave)"):
        another_common_basis(kind(lambda X: answer, range(6)), N, S)


def test_an_inexact_field_gets_one_warning_at_the_callers_line():
    M = Matroid(matrix(RDF, [[1, 0, 0.5], [0, 1, 0.5]]))
    U = matroids.Uniform(2, 3)
    for call in (
        lambda: M.another_common_basis(U, {0, 1}),
        lambda: U.maximum_common_independent_sets(MatroidUnion([M])).list(),
        lambda: IndependenceOracle(M),
    ):
        with pytest.warns(UserWarning, match="inexact field Real Double Field") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]
