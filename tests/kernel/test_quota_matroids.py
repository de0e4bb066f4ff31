"""Quota matroids against their definition, also where no assignment problem leads."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest
from support import same_members

from sage_another import SolutionFamily
from sage_another.adapters.labels import Ground
from sage_another.algorithms.matroids.base import Dual
from sage_another.algorithms.matroids.partition import Partition
from sage_another.algorithms.matroids.quotas import Quotas, with_quotas
from sage_another.algorithms.matroids.truncated import Truncated
from sage_another.engine.instance import Instance
from sage_another.engine.pair import MatroidPair
from sage_another.engine.solutions import Solutions

E = frozenset(range(7))
SUBSETS = [frozenset(X) for k in range(8) for X in combinations(E, k)]


def random_quotas(rng):
    """Return a matroid that is no partition matroid, and its bases."""
    while True:
        block_of, size = [rng.randrange(4) for _ in E], rng.randint(2, 5)
        least = [rng.randint(0, 1) for _ in range(4)]
        most = [low + rng.randint(0, 2) for low in least]
        matroid = with_quotas(Partition(block_of, most), least, size)
        if isinstance(matroid, Quotas):
            break
    counts = {X: Counter(block_of[e] for e in X) for X in SUBSETS if len(X) == size}
    return matroid, [
        X for X in counts if all(least[b] <= counts[X][b] <= most[b] for b in range(4))
    ]


def rank(bases, X):
    return max(len(B & X) for B in bases)


@pytest.mark.parametrize("seed", range(30))
def test_minors_duals_and_summands(seed):
    rng = Random(seed)
    matroid, bases = random_quotas(rng)
    order = rng.sample(sorted(E), 7)
    kept, contracted = order[:5], frozenset(order[5 : rng.randint(5, 7)])
    minor, dual = matroid.minor(kept, contracted), matroid.dual()
    for X in SUBSETS:
        assert len(matroid.side().fill(X).members) == rank(bases, X)
        assert len(dual.side().fill(X).members) == rank([E - B for B in bases], X)
        if set(range(5)) >= X:
            gain = rank(bases, contracted | {kept[e] for e in X}) - rank(bases, contracted)
            assert len(minor.side().fill(X).members) == gain
    assert sum(rank(bases, set(X)) for X in matroid.direct_summands()) == matroid.full_rank()


@pytest.mark.parametrize("seed", range(40))
def test_heaviest_solutions_also_below_the_rank(seed, either_path):
    rng = Random(seed)
    (first, ours), (second, theirs) = random_quotas(rng), random_quotas(rng)
    most = rng.choice([2, 7, 7])
    if seed % 3 == 0:
        second, theirs = Dual(second), [E - B for B in theirs]
    weights = [rng.randint(0, seed % 4) for _ in E]
    common = [X for X in SUBSETS if rank(ours, X) == rank(theirs, X) == len(X) <= most]
    key = {X: (len(X), sum(weights[e] for e in X)) for X in common}
    expected = [X for X in common if key[X] == max(key.values())]
    pair = MatroidPair(Ground(sorted(E)), (Truncated(first, most), second))
    F = SolutionFamily(Solutions(Instance.of(pair, weights=weights)))
    assert same_members(F.list(), expected) and F.cardinality() == len(expected)
