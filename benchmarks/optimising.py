"""Find the best solution and the K best, from the user's matrix or graph."""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from math import inf, isclose
from random import Random
from typing import Any

import networkx
import numpy
import workloads
from lap import lapjv
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from scipy.spatial.distance import cdist
from timing import Row, timed

from sage_another import problems


def matrices(order: int) -> Iterator[tuple[str, Any]]:
    rng, shape = numpy.random.default_rng(order), (order, order)
    yield "integers below 10^6", rng.integers(0, 10**6, shape)
    yield "random floats", rng.random(shape)
    yield "integers below 2^53", rng.integers(0, 2**53, shape)
    yield "floats from 10^-30 to 1", 10 ** rng.uniform(-30, 0, shape)
    yield "distances in the plane", cdist(*rng.random((2, order, 2)))
    yield "the products i·j", numpy.outer(range(order), range(order))
    yield "integers of rank 3", rng.integers(0, 99, (order, 3)) @ rng.integers(0, 99, (3, order))
    yield "integers below 10", rng.integers(0, 10, shape)
    yield "equal entries", numpy.ones(shape)
    yield "random floats", rng.random((20 * order, order // 20))


def _name(kind: str, costs: Any) -> str:
    return f"{costs.shape[0]:,} × {costs.shape[1]:,}, {kind}"


def _best(job: str, ours: Callable[[], Any], peers: dict[str, Callable[[], float]]) -> Row:
    """The row names the quickest peer."""

    def solve() -> Any:
        family = ours()
        family.first()
        return family.weight()

    our_time, found = timed(solve)
    results = {name: timed(peer) for name, peer in peers.items()}
    assert all(isclose(found, expected, rel_tol=1e-9) for _, expected in results.values())
    quickest = min(results, key=results.__getitem__)
    return Row(job, our_time, quickest, results[quickest][0])


def _least(costs: Any) -> float:
    return costs[linear_sum_assignment(costs)].sum()


def _solvers(costs: Callable[[], Any]) -> dict[str, Callable[[], float]]:
    solvers = {"scipy": lambda: _least(costs())}
    if len(set(costs().shape)) == 1:  # lap pads a rectangle to a square
        solvers["lap"] = lambda: lapjv(costs())[0]
    return solvers


def best_assignments() -> Iterator[Row]:
    for kind, costs in matrices(1000):
        yield _best(
            f"best assignment, {_name(kind, costs)}",
            lambda costs=costs: problems.assignments(costs),
            _solvers(lambda costs=costs: costs),
        )
    rng = numpy.random.default_rng(0)
    signed = rng.normal(3, 1, (1000, 1000))
    yield _best(
        f"best partial assignment, {_name('random floats', signed)}",
        lambda: problems.assignments(signed, partial=True),
        _solvers(lambda: numpy.minimum(signed, 0)),
    )
    order = 10_000
    rows, columns = numpy.tile(range(order), 10), [rng.permutation(order) for _ in range(10)]
    stored = sparse.csr_matrix((rng.integers(1, 10**6, len(rows)), (rows, numpy.ravel(columns))))
    yield _best(
        f"best assignment, {_name('ten integers a row', stored)}",
        lambda: problems.assignments(stored),
        {"scipy.sparse": lambda: stored[min_weight_full_bipartite_matching(stored)].sum()},
    )


def murty(costs: Any) -> Iterator[float]:
    """Yield the totals of a square matrix. Each branch solves the rows that it leaves free."""
    heap: list[tuple] = []
    tickets = count()

    def push(fixed: float, table: Any) -> None:
        try:
            rows, columns = linear_sum_assignment(table)
        except ValueError:
            return
        heappush(heap, (fixed + table[rows, columns].sum(), next(tickets), fixed, table, columns))

    push(0, costs)
    while heap:
        total, _, fixed, table, columns = heappop(heap)
        yield total
        table = table[:, columns]
        for row in range(len(table) - 1):
            rest = table[row:, row:].copy()
            rest[0, 0] = inf
            push(fixed, rest)
            fixed += table[row, row]


def ranked_assignments() -> Iterator[Row]:
    costs = numpy.random.default_rng(0).random((50, 50))
    ours, found = timed(lambda: problems.assignments(costs).ranked()[:200])
    peer, expected = timed(lambda: list(islice(murty(costs), 200)))
    assert numpy.allclose([float(total) for total, _ in found], expected, rtol=1e-12)
    job = f"200 best assignments, {_name('random floats', costs)}"
    yield Row(job, ours, "Murty's method on scipy", peer)
    for kind, costs in matrices(200):
        if kind in ("random floats", "distances in the plane", "the products i·j"):
            ours, found = timed(lambda costs=costs: problems.assignments(costs).ranked()[:200])
            peer, least = timed(lambda costs=costs: _least(costs))
            assert len(found) == 200 and isclose(found[0][0], least)
            job = f"200 best assignments, {_name(kind, costs)}"
            yield Row(job, ours, "scipy, the best only", peer)


def trees() -> Iterator[Row]:
    graph = workloads.weighted(networkx.gnm_random_graph(2000, 10_000, seed=1), Random(0).random)
    ours, found = timed(
        lambda: problems.spanning_trees(graph, weights=True, minimize=True).ranked()[:100]
    )
    peer, tree = timed(lambda: networkx.minimum_spanning_tree(graph))
    assert len(found) == 100 and isclose(found[0][0], tree.size("weight"))
    job = "100 best spanning trees, 2,000 vertices, 10,000 edges"
    yield Row(job, ours, "networkx, the best only", peer)


def arborescences() -> Iterator[Row]:
    digraph = workloads.weighted(networkx.complete_graph(80, networkx.DiGraph), Random(0).random)
    ours, found = timed(
        lambda: problems.arborescences(digraph, weights=True, minimize=True).ranked()[:50]
    )
    peer, tree = timed(lambda: networkx.minimum_spanning_arborescence(digraph))
    assert len(found) == 50 and isclose(found[0][0], tree.size("weight"))
    job = "50 best arborescences, 80 vertices, complete, floats"
    yield Row(job, ours, "networkx, the best only", peer)


def rows() -> Iterator[Row]:
    for group in (best_assignments, ranked_assignments, trees, arborescences):
        yield from group()
