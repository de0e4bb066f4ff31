"""Sets of one size, of any size, and maximal ones."""

import operator
import pickle
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache
from itertools import chain, islice
from random import Random

import pytest
from sage.misc.randstate import set_random_seed
from sage_prompt import Graph, Matroid, graphs, matrix
from support import (
    Watched,
    complete_bipartite,
    independent_sets,
    matching_matroids,
    random_case,
    same_members,
)

from sage_another import (
    IndependenceOracle,
    RankOracle,
    common_independent_sets,
    maximal_common_independent_sets,
    partition_matroid,
)


@cache
def case(seed):
    """Return the matroids, the arguments in one of four wrappings, and the sets by size."""
    M, N, _ = random_case(seed)
    wrappings = [
        (M, N),
        (IndependenceOracle(M), IndependenceOracle(N)),
        (M, N),
        (RankOracle(M), RankOracle(N)),
        (M, N),
        (IndependenceOracle(M), N),
        (M, IndependenceOracle(N)),
    ]
    return M, N, wrappings[seed % 7], list(independent_sets(M, N))


def weight_of(weights):
    return lambda X: sum(weights[e] for e in X)


def assert_holds(F, expected, ground, rng):
    assert same_members(F.list(), expected)
    assert F.cardinality() == len(expected) and F.is_unique() == (len(expected) == 1)
    counts = {e: sum(e in X for X in expected) for e in ground}
    assert F.element_counts() == counts
    always, sometimes, never = F.classify_elements()
    assert never == {e for e in ground if counts[e] == 0}
    assert sometimes == {e for e in ground if 0 < counts[e] < len(expected)}
    assert always == ground - never - sometimes
    others = [frozenset(e for e in ground if rng.random() < 0.3) for _ in range(8)]
    assert all((X in F) == (X in expected) for X in [*islice(expected, 3), *others])
    second = {e: rng.randint(-3, 3) for e in ground}
    totals = sorted(map(weight_of(second), expected), reverse=True)
    assert F.weight_distribution(second) == Counter(totals)
    ranking = list(F.by_weight(second))
    assert [weight for weight, _ in ranking] == totals
    assert same_members([X for _, X in ranking], expected)
    pieces = F.split(k := rng.choice((1, 2, 3, 9)))
    assert len(pieces) <= k and all(pieces)
    assert same_members([X for piece in pieces for X in piece], expected)
    assert not expected or F.random_element() in expected


@pytest.mark.parametrize("seed", range(56))
def test_every_size_agrees_with_brute_force(seed):
    M, _, arguments, levels = case(seed)
    for size, level in enumerate([*levels, set()]):
        F = common_independent_sets(*arguments, size)
        assert same_members(F.list(), level) and F.solution_size() == size
    size = Random(seed).randrange(len(levels))
    F = common_independent_sets(*arguments, size)
    assert_holds(F, levels[size], M.groundset(), Random(seed))


@pytest.mark.parametrize("seed", range(56))
def test_the_union_agrees_with_brute_force(seed):
    M, _, arguments, levels = case(seed)
    rng, ground = Random(seed), M.groundset()
    weights = None if seed % 3 == 0 else {e: rng.randint(-2, 2) for e in ground}
    minimize = weights is not None and seed % 2 == 0
    F = common_independent_sets(*arguments, weights=weights, minimize=minimize)
    everything = best = set(chain.from_iterable(levels))
    if weights is not None:
        total = weight_of(weights)
        assert F.weight() == (min if minimize else max)(map(total, everything))
        best = {X for X in everything if total(X) == F.weight()}
    include, exclude = ({e for e in ground if rng.random() < 0.15} for _ in range(2))
    for family, inside, outside in (
        (F, set(), set()),
        (F.subfamily(include, exclude), include, exclude),
    ):
        allowed = {X for X in everything if inside <= X and not outside & X}
        assert_holds(family, best & allowed, ground, rng)
        if weights is not None:
            ranking = list(family.ranked())
            assert same_members([X for _, X in ranking], allowed)
            assert all(weight == total(X) for weight, X in ranking)
            assert [w for w, _ in ranking] == sorted(map(total, allowed), reverse=not minimize)


@pytest.mark.parametrize("seed", range(0, 56, 2))
def test_the_union_holds_the_answer_of_sage(seed):
    M, N, _, _ = case(seed)
    rng = Random(seed)
    weights = {e: rng.randint(-3, 9) for e in M.groundset()}
    theirs = M.intersection(N, weights)
    F = M.common_independent_sets(N, weights=weights)
    assert F.weight() == weight_of(weights)(theirs) and theirs in F


