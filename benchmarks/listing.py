"""List all solutions, and find a first one, on the matroids that Sage users hold."""

import gc
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

import networkx
import workloads
from graphillion import GraphSet
from passagemath_graphs import digraphs, graphs
from passagemath_modules import GF, QQ, Matroid, matrix, matroids
from sage.graphs.spanning_tree import edge_disjoint_spanning_trees
from sage.matroids.union_matroid import MatroidSum
from timing import Row, timed

from sage_another import (
    maximal_common_independent_sets,
    maximum_common_independent_sets,
    partition_matroid,
    problems,
)

Pair = Callable[[], tuple]


def listed(M: Any, N: Any) -> list:
    return maximum_common_independent_sets(M, N).list()


def filtered(M: Any, N: Any) -> list:
    return [B for B in M.bases() if N.is_independent(B)]


def first(M: Any, N: Any) -> frozenset:
    return maximum_common_independent_sets(M, N).first()


def _against_filter(name: str, pair: Pair) -> Row:
    (ours, found), (peer, expected) = timed(listed, pair), timed(filtered, pair)
    assert len(found) == len(expected) and set(found) == set(expected)
    return Row(f"list {len(found):,} common bases, {name}", ours, "filtering bases()", peer)


def sage_matroids() -> Iterator[Row]:
    for name, field in (
        ("QQ", QQ),
        ("GF(4)", GF(4, "a")),
        ("GF(7)", GF(7)),
        ("GF(2^61 - 1)", GF(2**61 - 1)),
    ):
        name = f"two 8 × 16 matrices over {name}"
        yield _against_filter(name, partial(workloads.dense_pair, field, 8, 16))
    for rank, size in ((2, 100), (4, 8)):
        name = f"two {rank} × {size} matrices over GF(4)"
        yield _against_filter(name, partial(workloads.dense_pair, GF(4, "a"), rank, size))
    for name, rewrite in (
        ("circuits", lambda M: Matroid(groundset=M.groundset(), circuits=list(M.circuits()))),
        ("rank functions", lambda M: Matroid(groundset=M.groundset(), rank_function=M.rank)),
    ):
        yield _against_filter(
            f"two ternary matroids on 14 elements given by {name}",
            lambda rewrite=rewrite: tuple(map(rewrite, workloads.dense_pair(GF(3), 7, 14))),
        )
    yield _against_filter(
        "two transversal matroids on 16 elements", partial(workloads.transversal_pair, 8, 16)
    )
    bases = list(Matroid(graph=graphs.CompleteGraph(7), groundset=range(21)).bases())
    yield _against_filter(
        "M(K7) given by its bases and U(6, 21)",
        lambda: (Matroid(bases=bases), matroids.Uniform(6, 21)),
    )
    edges = graphs.CompleteGraph(7).edges(sort=True, labels=False)
    yield _against_filter(
        "M(K7) and six colours",
        lambda: (workloads.graphic(edges), workloads.partition_by(edges, lambda e: sum(e) % 6)),
    )


def catalogue_rows() -> list[Row]:
    pairs = workloads.catalogue_pairs()
    return [_against_filter(f"{name} and a relabelling", pair) for name, pair in pairs]


def catalogue() -> Iterator[Row]:
    gc.freeze()  # a full collection before each of these short runs would take over a minute
    each = catalogue_rows()
    gc.unfreeze()
    job = f"list the common bases of {len(each)} catalogue matroids, each with a relabelling"
    yield Row(job, sum(row.ours for row in each), each[0].peer_name, sum(row.peer for row in each))
    worst = max(each, key=lambda row: row.ours / row.peer)
    yield Row(f"the worst of those: {worst.job}", worst.ours, worst.peer_name, worst.peer)


def _counted(job: Callable[..., list], prepare: Pair = tuple) -> tuple[float, int]:
    """Drop the list, so that the garbage collector does not walk it in the next job."""
    best, result = timed(job, prepare)
    return best, len(result)


def _matchings_of(name: str, graph: Any) -> Row:
    edges = workloads.oriented_edges(graph)

    def with_graphillion() -> list:
        GraphSet.set_universe(edges)
        return list(GraphSet.perfect_matchings())

    ours, count = _counted(lambda: problems.maximum_matchings(graph).list())
    peer, peer_count = _counted(with_graphillion)
    assert count == peer_count
    return Row(f"list {count:,} matchings of {name}", ours, "graphillion", peer)


def graph_problems() -> Iterator[Row]:
    complete = graphs.CompleteBipartiteGraph(8, 8)
    yield _matchings_of("K8,8", complete)
    ours, found = timed(lambda: problems.maximum_matchings(complete).list())
    peer, count = _counted(lambda: list(complete.perfect_matchings()))
    assert count == len(found)
    yield Row(f"list {count:,} matchings of K8,8", ours, "perfect_matchings", peer)
    tuples = [tuple(matching) for matching in found]
    del found
    floor, count = _counted(lambda: list(map(frozenset, tuples)))
    yield Row(f"list {count:,} matchings of K8,8", ours, "only building the frozensets", floor)
    yield _matchings_of("the 6 × 8 grid", graphs.Grid2dGraph(6, 8))
    digraph = digraphs.Complete(7)
    ours, count = _counted(lambda: problems.arborescences(digraph, 0).list())
    peer, peer_count = _counted(lambda: list(digraph.out_branchings(0)))
    assert count == peer_count
    yield Row(f"list {count:,} arborescences", ours, "out_branchings", peer)


