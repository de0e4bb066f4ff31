"""Generating functions and distributions, through the public methods, against brute force."""

import logging
import math
import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import numpy
import pytest
from counting_support import hold_branching_back, memory
from sage.categories.sets_cat import EmptySetError
from sage.matroids.union_matroid import MatroidSum
from sage_prompt import (
    CC,
    GF,
    QQ,
    RDF,
    RR,
    ZZ,
    Graph,
    Matroid,
    PolynomialRing,
    RealField,
    Zmod,
    graphs,
    matrix,
    matroids,
    set_random_seed,
)
from support import KINDS, independent_sets, random_case

from sage_another import (
    IndependenceOracle,
    common_independent_sets,
    has_kernel,
    maximum_common_independent_sets,
    partition_matroid,
)
from sage_another.engine.counting import all_sizes, by_branching
from sage_another.problems import assignments, maximum_matchings, spanning_trees

X, Y = PolynomialRing(ZZ, "x, y").gens()
RINGS = {
    "QQ": lambda rng: QQ(rng.randint(-3, 3)) / rng.randint(1, 3),
    "GF(2)": lambda rng: GF(2)(rng.random() < 0.85),
    "GF(4)": lambda rng: rng.choice(list(GF(4, "a"))),
    "Zmod(6)": lambda rng: Zmod(6)(rng.randint(1, 5)),
    "ZZ[x, y]": lambda rng: rng.choice((X, Y, X - Y, 1, -2)),
}


def product(factors, members):
    return math.prod(factors[element] for element in members)


def check_sums(F, members, rng):
    ground = list(F.element_counts())
    for name in rng.sample(sorted(RINGS), 2):
        factors = {e: RINGS[name](rng) for e in ground}
        assert F.generating_function(factors) == sum(product(factors, S) for S in members), name
    weights = {e: rng.randint(-2, 3) for e in ground}
    assert F.weight_distribution(weights) == Counter(sum(map(weights.get, S)) for S in members)
    if not members:
        return
    keep = rng.choice(sorted(members, key=lambda S: sorted(map(str, S))))
    exact = {e: Fraction(rng.randint(e in keep, 9), rng.randint(1, 3)) for e in ground}
    wide = {e: float(exact[e]) * 10.0 ** rng.choice((-250, -3, 0, 0, 200)) for e in ground}
    for factors, error in (exact, 0), (wide, Fraction(1, 10**9)):
        P = F.probability_distribution(factors)
        terms = {S: product({e: Fraction(factors[e]) for e in S}, S) for S in members}
        total = sum(terms.values())
        found = P.total().exact_rational() if error else QQ(P.total())
        assert abs(Fraction(str(found)) - total) <= error * total
        for element, chance in P.marginals().items():
            expected = sum(term for S, term in terms.items() if element in S) / total
            assert abs(Fraction(chance if error else str(chance)) - expected) <= error
        assert terms[P.random_element()] > 0
        assert math.isclose(P.probability(keep), terms[keep] / total, abs_tol=1e-9)
        chances = [float(term / total) for term in terms.values()]
        assert math.isclose(P.entropy(), -sum(p * math.log(p) for p in chances if p), abs_tol=1e-8)


def cases(seed):
    """Yield families of all shapes on one random pair, each with its members."""
    rng = Random(seed)
    M, N, solutions = random_case(seed)
    F = maximum_common_independent_sets(M, N)
    yield F, solutions
    ground = F._ground.labels
    weights = {e: rng.choice((0, 0, 1)) for e in ground}
    top = max(sum(map(weights.get, S)) for S in solutions)
    best = maximum_common_independent_sets(M, N, weights=weights)
    yield best, {S for S in solutions if sum(map(weights.get, S)) == top}
    if len(ground) > 1:
        a, b = rng.sample(ground, 2)
        yield best.subfamily([a], [b]).unweighted(), {S for S in solutions if a in S and b not in S}
    for component in F.components()[:1]:
        yield component, {S.intersection(component.element_counts()) for S in solutions}


@pytest.mark.parametrize("limit", [None, 4000, 2**30])
def test_random_pairs(limit, either_path, monkeypatch):
    """Without a limit, branching answers. With one, it is held back."""
    if limit is not None:
        hold_branching_back(monkeypatch)
    with memory(limit or 2**30):
        for seed in range(8 if has_kernel() else 4):
            for F, members in cases(seed + (limit or 0) % 97):
                check_sums(F, members, Random(seed))