@pytest.mark.parametrize("seed", range(4))
def test_rook_and_matching_polynomials(seed):
    rng = Random(seed)
    board = matrix(5, 6, lambda i, j: int(rng.random() < 0.7))
    M, N = matching_matroids(board.nonzero_positions())
    counts = [M.common_independent_sets(N, k).cardinality() for k in range(6)]
    assert counts == board.rook_vector()
    G = graphs.Grid2dGraph(3, 2 + seed)
    M, N = matching_matroids([e[:: (-1) ** sum(e[0])] for e in G.edges(sort=True, labels=False)])
    terms = {(len(G) - d) // 2: abs(c) for d, c in G.matching_polynomial().dict().items()}
    assert M.common_independent_sets(N).weight_distribution(lambda e: 1) == terms


def test_ranking_solves_few_sizes():
    M = partition_matroid([[e] for e in range(200)])
    F = M.common_independent_sets(M, weights=lambda e: e - 119.5)
    assert [weight for weight, _ in F.ranked()[:4]] == [3200, 3199.5, 3199.5, 3199]
    assert len(F._solutions.sizes._instances) <= 20


def test_draws_are_uniform_across_sizes():
    set_random_seed(1)
    F = common_independent_sets(*complete_bipartite(2))
    draws = Counter(F.random_element() for _ in range(1400))
    assert len(draws) == 7 and all(150 < count < 250 for count in draws.values())


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
@pytest.mark.parametrize("wrap", [lambda M: M, IndependenceOracle])
def test_unions_go_to_workers_and_pickles(pool, wrap):
    F = common_independent_sets(*map(wrap, complete_bipartite(3)))
    with pool(2) as executor:
        assert F.cardinality(executor=executor) == 34
        assert F.map_reduce(len, operator.add, 5, executor=executor) == 5 + 9 + 2 * 18 + 3 * 6
    for family in (F, F.subfamily(exclude=[(0, 0)]), *F.split(2)):
        assert pickle.loads(pickle.dumps(family)).list() == family.list()


def test_what_has_no_meaning_is_refused():
    M, N = complete_bipartite(2)
    F = M.common_independent_sets(N)
    for method in (F.solution_size, F.components, F.maximality_certificate):
        with pytest.raises(ValueError, match="no meaning for sets of different sizes"):
            method()
    for method in (F.weight, F.ranked):
        with pytest.raises(ValueError, match="built with weights"):
            method()
    with pytest.raises(ValueError, match="size must be at least 0"):
        M.common_independent_sets(N, -1)
    with pytest.raises(ValueError, match="S has 1 elements, but size is 2"):
        M.common_independent_sets(N, 2, S=[(0, 0)])
    with pytest.raises(TypeError, match="at_least must be an integer"):
        M.maximal_common_independent_sets(N, "two")
    assert M.common_independent_sets(N, 1, S=[(1, 0)]).first() == {(1, 0)}


def maximal_among(levels):
    pairs = zip(levels, [*levels[1:], ()], strict=True)
    return {X for level, above in pairs for X in level - {Y - {e} for Y in above for e in Y}}


@pytest.mark.parametrize("seed", range(112))
def test_maximal_sets_agree_with_brute_force(seed):
    _, _, arguments, levels = case(seed)
    maximal = maximal_among(levels)
    for at_least in range(len(levels) + 1):
        F = maximal_common_independent_sets(*arguments, at_least)
        expected = {X for X in maximal if len(X) >= at_least}
        assert same_members(F.list(), expected) and bool(F) == bool(expected)
    F = maximal_common_independent_sets(*arguments)
    assert {X for level in levels for X in level if X in F} == maximal


@pytest.mark.parametrize("seed", range(12))
def test_maximal_sets_of_many_sizes(seed):
    """Small random pairs seldom have maximal sets far below the maximum; sparse graphs do."""
    rng = Random(seed)
    edges = rng.sample([(i, j) for i in range(8) for j in range(8)], 16)
    M, N = matching_matroids(edges)
    if seed % 2:
        ends = [(rng.randrange(9), rng.randrange(9), edge) for edge in edges]
        M = Matroid(Graph(ends, loops=True, multiedges=True, format="list_of_edges"))
    levels = [{frozenset()}]
    while level := {
        Y
        for Y in {X | {e} for X in levels[-1] for e in edges if e not in X}
        if N.is_independent(Y) and M.is_independent(Y)
    }:
        levels.append(level)
    assert same_members(M.maximal_common_independent_sets(N).list(), maximal_among(levels))


def test_the_delay_does_not_grow_with_the_independent_sets():
    """Forty single edges and three paths: 8 maximal matchings among 5^3 * 2^40."""
    paths = [(-a, -b) for i in (1, 3, 5) for a, b in ((i, i), (i, i + 1), (i + 1, i + 1))]
    watched = list(map(Watched, matching_matroids([*paths, *((i, i) for i in range(40))])))
    oracles = list(map(IndependenceOracle, watched))
    spent = [0]
    for _ in maximal_common_independent_sets(*oracles):
        spent.append(sum(oracle.queries for oracle in oracles))
    spent.append(sum(oracle.queries for oracle in oracles))
    assert len(spent) == 8 + 2 and max(map(operator.sub, spent[1:], spent)) < 49**2 / 4
    assert [oracle.queries for oracle in oracles] == [matroid.calls for matroid in watched]
