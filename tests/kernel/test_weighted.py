"""The kernel's optimum and ranking, against the Python code that serves all matroids."""

from fractions import Fraction
from random import Random

import pytest
from sage_prompt import GF, QQ, matroids
from support import capacitated, graphic, linear, sage_partition, uniform

import sage_another
from sage_another import maximum_common_independent_sets, partition_matroid, verify_uniqueness


def small_blocks(rng, n):
    elements = rng.sample(range(n), n)
    blocks = [elements[start : start + 6] for start in range(0, n, 6)]
    return partition_matroid(blocks, [rng.randint(0, 3) for _ in blocks])


def forests(rng, n):
    return graphic(rng, n, n // 3)


KINDS = [small_blocks, small_blocks, forests, forests, capacitated, sage_partition, uniform]
KINDS += [linear(GF(2)), linear(GF(3))]
WEIGHTS = [
    lambda rng: rng.randint(0, 2),
    lambda rng: rng.randint(-99, 99),
    lambda rng: rng.random(),
    lambda rng: rng.random() * 10.0 ** rng.randint(-40, 40),
]


def answers(M, N, size, weights, second):
    F = M.common_independent_sets(N, size, weights=weights)
    narrowed = F.subfamily(include=[0], exclude=[1, 2])
    rankings = F.ranked()[:25], narrowed.ranked()[:6], F.by_weight(second, minimize=True)[:6]
    for ranking in rankings:
        assert len({X for _, X in ranking}) == len(ranking)
        assert all(M.is_independent(X) and N.is_independent(X) for _, X in ranking)
    for weight, X in rankings[0]:
        assert weight == sum(QQ(Fraction(str(weights[e]))) for e in X)
    return F.classify_elements(), [[weight for weight, _ in ranking] for ranking in rankings]


def check(seed, n, monkeypatch):
    rng = Random(seed)
    M, N = (rng.choice(KINDS)(rng, n) for _ in range(2))
    sample = WEIGHTS[seed % len(WEIGHTS)]
    weights, second = ({e: sample(rng) for e in range(n)} for _ in range(2))
    S = maximum_common_independent_sets(M, N, weights=weights).first()
    other, proof = M.another_common_basis(N, S, weights=weights, certificate=True)
    assert other is not None or verify_uniqueness(M, N, S, proof, weights=weights)
    size = rng.choice([len(S), rng.randint(0, len(S))])
    found = answers(M, N, size, weights, second)
    with monkeypatch.context() as patch:
        patch.setattr(sage_another.kernel, "_BUILT", False)
        assert found == answers(M, N, size, weights, second)


@pytest.mark.parametrize("seed", range(48))
def test_the_kernel_agrees_with_python(seed, monkeypatch):
    check(seed, 42, monkeypatch)


def test_a_set_that_is_not_heaviest_is_refused_with_a_better_one():
    M, N = matroids.Wheel(3), matroids.Uniform(2, 6)
    with pytest.raises(ValueError, match=r"adding \{5\} and removing \{0\} gives a heavier one"):
        M.another_common_basis(N, {0, 4}, weights=list(range(6)))
