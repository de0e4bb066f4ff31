"""Families that are far too large to list, against formulas and published counts."""

import math
import signal
import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import product
from random import Random

import pytest
from counting_support import memory, shuffled
from sage_prompt import GF, QQ, DiGraph, Graph, Matroid, digraphs, graphs, matrix, matroids
from support import TransversalMatroid

from sage_another import (
    IndependenceOracle,
    common_independent_sets,
    counting_memory,
    maximum_common_independent_sets,
    partition_matroid,
)
from sage_another.algorithms.counting import modular
from sage_another.algorithms.counting.merging import layers as merging
from sage_another.problems import arborescences, maximum_matchings, spanning_trees


def gifts(people, household):
    pairs = [(i, j) for i in range(people) for j in range(people)]
    return Graph([(i, people + j) for i, j in pairs if i // household != j // household])


def derangements(n):
    return sum((-1) ** k * math.perm(n, n - k) for k in range(n + 1))


@pytest.mark.parametrize(
    "graph, count",
    [
        (gifts(12, 2), 59245120),
        (graphs.Grid2dGraph(12, 12), 53060477521960000),
        (graphs.ToroidalGrid2dGraph(6, 6), 90176),
        (graphs.CompleteBipartiteGraph(4, 40), math.perm(40, 4)),
    ],
)
def test_matchings(graph, count, either_path):
    F = maximum_matchings(shuffled(graph, 0))
    assert F.cardinality() == count and F.random_element() in F
    holders = F.element_counts()
    assert sum(holders.values()) == count * F.solution_size()
    edge = max(holders, key=holders.get)
    assert F.subfamily(include=[edge]).cardinality() == holders[edge]


@pytest.mark.parametrize(
    "graph, count",
    [
        (graphs.ToroidalGrid2dGraph(8, 8), 311853312),
        (graphs.GridGraph([4, 4, 4]), 5051532105),
        (gifts(22, 1), derangements(22)),
    ],
)
def test_larger_matchings(graph, count):
    assert maximum_matchings(shuffled(graph, 1)).cardinality() == count


def test_a_permanent_with_several_primes_and_groups():
    edges = [(i, 20 + j, k) for i in range(16) for j in range(16) if i != j for k in range(9)]
    holders = maximum_matchings(Graph(edges, multiedges=True)).element_counts()
    assert set(holders.values()) == {9**15 * derangements(16) // 15}


def test_counts_of_many_words_in_a_diagram(either_path):
    """At most one of each three, and 60 in all."""
    triples = partition_matroid([range(3 * i, 3 * i + 3) for i in range(90)])
    F = common_independent_sets(triples, partition_matroid([range(270)], 270), 60)
    total = math.comb(90, 60) * 3**60
    assert F.cardinality() == total and F.random_element() in F
    assert set(F.element_counts().values()) == {total * 60 // 270}


def test_gifts_of_fifty_couples(either_path):
    F = maximum_matchings(gifts(100, 2))
    assert F.random_element() in F


def test_trees(either_path):
    digraph = digraphs.Complete(25)
    assert arborescences(digraph, 3).cardinality() == 25**23
    assert set(arborescences(digraph).element_counts().values()) == {25**23}
    trees = spanning_trees(graphs.CompleteGraph(20))
    degrees = trees.weight_distribution(lambda edge: int(0 in edge[:2]))
    assert degrees == {d: math.comb(18, d - 1) * 19 ** (19 - d) for d in range(1, 20)}
    assert trees.random_element() in trees


def test_ties_of_a_weight(either_path):
    """The lightest use one arc from the first half to the second."""
    digraph = digraphs.Complete(24)
    F = arborescences(digraph, 0, weights=lambda a: int(a[0] // 12 != a[1] // 12), minimize=True)
    assert F.cardinality() == 12**10 * 12 * 12**11


def test_bare_matroids(either_path):
    uniform = matroids.Uniform(20, 40)
    assert maximum_common_independent_sets(uniform, uniform).cardinality() == math.comb(40, 20)
    for M in (Matroid(graphs.CompleteGraph(12)), Matroid(graphs.CompleteGraph(12), regular=True)):
        for same in (M, M.dual()):
            assert maximum_common_independent_sets(same, same).cardinality() == 12**10


@pytest.mark.parametrize("field", [None, GF(2), GF(3), GF(65521)], ids=str)
def test_trees_of_a_ladder_with_quotas(field):
    """With two of the three edges in each strip but the first, every choice is a tree."""
    grid = graphs.Grid2dGraph(2, 30)
    edges = grid.edges(sort=True, labels=False)
    M = Matroid(Graph([(u, v, (u, v)) for u, v in edges]))
    if field is not None:
        incidence = [[(x == u) - (x == v) for u, v in edges] for x in grid]
        M = Matroid(matrix=matrix(field, incidence), groundset=edges)
    strips = [[(u, v) for u, v in edges if max(u[1], v[1]) == j] for j in range(30)]
    assert maximum_common_independent_sets(M, partition_matroid(strips, 2)).cardinality() == 3**29
    free = partition_matroid(strips, 3)
    assert maximum_common_independent_sets(M, free).cardinality() == grid.spanning_trees_count()


def test_rook_numbers():
    cells = [(i, j) for i in range(9) for j in range(11)]
    M, N = (partition_matroid([[c for c in cells if c[k] == i] for i in range(11)]) for k in (0, 1))
    rooks = common_independent_sets(M, N).weight_distribution(lambda cell: 1)
    assert rooks == {k: math.comb(9, k) * math.perm(11, k) for k in range(10)}


def test_oracles_still_multiply():
    M = partition_matroid([range(3 * i, 3 * i + 3) for i in range(40)])
    F = maximum_common_independent_sets(IndependenceOracle(M), M)
    assert set(F.element_counts().values()) == {3**39}
    assert F.weight_distribution(lambda e: int(e % 3 == 0))[1] == 40 * 2**39


def test_a_diagram_that_outgrows_the_memory():
    with memory(200_000):
        F = maximum_matchings(graphs.ToroidalGrid2dGraph(8, 8))
        assert F.cardinality() == 311853312 and F.random_element() in F


def test_the_limit_is_checked():
    former = counting_memory()
    with pytest.raises(ValueError, match="at least 0"):
        counting_memory(-1)
    with pytest.raises(TypeError, match="must be an integer"):
        counting_memory("1 GB")
    assert counting_memory() == former


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_workers_share_each_method(pool, monkeypatch):
    monkeypatch.setattr(merging, "_BATCH", 2000)
    monkeypatch.setattr(modular, "TASK_COST", 1)
    submitted = []

    class Watched(pool):
        def submit(self, *arguments):
            submitted.append(arguments)
            return super().submit(*arguments)

    grid = graphs.Grid2dGraph(8, 8)
    edges = list(grid.edges(sort=True, labels=False))
    forests = Matroid(Graph([(u, v, (u, v)) for u, v in edges]))
    halves = partition_matroid([edges[::2], edges[1::2]], [30, 33])
    torus = graphs.ToroidalGrid2dGraph(8, 8)
    by_parity = spanning_trees(grid).weight_distribution(lambda e: edges.index(e[:2]) % 2)
    rng = Random(0)
    scattered = Graph([(i, 30 + j) for i in range(23) for j in range(23) if rng.random() < 0.6])
    with Watched(2) as executor:
        for F, count, limit in (
            (maximum_matchings(torus), 311853312, 2**30),
            (maximum_matchings(torus), 311853312, 600_000),
            (maximum_common_independent_sets(forests, halves), by_parity[33], 2**30),
            (maximum_matchings(scattered), maximum_matchings(scattered).cardinality(), 2**30),
            (arborescences(digraphs.Complete(40)), 40**39, 2**30),
        ):
            submitted.clear()
            with memory(limit):
                assert F.cardinality(executor=executor) == count
            assert len(submitted) > 1


def test_progress_shows_steps_and_ends_full(capfd):
    F = maximum_matchings(graphs.ToroidalGrid2dGraph(8, 8))
    assert F.cardinality(progress=True) == 311853312
    last = capfd.readouterr().err.split("\r")[-1]
    assert "100%" in last and "steps" in last


ENDLESS = """
from sage_another import problems
from sage.graphs.graph import Graph
def grid(n, wrap):
    cells = [(i, j) for i in range(n) for j in range(n)]
    steps = [((i, j), (i + k, j + 1 - k)) for i, j in cells for k in (0, 1)]
    return Graph([(u, (i % n, j % n)) for u, (i, j) in steps if wrap or max(i, j) < n])
dense = Graph([(i, 40 + j) for i in range(36) for j in range(36) if (i * j + i + j * j) % 37 % 2])
print(problems.maximum_matchings(grid(12, False)).cardinality(), flush=True)
for graph in (dense, grid(14, True), grid(120, False)):
    F = problems.maximum_matchings(graph)
    F.first()
    try:
        print(flush=True)
        F.element_counts()
    except KeyboardInterrupt:
        print("stopped", F.first() in F, flush=True)
"""


def test_a_bare_script_counts_and_can_be_interrupted():
    command = [sys.executable, "-c", ENDLESS]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        watchdog = threading.Timer(120, child.kill)
        watchdog.start()
        try:
            assert child.stdout.readline() == "53060477521960000\n"
            for _ in range(3):
                child.stdout.readline()
                threading.Timer(0.7, child.send_signal, (signal.SIGINT,)).start()
                assert child.stdout.readline() == "stopped True\n"
        finally:
            watchdog.cancel()
            child.kill()


@pytest.mark.parametrize("ring", [QQ, GF(2), GF(3), GF(4, "a"), GF(7)])
@pytest.mark.parametrize("rows", [slice(None), slice(1, None)])
def test_an_incidence_matrix_is_counted_as_its_graph(ring, rows):
    grid = graphs.Grid2dGraph(12, 12)
    M = Matroid(grid.incidence_matrix(oriented=True, sparse=False).change_ring(ring)[rows])
    assert maximum_common_independent_sets(M, M).cardinality() == grid.spanning_trees_count()


def test_a_tree_is_drawn_where_a_count_does_not_fit():
    grid = graphs.Grid2dGraph(40, 40)
    with memory(10**5):
        tree = Graph(list(spanning_trees(grid).random_element()))
    assert tree.is_tree() and tree.order() == grid.order()


def test_a_sample_does_not_wait_for_a_walk_that_is_led_astray():
    """Going backwards, most steps lead away from the root."""
    arcs = [(v, v + 1) for v in range(80)] + [(v + 2, v) for v in range(1, 79)] * 2
    digraph = DiGraph([*arcs, *((v, v + 2) for v in range(0, 79, 2))], multiedges=True)
    F = arborescences(digraph, 0)
    assert F.random_element() in F


def test_a_narrow_gammoid_with_long_detours(caplog):
    """Each vertex has an arc to the root of its block, so any one of each block will do."""
    Gammoid = pytest.importorskip("sage.matroids.gammoid").Gammoid
    blocks = [range(start, start + 4) for start in range(0, 60, 4)]
    arcs = [(u, v) for u in range(90) for v in range(90) if 0 < abs(u - v) <= 3]
    M = Gammoid(DiGraph(arcs), [block[0] for block in blocks], range(60))
    F = maximum_common_independent_sets(M, partition_matroid(blocks))
    with caplog.at_level("INFO", "sage_another"):
        assert F.cardinality() == 4 ** len(blocks)
    assert "decision diagram" in caplog.text


@pytest.mark.skipif(TransversalMatroid is None, reason="this Sage has none")
def test_a_narrow_transversal_matroid_with_many_components():
    """The minor of one component has long chains of contracted elements."""
    rng, blocks = Random(0), [range(start, start + 3) for start in range(0, 150, 3)]
    sets = [[e for e in range(150)[own.start :][:9] if rng.random() < 0.7] for own in blocks]
    M = TransversalMatroid(sets, groundset=range(150))
    # Block by block, count the choices by size and by all the ways to occupy the last two sets.
    layer = Counter({(0, frozenset([frozenset()])): 1})
    for index, block in enumerate(blocks):
        before, layer = layer, Counter()
        for ((size, ways), count), element in product(before.items(), [None, *block]):
            if element is not None:
                homes = [home for home, own in enumerate(sets) if element in own]
                size, ways = size + 1, [way | {h} for way in ways for h in homes if h not in way]
            if ways:
                layer[size, frozenset(way - {index - 2} for way in ways)] += count
    largest = max(size for size, _ in layer)
    expected = sum(count for (size, _), count in layer.items() if size == largest)
    F = maximum_common_independent_sets(M, partition_matroid(blocks))
    assert F.cardinality() == expected > 10**15
