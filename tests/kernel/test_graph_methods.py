"""The algorithms for trees, arborescences and largest matchings, against brute force and peers."""

from itertools import combinations
from random import Random

import networkx
import numpy
import pytest
from sage_prompt import Graph, Matroid, matroids
from scipy import sparse
from scipy.sparse import csgraph

from sage_another import (
    common_independent_sets,
    has_kernel,
    partition_matroid,
    verify_uniqueness,
)
from sage_another.engine import kernel_ranking
from sage_another.engine.kernel_solver import KernelSolver
from sage_another.problems import arborescences, maximum_matchings, spanning_trees

pytestmark = pytest.mark.skipif(not has_kernel(), reason="these algorithms are in the kernel")

WEIGHTS = [
    lambda rng: rng.randint(0, 1),
    lambda rng: rng.randint(-4, 4),
    lambda rng: rng.randint(-2, 2) * 10**18 + rng.randint(0, 1),
    lambda rng: rng.randint(-2, 2) * 10**70,
]


def random_pair(rng, size):
    """Return a graphic matroid and a partner, in either order, and whether they must be known."""
    order = rng.randint(2, 6)
    arcs = [(rng.randrange(order), rng.randrange(order), e) for e in range(size)]
    graph = Graph(arcs, loops=True, multiedges=True)
    M, kind = Matroid(graph), rng.choice(["itself", "uniform", "heads", "heads", "heads", "ends"])
    if kind in ("heads", "ends"):
        block_of = [arc[1 if kind == "heads" else rng.randrange(2)] for arc in arcs]
        blocks = [[e for e in range(size) if block_of[e] == v] for v in set(block_of)]
        N = partition_matroid(blocks, [int(rng.random() < 0.85) for _ in blocks])
    else:
        N = M if kind == "itself" else matroids.Uniform(rng.randint(0, order), max(size, order))
    return *rng.sample([M, N], 2), graph.is_connected()  # Sage glues components together


def check(seed, monkeypatch, size=9):
    rng = Random(seed)
    M, N, is_known = random_pair(rng, size)
    weights, others = (
        [rng.choice(WEIGHTS[: 1 + seed % 4])(rng) for _ in range(size)] for _ in "12"
    )
    subsets = (frozenset(X) for k in range(6) for X in combinations(range(size), k))
    common = [X for X in subsets if M.is_independent(X) and N.is_independent(X)]
    rank = len(common[-1]) if seed % 3 else rng.randint(0, len(common[-1]))
    total = {X: sum(weights[e] for e in X) for X in common if len(X) == rank}
    best = {X for X in total if total[X] == max(total.values())}
    F = common_independent_sets(M, N, rank, weights=weights)
    with monkeypatch.context() as patch:
        if is_known and rank == len(common[-1]):
            patch.delattr(KernelSolver, "_by_splitting")
        assert set(F) == best and F.is_unique() == (len(best) == 1)
    assert F.cardinality() == len(best)
    for G, allowed in (F, total), (F.subfamily([0], [1]), [X for X in total if X & {0, 1} == {0}]):
        ranked = list(G.ranked())
        assert sorted(ranked, key=lambda item: -item[0]) == ranked and len(ranked) == len(allowed)
        assert set(ranked) == {(total[X], X) for X in allowed}
    expected = sorted(sum(others[e] for e in X) for X in best)
    assert [weight for weight, _ in F.by_weight(others, minimize=True)] == expected
    if rank == len(common[-1]):
        S = rng.choice(sorted(best, key=sorted))
        other, proof = M.another_common_basis(N, S, weights=weights, certificate=True)
        assert other in best - {S} or verify_uniqueness(M, N, S, proof, weights=weights)


@pytest.mark.parametrize("seed", range(60))
def test_bare_matroids_against_brute_force(seed, monkeypatch):
    check(seed, monkeypatch)


def random_matrix(rng, shape, entries, most=1):
    places = [rng.integers(side, size=entries) for side in shape]
    return sparse.csr_matrix((rng.integers(most, size=entries) + 1, places), shape)


@pytest.mark.parametrize("most", [1, 5, 10**6])
def test_large_trees_against_scipy(most):
    A = sparse.triu(random_matrix(numpy.random.default_rng(most), (2000, 2000), 150_000, most))
    F = spanning_trees(A, weights=True, minimize=True)
    first, second = (weight for weight, _ in F.ranked()[:2])
    assert F.weight() == first == csgraph.minimum_spanning_tree(A).sum()
    assert F.is_unique() == (first < second) and F.first() in F


@pytest.mark.parametrize("most", [3, 1000])
def test_arborescences_against_networkx(most):
    A = random_matrix(numpy.random.default_rng(most), (40, 40), 700, most)
    F = arborescences(A, weights=True, minimize=True)
    digraph = networkx.from_scipy_sparse_array(A, create_using=networkx.DiGraph)
    assert F.weight() == networkx.minimum_spanning_arborescence(digraph).size("weight")
    assert F.first() in F and arborescences(A, 7).first() in arborescences(A)


def test_a_long_chain_of_nested_contractions():
    """A path with free arcs back to its start, and the one way in at its far end."""
    n = 20_000
    inner = numpy.arange(1, n)
    tails, heads = numpy.r_[inner, inner + 1, 0], numpy.r_[inner + 1, [1] * (n - 1), n]
    A = sparse.csr_matrix((numpy.r_[[1] * (n - 1), inner, 5], (tails, heads)), (n + 1, n + 1))
    F = arborescences(A, 0, weights=True, minimize=True)
    assert F.weight() == 5 + (n - 1) + (n - 2) and F.is_unique()


def check_matching(seed):
    rng = numpy.random.default_rng(seed)
    height, width = map(int, rng.integers(100, 300, 2))
    A = random_matrix(rng, (height, width), int(rng.integers(550, 900))).sign()
    capacities = rng.integers(seed % 2, 2 + seed % 3, height + width)
    supply, demand = capacities[:height, None], capacities[None, height:]
    one = sparse.csr_matrix((1, 1), dtype=int)
    network = sparse.bmat(
        [[one, supply.T, None, None], [None, None, A, None]]
        + [[None, None, None, demand.T], [one, None, None, one]],
        "csr",
        numpy.intc,
    )
    X = maximum_matchings(A, lambda v: capacities[v[1] + height * (v[0] == "column")]).first()
    assert len(X) == csgraph.maximum_flow(network, 0, height + width + 1).flow_value
    used = numpy.bincount([v for i, j in X for v in (i, height + j)], minlength=height + width)
    assert (used <= capacities).all()


@pytest.mark.parametrize("seed", range(12))
def test_largest_matchings_against_a_maximum_flow(seed):
    check_matching(seed)


@pytest.mark.parametrize("seed", range(8))
def test_ties_that_are_first_sought_among_few_elements(seed, monkeypatch):
    monkeypatch.setattr(kernel_ranking, "_FIRST_ENTERING", 1)
    monkeypatch.setattr(kernel_ranking, "_ENTERING_GROWTH", 2)
    monkeypatch.setattr(kernel_ranking, "_FIRST_QUOTA", 2)
    check(4 * seed, monkeypatch, size=11)
