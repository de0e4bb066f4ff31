"""Small families that have a determinant, and sums over their listed members."""

import math
from collections import Counter
from fractions import Fraction
from random import Random

import numpy
from counting_support import parts, shuffled
from sage_prompt import DiGraph, Graph, Matroid, graphs, matroids
from support import graphic, regular

from sage_another import maximum_common_independent_sets
from sage_another.algorithms.counting.factors import Floats
from sage_another.algorithms.counting.matchings.methods import MatchingMethods
from sage_another.algorithms.counting.pfaffian.methods import PfaffianMethods
from sage_another.engine.counting.tools import tools
from sage_another.problems import arborescences, maximum_matchings, spanning_trees

KINDS = ("dimers", "trees", "cotrees", "rooted", "unrooted", "tied", "regular")


def _digraph(rng, order):
    arcs = [(rng.randrange(order), rng.randrange(order), k) for k in range(3 * order)]
    return DiGraph(arcs, multiedges=True, loops=True)


def family(kind, rng):
    if kind == "dimers":
        edges = graphs.Grid2dGraph(rng.randint(2, 4), rng.randint(3, 5)).edges(sort=True)
        kept = [edge[:2] for edge in edges if rng.random() < 0.93]
        kept += rng.sample(kept, rng.choice((0, 0, 2)))
        board = Graph([(u, v, k) for k, (u, v) in enumerate(kept)], multiedges=True)
        return maximum_matchings(shuffled(board, rng.random()))
    if kind == "trees":
        return spanning_trees(_digraph(rng, rng.randint(3, 5)))
    if kind in ("cotrees", "regular"):
        named = matroids.catalog if hasattr(matroids, "catalog") else matroids.named_matroids
        bipartite = Matroid(graphs.CompleteBipartiteGraph(3, 3), regular=True)
        M = rng.choice((named.R10(), bipartite, regular(rng, 9)))
        M = graphic(rng, 9).dual() if kind == "cotrees" else rng.choice((M, M.dual()))
        return maximum_common_independent_sets(M, M)
    digraph = _digraph(rng, rng.randint(3, 6))
    is_rooted = kind == "rooted" or kind == "tied" and rng.random() < 0.5
    root = min(digraph) if is_rooted else None
    if kind != "tied":
        return arborescences(digraph, root)
    # Arcs within a cluster weigh more, so the best arborescences enter each cluster once.
    order, width = rng.randint(4, 6), rng.choice((2, 3))
    arcs = [(u, v) for u in range(order) for v in range(order) if u != v and rng.random() < 0.9]
    weights = {(u, v): int(u // width == v // width) + (u // 4 == v // 4) for u, v in arcs}
    return arborescences(DiGraph(arcs), arcs[0][0] if is_rooted else None, weights=weights)


def methods_of(component, given=None):
    given = given or tools()
    return PfaffianMethods(component, MatchingMethods(component, given).matrix, given)


def components(kind, seeds):
    """Yield a component, its solutions, the size of the ground set, and a random generator."""
    for seed in seeds:
        rng = Random(seed)
        F = family(kind, rng)
        labels, members = F._ground.labels, list(F)
        for component in parts(F):
            own = {frozenset(e for e in component.elements if labels[e] in X) for X in members}
            yield component, sorted(own, key=sorted), len(labels), rng


def brute_force(solutions, values):
    """Return the total, and the part of it that holds each element."""
    total, holding = 0, Counter()
    for X in solutions:
        product = math.prod(values[e] for e in X)
        total += product
        for e in X:
            holding[e] += product
    return total, holding


def random_floats(rng, count, spread):
    """Also return them as integers, which are ``2**shift`` times as large, and that shift."""
    levels = [rng.randint(-spread, spread) for _ in range(rng.choice((2, 3, count)))]
    exponents = [rng.choice(levels) + rng.randint(-1, 1) for _ in range(count)]
    mantissas = [rng.choice((0.5, rng.uniform(0.5, 1))) for _ in range(count)]
    shift = spread + 54
    exact = [int(m * 2**53) << e + shift - 53 for m, e in zip(mantissas, exponents, strict=True)]
    return Floats(numpy.array(mantissas), numpy.array(exponents)), exact, shift


def relative_error(scaled, exact, shift):
    return abs(Fraction(scaled.mantissa) * Fraction(2) ** (scaled.exponent + shift) / exact - 1)


def is_plausible(samples, solutions, values):
    """Pearson's test, with rare solutions pooled. A right sampler fails once in a million."""
    total, _ = brute_force(solutions, values)
    seen = Counter(map(frozenset, samples))
    assert seen.keys() <= set(solutions)
    cells, rare = [], [0, 0.0]
    for X in solutions:
        expected = len(samples) * float(math.prod(values[e] for e in X) / total)
        if expected >= 10:
            cells.append((seen[X], expected))
        else:
            rare = [rare[0] + seen[X], rare[1] + expected]
    statistic = sum((n - mean) ** 2 / mean for n, mean in cells)
    statistic += (rare[0] - rare[1]) ** 2 / (rare[1] + 1)
    # The tail bound of Laurent and Massart, at exp(-14).
    return statistic < len(cells) + 2 * math.sqrt(14 * len(cells)) + 28
