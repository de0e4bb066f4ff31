"""Sums over the sets of all sizes, from the user's graph or matrix to the answer."""

from collections.abc import Iterator

import numpy
from graphillion import GraphSet
from passagemath_graphs import Graph, graphs
from passagemath_modules import Matroid
from timing import Row, timed

from sage_another import common_independent_sets, partition_matroid
from sage_another.problems import assignments


def _marginals_by_subsets(ratios: numpy.ndarray) -> numpy.ndarray:
    """The forward and backward recursion over the sets of columns, as trackers write it."""
    rows, columns = ratios.shape
    sets = numpy.arange(1 << columns)
    free = [sets[sets >> j & 1 == 0] for j in range(columns)]
    before, after = numpy.zeros((2, rows + 1, len(sets)))
    before[0, 0] = after[rows] = 1
    for i in range(rows):
        back = rows - 1 - i
        before[i + 1], after[back] = before[i], after[back + 1]
        for j in range(columns):
            before[i + 1, free[j] | 1 << j] += ratios[i, j] * before[i, free[j]]
            after[back, free[j]] += ratios[back, j] * after[back + 1, free[j] | 1 << j]
    through = [
        [before[i, free[j]] @ after[i + 1, free[j] | 1 << j] for j in range(columns)]
        for i in range(rows)
    ]
    return ratios * through / after[0, 0]


def _partial_assignments() -> Row:
    ratios = numpy.random.default_rng(0).random((12, 12))

    def ours() -> dict:
        everything = assignments(ratios, partial=True).unweighted()
        return everything.probability_distribution(True).marginals()

    (our_time, found), (peer_time, expected) = (
        timed(ours),
        timed(lambda: _marginals_by_subsets(ratios)),
    )
    assert all(abs(chance - expected[cell]) < 1e-9 for cell, chance in found.items())
    job = "marginals of all partial assignments, 12 × 12 floats"
    return Row(job, our_time, "a recursion over subsets, in numpy", peer_time)


def _forests(side: int) -> Row:
    grid = graphs.Grid2dGraph(side, side)

    def ours() -> int:
        forests = Matroid(grid)
        return common_independent_sets(forests, forests).cardinality()

    def peer() -> int:
        GraphSet.set_universe(grid.edges(sort=True, labels=False), traversal="bfs")
        return GraphSet.graphs(no_loop=True).len()

    (our_time, found), (peer_time, expected) = timed(ours), timed(peer)
    assert found == expected
    return Row(f"count all forests of the {side} × {side} grid", our_time, "graphillion", peer_time)


def _matchings_by_transfer(side: int) -> int:
    """Go cell by cell. Bit ``j`` says that the next cell of column ``j`` is covered already."""
    ways = {0: 1}
    for i in range(side):
        for j in range(side):
            following: dict[int, int] = {}
            for covered, count in ways.items():
                options = [covered & ~(1 << j)]
                if not covered >> j & 1:
                    options += [covered | 1 << j] * (i + 1 < side)
                    options += [covered | 2 << j] * (j + 1 < side and not covered & 2 << j)
                for option in options:
                    following[option] = following.get(option, 0) + count
            ways = following
    return ways[0]


def _all_matchings(grid: Graph) -> int:
    stars = [grid.edges_incident(v, labels=False) for v in grid]
    stars = [[tuple(sorted(edge)) for edge in star] for star in stars]
    M, N = (
        partition_matroid(star for v, star in zip(grid, stars, strict=True) if sum(v) % 2 == colour)
        for colour in (0, 1)
    )
    return common_independent_sets(M, N).cardinality()


def _matchings(side: int) -> Row:
    grid = graphs.Grid2dGraph(side, side)
    our_time, found = timed(lambda: _all_matchings(grid))
    peer_time, expected = timed(lambda: _matchings_by_transfer(side))
    assert found == expected
    job = f"count all matchings of the {side} × {side} grid"
    return Row(job, our_time, "a transfer over rows, in Python", peer_time)


def rows() -> Iterator[Row]:
    yield _partial_assignments()
    yield _forests(7)
    yield _matchings(12)
