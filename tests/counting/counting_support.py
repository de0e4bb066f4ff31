"""Ask each method directly, and hold its answers against a list of the solutions."""

from collections import Counter
from contextlib import contextmanager
from itertools import chain
from random import Random

from sage_prompt import DiGraph, Graph

from sage_another.algorithms.counting.matchings.biadjacency import Biadjacency
from sage_another.algorithms.counting.matchings.permanent import Permanent
from sage_another.algorithms.counting.matchings.rejection import Rejection
from sage_another.algorithms.counting.merging.method import Merging
from sage_another.algorithms.counting.pfaffian.arborescences import arborescence_pair
from sage_another.algorithms.counting.pfaffian.bases import regular_pair
from sage_another.algorithms.counting.pfaffian.kasteleyn import planar_pair
from sage_another.algorithms.counting.pfaffian.method import Determinant
from sage_another.algorithms.counting.pfaffian.pattern import pattern_of
from sage_another.algorithms.counting.pfaffian.wilson import Wilson
from sage_another.algorithms.counting.subsets import Subsets
from sage_another.algorithms.counting.work import finish
from sage_another.engine.counting import by_branching, counting_memory
from sage_another.engine.counting.solver import Solver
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
        solver = Solver(solutions.instance, tools())
        for choice in solver.choices(solutions.region.members, solutions.components):
            if choice is not None:
                yield choice.part


def diagram(part):
    merging = Merging(part, tools())
    finish(merging.plan(0))
    return merging


def methods(part):
    """Return every method that applies, by name."""
    given = tools()
    found = {"diagram": diagram(part), "subsets": Subsets.of(part)}
    pairs = {"regular": regular_pair(part), "arborescence": arborescence_pair(part)}
    if board := Biadjacency.of(part):
        pairs["planar"] = planar_pair(board, given.embed)
        found["permanent"] = Permanent(board, given) if board.order < 13 else None
        found["rejection"] = Rejection.of(board) if board.order < 13 else None
    for name, pair in pairs.items():
        found[name] = pair and Determinant(pair, finish(pattern_of(pair, given.memory)), given)
    if trees := pairs["regular"] or pairs["arborescence"]:
        found["wilson"] = Wilson.of(trees)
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
            sample = finish(method.sampler()).sample
            assert all(frozenset(sample(rng.randrange)) in own for _ in range(2)), name
            if name not in ("rejection", "wilson"):
                assert finish(method.count()) == len(own), name
                assert finish(method.element_counts()) == (len(own), holders), name
            if name not in ("rejection", "wilson", "permanent", "subsets"):
                assert finish(method.distribution(weights)) == totals, name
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