@pytest.mark.parametrize("by_size", [False, True])
def test_sets_of_all_sizes(by_size, either_path, monkeypatch):
    monkeypatch.setattr(all_sizes, "_SIZE_COST", 0 if by_size else 10**15)
    for seed in range(8):
        rng = Random(seed)
        M, N = (rng.choice(KINDS)(rng, 7) for _ in range(2))
        members, F = set().union(*independent_sets(M, N)), common_independent_sets(M, N)
        check_sums(F, members, rng)
        check_sums(F.subfamily([2], [5]), {S for S in members if 2 in S and 5 not in S}, rng)
        for subfamily in F.split(2):
            check_sums(subfamily, set(subfamily), rng)


def test_one_diagram_serves_all_sizes(caplog):
    edges = graphs.Grid2dGraph(12, 12).edges(sort=True, labels=False)
    M, N = (
        partition_matroid(
            [e for e in edges if (i, j) in e] for i in range(12) for j in range((i + k) % 2, 12, 2)
        )
        for k in (0, 1)
    )
    with caplog.at_level(logging.INFO, "sage_another"):
        count = common_independent_sets(M, N).cardinality()
    assert count == 5270137993816086266962874395450234534887
    assert caplog.messages[-1] == "total on 264 elements by a decision diagram for all sizes"


def test_oracles_and_executors():
    M, N = matroids.Wheel(4), partition_matroid([range(4), range(4, 8)], [2, 4])
    members, factors = [*independent_sets(M, N)][-1], [X, Y, 1, 2, X, 3, -1, Y]
    check_sums(
        maximum_common_independent_sets(*map(IndependenceOracle, (M, N))), members, Random(0)
    )
    F = maximum_common_independent_sets(IndependenceOracle(M), N)
    with ThreadPoolExecutor(2) as pool:
        total = F.generating_function(factors, executor=pool)
        counts = F.element_counts(executor=pool)
    assert total == sum(product(factors, S) for S in members)
    assert counts == {e: sum(e in S for S in members) for e in range(8)}


def test_the_bases_of_a_direct_sum_are_a_product():
    M = MatroidSum([Matroid(graphs.CompleteGraph(20)), matroids.Uniform(3, 7).dual()])
    F = maximum_common_independent_sets(M, partition_matroid([M.groundset()], 23))
    assert F.cardinality() == 20**18 * 35 and M.is_basis(F.random_element())
    assert set(F.element_counts().values()) == {20**18 * 20, 20**17 * 2 * 35}


def test_element_counts_by_branching_beyond_a_machine_word(monkeypatch):
    """In a cycle with every second edge doubled, a product lies inside one component."""
    monkeypatch.setattr(by_branching, "_QUICK_ELEMENTS", 10**9)
    cycle = [(v, (v + 1) % 140, copy) for v in range(140) for copy in range(2 - v % 2)]
    counts = maximum_matchings(Graph(cycle, multiedges=True)).element_counts()
    assert Counter(counts.values()) == {2**69: 140, 1: 70}


def test_weights_that_give_all_members_one_total():
    F = maximum_matchings(graphs.CompleteBipartiteGraph(22, 22))
    assert F.weight_distribution(lambda e: 0.5) == {11: math.factorial(22)}
    squares = sum(v * v for v in range(44))
    assert F.weight_distribution(lambda e: e[0] ** 2 + e[1] ** 2) == {squares: math.factorial(22)}


def test_right_values():
    triangle = spanning_trees(Graph([(0, 1, 1), (0, 2, 2), (1, 2, 3)]))
    P = triangle.probability_distribution(True)
    assert P.total() == 11 and list(P.marginals().values()) == [QQ(k) / 11 for k in (5, 8, 9)]
    assert math.isclose(P.log_total(), math.log(11))
    F = assignments([[5, 2], [3, 5]])
    assert F.unweighted().generating_function(True) == 31
    with pytest.warns(UserWarning, match=r"unweighted\(\)"):
        assert F.generating_function(True) == 6


def test_a_variable_for_each_element():
    F = spanning_trees(graphs.HouseGraph())
    polynomial, edges = F.generating_function(), list(F.element_counts())
    variables = dict(zip(edges, polynomial.parent().gens(), strict=True))
    assert polynomial == sum(product(variables, T) for T in F) == F.generating_function(variables)
    M = partition_matroid([["a b", "a-b", 1.5]])
    assert str(maximum_common_independent_sets(M, M).generating_function()) == "x0 + x1 + x2"


@pytest.mark.parametrize("number", [float, RR, RDF, RealField(100), numpy.float64, complex, CC])
def test_floats_of_mixed_signs_do_not_cancel(number):
    M = matroids.Uniform(1, 3)
    F = maximum_common_independent_sets(M, M)
    assert F.generating_function([number(2.0**70), number(1), number(-(2.0**70))]) == 1


