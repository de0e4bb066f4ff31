"""Time the package beside its peers. Each comparison also checks that the answers agree."""

import argparse
import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from random import Random
from typing import Any

import networkx
import workloads
from graphillion import GraphSet
from passagemath_graphs import digraphs, graphs
from passagemath_modules import GF, QQ
from tables import write_csv
from timing import Row, seconds, speedup, timed

from sage_another import has_kernel, maximum_common_independent_sets, problems


def listed(M: Any, N: Any) -> list:
    return maximum_common_independent_sets(M, N).list()


def first(M: Any, N: Any, weights: Any = None) -> frozenset:
    return maximum_common_independent_sets(M, N, weights=weights).first()


def with_graphillion(edges: list[tuple]) -> list:
    GraphSet.set_universe(edges)
    return list(GraphSet.perfect_matchings())


def matchings() -> Iterator[Row]:
    for name, graph in (
        ("K8,8", graphs.CompleteBipartiteGraph(8, 8)),
        ("6 × 8 grid", graphs.Grid2dGraph(6, 8)),
    ):
        yield from _matchings_of(name, graph)


def _matchings_of(name: str, graph: Any) -> Iterator[Row]:
    edges = workloads.oriented_edges(graph)
    ours, count = _time_listing(listed, lambda: workloads.matching_matroids(edges))
    for peer_name, job, target in (
        ("perfect_matchings", lambda: list(graph.perfect_matchings()), 8),
        ("graphillion", lambda: with_graphillion(edges), 2),
    ):
        peer, peer_count = _time_listing(job)
        assert count == peer_count
        yield speedup(f"list {count:,} matchings of {name}", ours, peer_name, peer, target)


def _time_listing(job: Callable[..., list], prepare: Callable[[], tuple] = tuple) -> tuple:
    """Drop the list, so that the garbage collector does not walk it in the next job."""
    best, result = timed(job, prepare)
    return best, len(result)


def trees() -> Iterator[Row]:
    ours, count = _time_listing(listed, lambda: workloads.arborescence_matroids(7))
    peer, peer_count = _time_listing(lambda: list(digraphs.Complete(7).out_branchings(0)))
    assert count == peer_count
    yield speedup(f"list {count:,} arborescences", ours, "out_branchings", peer, 8)

    edges = graphs.CompleteGraph(7).edges(sort=True, labels=False)

    def pair() -> tuple:
        return workloads.graphic(edges), workloads.partition_by(edges, lambda e: sum(e) % 6)

    ours, found = timed(listed, pair)
    peer, expected = timed(lambda M, N: [B for B in M.bases() if N.is_independent(B)], pair)
    assert set(found) == set(expected)
    yield speedup(f"list {len(found)} rainbow trees of K7", ours, "filtering bases()", peer, 50)


def _intersect(M: Any, N: Any) -> Any:
    return M.intersection_unweighted(N)


def first_solutions() -> Iterator[Row]:
    for name, pair, target in (
        ("rainbow-100", lambda: workloads.rainbow(100), 500),
        ("sparse GF(7), r = 100", lambda: workloads.sparse_linear(GF(7), 100), 15),
        ("sparse QQ, r = 60", lambda: workloads.sparse_linear(QQ, 60), 1),
    ):
        (ours, found), (peer, expected) = timed(first, pair), timed(_intersect, pair)
        assert len(found) == len(expected)
        yield speedup(f"first solution, {name}", ours, "intersection_unweighted", peer, target)
    peer, _ = timed(_intersect, lambda: workloads.rainbow(50))
    ours, S = timed(first, lambda: workloads.rainbow(2000))
    yield speedup("first solution, rainbow-2000", ours, "Sage on rainbow-50", peer, 1)
    ours, _ = timed(lambda M, N: M.another_common_basis(N, S), lambda: workloads.rainbow(2000))
    yield speedup("another solution, rainbow-2000", ours, "Sage on rainbow-50", peer, 4)


