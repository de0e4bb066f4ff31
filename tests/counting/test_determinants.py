"""Each way to evaluate a determinant agrees with brute force, for each kind of factors."""

import math
import os
from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from counting_support import parts
from determinant_support import (
    KINDS,
    brute_force,
    components,
    is_plausible,
    methods_of,
    random_floats,
    relative_error,
)
from sage_prompt import GF, QQ, ZZ, PolynomialRing, Zmod, digraphs, graphs, matrix

from sage_another import has_kernel
from sage_another.adapters.factors import in_ring
from sage_another.algorithms.counting import modular
from sage_another.algorithms.counting.factors import Integers, Ones, Powers
from sage_another.algorithms.counting.method import Goal
from sage_another.algorithms.counting.pfaffian import laplacian
from sage_another.algorithms.counting.pfaffian.balls import Balls
from sage_another.algorithms.counting.pfaffian.integers import Determinant
from sage_another.algorithms.counting.pfaffian.laplacian import Laplacian
from sage_another.algorithms.counting.pfaffian.rings import RingDeterminant
from sage_another.algorithms.counting.work import Unfit, finish
from sage_another.engine.counting.tools import tools
from sage_another.problems import arborescences, maximum_matchings, spanning_trees

#: Set this for a longer search.
TIMES = int(os.environ.get("COUNTING_ROUNDS", 1))
needs_kernel = pytest.mark.skipif(not has_kernel(), reason="floats are exact without the kernel")


def offered(component, factors, goal):
    methods = finish(methods_of(component).formulas(factors, goal))
    return [method for method in methods if method.cost(factors, goal) < math.inf]


@pytest.mark.parametrize("kind", KINDS)
def test_integers_of_any_sign(kind, either_path):
    totals = []
    for component, solutions, count, rng in components(kind, range(4 * TIMES)):
        for choices in ((1, -1), (1, -1, 2, -2), (1, -(10**30), next(modular.primes()))):
            values = rng.choices(choices, k=count)
            for method in offered(component, Integers(values), Goal.TOTAL):
                totals.append(finish(method.sums(Integers(values), False)).total)
                assert totals[-1] == brute_force(solutions, values)[0]
                positive = list(map(abs, values))
                sums = finish(method.sums(Integers(positive), True))
                assert (sums.total, sums.marginals) == brute_force(solutions, positive)
    assert len(totals) >= 6


@pytest.mark.parametrize("kind", KINDS)
def test_totals_that_lie_far_apart(kind, either_path):
    asked = 0
    for component, solutions, count, rng in components(kind, range(3 * TIMES)):
        weights = rng.choices((0, 3333333333333333, -(10**16)), k=count)
        for method in offered(component, Powers(weights), Goal.TOTAL):
            expected = Counter(sum(weights[e] for e in X) for X in solutions)
            assert finish(method.sums(Powers(weights), False)).total == expected
            asked += 1
    assert asked >= 2


def rings():
    """Yield each ring with the elements from which factors are chosen."""
    a, x, (y, z) = GF(4, "a").gen(), ZZ["x"].gen(), QQ["y", "z"].gens()
    yield GF(2), [1]
    yield a.parent(), [1, a, a + 1]
    yield Zmod(6), [1, 2, 3, 5]
    yield x.parent(), [1, x, x - 1, 3 * x**2, -x]
    yield y.parent(), [y / 2, z, y - z]
    s = PolynomialRing(Zmod(4), "s").gen()
    yield s.parent(), [2, 2 * s + 1, s]
    e = QQ["e"].quotient(QQ["e"].gen() ** 2).gen()
    yield e.parent(), [e, 1 + e, -1]
    yield x.parent().fraction_field(), [1 / x, x, -1]


@pytest.mark.parametrize("kind", KINDS)
def test_rings(kind):
    names = Counter()
    for component, solutions, count, rng in components(kind, range(2 * TIMES)):
        for ring, choices in rings():
            values = [ring(value) for value in rng.choices(choices, k=count)]
            factors, expected = in_ring(values, ring), brute_force(solutions, values)[0]
            for method in offered(component, factors, Goal.TOTAL):
                if method.cost(factors, Goal.TOTAL) < 10**8:
                    assert finish(method.sums(factors, False)).total == expected, ring
                    names[method.name] += 1
    assert len(names) == 2


@pytest.mark.parametrize("kind", KINDS)
def test_marginals_in_a_field(kind):
    for component, solutions, count, rng in components(kind, range(2 * TIMES)):
        values = [QQ((rng.randint(1, 9), rng.randint(1, 9))) for _ in range(count)]
        for method in offered(component, in_ring(values, QQ), Goal.MARGINALS):
            sums = finish(method.sums(in_ring(values, QQ), True))
            assert (sums.total, sums.marginals) == brute_force(solutions, values)


def check_floats(method, factors, size, shift, total, holding):
    sums = finish(method.sums(factors, True))
    for scaled in sums.total, finish(method.sums(factors, False)).total:
        assert relative_error(scaled, total, shift * size) < 1e-12
    assert max(abs(sums.marginals[e] - part / total) for e, part in holding.items()) < 1e-12


