"""Classes, rook numbers and permanents agree with brute force, for every kind of factors."""

import math
from collections import Counter
from random import Random

from b_matching_support import components, exactly, floats, formulas, random_family
from sage_prompt import GF, QQ, PolynomialRing

import sage_another
from sage_another.algorithms.counting.factors import Floats, Integers, Ones, Powers, RingElements
from sage_another.algorithms.counting.method import Goal
from sage_another.algorithms.counting.work import finish


def all_kinds(count, rng):
    """Yield factors, and whether they are positive. Mostly equal ones make classes and rooks."""

    def values(choose):
        common, fraction = choose(), rng.choice((0, 0.8))
        return [common if rng.random() < fraction else choose() for _ in range(count)]

    yield Ones(), True
    yield Integers(values(lambda: rng.randint(1, 10 ** rng.choice((1, 30))))), True
    yield Integers(values(lambda: rng.choice((-1, 1, 2, -(10**20))))), False
    spread = rng.choice((1, 100, 3000))
    yield floats(values(lambda: (rng.uniform(0.5, 1), rng.randint(-spread, spread)))), True
    yield Powers(values(lambda: rng.choice((-1, 0, 2, 10**20)))), False
    ring = rng.choice((PolynomialRing(QQ, "x"), PolynomialRing(GF(2), "x")))
    elements = values(lambda: ring.gen() ** rng.randint(1, 2) + rng.randint(-1, 1))
    yield RingElements(elements, ring, False, None, 1, None), False


def check(method, factors, is_positive, solutions):
    marginals = is_positive and method.cost(factors, Goal.MARGINALS) < math.inf
    for sums in [finish(method.sums(factors, own)) for own in {False, marginals}]:
        if isinstance(factors, Floats):
            terms = {X: math.prod(exactly(factors[e]) for e in X) for X in solutions}
            total = sum(terms.values())
            assert abs(exactly(sums.total) / total - 1) < 1e-10
            terms = {X: float(term / total) for X, term in terms.items()}
        else:
            terms = {X: factors.product(X) for X in solutions}
            assert sums.total == factors.sum(terms.values())
    if marginals:
        holding = Counter()
        for X, term in terms.items():
            holding.update(dict.fromkeys(X, term))
        tolerance = 1e-10 if isinstance(factors, Floats) else 0
        for e in holding.keys() | sums.marginals.keys():
            assert abs(sums.marginals.get(e, 0) - holding[e]) <= tolerance, method.name


def check_families(seeds):
    used = Counter()
    for seed in seeds:
        rng = Random(seed)
        F = random_family(rng)
        if F.cardinality() > 100:
            continue
        for graph, solutions in components(F):
            for factors, is_positive in all_kinds(len(F._ground.labels), rng):
                for name, method in formulas(graph, factors).items():
                    check(method, factors, is_positive, solutions)
                    used[name, type(factors).__name__] += 1
    return used


def test_integers_without_the_kernel(monkeypatch):
    monkeypatch.setattr(sage_another.kernel, "_BUILT", False)
    assert check_families(range(40, 48))["permanent", "Integers"] >= 4


def test_every_method_with_every_kind_of_factors():
    used = check_families(range(40))
    assert len(used) == 14 and min(used.values()) >= 2, used
