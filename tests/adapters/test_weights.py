"""Exact weights, their errors, and a peer."""

from decimal import Decimal
from fractions import Fraction
from itertools import islice, permutations
from random import Random

import numpy
import pytest
from sage.sets.family import Family
from sage_prompt import AA, GF, QQ, RDF, RR, Infinity, QuadraticField, matroids, vector
from scipy.optimize import linear_sum_assignment
from support import complete_bipartite

from sage_another import IndependenceOracle, partition_matroid, verify_uniqueness
from sage_another.problems import assignments

M, N = partition_matroid(["ab", "cd"]), partition_matroid(["ac", "bd"])


@pytest.mark.parametrize("n, spread", [(5, 3), (12, 4), (25, 1000), (40, 50)])
def test_assignments_agree_with_scipy(n, spread):
    costs = numpy.random.default_rng(n).integers(-spread, spread, (n, n))
    first, second = complete_bipartite(n)
    F = first.maximum_common_independent_sets(second, weights=lambda e: costs[e])
    best = costs[linear_sum_assignment(costs, maximize=True)].sum()
    assert {sum(costs[e] for e in X) for X in islice(F, 50)} == {best}


@pytest.mark.parametrize("scale", [1, 10**15, 10**17, 10**40, Fraction(1, 10**30)])
def test_ranking_at_any_scale(scale):
    rng = Random(1)
    first, second = complete_bipartite(5)
    weights = {e: scale * rng.randint(-9, 9) + rng.randrange(2) for e in sorted(first.groundset())}
    expected = sorted(sum(weights[e] for e in enumerate(p)) for p in permutations(range(5)))
    ranked = first.maximum_common_independent_sets(second).by_weight(weights)
    assert [w for w, _ in ranked] == [QQ(w) for w in expected[::-1]]


@pytest.mark.parametrize(
    "number", [float, RR, RDF, Decimal, Fraction, numpy.float64, numpy.float32]
)
def test_a_float_is_the_decimal_that_it_prints_as(number):
    weights = dict(zip("adbc", map(number, ("0.1", "0.2", "0.3", "0")), strict=True))
    assert M.another_common_basis(N, "ad", weights=weights) == {"b", "c"}


def test_huge_weights_differ_by_one():
    weights = {"a": 10**400 + 1, "b": 10**400, "c": -(10**400), "d": -(10**400)}
    assert M.maximum_common_independent_sets(N, weights=weights).list() == [{"a", "d"}]


def test_size_comes_before_weight():
    U = matroids.Uniform(2, 3)
    assert U.maximum_common_independent_sets(U, weights=lambda e: -e).list() == [{0, 1}]


@pytest.mark.parametrize(
    "bad",
    [float("nan"), float("inf"), RR("-inf"), Infinity, Decimal("nan"), "3", None, 1j, GF(5)(1)],
)
def test_a_bad_weight_is_named(bad):
    with pytest.raises((ValueError, TypeError), match="the weight of 'c'"):
        M.another_common_basis(N, "ad", weights={"a": 1, "b": 1, "c": bad, "d": 1})


def test_a_missing_weight_is_named():
    table = {"a": 1, "b": 1, "d": 1}
    for weights in (table, table.__getitem__):
        with pytest.raises(ValueError, match="no weight is given for the element 'c'"):
            M.maximum_common_independent_sets(N).by_weight(weights)


def test_a_certificate_holds_for_its_own_weights_only():
    weights = {"a": QQ(1) / 2, "b": 0.25, "c": 0, "d": 0}
    _, order = M.another_common_basis(N, "ad", weights=weights, certificate=True)
    A, B = IndependenceOracle(M), IndependenceOracle(N)
    assert verify_uniqueness(A, B, "ad", order, weights=weights) and A.queries + B.queries <= 6
    assert not verify_uniqueness(M, N, "ad", order)
    assert not verify_uniqueness(M, N, "ad", order, weights={**weights, "b": 0.5})
    first, second = order.splitting["b"]
    order.splitting["b"] = first + 5, second - 5
    assert not verify_uniqueness(M, N, "ad", order, weights=weights)
    with pytest.raises(TypeError, match="must carry a splitting"):
        verify_uniqueness(M, N, "ad", list(order), weights=weights)


@pytest.mark.parametrize(
    "form", [list, tuple, vector, numpy.array, Family, lambda row: Family(dict(enumerate(row)))]
)
def test_weights_go_by_position_on_the_first_integers(form):
    U = matroids.Uniform(2, 4)
    assert U.maximum_common_independent_sets(U, weights=form([5, 0, 3, 1])).list() == [{0, 2}]


def test_numpy_booleans_are_weights():
    weights = dict(zip("abcd", numpy.array([3, 0, 0, 2]) > 1, strict=True))
    assert M.maximum_common_independent_sets(N, weights=weights).list() == [{"a", "d"}]


@pytest.mark.parametrize(
    "bad, fault",
    [
        (QuadraticField(2).gen(), "is irrational"),
        (AA(2).sqrt(), "is irrational"),
        (Infinity, "is not finite"),
        (RR("nan"), "is not finite"),
        (GF(5)(1), "is not a rational number"),
        (Decimal("1e999999999"), "limit of ±100000"),
        (Decimal("-1e-999999999"), "limit of ±100000"),
        (RR("1e99999999"), "limit of ±100000"),
    ],
    ids=str,
)
def test_the_fault_of_a_weight_is_named(bad, fault):
    with pytest.raises(ValueError, match=fault):
        M.maximum_common_independent_sets(N, weights=lambda e: bad)


def test_an_error_in_the_weight_function_is_raised_as_itself():
    with pytest.raises(IndexError):
        M.maximum_common_independent_sets(N, weights=lambda e: e[1])


@pytest.mark.parametrize("kind", ["f2", "f4", "f8", ">f8", "g"])
@pytest.mark.parametrize("options", [{"legacy": "1.13"}, {"precision": 2, "floatmode": "fixed"}])
@pytest.mark.parametrize("size", [1, 50, 51])
def test_print_options_change_no_weight(kind, options, size):
    U = matroids.Uniform(1, size)
    for value in (numpy.array([1, 4097], "g") / [3, 7]).astype(kind):
        expected = QQ(Fraction(str(value)))
        with numpy.printoptions(**options):
            for weights in [value] * size, numpy.full(size, value, kind):
                assert U.maximum_common_independent_sets(U, weights=weights).weight() == expected
            assert assignments(numpy.full((1, size), value, kind)).weight() == expected


def test_many_weights_are_equal_however_they_are_written():
    P = partition_matroid([range(10_000)])
    halves, exact, other = (
        P.maximum_common_independent_sets(P, weights=[weight] * 10_000)
        for weight in (0.5, Fraction(1, 2), 0.2)
    )
    assert halves == exact != other and halves.weight() == QQ(1) / 2
