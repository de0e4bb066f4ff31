"""Seeded rank functions that owe nothing to the package or to Sage, and brute force on them."""

from collections import Counter
from functools import cache

from sage_another import IndependenceOracle, RankOracle, partition_matroid
from sage_another.algorithms.memory import archive, facts, hinted_side, learning_side
from sage_another.algorithms.optimum import cancelling, intersection
from sage_another.algorithms.search.adaptive import search
from sage_another.engine import side_solver


def linear_rank(vectors, prime):
    def rank(X):
        pivots = []
        for vector in map(vectors.__getitem__, X):
            for place, pivot in pivots:
                if factor := vector[place]:
                    vector = [(a - factor * b) % prime for a, b in zip(vector, pivot, strict=True)]
            place = next((i for i, a in enumerate(vector) if a), None)
            if place is not None:
                inverse = pow(vector[place], -1, prime)
                pivots.append((place, [a * inverse % prime for a in vector]))
        return len(pivots)

    return rank


def binary_rank(vectors):
    def rank(X):
        pivots = {}
        for vector in map(vectors.__getitem__, X):
            while vector.bit_length() in pivots:
                vector ^= pivots[vector.bit_length()]
            if vector:
                pivots[vector.bit_length()] = vector
        return len(pivots)

    return rank


def partition_rank(block_of, capacities):
    def rank(X):
        sizes = Counter(map(block_of.__getitem__, X))
        return sum(min(size, capacities[block]) for block, size in sizes.items())

    blocks = [[e for e, b in enumerate(block_of) if b == k] for k in range(len(capacities))]
    rank.matroid = partition_matroid(blocks, capacities)
    return rank


def random_rank(rng, n):
    """Sparse kinds have long cycles, and in dense ones each exchange changes many arcs."""
    r = max(2, n // 2 + rng.randint(-2, 2))
    kind = rng.choice(("graphic", "graphic", "binary", "ternary", "partition", "partition"))
    if kind == "partition":
        capacities = [rng.choice((1, 1, 1, 1, 2)) for _ in range(r)]
        return partition_rank([rng.randrange(r) for _ in range(n)], capacities)
    density = rng.choice((1.5 / r, 2.5 / r, 0.5))
    if kind == "graphic":
        rank = binary_rank(
            [1 << rng.randrange(r + 1) ^ 1 << rng.randrange(r + 1) for _ in range(n)]
        )
    elif kind == "binary":
        rank = binary_rank([sum((rng.random() < density) << i for i in range(r)) for _ in range(n)])
    else:
        entries = [
            [rng.randint(1, 2) * (rng.random() < density) for _ in range(r)] for _ in range(n)
        ]
        rank = linear_rank(entries, 3)
    most = r - rng.choice((0, 0, 0, 1, 2))
    return cache(lambda X: min(most, rank(X)))


def independence_oracle(rank, n):
    return IndependenceOracle(lambda X: rank(X) == len(X), range(n))


def random_arguments(rng, ranks, n):
    """Two independence oracles half of the time, and otherwise any mix with at least one oracle."""
    first, second = (independence_oracle(rank, n) for rank in ranks)
    if rng.random() < 0.5:
        return first, second
    first = rng.choice((first, RankOracle(ranks[0], range(n))))
    second = rng.choice(
        (second, RankOracle(ranks[1], range(n)), getattr(ranks[1], "matroid", second))
    )
    return (first, second) if rng.random() < 0.5 else (second, first)


def largest_common_sets(ranks, n):
    level = [frozenset()]
    while True:
        larger = (X | {e} for X in level for e in range(max(X, default=-1) + 1, n))
        larger = [X for X in larger if all(rank(X) == len(X) for rank in ranks)]
        if not larger:
            return level
        level = larger


def shrink_limits(rng, monkeypatch):
    """Let small instances fill the memory, and reach the methods that take over on large ones."""
    for modules, name, values in (
        ((facts, archive), "MOST_BITSETS", (0, 2, 5)),
        ((hinted_side, learning_side), "ARCS_AN_ELEMENT", (0, 2)),
        ((archive,), "_MOST_ARCS", (0, 2)),
        ((learning_side,), "_FEW_ROWS", (0, 3)),
        ((intersection,), "_FAILURES", (-1,)),
        ((cancelling,), "_MOST_CYCLES", (0,)),
        ((side_solver,), "_FAR", (0,)),
        ((search,), "_CAP_FACTOR", (0, 0.2, 0.5)),
    ):
        if rng.random() < 0.3:
            value = rng.choice(values)
            for module in modules:
                monkeypatch.setattr(module, name, value)
