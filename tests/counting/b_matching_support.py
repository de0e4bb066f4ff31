"""Small bipartite families of many shapes, and their sums by brute force."""

import math
from fractions import Fraction
from itertools import combinations, product

import numpy
from counting_support import parts
from sage_prompt import Graph

from sage_another.algorithms.counting.factors import Floats
from sage_another.algorithms.counting.matchings.b_matchings import BMatchings
from sage_another.algorithms.counting.matchings.classes import Classes
from sage_another.algorithms.counting.matchings.permanent import Permanent
from sage_another.algorithms.counting.matchings.rooks import Rooks
from sage_another.algorithms.counting.work import finish
from sage_another.engine.counting.tools import tools
from sage_another.problems import assignments, maximum_matchings


def placements(height, width, allowed=lambda i, j: True, **options):
    """All assignments among the allowed cells."""
    costs = [[0 if allowed(i, j) else math.inf for j in range(width)] for i in range(height)]
    return assignments(costs, **options)


def random_family(rng):
    """Matrices with bans, capacities, quotas, a size, parallel edges, ties, or a chosen element."""
    height, width = rng.randint(2, 5), rng.randint(2, 5)
    density = rng.choice((0.6, 0.85, 1))
    cells = [cell for cell in product(range(height), range(width)) if rng.random() < density]
    shape = rng.randrange(6)
    if shape == 0:
        names = rng.sample(range(20), 20)
        edges = [(names[i], names[10 + j], k) for i, j in cells for k in range(rng.randint(1, 2))]
        return maximum_matchings(Graph(edges, multiedges=True))
    options = {}
    for name, count in (("row_capacities", height), ("column_capacities", width)):
        if shape > 2 and rng.random() < 0.7:
            lows = [rng.randint(0, 1) * (shape == 5) for _ in range(count)]
            options[name] = dict(enumerate((low, rng.randint(1, 3)) for low in lows))
    if rng.random() < 0.4:
        options["size"] = rng.randint(2, 4 if options else min(height, width))
    ties = rng.choice((0, 0, 0.2))
    costs = [[math.inf] * width for _ in range(height)]
    for i, j in cells:
        costs[i][j] = int(rng.random() < ties)
    F = assignments(costs, **options)
    if cells and rng.random() < 0.3:
        F = F.subfamily(**{rng.choice(("include", "exclude")): [rng.choice(cells)]})
    return F


def components(F):
    """Yield each component that is read as b-matchings, with its solutions from a listing."""
    number = {label: index for index, label in enumerate(F._ground.labels)}
    members = [frozenset(map(number.get, X)) for X in F]
    for component in parts(F):
        if graph := BMatchings.of(component):
            yield graph, {X.intersection(component.elements) for X in members}


def formulas(graph, factors):
    found = {
        "classes": Classes(graph, factors, tools()),
        "rooks": finish(Rooks.of(graph, factors, tools())),
        "permanent": finish(Permanent.of(graph, factors, tools())),
    }
    return {name: method for name, method in found.items() if method}


def floats(pairs):
    """From pairs of a mantissa and an exponent."""
    mantissas, exponents = zip(*pairs, strict=True)
    return Floats(numpy.array(mantissas), numpy.array(exponents))


def exactly(value):
    if isinstance(value, int):
        return value
    return Fraction(value.mantissa) * Fraction(2) ** value.exponent


def permanent(matrix):
    """Of a matrix with no more rows than columns, by a recursion over the sets of rows."""
    sums = {(): 1}
    for column in zip(*matrix, strict=True):
        for size in range(len(matrix), 0, -1):
            for rows in combinations(range(len(matrix)), size):
                more = (column[i] * sums.get(tuple(r for r in rows if r != i), 0) for i in rows)
                sums[rows] = sums.get(rows, 0) + sum(more)
    return sums[tuple(range(len(matrix)))]