def maximal_sets() -> Iterator[Row]:
    edges = workloads.oriented_edges(graphs.Grid2dGraph(4, 6))

    def as_cliques() -> list:
        compatible = networkx.complement(networkx.line_graph(networkx.Graph(edges)))
        return list(networkx.find_cliques(compatible))

    ours, count = _counted(
        lambda M, N: maximal_common_independent_sets(M, N).list(),
        lambda: workloads.matching_matroids(edges),
    )
    peer, peer_count = _counted(as_cliques)
    assert count == peer_count
    yield Row(f"list {count:,} maximal matchings of the 4 × 6 grid", ours, "find_cliques", peer)


def disjoint_trees() -> Iterator[Row]:
    def by_a_sum(graph: Any) -> frozenset:
        M = Matroid(graph)
        one_copy = partition_matroid([[(0, e), (1, e)] for e in M.groundset()])
        return first(MatroidSum([M, M]), one_copy)

    graph = graphs.RandomRegular(4, 2000, seed=1)
    ours, found = timed(lambda: by_a_sum(graph))
    peer, trees = timed(lambda: edge_disjoint_spanning_trees(graph, 2))
    assert len(found) == sum(tree.size() for tree in trees)
    job = "2 disjoint spanning trees of a 4-regular graph on 2,000 vertices"
    yield Row(job, ours, "edge_disjoint_spanning_trees", peer)


def _arborescence_union(vertices: int) -> tuple:
    M, _ = workloads.arborescence_matroids(vertices)
    blocks = [[arc for arc in M.groundset() if arc[1] == head] for head in range(1, vertices)]
    return M.union([M] * (vertices - 2)), partition_matroid(blocks, vertices - 1)


def first_solutions() -> Iterator[Row]:
    for name, pair in (
        ("rainbow forest on 100 vertices", lambda: workloads.rainbow(100)),
        ("sparse 100 × 200 matrix over GF(7)", lambda: workloads.sparse_linear(GF(7), 100)),
        ("sparse 60 × 120 matrix over QQ", lambda: workloads.sparse_linear(QQ, 60)),
        ("4-regular graph on 40 vertices and its dual", lambda: workloads.graph_and_dual(40)),
        ("3 disjoint arborescences on 4 vertices", lambda: _arborescence_union(4)),
    ):
        ours, found = timed(first, pair)
        peer, expected = timed(lambda M, N: M.intersection_unweighted(N), pair)
        assert len(found) == len(expected)
        yield Row(f"first solution, {name}", ours, "intersection_unweighted", peer)


def dense_first_solutions() -> Iterator[Row]:
    """No other tool ends on these, so the yardstick is the time to make the matroids."""
    for name, field, rank, entries in (
        ("GF(65537)", GF(65537), 300, range(65537)),
        ("QQ", QQ, 200, range(-9, 10)),
    ):
        rng, size = Random(1), 2 * rank
        data = [
            (rng.sample(range(size), size), matrix(field, rank, rng.choices(entries, k=rank**2)))
            for _ in range(2)
        ]

        def make(data: list = data) -> tuple:
            return tuple(Matroid(groundset=labels, reduced_matrix=A) for labels, A in data)

        (ours, found), (peer, _) = timed(first, make), timed(make)
        assert len(found) == rank
        for labels, A in data:  # Sage's own test of a basis would take minutes
            whole = matrix.identity(field, rank).augment(A)
            columns = [index for index, label in enumerate(labels) if label in found]
            assert whole[:, columns].change_ring(GF(65537)).rank() == rank
        job = f"first solution, two dense {rank} × {size} matrices over {name}"
        yield Row(job, ours, "only making the matroids", peer)


def sweeps() -> Iterator[Row]:
    for size, step, which in ((5, 1, "all matroids"), (7, 3, "every third matroid")):

        def pairs(size: int = size, step: int = step) -> tuple:
            """New objects for each run, so that none has been read before."""
            small = list(matroids.AllMatroids(size))[::step]
            return ([(M, N) for M in small for N in small if M.rank() == N.rank()],)

        ours, found = timed(lambda pairs: [listed(M, N) for M, N in pairs], pairs)
        peer, expected = timed(lambda pairs: [filtered(M, N) for M, N in pairs], pairs)
        assert all(set(X) == set(Y) for X, Y in zip(found, expected, strict=True) if Y)
        job = f"list for each of {len(found):,} pairs of equal rank, {which} on {size} elements"
        yield Row(job, ours, "filtering bases()", peer)


def rows() -> Iterator[Row]:
    listings = sage_matroids, catalogue, graph_problems, maximal_sets
    for group in (*listings, sweeps, first_solutions, dense_first_solutions, disjoint_trees):
        yield from group()
