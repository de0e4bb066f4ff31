"""Sparse interpolation gives the weights of subsets, however far apart their totals lie."""

import math
from collections import Counter
from dataclasses import replace
from itertools import combinations
from random import Random

from sage_another.algorithms.counting import modular
from sage_another.algorithms.counting.interpolation import Interpolation, possible_totals
from sage_another.algorithms.counting.work import finish
from sage_another.engine.counting.tools import tools


def check_subsets(weights, size, rng):
    exponents = sorted(set(weights))
    subsets = {X: rng.randint(-(10**20), 10**20) for X in combinations(weights, size)}
    expected = Counter()
    for X, coefficient in subsets.items():
        expected[sum(X)] += coefficient

    def evaluate(prime, powers):
        power = dict(zip(exponents, powers, strict=True))
        return sum(c * math.prod(map(power.get, X)) for X, c in subsets.items()) % prime

    totals = finish(possible_totals(weights, size, 10**4, tools()))
    method = Interpolation(exponents, totals, 10**23, rng.choice((1e3, 1e8)), tools())
    assert finish(method.coefficients(evaluate)) == expected


def test_subsets_of_one_size(either_path):
    rng = Random(0)
    for _ in range(60):
        scales = rng.choice(([1], [7], [1, 10**30], [1, 3333333333333333, 10**16]))
        weights = [5 + rng.choice(scales) * rng.randint(-2, 2) for _ in range(rng.randint(1, 7))]
        check_subsets(weights, rng.randint(0, len(weights)), rng)


def test_a_prime_whose_nodes_coincide_is_replaced(either_path):
    prime = next(modular.primes())
    check_subsets([0, 0, 1, prime - 1, prime - 1], 2, Random(0))


def test_the_totals_follow_the_distinct_weights_and_not_their_range():
    weights = [0, 3333333333333333, 10**16] * 60
    assert len(finish(possible_totals(weights, 19, 10**6, tools()))) == math.comb(21, 2)
    assert list(finish(possible_totals([10**9] * 484, 22, 10**6, tools()))) == [22 * 10**9]
    outlier = finish(possible_totals([0, 1] * 50 + [10**9], 20, 10**6, tools()))
    assert len(outlier) == 21 + 20


def test_too_many_totals_are_given_up_early():
    weights = [3**k for k in range(100)]
    for most, memory in (1000, 2**30), (10**9, 10**5):
        steps = list(possible_totals(weights, 50, most, replace(tools(), memory=memory)))
        assert len(steps) < 12
    assert finish(possible_totals(weights, 50, 1000, tools())) is None
