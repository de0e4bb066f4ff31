"""
All small matroids, from the ``matroid-database`` package. ``--long`` runs the whole check.

The expected solutions come from the lists of bases alone.
"""

from functools import cache
from itertools import combinations
from random import Random

import pytest
from matroid_database import all_matroids_bases
from sage.matroids.basis_matroid import BasisMatroid
from support import PAPER, pick, same_members

from sage_another import (
    IndependenceOracle,
    RankOracle,
    another_common_basis,
    maximum_common_independent_sets,
    verify_uniqueness,
)

SHARDS = 8


@cache
def all_of_rank(n, r):
    """Return the bases of each matroid, as bytes to save memory."""
    if r == 0:
        return [[b""]]
    if 2 * r > n:
        complement = cache(lambda B: bytes(e for e in range(n) if e not in B))
        return [list(map(complement, bases)) for bases in all_of_rank(n, n - r)]
    packed = cache(bytes)
    return [[packed(tuple(B)) for B in bases] for bases in all_matroids_bases(n, r)]


def relabelled(bases, n, rng):
    """Return the matroid under a random permutation, and its independent sets."""
    image = rng.sample(range(n), n)
    moved = [[image[e] for e in B] for B in bases]
    independent = {frozenset(X) for B in moved for k in range(n + 1) for X in combinations(B, k)}
    return BasisMatroid(groundset=range(n), bases=moved), independent


def check_pair(first, second, n, rng):
    (M, of_first), (N, of_second) = relabelled(first, n, rng), relabelled(second, n, rng)
    common = of_first & of_second
    size = max(map(len, common))
    solutions = {X for X in common if len(X) == size}
    S = pick(rng, solutions)
    ways = [(IndependenceOracle, name) for name in (*PAPER, "adaptive")] + [(RankOracle, "rank")]
    for kind, algorithm in [*ways, (lambda M: M, "circuits"), (lambda M: M, None)]:
        A, B, options = kind(M), kind(N), {"algorithm": algorithm, "seed": rng.randrange(99)}
        F = maximum_common_independent_sets(A, B, **options)
        assert same_members(F.list(), solutions)
        T, proof = another_common_basis(A, B, S, certificate=True, **options)
        assert T in solutions - {S} if len(solutions) > 1 else verify_uniqueness(A, B, S, proof)
    assert maximum_common_independent_sets(M, N).cardinality() == len(solutions)


@pytest.mark.parametrize("shard", range(SHARDS))
@pytest.mark.parametrize("n", range(7))
def test_all_pairs(n, shard, request):
    long = request.config.getoption("--long")
    matroids = [bases for r in range(n + 1) for bases in all_of_rank(n, r)]
    assert len(matroids) == (1, 2, 4, 8, 17, 38, 98)[n]
    pairs = [(first, second) for first in matroids for second in matroids][shard::SHARDS]
    rng = Random(shard)
    for pair in pairs * 5 if long else rng.sample(pairs, min(len(pairs), 30)):
        check_pair(*pair, n, rng)


@pytest.mark.parametrize("shard", range(SHARDS))
@pytest.mark.parametrize("n", [7, 8, 9])
def test_a_sample_of_larger_pairs(n, shard, request):
    long = request.config.getoption("--long")
    rng = Random(shard)
    # The 190,214 matroids of rank 4 on 9 elements take long to load.
    ranks = [r for r in range(1, n) if long or n < 9 or r not in (4, 5)]
    for _ in range(500 if long else 5):
        check_pair(*(rng.choice(all_of_rank(n, rng.choice(ranks))) for _ in range(2)), n, rng)
