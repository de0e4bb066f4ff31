"""Deep listings, which move copies of minors in place of the whole matroid."""

from itertools import combinations, islice
from math import prod
from random import Random

import pytest
from sage.matroids.basis_matroid import BasisMatroid
from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.minor_matroid import MinorMatroid
from sage.matroids.union_matroid import MatroidUnion
from sage_prompt import GF, QQ, Matroid, PolynomialRing, matrix, matroids
from support import (
    binary,
    by_bases,
    by_circuits,
    by_closures,
    graphic,
    linear,
    random_blocks,
    rational,
    same_members,
    ternary,
)

import sage_another
from sage_another import common_independent_sets, maximum_common_independent_sets, partition_matroid
from sage_another.adapters.recognition import read_matroid
from sage_another.algorithms.model.side import flip

FIELDS = [GF(2), GF(5), GF(8, "a"), GF(25, "a"), GF(2**32 - 5), GF(2**32 + 15), GF(3**9, "a"), QQ]


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_dense_matrices(field, either_path):
    rng = Random(0)
    values = [0, 1, -1, field.gen(), 1 / field(7), field.gen() ** 3 + 1]
    M, N = (Matroid(matrix(field, r, 10, rng.choices(values, k=10 * r))) for r in (5, 6))
    expected = [frozenset(B) for B in M.bases() if N.is_independent(B)]
    assert same_members(maximum_common_independent_sets(M, N).list(), expected)
    triples = {frozenset(X) for X in combinations(range(10), 3)}
    expected = [X for X in triples if M.is_independent(X) and N.is_independent(X)]
    assert same_members(common_independent_sets(M, N, 3).list(), expected)


def test_rational_functions(either_path):
    t = PolynomialRing(QQ, "t").fraction_field().gen()
    M = Matroid(
        matrix([[1, 0, 0, 1, t, t**2, 1], [0, 1, 0, 1, 1, t, t], [0, 0, 1, t, 1 / t, 1, t]])
    )
    assert same_members(maximum_common_independent_sets(M, M).list(), set(M.bases()))


@pytest.mark.parametrize("denominator", [False, True])
def test_minors_that_are_multiples_of_likely_primes(denominator, either_path):
    """No arithmetic modulo these numbers, or in machine words, tells the minors from zero."""
    moduli = [2, 3, 65521, 2**31 - 1, 2**32 - 5, 2**61 - 1, 2**63 - 25, 2**64 - 59, 2**64]
    step = QQ(prod(moduli)) ** (-1 if denominator else 1)
    columns = [(1, 1 + k * step, 1 + k * k * step) for k in range(5)]
    columns += [(2, 2 + step, 2 + step), (3, 3 + 6 * step, 3 + 12 * step), (0, 1, 1)]
    M = Matroid(matrix(QQ, columns).transpose())
    triples = map(frozenset, combinations(range(8), 3))
    expected = [X for X in triples if matrix(QQ, [columns[e] for e in X]).rank() == 3]
    assert 0 < len(expected) < 56
    assert same_members(maximum_common_independent_sets(M, matroids.Uniform(3, 8)).list(), expected)


@pytest.mark.parametrize("make", [by_bases, by_circuits, by_closures])
@pytest.mark.parametrize("seed", range(3))
def test_lists(make, seed, either_path):
    M = make(Random(seed), 11)
    assert same_members(maximum_common_independent_sets(M, M).list(), set(M.bases()))


def sparse(make):
    return lambda rng, n: make(rng, n, n // 2, 4 / n)


def paving(rng, n):
    """Points of a plane, some on lines that meet in at most one point."""
    lines = [range(start, start + 6) for start in range(0, n - 6, 5)]
    return Matroid(groundset=range(n), circuit_closures={2: lines, 3: [range(n)]})


def contracted(rng, n):
    whole = sparse(ternary)(rng, n + 4)
    kept = whole.max_independent(range(n, n + 4))
    return MinorMatroid(whole, kept, set(range(n, n + 4)) - kept)


LARGE = [
    sparse(rational),
    sparse(linear(GF(4, "a"))),
    paving,
    lambda rng, n: BasisMatroid(groundset=range(n), nonbases=list(combinations(range(9), 2))),
    contracted,
    lambda rng, n: graphic(rng, n, n // 2).dual(),
    lambda rng, n: DualMatroid(sparse(binary)(rng, n)),
    lambda rng, n: MatroidUnion([graphic(rng, n, n // 4), ternary(rng, n, n // 4, 4 / n)]),
    lambda rng, n: DualMatroid(MatroidUnion([graphic(rng, n, 7) for _ in range(2)])),
]


@pytest.mark.parametrize("make", LARGE)
@pytest.mark.parametrize("seed", range(2))
def test_the_kernel_agrees_with_python(make, seed, monkeypatch):
    """Past one word of elements, and with weights that tie."""
    rng, n = Random(seed), 70 + 66 * seed
    M, N = make(rng, n), partition_matroid(random_blocks(rng, n, n // 2))
    weights = {e: rng.randrange(2) for e in range(n)} if seed else None
    F = maximum_common_independent_sets(*(M, N)[:: 1 - 2 * seed], weights=weights)
    some, classes = list(islice(F, 3000)), F.classify_elements()
    assert len(set(some)) == len(some)
    loose = set().union(*(X ^ some[-1] for X in some[-12:]))
    near = F.subfamily(some[-1] - loose, set(range(n)) - some[-1] - loose)
    nearby = list(islice(near, 300))
    monkeypatch.setattr(sage_another.kernel, "_BUILT", False)
    G = maximum_common_independent_sets(M, N, weights=weights)
    assert G.classify_elements() == classes
    assert all(X in G for X in some[::200])
    if len(nearby) < 300:
        near = G.subfamily(some[-1] - loose, set(range(n)) - some[-1] - loose)
        assert same_members(near.list(), nearby)


@pytest.mark.parametrize("seed", range(10))
def test_a_focused_tableau_answers_as_the_whole_one(seed):
    rng = Random(seed)
    tableau = read_matroid(rational(rng, 16, 7, 0.6), list(range(16)))
    whole, focused, live = tableau.side(), tableau.side(), list(range(16))
    for _ in range(60):
        live = rng.sample(live, len(live) - 2) if len(live) > 2 else rng.sample(range(16), 12)
        focused.focus(live)
        for row in set(live) - whole.members:
            assert focused.is_free(row) == whole.is_free(row)
            if not whole.is_free(row):
                assert list(focused.columns_of(row, live)) == list(whole.columns_of(row, live))
        for element in rng.sample(live if rng.random() < 0.8 else range(16), 2):
            if element in whole.members or whole.is_free(element):
                flip((whole, focused), [element])