def weighted() -> Iterator[Row]:
    rng = Random(0)
    weights = {e: rng.randrange(1, 100) for e in sorted(workloads.rainbow(100)[0].groundset())}
    ours, found = timed(lambda M, N: first(M, N, weights), lambda: workloads.rainbow(100))
    peer, heavy = timed(lambda M, N: M.intersection(N, weights), lambda: workloads.rainbow(100))
    # Sage's set need not have maximum size, so it may be heavier.
    ours_total, peer_total = (sum(map(weights.get, X)) for X in (found, heavy))
    assert ours_total == peer_total or (len(heavy) < len(found) and ours_total < peer_total)
    yield speedup("heaviest solution, rainbow-100", ours, "intersection", peer, 300)

    digraph = networkx.DiGraph()
    for u, v in sorted(workloads.arborescence_matroids(15)[0].groundset()):
        digraph.add_edge(u, v, weight=rng.randrange(100))
    weights = networkx.get_edge_attributes(digraph, "weight")

    def ranked(M: Any, N: Any) -> list:
        return [w for w, _ in islice(maximum_common_independent_sets(M, N).by_weight(weights), 100)]

    def ranked_by_networkx() -> list:
        best = islice(networkx.ArborescenceIterator(digraph, minimum=False), 100)
        return [sum(weights[arc] for arc in tree.edges) for tree in best]

    ours, found = timed(ranked, lambda: workloads.arborescence_matroids(15))
    peer, expected = timed(ranked_by_networkx)
    assert found == expected
    yield speedup("100 best arborescences, 15 vertices", ours, "ArborescenceIterator", peer, 50)


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10


def _resident_megabytes() -> float:
    with open("/proc/self/statm") as statistics:
        return int(statistics.read().split()[1]) * resource.getpagesize() / 2**20


def _in_new_process(job: Callable[[], Any]) -> Any:
    with ProcessPoolExecutor(1, mp_context=get_context("forkserver")) as pool:
        return pool.submit(job).result()


def _first_and_unique(M: Any, N: Any) -> tuple:
    F = maximum_common_independent_sets(M, N)
    return F.first(), F.is_unique()


def _memory_of_large_graph() -> tuple[float, float]:
    pair = workloads.matching_matroids(workloads.random_bipartite(10**5))
    before = _resident_megabytes()
    _first_and_unique(*pair)
    return before, _peak_megabytes()


def _memory_while_streaming() -> list[float]:
    solutions = iter(problems.maximum_matchings(graphs.CompleteBipartiteGraph(11, 11)))
    sizes = []
    for count in (10**5, 10**7 - 10**5):
        assert sum(1 for _ in islice(solutions, count)) == count
        sizes.append(_resident_megabytes())
    return sizes


def scaling() -> Iterator[Row]:
    small, large = (workloads.matching_matroids(workloads.random_bipartite(10**k)) for k in (4, 5))
    base, _ = timed(_first_and_unique, lambda: small)
    ours, _ = timed(_first_and_unique, lambda: large)
    yield _slowdown("first solution and uniqueness, 10⁵ edges", ours, "10⁴ edges", base, 20)
    base, _ = timed(first, lambda: large)
    ours, _ = timed(lambda: maximum_common_independent_sets(*large).classify_elements())
    yield _slowdown("classify_elements, 10⁵ edges", ours, "first solution", base, 2)
    before, peak = _in_new_process(_memory_of_large_graph)
    yield Row(
        "peak memory, 10⁵ edges",
        f"{peak:.0f} MB",
        f"before the call {before:.0f} MB",
        f"{peak - before:+.0f} MB",
        "under 500 MB",
        peak - before < 500,
    )
    early, late = _in_new_process(_memory_while_streaming)
    yield Row(
        "memory after streaming 10⁷ matchings",
        f"{late:.1f} MB",
        f"after 10⁵ {early:.1f} MB",
        f"{late - early:+.1f} MB",
        "flat",
        late - early < 2,
    )


def _slowdown(job: str, ours: float, base_name: str, base: float, most: float) -> Row:
    figure, met = f"{ours / base:.1f}× the time", ours <= most * base
    return Row(job, seconds(ours), f"{base_name} {seconds(base)}", figure, f"at most {most}×", met)


def workers() -> Iterator[Row]:
    graph = graphs.CompleteBipartiteGraph(11, 11)
    times, counts = [], set()
    for size in (1, 2):
        with ProcessPoolExecutor(size) as pool:
            start = time.perf_counter()
            counts.add(problems.maximum_matchings(graph).cardinality(executor=pool))
            times.append(time.perf_counter() - start)
    (count,) = counts
    yield speedup(f"count {count:,} matchings, two workers", times[1], "one worker", times[0], 1.6)


GROUPS = {
    group.__name__: group
    for group in (matchings, trees, first_solutions, weighted, scaling, workers)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=GROUPS, help=f"from {', '.join(GROUPS)}")
    parser.add_argument("--csv", type=Path, help="write the table to this file")
    arguments = parser.parse_args()
    if not has_kernel():
        sys.exit("the kernel is not built")
    rows = []
    for name in arguments.groups:
        for row in GROUPS[name]():
            rows.append([*astuple(row)[:-1], "yes" if row.met else "NO"])
            print(*rows[-1], sep=" | ", flush=True)
    if arguments.csv:
        write_csv(arguments.csv, [["job", "ours", "against", "result", "target", "met"], *rows])


if __name__ == "__main__":
    main()
