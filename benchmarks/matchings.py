"""Count and sample the b-matchings of dense graphs, from the user's graph or matrix."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate
from random import Random
from typing import Any

import numpy
from passagemath_graphs import Graph
from thewalrus import perm
from timing import Row, timed

from sage_another.problems import assignments, maximum_matchings


def _graph(rows: int, columns: int, allowed: Callable[[int, int], Any]) -> Graph:
    return Graph([(i, rows + j) for i in range(rows) for j in range(columns) if allowed(i, j)])


def _formulas() -> Iterator[Row]:
    def derangements(n: int) -> int:
        return sum((-1) ** k * math.perm(n, n - k) for k in range(n + 1))

    def menages(n: int) -> int:
        rooks = (2 * n * math.comb(2 * n - k, k) // (2 * n - k) for k in range(n + 1))
        return sum((-1) ** k * r * math.factorial(n - k) for k, r in enumerate(rooks))

    for job, n, allowed, formula in (
        ("the perfect matchings of K28,28", 28, lambda i, j: True, math.factorial),
        ("the derangements of 100", 100, lambda i, j: i != j, derangements),
        ("the ménage permutations of 100", 100, lambda i, j: (i - j) % 100 > 1, menages),
    ):
        graph = _graph(n, n, allowed)
        ours, count = timed(lambda graph=graph: maximum_matchings(graph).cardinality())
        peer, expected = timed(lambda formula=formula, n=n: formula(n))
        assert count == expected, job
        yield Row(f"count {job}", ours, "its formula", peer)


def miller_harrison(rows: list[int], columns: list[int]) -> int:
    """A state says how many columns need 1, 2, ... more ones."""
    rows = sorted(rows, reverse=True)
    supply = [
        [sum(min(row, k) for row in rows[start:]) for k in range(len(columns) + 1)]
        for start in range(len(rows) + 1)
    ]

    def choices(needs: tuple, ones: int) -> Iterator[tuple[int, tuple]]:
        if not needs:
            yield 1, ()
            return
        for k in range(max(0, ones - sum(needs[1:])), min(ones, needs[0]) + 1):
            for ways, rest in choices(needs[1:], ones - k):
                yield ways * math.comb(needs[0], k), (k, *rest)

    @cache
    def count(row: int, needs: tuple) -> int:
        demands = accumulate((len(needs) - i) * n for i, n in enumerate(needs[::-1]))
        if any(d > supply[row][k] for d, k in zip(demands, accumulate(needs[::-1]), strict=True)):
            return 0  # the condition of Gale and Ryser
        if row == len(rows):
            return 1
        return sum(
            ways * count(row + 1, tuple(map(lambda n, k, m: n - k + m, needs, ks, (*ks[1:], 0))))
            for ways, ks in choices(needs, rows[row])
        )

    return count(0, tuple(columns.count(need) for need in range(1, max(columns) + 1)))


def _tables() -> Iterator[Row]:
    finches = [14, 13, 14, 10, 12, 2, 10, 1, 10, 11, 6, 2, 17]
    islands = [4, 4, 11, 10, 10, 8, 9, 10, 8, 9, 3, 10, 4, 7, 9, 3, 3]
    name = "the recursion of Miller and Harrison in Python, for the count"
    for job, rows, columns in (
        ("10 × 10 tables with margins 5", [5] * 10, [5] * 10),
        ("13 × 17 tables with the margins of Darwin's finches", finches, islands),
    ):
        graph = _graph(len(rows), len(columns), lambda i, j: True)

        def family(graph: Graph = graph, margins: list[int] = rows + columns) -> Any:
            return maximum_matchings(graph, capacities=dict(enumerate(margins)))

        peer, expected = timed(lambda rows=rows, columns=columns: miller_harrison(rows, columns))
        ours, count = timed(lambda: family().cardinality())
        assert count == expected, job
        yield Row(f"count the {job}", ours, name, peer)
        ours, sample = timed(lambda: family().random_element())
        assert len(sample) == sum(rows)
        yield Row(f"sample one of the {job}", ours, name, peer)


def _samples() -> Iterator[Row]:
    """No other tool samples these exactly, so each stands beside finding any one solution."""

    def gifts(people: int, allowed: int) -> Graph:
        rng = Random(0)
        lists = [set(rng.sample(range(1, people), allowed)) for _ in range(people)]
        return _graph(people, people, lambda i, j: (j - i) % people in lists[i])

    reviews = _graph(30, 15, lambda i, j: (i + j) % 7)
    loads = {vertex: 3 if vertex < 30 else 6 for vertex in reviews}
    for job, graph, capacities in (
        ("gifts of 200 people who are allowed 100 each", gifts(200, 100), 1),
        ("gifts of 100 people who are allowed 25 each", gifts(100, 25), 1),
        ("gifts of 60 people who are allowed 10 each", gifts(60, 10), 1),
        ("3 reviewers out of 15 for each of 30 papers", reviews, loads),
        ("a 50 × 50 table with margins 25", _graph(50, 50, lambda i, j: True), 25),
    ):

        def family(graph: Graph = graph, capacities: Any = capacities) -> Any:
            return maximum_matchings(graph, capacities=capacities)

        ours, sample = timed(lambda: family().random_element())
        peer, _ = timed(lambda: family().first())
        assert sample in family()
        yield Row(f"sample {job}", ours, "our first(), which is not random", peer)


def _permanents() -> Iterator[Row]:
    perm(numpy.ones((5, 5)), method="bbfg")  # compiles it
    for order in (22, 25):
        entries = numpy.random.default_rng(0).random((order, order))
        ours, total = timed(lambda A=entries: assignments(A).unweighted().generating_function(True))
        peer, expected = timed(lambda A=entries: perm(A, method="bbfg"))
        assert math.isclose(total, expected, rel_tol=1e-7)
        yield Row(f"permanent of a float matrix of order {order}", ours, "thewalrus", peer)


def rows() -> Iterator[Row]:
    for group in (_formulas, _tables, _samples, _permanents):
        yield from group()
