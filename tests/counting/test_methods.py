"""Every method that applies to a component agrees with brute force, or with the listing."""

import os
from collections import Counter
from itertools import combinations
from random import Random

import pytest
from counting_support import (
    check_family,
    check_methods,
    hold_branching_back,
    memory,
    methods,
    parts,
    shuffled,
)
from sage_prompt import GF, QQ, DiGraph, Graph, Matroid, graphs, matrix, matroids
from support import KINDS, graphic, independent_sets, random_case, regular

from sage_another import common_independent_sets, maximum_common_independent_sets, partition_matroid
from sage_another.adapters import matrices
from sage_another.algorithms.counting import modular
from sage_another.algorithms.counting.factors import Ones
from sage_another.algorithms.counting.work import finish
from sage_another.problems import arborescences, maximum_matchings, spanning_trees

#: Set this for a longer search.
TIMES = int(os.environ.get("COUNTING_ROUNDS", 1))


def best(solutions, weights):
    top = max((sum(map(weights.get, X)) for X in solutions), default=0)
    return {X for X in solutions if sum(map(weights.get, X)) == top}


def variants(build, solutions, rng):
    """Yield a family, its ties under few weights, and a subfamily, each with its members."""
    F = build(None)
    yield F, solutions
    ground = F._ground.labels
    weights = {e: rng.choice((0, 0, 0, 1, 1, -1)) for e in ground}
    tied = build(weights), best(solutions, weights)
    yield tied
    if len(ground) > 1:
        G, members = rng.choice(((F, solutions), tied))
        a, b = rng.sample(ground, 2)
        yield G.subfamily([a], [b]), {X for X in members if a in X and b not in X}


def test_random_pairs_of_all_kinds(either_path):
    used = Counter()
    for seed in range(70 * TIMES):
        rng = Random(seed)
        M, N, solutions = random_case(seed)
        for F, expected in variants(
            lambda w, M=M, N=N: maximum_common_independent_sets(M, N, weights=w), solutions, rng
        ):
            used += check_methods(F, expected, rng)
    assert used["diagram"] > 30


def test_sets_of_one_size_need_not_be_bases(either_path):
    used = Counter()
    for seed in range(25 * TIMES):
        rng = Random(seed)
        M, N = (rng.choice(KINDS)(rng, 8) for _ in range(2))
        for size, level in enumerate(independent_sets(M, N)):
            weights = {e: rng.choice((0, 0, 1)) for e in range(8)} if seed % 2 else None
            F = common_independent_sets(M, N, size, weights=weights)
            used += check_methods(F, best(level, weights) if weights else level, rng)
    assert used["diagram"] > 20


def random_board(rng):
    if rng.random() < 0.5:
        edges = graphs.Grid2dGraph(rng.randint(2, 4), rng.randint(3, 5)).edges(sort=True)
    else:
        order = rng.randint(2, 5)
        edges = graphs.CompleteBipartiteGraph(order, order + rng.choice((0, 0, 1, 2))).edges(
            sort=True
        )
    kept = [edge[:2] for edge in edges if rng.random() < 0.87]
    kept += rng.sample(kept, min(len(kept), rng.choice((0, 0, 2))))
    return Graph([(u, v, k) for k, (u, v) in enumerate(kept)], multiedges=True)


def random_digraph(rng):
    order = rng.randint(3, 6)
    arcs = [(rng.randrange(order), rng.randrange(order), k) for k in range(3 * order)]
    return DiGraph(arcs, multiedges=True, loops=True)


def problem(name, rng):
    """Return a function from weights to a family."""
    if name == "planar":
        board = shuffled(random_board(rng), rng.random())
        return lambda w: maximum_matchings(board, weights=w)
    digraph = random_digraph(rng)
    if name == "regular":
        return lambda w: spanning_trees(digraph, weights=w)
    root = rng.choice((None, min(digraph)))
    return lambda w: arborescences(digraph, root, weights=w)


@pytest.mark.parametrize("name", ["planar", "arborescence", "regular"])
def test_graph_problems(name, either_path):
    used = Counter()
    for seed in range(20 * TIMES):
        rng = Random(seed)
        build = problem(name, rng)
        for F, expected in variants(build, set(build(None)), rng):
            used += check_methods(F, expected, rng)
    assert used[name] >= (15 if name == "planar" else used["diagram"]) > 10
    assert name != "planar" or min(used["permanent"], used["rejection"]) > 10


def test_rook_placements_of_each_size(either_path):
    rng, used = Random(0), Counter()
    cells = [(i, j) for i in range(4) for j in range(5) if (i + 2 * j) % 7]
    M, N = (partition_matroid([[c for c in cells if c[k] == i] for i in range(5)]) for k in (0, 1))
    for size in range(1, 5):
        placements = {
            frozenset(X)
            for X in combinations(cells, size)
            if all(len({cell[k] for cell in X}) == size for k in (0, 1))
        }
        used += check_methods(common_independent_sets(M, N, size), placements, rng)
    assert used["permanent"] == 4


