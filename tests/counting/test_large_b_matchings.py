"""Families that are too large to list, through the public interface, against known formulas."""

import math
from fractions import Fraction
from random import Random

import numpy
import pytest
from b_matching_support import exactly, floats, permanent, placements
from counting_support import memory, parts, shuffled
from sage_prompt import GF, QQ, Graph, PolynomialRing

from sage_another import has_kernel
from sage_another.algorithms.counting.matchings import glynn_floats
from sage_another.algorithms.counting.matchings.b_matchings import BMatchings
from sage_another.algorithms.counting.matchings.permanent import Permanent
from sage_another.algorithms.counting.work import Unfit, finish
from sage_another.engine.counting.tools import tools
from sage_another.problems import maximum_matchings


def derangements(n):
    return sum((-1) ** k * math.perm(n, n - k) for k in range(n + 1))


def menages(n):
    """Touchard's formula."""
    rooks = (2 * n * math.comb(2 * n - k, k) // (2 * n - k) for k in range(n + 1))
    return sum((-1) ** k * r * math.factorial(n - k) for k, r in enumerate(rooks))


def matchings(rows, columns, allowed=lambda i, j: True, **options):
    edges = [(i, rows + j) for i in range(rows) for j in range(columns) if allowed(i, j)]
    return maximum_matchings(shuffled(Graph(edges), 1), **options)


def factorials(*numbers):
    return math.prod(map(math.factorial, numbers))


@pytest.mark.parametrize(
    "family, count",
    [
        (lambda: matchings(28, 28), factorials(28)),
        (lambda: matchings(18, 36), math.perm(36, 18)),
        (lambda: matchings(60, 60, lambda i, j: i != j), derangements(60)),
        (lambda: matchings(40, 40, lambda i, j: (i - j) % 40 > 1), menages(40)),
        (lambda: matchings(50, 50, lambda i, j: j <= i + 3), 4**47 * 6),
        # Three families of 15 give to the others: Franel's number.
        (
            lambda: matchings(45, 45, lambda i, j: i // 15 != j // 15),
            factorials(15, 15, 15) * sum(math.comb(15, k) ** 3 for k in range(16)),
        ),
        (lambda: placements(30, 40, size=20), math.comb(30, 20) * math.perm(40, 20)),
        (lambda: matchings(10, 10, capacities=5), 6736218287430460752),
        (
            lambda: placements(30, 3, column_capacities=(8, 12)),
            sum(
                factorials(30) // factorials(a, b, 30 - a - b)
                for a in range(8, 13)
                for b in range(8, 13)
                if 8 <= 30 - a - b <= 12
            ),
        ),
    ],
)
def test_counts_and_samples_in_little_memory(family, count):
    F = family()
    with memory(2 * 10**5):
        assert F.cardinality() == count and F.random_element() in F


def test_darwins_finches():
    """The count is that of Chen, Diaconis, Holmes and Liu (2005)."""
    finches = [14, 13, 14, 10, 12, 2, 10, 1, 10, 11, 6, 2, 17]
    islands = [4, 4, 11, 10, 10, 8, 9, 10, 8, 9, 3, 10, 4, 7, 9, 3, 3]
    F = placements(13, 17, row_capacities=finches, column_capacities=islands)
    assert F.cardinality() == 67149106137567626 and F.random_element() in F


@pytest.mark.parametrize(
    "family",
    [
        lambda: placements(30, 30, lambda i, j: i // 2 != j // 2 and (i, j) != (0, 5)),
        lambda: placements(30, 30, lambda i, j: j <= 2 * i + 3),
        lambda: placements(7, 8, row_capacities=[6, 5, 5, 4, 2, 1, 1], column_capacities=3),
    ],
)
def test_element_counts_are_the_counts_of_subfamilies(family):
    F = family()
    counts = F.element_counts()
    for cell in Random(0).sample(sorted(counts), 3):
        assert counts[cell] == F.subfamily(include=[cell]).cardinality()


def test_permutations_by_their_fixed_points():
    F, expected = (
        placements(40, 40),
        {k: math.comb(40, k) * derangements(40 - k) for k in range(41)},
    )
    del expected[39]
    assert F.weight_distribution(lambda cell: int(cell[0] == cell[1])) == expected
    for ring in (PolynomialRing(QQ, "x"), PolynomialRing(GF(2), "x")):
        found = F.generating_function(lambda cell, R=ring: R.gen() ** (cell[0] == cell[1]))
        assert found == ring(expected)


@pytest.mark.parametrize("rows, columns", [(9, 9), (6, 13)])
def test_permanents_of_wide_floats(rows, columns):
    """Here the terms of Glynn's formula would differ by thousands of digits without scaling."""
    if not has_kernel():
        pytest.skip("floats are summed in the kernel")
    rng, F = Random(0), placements(rows, columns)
    pairs = [(rng.uniform(0.5, 1), rng.randint(-500, 500)) for _ in F._ground.labels]
    factors, (component,) = floats(pairs), parts(F)
    entry = {cell: exactly(factors[e]) for e, cell in enumerate(F._ground.labels)}
    matrix = [[int(entry[i, j] * 2**553) for j in range(columns)] for i in range(rows)]
    method = finish(Permanent.of(BMatchings.of(component), factors, tools()))
    sums, total = finish(method.sums(factors, True)), permanent(matrix)
    assert abs(exactly(sums.total) * 2 ** (553 * rows) / total - 1) < 1e-13
    likeliest = max(sums.marginals, key=lambda e: min(sums.marginals[e], 1 - sums.marginals[e]))
    i, j = F._ground.labels[likeliest]
    minor = [row[:j] + row[j + 1 :] for row in matrix[:i] + matrix[i + 1 :]]
    assert abs(sums.marginals[likeliest] - Fraction(matrix[i][j] * permanent(minor), total)) < 1e-13


def test_a_permanent_of_floats_adds_precision_or_gives_up(monkeypatch):
    """A matrix of rank one has a known permanent."""
    if not has_kernel() or numpy.finfo(numpy.longdouble).eps > 1e-17:
        pytest.skip("needs the kernel, and more precision than a double has")
    F = placements(19, 19)
    factors = floats([math.frexp((i + 1) * (j + 1)) for i, j in F._ground.labels])
    method = finish(Permanent.of(BMatchings.of(next(parts(F))), factors, tools()))
    monkeypatch.setattr(glynn_floats, "_TOLERANCE", 2e-14)
    total = finish(method.sums(factors, False)).total
    assert abs(exactly(total) / factorials(19, 19, 19) - 1) < 2e-14
    monkeypatch.setattr(glynn_floats, "_EXTENDED", glynn_floats._DOUBLE)
    with pytest.raises(Unfit):
        finish(method.sums(factors, False))


def test_samples_with_scores_that_mask_most_pairs():
    """Only two permutations avoid the score -10^9, and one is three times as likely."""
    scores = numpy.full((25, 25), -1e9)
    scores[range(25), range(25)] = scores[range(25), range(-24, 1)] = 0
    scores[0, 0] = math.log(3)
    P = placements(25, 25).probability_distribution(lambda cell: scores[cell], log=True)
    samples = [P.random_element() for _ in range(200)]
    assert len(set(samples)) == 2 and 115 < sum((0, 0) in X for X in samples) < 180