def test_other_inexact_rings():
    M = matroids.Uniform(2, 3)
    F, t = maximum_common_independent_sets(M, M), PolynomialRing(RR, "t").gen()
    assert F.generating_function([1j, 2, 3]) == CC(6, 5)
    assert F.generating_function([t, 0.5, -t]) == -(t**2)
    assert math.isclose(F.generating_function([1e300] * 3).log(), math.log(3) + 600 * math.log(10))


def test_logarithms_and_masks():
    F = maximum_common_independent_sets(*[matroids.Uniform(1, 4)] * 2)
    for mask in -math.inf, -1e9, -1e30:
        P = F.probability_distribution([1e7, 1e7 + 1, mask, -5000], log=True)
        assert math.isclose(P.marginals()[0], 1 / (1 + math.e), rel_tol=1e-12)
        assert P.marginals()[2] == 0 and P.random_element() in ({0}, {1})
    P = F.subfamily(exclude=[0, 1]).probability_distribution([0, 0, -1e9, -1e9 + 1], log=True)
    assert math.isclose(P.marginals()[2], 1 / (1 + math.e), rel_tol=1e-12)
    with pytest.raises(ValueError, match="too far below zero"):
        F.subfamily(exclude=[0, 1]).probability_distribution([0, 0, -1e30, -2e30], log=True)


@pytest.mark.parametrize(
    "factors, log, error, message",
    [
        ([1, -1, 2], False, ValueError, "factor of 1 is -1, which is negative"),
        ([1.0, -1.0, 2], False, ValueError, "factor of 1 is -1.0, which is negative"),
        ([1, 2, math.nan], False, ValueError, "factor of 2 is nan, which is not finite"),
        ([1, 2, math.inf], True, ValueError, "not the logarithm of a finite number"),
        ([1, X, 2], False, TypeError, "not a real number"),
        ([GF(5)(1)] * 3, False, TypeError, "not a real number"),
        ([1, "2", 3], False, TypeError, "factor of 1 is '2'"),
        ([0, 0, 3], False, EmptySetError, "the total is zero"),
        ([matrix(ZZ, 2)] * 3, False, TypeError, "commutative ring"),
    ],
)
def test_bad_factors(factors, log, error, message):
    F = maximum_common_independent_sets(*[matroids.Uniform(2, 3)] * 2)
    with pytest.raises(error, match=message):
        F.probability_distribution(factors, log=log)


def test_a_distribution_can_be_pickled():
    F = assignments(numpy.array([[0.5, 2], [3, 5]])).unweighted()
    for P in F.probability_distribution(True, log=True), F.probability_distribution():
        copy = pickle.loads(pickle.dumps(P))
        assert (copy.total(), copy.marginals()) == (P.total(), P.marginals())


def follows(sample, odds, times=2500):
    """Pearson's test, at four standard deviations in Wilson and Hilferty's approximation."""
    seen, total = Counter(sample() for _ in range(times)), sum(odds.values())
    assert seen.keys() <= odds.keys()
    means = {S: times * float(odd / total) for S, odd in odds.items()}
    statistic = sum((seen[S] - mean) ** 2 / mean for S, mean in means.items())
    variance = 2 / (9 * (len(odds) - 1))
    return (statistic / (len(odds) - 1)) ** (1 / 3) < 1 - variance + 4 * math.sqrt(variance)


@pytest.mark.parametrize("number", [Fraction, float])
@pytest.mark.parametrize("way", ["branching", "diagram", "cut diagram", "all sizes", "by size"])
def test_samples_follow_the_factors(way, number, monkeypatch):
    M, N = matroids.Whirl(3), partition_matroid([range(3), range(3, 6)], 2)
    levels = list(independent_sets(M, N))
    F, members = maximum_common_independent_sets(M, N), levels[-1]
    if "diagram" in way:
        hold_branching_back(monkeypatch)
    if "size" in way:
        monkeypatch.setattr(all_sizes, "_SIZE_COST", 0 if way == "by size" else 10**15)
        monkeypatch.setattr(all_sizes, "_ELEMENT_COST", 0)
        F, members = common_independent_sets(M, N), set().union(*levels)
    factors = [number(Fraction(k, 2)) for k in (1, 2, 3, 4, 1, 3)]
    odds = {S: product(factors, S) for S in members}
    set_random_seed(0)
    with memory(1500 if way == "cut diagram" else 2**30):
        sample = F.probability_distribution(factors).random_element
        assert follows(sample, odds, 600 if way == "cut diagram" else 2500)
    biased = [odd * (1 + (0 in S)) for S, odd in odds.items()]
    rng = Random(0)
    assert not follows(lambda: rng.choices(list(odds), biased)[0], odds, 2500)