def test_regular_matroids_and_their_duals(either_path):
    named = matroids.catalog if hasattr(matroids, "catalog") else matroids.named_matroids
    cases = [named.R10(), named.R12(), Matroid(graphs.CompleteBipartiteGraph(3, 3), regular=True)]
    cases += [kind(Random(seed), 10) for seed in range(5 * TIMES) for kind in (regular, graphic)]
    for seed, M in enumerate(cases + [M.dual() for M in cases]):
        rng = Random(seed)
        N = M if seed % 3 else partition_matroid([M.groundset()], M.rank())
        for F, expected in variants(
            lambda w, M=M, N=N: maximum_common_independent_sets(N, M, weights=w),
            set(map(frozenset, M.bases())),
            rng,
        ):
            used = check_methods(F, expected, rng)
            assert used["regular"] == used["diagram"]


def test_a_binary_matroid_is_not_taken_for_regular():
    columns = list(GF(2) ** 4)[1:]
    M = Matroid(matrix(GF(2), columns).transpose())
    F = maximum_common_independent_sets(M, M)
    assert set(check_methods(F, set(map(frozenset, M.bases())), Random(0))) == {"diagram"}


@pytest.mark.parametrize("field", [GF(2), GF(3), GF(251), GF(257), GF(4, "a"), QQ], ids=str)
def test_banded_matrices(field, either_path):
    for seed in range(2 * TIMES):
        rng = Random(seed)
        values = list(field)[:5] if field.is_finite() else range(-2, 3)
        rows = [[rng.choice(values) * (-2 <= j - 2 * i <= 3) for j in range(12)] for i in range(6)]
        M = Matroid(matrix(field, rows))
        N = partition_matroid([range(0, 4), range(4, 8), range(8, 12)], [3, 2, 2])
        check_methods(maximum_common_independent_sets(M, N), [*independent_sets(M, N)][-1], rng)


def test_primes_that_divide_a_pivot_are_replaced(either_path, monkeypatch):
    monkeypatch.setattr(modular, "PRIME_BOUND", 80)
    for seed in range(12 * TIMES):
        rng = Random(seed)
        F = problem(("planar", "arborescence", "regular")[seed % 3], rng)(None)
        for part in parts(F):
            found = methods(part)
            expected = finish(found["diagram"].sums(Ones(), True))
            for name in found.keys() & {"planar", "arborescence", "regular"}:
                assert finish(found[name].sums(Ones(), True)) == expected
                sample, fixed = (
                    finish(found[name].sampler(Ones())).sample,
                    F._solutions.region.members,
                )
                for _ in range(10):
                    chosen = fixed.difference(part.elements).union(sample(rng.randrange))
                    assert F._solutions.contains(chosen)


@pytest.mark.parametrize("limit", [0, 1500, 6000, 2**30])
def test_whole_families_under_a_memory_limit(limit, either_path, monkeypatch):
    hold_branching_back(monkeypatch)
    with memory(limit):
        for seed in range(6 * TIMES):
            rng = Random(seed)
            M, N, solutions = random_case(seed)
            check_family(maximum_common_independent_sets(M, N), solutions, rng)
            build = problem(("planar", "arborescence", "regular")[seed % 3], rng)
            F, expected = rng.choice(list(variants(build, set(build(None)), rng)))
            check_family(F, expected, rng)


@pytest.mark.parametrize("size", [4, 5, 6])
def test_a_truncated_dual_has_no_determinant(size):
    dual = Matroid(graphs.PetersenGraph()).dual()
    expected = set(
        map(frozenset, filter(dual.is_independent, combinations(dual.groundset(), size)))
    )
    F = common_independent_sets(dual, dual, size)
    assert ("regular" in check_methods(F, expected, Random(0))) == (size == dual.rank())


@pytest.mark.parametrize("ring", [QQ, GF(2), GF(3), GF(5)])
def test_matrices_with_two_entries_in_a_column(ring, monkeypatch):
    """Some are incidence matrices, and others only look so."""
    monkeypatch.setattr(matrices, "_FEW_COLUMNS", 0)
    for seed in range(30):
        rng, entries = Random(seed), matrix(ring, 4, 7)
        for column in range(7):
            x = rng.choice((1, 2, -1))
            ends = rng.sample(range(4), rng.choice((0, 1, 2, 2, 2)))
            for row, entry in zip(ends, (x, x if rng.random() < 0.1 else -x), strict=False):
                entries[row, column] = entry
        M = Matroid(groundset=rng.sample(range(7), 7), matrix=entries)
        for N in M, M.dual(), M.contract([0]):
            assert set(maximum_common_independent_sets(N, N)) == set(N.bases())