@pytest.mark.parametrize("kind", KINDS)
def test_floats_of_wide_range(kind, either_path, monkeypatch):
    used = set()
    for component, solutions, count, rng in components(kind, range(3 * TIMES)):
        for spread in (2, 60, 3000) if has_kernel() else (60,):
            factors, exact, shift = random_floats(rng, count, spread)
            methods = offered(component, factors, Goal.MARGINALS)
            with monkeypatch.context() as patch:  # as if the graph were too large
                patch.setattr(laplacian, "_ALLOWED_ERROR", 0)
                methods += offered(component, factors, Goal.MARGINALS)
            expected = brute_force(solutions, exact)
            for method in {type(method): method for method in methods}.values():
                if spread < 100 or not isinstance(method, Determinant):
                    check_floats(method, factors, len(solutions[0]), shift, *expected)
                    used.add(type(method))
    assert Determinant in used and (Balls in used) == has_kernel()
    assert Laplacian in used or kind in ("dimers", "regular") or not has_kernel()


@needs_kernel
@pytest.mark.parametrize(
    "build",
    [
        lambda: maximum_matchings(graphs.Grid2dGraph(10, 10)),
        lambda: spanning_trees(graphs.Grid2dGraph(6, 6)),
        lambda: arborescences(digraphs.Complete(16)),
    ],
)
def test_large_floats_against_exact_integers(build):
    F = build()
    (component,) = parts(F)
    factors, exact, shift = random_floats(Random(1), len(F._ground.labels), 100)
    (reference,) = offered(component, Integers(exact), Goal.MARGINALS)
    sums = finish(reference.sums(Integers(exact), True))
    method = offered(component, factors, Goal.MARGINALS)[0]
    assert isinstance(method, Balls | Laplacian)
    check_floats(method, factors, len(component.members), shift, sums.total, sums.marginals)


def test_pivots_that_vanish_in_a_large_matrix(either_path):
    graph, rng = graphs.Grid2dGraph(7, 7), Random(0)
    F = spanning_trees(graph)
    (component,) = parts(F)
    values = rng.choices((1, -1), k=graph.size())
    index = {vertex: place for place, vertex in enumerate(graph)}
    rows = matrix(QQ, graph.order())
    for (u, v, *_), value in zip(F._ground.labels, values, strict=True):
        for i, j, sign in (u, u, 1), (v, v, 1), (u, v, -1), (v, u, -1):
            rows[index[i], index[j]] += sign * value
    (method,) = offered(component, Integers(values), Goal.TOTAL)
    assert finish(method.sums(Integers(values), False)).total == rows[1:, 1:].det() != 0


def samplers(component, count, rng, monkeypatch):
    """Yield each way to sample, with its factors, and the same as integers."""
    integers = rng.choices((1, 2, 5), k=count)
    every = [(Integers(integers), integers), (in_ring(list(map(QQ, integers)), QQ), integers)]
    every += [random_floats(rng, count, spread)[:2] for spread in (0, 1000)]
    for factors, exact in every:
        methods = offered(component, factors, Goal.SAMPLES)[:1]
        if methods and isinstance(methods[0], Laplacian):
            with monkeypatch.context() as patch:
                patch.setattr(laplacian, "_ALLOWED_ERROR", 0)
                methods += offered(component, factors, Goal.SAMPLES)[:1]
        if max(exact) < 100 * min(exact):
            methods += methods_of(component).direct_samplers(factors)
        yield from ((method, factors, exact) for method in methods)


@needs_kernel
@pytest.mark.parametrize("kind", KINDS)
def test_samples_follow_the_factors(kind, monkeypatch):
    used = set()
    found = (case for case in components(kind, range(20 * TIMES)) if len(case[1]) > 5)
    for _ in range(TIMES):
        component, solutions, count, rng = next(found)
        for method, factors, exact in samplers(component, count, rng, monkeypatch):
            sample = finish(method.sampler(factors)).sample
            times = 100 if isinstance(method, RingDeterminant) else 400
            samples = [sample(rng.randrange) for _ in range(times)]
            assert is_plausible(samples, solutions, exact), method.name
            used.add(method.name)
    assert len(used) >= 3


def test_the_test_for_samples_can_fail():
    component, solutions, count, rng = next(components("regular", [1]))
    (method,) = offered(component, Ones(), Goal.SAMPLES)
    sample = finish(method.sampler(Ones())).sample
    samples = [sample(rng.randrange) for _ in range(400)]
    assert is_plausible(samples, solutions, [1] * count)
    assert not is_plausible(samples, solutions, rng.choices((1, 2, 5), k=count))


def test_walks_that_are_trapped_never_offer_a_sampler():
    F = spanning_trees(graphs.CycleGraph(8))
    (component,) = parts(F)
    factors = Integers([10**40 if u % 2 and v == u + 1 else 1 for u, v, *_ in F._ground.labels])
    (walks,) = methods_of(component).direct_samplers(factors)
    trial = walks.sampler(factors)
    assert all(next(trial)[0] > 0 for _ in range(20))


def test_no_table_is_built_beyond_the_memory_limit():
    F = spanning_trees(graphs.CompleteGraph(12))
    (component,) = parts(F)
    factors = Integers([2**20000 + e for e in range(66)])
    small = methods_of(component, replace(tools(), memory=10**6))
    (method,) = finish(small.formulas(factors, Goal.TOTAL))
    assert method.cost(factors, Goal.TOTAL) == math.inf > method.cost(Ones(), Goal.TOTAL)
    with pytest.raises(Unfit):
        finish(method.sums(factors, False))
