"""Print what a larger input or harder weights cost, where no other tool answers in time."""

import resource
from collections.abc import Iterator
from itertools import islice
from random import Random

import networkx
import numpy
import workloads
from listing import first
from timing import seconds, timed

from sage_another import problems


def rainbow_forest(vertices: int, is_weighted: bool = False) -> float:
    graph, rng = workloads.coloured_graph(vertices), Random(0)
    weights = {edge: rng.randrange(1000) for edge in graph.edge_iterator()} if is_weighted else None
    return timed(lambda: problems.rainbow_forests(graph, weights=weights).first())[0]


def with_dual(vertices: int) -> float:
    pair = workloads.graph_and_dual(vertices)
    return timed(first, lambda: pair)[0]


def two_forests(vertices: int) -> float:
    M, _ = workloads.graph_and_dual(vertices)
    return timed(first, lambda: (M.union(M),) * 2)[0]


def best_arborescences(has_floats: bool) -> float:
    rng, complete = Random(0), networkx.complete_graph(80, networkx.DiGraph)
    digraph = workloads.weighted(complete, rng.random if has_floats else lambda: rng.randrange(999))
    return timed(lambda: problems.arborescences(digraph, 0, weights=True).ranked()[:50])[0]


def random_tiling(side: int) -> float:
    board = networkx.grid_2d_graph(side, side)
    return timed(lambda: problems.maximum_matchings(board).random_element())[0]


def steps() -> Iterator[tuple[str, float, float]]:
    """Yield a change to a job, and the times before and after it."""
    for name, job, size in (
        ("rainbow forest", rainbow_forest, 2000),
        ("4-regular graph and its dual", with_dual, 400),
        ("union of two forests in a 4-regular graph", two_forests, 400),
    ):
        yield f"first solution, {name}, {size} to {10 * size} vertices", job(size), job(10 * size)
    yield "a random domino tiling, 20 × 20 to 64 × 64", random_tiling(20), random_tiling(64)
    for size in (2000, 20_000):
        times = rainbow_forest(size), rainbow_forest(size, is_weighted=True)
        yield f"rainbow forest on {size} vertices, a first to a heaviest", *times
    times = best_arborescences(has_floats=False), best_arborescences(has_floats=True)
    yield "50 best arborescences on 80 vertices, small integers to floats", *times


def peak_megabytes_of_a_ranking() -> int:
    """Call this first, since the peak is that of the process."""
    costs = numpy.random.default_rng(0).random((200, 200))
    assert sum(1 for _ in islice(problems.assignments(costs).ranked(), 10**5)) == 10**5
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


if __name__ == "__main__":
    print(f"100,000 best assignments of order 200: {peak_megabytes_of_a_ranking()} MB, with Sage")
    for change, before, after in steps():
        print(f"{change}: {seconds(before)} to {seconds(after)}, {after / before:.1f} times")
