"""Ask each method directly, and hold its answers against a list of the solutions."""

import math
from collections import Counter
from contextlib import contextmanager
from itertools import chain
from random import Random

from sage_prompt import DiGraph, Graph

from sage_another import counting_memory
from sage_another.algorithms.counting.factors import Ones, Powers
from sage_another.algorithms.counting.matchings.methods import MatchingMethods
from sage_another.algorithms.counting.merging.constraints import constraints_of
from sage_another.algorithms.counting.merging.method import Merging
from sage_another.algorithms.counting.method import Goal
from sage_another.algorithms.counting.pfaffian.arborescences import arborescence_pair
from sage_another.algorithms.counting.pfaffian.bases import regular_pair
from sage_another.algorithms.counting.pfaffian.methods import PfaffianMethods
from sage_another.algorithms.counting.subsets import Subsets
from sage_another.algorithms.counting.work import finish
from sage_another.engine.counting import by_branching
from sage_another.engine.counting.choice import method_choices
from sage_another.engine.counting.runner import Runner
from sage_another.engine.counting.tools import tools


@contextmanager
def memory(limit):
    former = counting_memory(limit)
    try:
        yield
    finally:
        counting_memory(former)


def hold_branching_back(monkeypatch):
    """Small families would all be left to it."""
    monkeypatch.setattr(by_branching, "_count_within", lambda *_: None)
    monkeypatch.setattr(by_branching, "_HEAD_START", 10**15)


def parts(F):
    """Yield the parts of a family whose matroids are of known kinds."""
    solutions = F._solutions
    if solutions.region is not None:
        members, components = solutions.region.members, solutions.components
        for choice in method_choices(solutions.instance, members, components, Runner()):
            if choice is not None:
                yield choice.component


def diagram(part):
    merging = Merging(part.elements, constraints_of(part), len(part.members), tools())
    finish(merging.plan(Ones(), 0))
    return merging


def methods(part):
    """Return every method that applies to a count or a uniform sample, by a short name."""
    found = {"diagram": diagram(part), "subsets": Subsets.of(part)}
    matchings, trees = MatchingMethods(part, tools()), PfaffianMethods(part, None, tools())
    for method in finish(trees.formulas(Ones(), Goal.TOTAL)):
        found["regular"] = regular_pair(part) and method
        found["arborescence"] = arborescence_pair(part) and method
    found["wilson"] = next(iter(trees.direct_samplers(Ones())), None)
    planar = PfaffianMethods(part, matchings.matrix, tools())
    for method in finish(planar.formulas(Ones(), Goal.TOTAL)) if matchings.matrix else ():
        found["planar"] = method
    for method in finish(matchings.formulas(Ones(), Goal.TOTAL)):
        found[method.name.removeprefix("a ")] = method.cost(Ones(), Goal.TOTAL) < 10**8 and method
    for method in matchings.direct_samplers(Ones()) if len(part.members) < 13 else ():
        found[method.name] = method
    return {name: method for name, method in found.items() if method}


def check_methods(F, expected, rng):
    """Return the names of the methods that applied to some component."""
    labels, used = F._ground.labels, Counter()
    for part in parts(F):
        own = {frozenset(e for e in part.elements if labels[e] in X) for X in expected}
        holders = Counter(chain.from_iterable(own))
        scale = rng.choice((1, 1, 7, 10**30))
        weights = [scale * rng.randint(-2, 3) + 5 for _ in labels]
        totals = Counter(sum(weights[e] for e in X) for X in own)
        for name, method in methods(part).items():
            used[name] += 1
            is_direct = name == "wilson" or "rejection" in name
            if is_direct or method.cost(Ones(), Goal.SAMPLES) < math.inf:
                sample = finish(method.sampler(Ones())).sample
                assert all(frozenset(sample(rng.randrange)) in own for _ in range(2)), name
            if is_direct:
                continue
            assert finish(method.sums(Ones(), False)).total == len(own), name
            if method.cost(Ones(), Goal.MARGINALS) < math.inf:
                sums = finish(method.sums(Ones(), True))
                assert (sums.total, +Counter(sums.marginals)) == (len(own), holders), name
            if name == "diagram" or method.cost(Powers(weights), Goal.TOTAL) < 10**8:
                assert finish(method.sums(Powers(weights), False)).total == totals, name
    return used


def check_family(F, expected, rng):
    ground = F._ground.labels
    weights = {e: rng.randint(-3, 3) * rng.choice((1, 1, 10**25)) for e in ground}
    assert F.cardinality() == len(expected)
    assert F.element_counts() == {e: sum(e in X for X in expected) for e in ground}
    assert F.weight_distribution(weights) == Counter(sum(map(weights.get, X)) for X in expected)
    assert not expected or F.random_element() in expected


def shuffled(graph, seed):
    """The same graph with its vertices renamed at random, so its edges are in a new order."""
    names = list(range(graph.order()))
    Random(seed).shuffle(names)
    name = dict(zip(graph, names, strict=True))
    edges = [(name[u], name[v], label) for u, v, label in graph.edges(sort=False)]
    kind = DiGraph if graph.is_directed() else Graph
    multiedges = graph.allows_multiple_edges()
    return kind([names, edges], format="vertices_and_edges", multiedges=multiedges, loops=True)
