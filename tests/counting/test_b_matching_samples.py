"""Samples of b-matchings have the right probabilities, by tests that a mild bias fails."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

import numpy
import pytest
from b_matching_support import components, exactly, floats, placements, random_family
from sage.misc.randstate import set_random_seed
from sage_prompt import Graph, graphs

from sage_another import has_kernel
from sage_another.algorithms.counting.factors import Integers, Ones
from sage_another.algorithms.counting.matchings import bound, proposal
from sage_another.algorithms.counting.matchings.classes import Classes
from sage_another.algorithms.counting.matchings.rejection import Rejection
from sage_another.algorithms.counting.matchings.trials import Trials
from sage_another.algorithms.counting.work import finish
from sage_another.engine.counting.repeated_samples import RepeatedSamples
from sage_another.engine.counting.tools import tools
from sage_another.problems import maximum_matchings

PARALLEL = [(0, 3, "a"), (0, 3, "b"), (0, 4, "c"), (1, 3, "d"), (1, 4, "e"), (1, 5, "f")]
FAMILIES = {
    "bans": lambda: placements(4, 4, lambda i, j: j <= i + 1),
    "rectangle": lambda: placements(2, 4, lambda i, j: i + j > 0),
    "size": lambda: placements(3, 3, lambda i, j: i + j > 0, size=2),
    "table": lambda: placements(3, 4, row_capacities=[3, 2, 2], column_capacities=[2, 2, 2, 1]),
    "quotas": lambda: placements(
        4, 3, lambda i, j: i + j > 0, column_capacities=[(1, 3), (0, 1), 2]
    ),
    "parallel": lambda: maximum_matchings(Graph(PARALLEL, multiedges=True)),
}


def probabilities(solutions, factors):
    terms = {X: math.prod(exactly(factors[e]) for e in X) for X in solutions}
    total = sum(terms.values())
    return {X: Fraction(term) / total for X, term in terms.items()}


def fits(sample, expected, times):
    """Pearson's test, at four standard deviations in Wilson and Hilferty's approximation."""
    rng = Random(0)
    seen = Counter(frozenset(sample(rng.randrange)) for _ in range(times))
    assert seen.keys() <= expected.keys()
    statistic = sum((seen[X] - times * p) ** 2 / (times * p) for X, p in expected.items())
    freedom = len(expected) - 1
    variance = 2 / (9 * freedom)
    return (statistic / freedom) ** (1 / 3) < 1 - variance + 4 * math.sqrt(variance)


def three_kinds(F, rng):
    count = len(F._ground.labels)
    yield Ones()
    yield Integers([rng.choice((2, 2, 3)) * 10**20 for _ in range(count)])
    yield floats([(rng.uniform(0.5, 1), -5000) for _ in range(count)])


@pytest.mark.parametrize("name", FAMILIES)
def test_both_ways_of_sampling(name):
    F = FAMILIES[name]()
    ((graph, solutions),) = components(F)
    assert len(solutions) > 5
    for factors in three_kinds(F, Random(1)):
        for method in (Classes(graph, factors, tools()), Rejection.of(graph, tools())):
            sample = finish(method.sampler(factors)).sample
            assert fits(sample, probabilities(solutions, factors), 500), method.name


def test_many_samples_go_over_to_a_count_and_a_seed_still_repeats_them(monkeypatch):
    used = Counter()
    second = RepeatedSamples._second.func
    monkeypatch.setattr(
        RepeatedSamples, "_second", property(cache(lambda self: used.update([1]) or second(self)))
    )
    F = maximum_matchings(graphs.ToroidalGrid2dGraph(8, 8))
    runs = []
    for _ in range(2):
        set_random_seed(0)
        runs.append([F.random_element() for _ in range(600)])
    assert used[1] == 1 or not has_kernel()
    assert runs[0] == runs[1] and len(set(runs[0])) == 600
    # By symmetry, each of the 128 edges lies in a quarter of the tilings.
    seen = Counter(edge for X in runs[0] for edge in X)
    assert len(seen) == 128 and all(100 < times < 200 for times in seen.values())


def test_the_test_rejects_a_mild_bias():
    ((_, solutions),) = components(FAMILIES["table"]())
    listed = sorted(solutions, key=sorted)
    urn = listed + [X for X in listed if 0 not in X]
    assert not fits(lambda r: urn[r(len(urn))], probabilities(solutions, Ones()), 500)


def test_the_last_step_of_rejection_takes_back_any_excess(monkeypatch, either_path):
    """Trials that favour the first row by a factor of 4 still give uniform samples."""
    ((graph, solutions),) = components(FAMILIES["rectangle"]())
    monkeypatch.setattr(proposal, "log_entries", lambda m, _: 1.4 * (numpy.arange(len(m)) == 0))
    sample = finish(Rejection.of(graph, tools()).sampler(Ones())).sample
    assert fits(sample, probabilities(solutions, Ones()), 400)


def test_trials_in_python_are_those_of_the_kernel():
    if not has_kernel():
        pytest.skip("there is nothing to compare")
    for family in FAMILIES.values():
        ((graph, _),) = components(family())
        found = finish(proposal.propose(Rejection.of(graph, tools()).ways, Ones(), 1))
        words, size = proposal.random_words(Random(0).randrange, 100), found.graph.size
        for is_probe in (False, True):
            expected = Trials(found.bound.tables).run(words, size, is_probe)
            assert expected and found.trials.run(words, size, is_probe) == pytest.approx(expected)


def chance_of_a_trial(tables, cells):
    """Follow the trial that ends in these places of the tables, in exact arithmetic."""
    used, chance = Counter(), Fraction(1)
    for column, limit in enumerate(tables.limits):
        choices = []
        for place in range(tables.ends[column], tables.ends[column + 1]):
            row = tables.rows[place]
            if used[row] < tables.high[row]:
                choices.append(tuple(map(Fraction, tables.odds[tables.offsets[place] + used[row]])))
                chance *= choices[-1][place in cells]
                used[row] += place in cells
        subsets = combinations(range(len(choices)), tables.wanted[column])
        assert limit >= sum(
            math.prod(pair[i in taken] for i, pair in enumerate(choices)) for taken in subsets
        )
        chance /= Fraction(limit)
    return chance


def check_bound(seed):
    """The chances in a column add up to at most 1. A solution's is its product over the bound."""
    rng = Random(seed)
    F = random_family(rng)
    for graph, solutions in components(F) if F.cardinality() < 100 else ():
        for own in filter(None, (graph.filled(), graph.transposed().filled())):
            spread = rng.choice((0, 1, 30))
            logs = numpy.array([rng.uniform(-spread, spread) for _ in range(own.cell_count)])
            scales = numpy.array([rng.uniform(-2, 2) for _ in range(len(own.columns))])
            found = bound.bound_of(own, logs, scales, with_usage=False)
            place = {cell: index for index, cell in enumerate(found.cells)}
            for X in solutions:
                cells = [c for c in range(graph.cell_count) if X.intersection(own.contents(c))]
                short = own.columns.high - numpy.bincount(own.columns.of[cells], None, len(scales))
                spare = range(graph.cell_count, own.cell_count)
                cells += [c for c in spare if short[own.columns.of[c]]]
                chance = chance_of_a_trial(found.tables, {place[c] for c in cells})
                log = math.log(chance.numerator) - math.log(chance.denominator)
                assert 0 < log + found.log - logs[cells].sum() < 1e-6


def test_the_bound_holds_along_every_trial():
    for seed in range(25):
        check_bound(seed)


def test_the_inequality_behind_the_bound():
    rng = Random(0)
    for d, n in product((1, 2, 3, 5), (5, 6, 9)):
        alpha, log_turn, log_slope = bound._shape(d)
        best = 0
        for _ in range(100):
            m, spread = rng.randint(d, n), rng.choice((0, 0.3, 3))
            y = [d / (m - d + 1) * math.exp(rng.uniform(-spread, spread)) for _ in range(m)]
            log_phi = sum(
                alpha * math.log1p(v / alpha) if math.log(v) < log_turn else log_slope + math.log(v)
                for v in y
            )
            best = max(best, sum(map(math.prod, combinations(y, d))) / math.exp(log_phi))
        assert 0.97 < best / bound._limit(d, n) < 1
