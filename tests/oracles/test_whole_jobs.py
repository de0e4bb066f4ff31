"""Whole jobs through oracles, where a stale arc or non-arc would lose or invent a solution."""

import contextlib
from collections import Counter
from itertools import chain, islice
from random import Random

import pytest
from oracle_support import largest_common_sets, random_arguments, random_rank, shrink_limits
from support import pick, same_members

from sage_another import (
    Adaptive,
    QueryBudgetExceeded,
    another_common_basis,
    experiments,
    maximum_common_independent_sets,
    verify_uniqueness,
)


def small_case(seed, monkeypatch):
    rng = Random(seed)
    shrink_limits(rng, monkeypatch)
    n = rng.randint(8, 13)
    ranks = random_rank(rng, n), random_rank(rng, n)
    algorithm = rng.choice((None, None, None, "adaptive", Adaptive(cap=rng.randint(1, 30))))
    return rng, n, random_arguments(rng, ranks, n), algorithm, largest_common_sets(ranks, n)


def random_weights(rng, n):
    spread = rng.choice((1, 2, 5, 1000))
    return [rng.randint(-spread, spread) for _ in range(n)]


def total(weights, X):
    return sum(weights[e] for e in X)


def check_ranking(ranking, expected, weights, most=40):
    ranked = list(islice(ranking, most))
    assert [w for w, _ in ranked] == sorted(total(weights, X) for X in expected)[::-1][:most]
    assert all(X in expected and total(weights, X) == w for w, X in ranked)
    assert len({X for _, X in ranked}) == len(ranked)


def constraints(rng, n, solutions):
    X = pick(rng, solutions) if rng.random() < 0.7 else set(rng.sample(range(n), n // 2))
    fixed = set(rng.sample(range(n), rng.randint(1, 4)))
    return fixed & X, fixed - X


@pytest.mark.parametrize("seed", range(50))
def test_all_questions_to_one_family_in_any_order(seed, monkeypatch):
    rng, n, oracles, algorithm, solutions = small_case(seed, monkeypatch)
    S = rng.choice((None, pick(rng, solutions)))
    whole = maximum_common_independent_sets(*oracles, S, algorithm=algorithm)
    for question in rng.sample(range(10), 10):
        F, expected = whole, solutions
        if question >= 5:
            include, exclude = constraints(rng, n, solutions)
            F = whole.subfamily(include, exclude)
            expected = [X for X in solutions if include <= X and not exclude & X]
        if question % 5 == 0:
            assert same_members(list(iter(F)), expected)
        elif question % 5 == 1:
            assert F.is_unique() == (len(expected) == 1) and F.cardinality() == len(expected)
        elif question % 5 == 2:
            weights = random_weights(rng, n)
            check_ranking(F.by_weight(weights), expected, weights)
        elif question % 5 == 3:
            counts = Counter(chain(*expected))
            varying = {e for e in counts if counts[e] < len(expected)}
            assert F.classify_elements().sometimes == varying
        else:
            assert same_members([X for piece in F.split(3) for X in piece], expected)


@pytest.mark.parametrize("seed", range(50, 100))
def test_ties_and_runners_up(seed, monkeypatch):
    rng, n, oracles, algorithm, solutions = small_case(seed, monkeypatch)
    weights, other_weights = random_weights(rng, n), random_weights(rng, n)
    best = max(total(weights, X) for X in solutions)
    ties = [X for X in solutions if total(weights, X) == best]
    F = maximum_common_independent_sets(*oracles, algorithm=algorithm, weights=weights)
    assert same_members(list(iter(F)), ties)
    check_ranking(F.ranked(), solutions, weights)
    check_ranking(F.by_weight(other_weights), ties, other_weights)
    include, exclude = constraints(rng, n, solutions)
    part = [X for X in solutions if include <= X and not exclude & X]
    check_ranking(F.subfamily(include, exclude).ranked(), part, weights)
    assert F.subfamily(include, exclude).cardinality() == len(set(part) & set(ties))
    S = pick(rng, ties)
    T, proof = another_common_basis(*oracles, S, weights=weights, certificate=True)
    assert T in (set(ties) - {S} or {None})
    assert T is not None or verify_uniqueness(*oracles, S, proof, weights=weights)
    if len(ties) < len(solutions):
        with pytest.raises(ValueError, match="not a heaviest"):
            another_common_basis(*oracles, pick(rng, set(solutions) - set(ties)), weights=weights)


@pytest.mark.parametrize("seed", range(100, 115))
def test_a_spent_budget_leaves_nothing_false_behind(seed, monkeypatch):
    rng, n, oracles, algorithm, solutions = small_case(seed, monkeypatch)
    oracle = next(argument for argument in oracles if hasattr(argument, "max_queries"))
    F, weights = maximum_common_independent_sets(*oracles), random_weights(rng, n)
    for job in (F.cardinality, F.list, lambda: list(islice(F.by_weight(weights), 9))) * 3:
        oracle.max_queries = oracle.queries + rng.randrange(60)
        with contextlib.suppress(QueryBudgetExceeded):
            job()
    oracle.max_queries = None
    untouched = maximum_common_independent_sets(*oracles)
    assert list(iter(F)) == list(iter(untouched)) and same_members(list(iter(F)), solutions)


@pytest.mark.parametrize("seed", range(18))
def test_larger_pairs_against_their_representations(seed, monkeypatch):
    """Here paths are long, and the searches hand over to each other by themselves."""
    rng = Random(seed)
    shrink_limits(rng, monkeypatch)
    family = ("rainbow", "matching", "arborescence", "path", "sparse", "band")[seed % 6]
    n = rng.randint(30, 140)
    W = experiments.instance(family, n, planted=seed % 6 > 2, seed=seed)
    M, N = (W.oracles(rank=rng.random() < 0.25)[side] for side in (0, 1))
    reference, F = (maximum_common_independent_sets(*pair) for pair in (W.matroids(), (M, N)))
    A, (first, second) = F.maximality_certificate(), W.matroids()
    assert F.first() in reference and first.rank(A) + second.rank(N.groundset() - A) == len(
        F.first()
    )
    assert F.classify_elements() == reference.classify_elements()
    weights = random_weights(rng, n)
    ours, theirs = (list(islice(G.by_weight(weights), 8)) for G in (F, reference))
    assert [w for w, _ in ours] == [w for w, _ in theirs] and all(X in reference for _, X in ours)
    X, fixed = theirs[-1][1], set()
    for e in rng.sample(range(n), n):
        if len(list(islice(reference.subfamily(fixed & X, fixed - X), 61))) <= 60:
            break
        fixed.add(e)
    part, expected = (G.subfamily(fixed & X, fixed - X) for G in (F, reference))
    assert same_members(list(iter(part)), expected.list())
    assert part.cardinality() == expected.cardinality()


@pytest.mark.parametrize("seed", range(12))
def test_a_set_that_is_one_short_is_refused(seed, monkeypatch):
    rng = Random(seed)
    shrink_limits(rng, monkeypatch)
    W = experiments.instance(("path", "arborescence", "rainbow")[seed % 3], 120, seed=seed)
    M, N = W.matroids()
    weights = [rng.random() - (e in W.solution) for e in range(120)]
    S = M.common_independent_sets(N, len(W.solution) - 1, weights=weights).first()
    with pytest.raises(ValueError, match="S is not maximum"):
        another_common_basis(*W.oracles(), S)
