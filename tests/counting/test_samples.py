"""Each way of drawing is uniform, by a test that a slightly biased way fails."""

import math
from collections import Counter
from random import Random

import pytest
from counting_support import diagram, memory, methods, parts
from sage_prompt import DiGraph, Graph, Matroid, graphs, set_random_seed

from sage_another import (
    IndependenceOracle,
    RankOracle,
    has_kernel,
    maximum_common_independent_sets,
    partition_matroid,
)
from sage_another.algorithms.counting import modular
from sage_another.algorithms.counting.factors import Ones
from sage_another.algorithms.counting.work import finish
from sage_another.problems import arborescences, maximum_matchings, spanning_trees


def is_uniform(sample, solutions, times=120):
    """Pearson's test, at four standard deviations in Wilson and Hilferty's approximation."""
    seen = Counter(frozenset(sample()) for _ in range(times * len(solutions)))
    assert seen.keys() <= solutions
    statistic = sum((seen[X] - times) ** 2 for X in solutions) / times
    freedom = len(solutions) - 1
    variance = 2 / (9 * freedom)
    return (statistic / freedom) ** (1 / 3) < 1 - variance + 4 * math.sqrt(variance)


def lopsided_board():
    """Rows of unequal lengths, which a greedy sample gets wrong."""
    rows = [(0, 1), (0, 1, 2), (0, 1, 2, 3), (1, 2, 3, 4), (0, 3, 4)]
    return maximum_matchings(Graph([(i, 10 + j) for i, row in enumerate(rows) for j in row]))


def numbered(F):
    number = {label: index for index, label in enumerate(F._ground.labels)}
    return {frozenset(map(number.get, X)) for X in F}


ARCS = [(0, 1), (1, 0), (1, 2), (2, 0), (2, 3), (3, 1), (0, 3), (3, 2)]
BLOCKS = partition_matroid([range(4), range(4, 7)], [2, 1])
WAYS = [
    ("diagram", lopsided_board),
    ("rejection", lopsided_board),
    ("rejection", lambda: maximum_matchings(graphs.CompleteBipartiteGraph(2, 4))),
    ("planar", lambda: maximum_matchings(graphs.Grid2dGraph(3, 4))),
    ("regular", lambda: spanning_trees(graphs.HouseGraph())),
    ("arborescence", lambda: arborescences(DiGraph(ARCS))),
    ("wilson", lambda: spanning_trees(graphs.HouseGraph())),
    ("wilson", lambda: arborescences(DiGraph([*ARCS, (0, 2), (2, 1)]), 0)),
    ("wilson", lambda: maximum_common_independent_sets(*[Matroid(graphs.HouseGraph()).dual()] * 2)),
    ("diagram", lambda: arborescences(DiGraph(ARCS))),
    ("subsets", lambda: maximum_common_independent_sets(BLOCKS, partition_matroid([range(7)], 3))),
]


@pytest.mark.parametrize("name, family", WAYS)
def test_each_method_is_uniform(name, family, either_path):
    F, rng = family(), Random(0)
    part = max(parts(F), key=lambda part: len(part.elements))
    solutions = {X.intersection(part.elements) for X in numbered(F)}
    sample = finish(methods(part)[name].sampler(Ones())).sample
    assert len(solutions) > 5 and is_uniform(lambda: sample(rng.randrange), solutions, 60)


def test_the_test_rejects_a_mild_bias():
    solutions, rng = sorted(map(sorted, numbered(lopsided_board()))), Random(0)
    odds = [1 + (0 in X) for X in solutions]
    assert not is_uniform(
        lambda: rng.choices(solutions, odds)[0], set(map(frozenset, solutions)), 60
    )


def test_uniform_where_primes_must_be_replaced(monkeypatch):
    monkeypatch.setattr(modular, "PRIME_BOUND", 20)
    F, rng = maximum_matchings(graphs.Grid2dGraph(4, 4)), Random(0)
    sample = finish(methods(next(parts(F)))["planar"].sampler(Ones())).sample
    assert is_uniform(lambda: sample(rng.randrange), numbered(F), 40)


def test_uniform_past_the_memory_limit(either_path):
    F, rng = maximum_matchings(graphs.CubeGraph(3)), Random(0)
    with memory(500 if has_kernel() else 3000):
        sampler = finish(diagram(next(parts(F))).sampler(Ones()))
    _, branches = sampler.sample.args
    assert len(branches) > 1 and is_uniform(lambda: sampler.sample(rng.randrange), numbered(F), 60)


@pytest.mark.parametrize(
    "graph",
    [graphs.Grid2dGraph(8, 8), graphs.GridGraph([2, 3, 4]), graphs.CompleteBipartiteGraph(12, 12)],
)
def test_a_sample_depends_on_the_seed_alone(graph):
    def samples(F):
        set_random_seed(1)
        return [F.random_element() for _ in range(3)]

    F = maximum_matchings(graph)
    first = samples(F)
    F.cardinality()
    assert first == samples(F) == samples(maximum_matchings(graph)) and len(set(first)) == 3


@pytest.mark.parametrize("oracle", [IndependenceOracle, RankOracle])
def test_a_sample_through_oracles_ignores_what_the_family_has_learned(oracle):
    rows = [{(i, j) for j in range(4)} for i in range(4)]
    columns = [{(i, j) for i in range(4)} for j in range(4)]

    def family():
        return maximum_common_independent_sets(
            oracle(partition_matroid(rows)), oracle(partition_matroid(columns))
        )

    def sample(F, seed):
        set_random_seed(seed)
        return F.random_element()

    used = family()
    assert all(sample(used, seed) == sample(family(), seed) for seed in range(12))
    assert is_uniform(used.random_element, set(family()), times=40)
