"""Stars and maximal sets, which the kernel lists by code of their own."""

from contextlib import suppress
from itertools import combinations, islice, product
from random import Random

import pytest
from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.union_matroid import MatroidUnion
from sage_prompt import Matroid, graphs, matroids
from support import binary, by_circuits, graphic, random_blocks, rational, same_members

from sage_another import (
    maximal_common_independent_sets,
    maximum_common_independent_sets,
    partition_matroid,
)


@pytest.mark.parametrize("size", [3, 64, 65, 200])
def test_a_product_of_stars(size, either_path):
    """One star has a single column, and one a single row."""
    wide, tall, pair = range(size), range(-4, 0), (-5, -6)
    M = partition_matroid([wide, tall, pair], [1, 3, 1])
    choices = product(wide, combinations(tall, 3), pair)
    solutions = iter(maximum_common_independent_sets(M, M))
    assert same_members(list(solutions), [frozenset({a, *B, c}) for a, B, c in choices])
    assert solutions.calls == 2 * 8 * size - 1


def test_a_wide_matrix():
    M, N = rational(Random(0), 70, 2, 0.9), rational(Random(1), 70, 3, 0.5)
    expected = [frozenset(B) for B in M.bases() if N.is_independent(B)]
    assert same_members(maximum_common_independent_sets(M, N).list(), expected)


@pytest.mark.parametrize("spokes", [3, 5])
def test_a_wheel_against_its_dual(spokes, either_path):
    M = Matroid(graphs.WheelGraph(spokes + 1))
    expected = [frozenset(B) for B in M.bases() if M.is_basis(M.groundset() - B)]
    assert same_members(maximum_common_independent_sets(M.dual(), M).list(), expected)


SPARSE = [
    lambda rng, n: graphic(rng, n, n // 2),
    lambda rng, n: graphic(rng, n, n // 2 + 2).dual(),
    lambda rng, n: binary(rng, n, n // 2, 0.2),
    lambda rng, n: rational(rng, n, n // 2, 0.2),
    lambda rng, n: partition_matroid(random_blocks(rng, n, n // 2)),
    lambda rng, n: partition_matroid(random_blocks(rng, n, n // 4), 2),
    by_circuits,
]


@pytest.mark.parametrize("seed", range(21))
def test_maximal_sets(seed, either_path):
    rng, n = Random(seed), 12
    M, N = SPARSE[seed % 7](rng, n), rng.choice(SPARSE)(rng, n)
    level, expected = {frozenset()}, []
    while level:
        larger = {X | {e} for X in level for e in range(n) if e not in X}
        above = {Y for Y in larger if N.is_independent(Y) and M.is_independent(Y)}
        expected += level - {Y - {e} for Y in above for e in Y}
        level = above
    for at_least in (0, len(expected[-1]) - 1):
        found = maximal_common_independent_sets(M, N, max(at_least, 0)).list()
        assert same_members(found, [X for X in expected if len(X) >= at_least])


@pytest.mark.parametrize("seed", range(10))
def test_maximal_sets_of_lists_that_are_no_matroids_end(seed):
    rng, triples = Random(seed), list(combinations(range(7), 3))
    M = Matroid(groundset=range(7), bases=rng.sample(triples, 9))
    N = partition_matroid(random_blocks(rng, 7, 3))
    for first in (M, DualMatroid(M), MatroidUnion([M, matroids.Uniform(1, 2)])):
        with suppress(ValueError):
            found = list(islice(maximal_common_independent_sets(first, N), 10_000))
            assert len(found) < 10_000 and all(map(N.is_independent, found))
