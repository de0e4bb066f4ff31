"""The fast paths against the oracle path, at sizes where words and thresholds change."""

from itertools import islice, permutations
from random import Random

import pytest
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.linear_matroid import BinaryMatroid
from sage.matroids.union_matroid import PartitionMatroid
from sage_prompt import GF, QQ, ZZ, Graph, Matroid, PolynomialRing, graphs, matrix, matroids
from support import (
    BASIC,
    binary,
    brute_force,
    dual,
    graphic,
    linear,
    minor,
    rainbow_complete_graph,
    random_blocks,
    same_members,
    ternary,
)

from sage_another import RankOracle, has_kernel, maximum_common_independent_sets, partition_matroid
from sage_another.adapters.ordering import canonical_order
from sage_another.adapters.recognition import read_matroid


def test_the_kernel_is_built():
    assert has_kernel()


@pytest.mark.parametrize(
    "make", [*BASIC, dual, minor, linear(PolynomialRing(QQ, "t").fraction_field())]
)
def test_each_kind_is_recognised(make):
    for seed in range(5):
        M = make(Random(seed), 7)
        assert read_matroid(M, list(range(7))) is not None
        expected = set(map(frozenset, M.bases()))
        assert same_members(M.maximum_common_independent_sets(M).list(), expected)


def sparse(make):
    return lambda rng, n: make(rng, n, n // 2 + rng.randint(-1, 1), 5 / n)


def blocks(rng, n):
    parts = random_blocks(rng, n, n // 2)
    return partition_matroid(parts, [rng.choice((1, 1, 1, 2)) for _ in parts])


def forest(rng, n):
    return graphic(rng, n, n // 2)


LARGE = [
    (forest, blocks),
    (blocks, blocks),
    (forest, forest),
    (sparse(binary), blocks),
    (sparse(ternary), forest),
    (sparse(linear(GF(65521))), sparse(binary)),
    (lambda rng, n: forest(rng, n).dual(), blocks),
]


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129])
@pytest.mark.parametrize("kinds", LARGE)
def test_against_the_oracle_path(kinds, n):
    rng = Random(n)
    M, N = (make(rng, n) for make in kinds)
    F = maximum_common_independent_sets(M, N)
    # Sage ranks a generic matrix too slowly for so many queries; the Python structures stand in.
    slow = type(M).__name__ == "LinearMatroid"
    A, B = M if slow else RankOracle(M), RankOracle(N)
    G = maximum_common_independent_sets(A, B, F.first())
    assert F.classify_elements() == G.classify_elements()
    some = list(islice(F, 20))
    assert len(set(some)) == len(some)
    assert all(len(X) == len(some[0]) and M.is_independent(X) and N.is_independent(X) for X in some)
    weights = {e: rng.randrange(4) for e in range(n)}
    ranked = list(islice(F.by_weight(weights), 3))
    assert [w for w, _ in ranked] == [w for w, _ in islice(G.by_weight(weights), 3)]
    # Few enough solutions to list by queries: some of those between two known ones.
    X, Y = some[-1], ranked[-1][1]
    loose = set(rng.sample(sorted(X ^ Y), min(len(X ^ Y), 14))) | set(rng.sample(range(n), 4))
    near = [H.subfamily(X - loose, set(range(n)) - X - loose) for H in (F, G)]
    expected = near[1].list()
    assert same_members(near[0].list(), expected) and near[0].cardinality() == len(expected)


def test_long_tree_paths():
    """Many long circuits make the kernel describe them through hubs."""
    rng, size = Random(1), 150
    ends = [(v, v + 1) for v in range(size - 1)] + [rng.sample(range(size), 2) for _ in range(60)]
    M = Matroid(Graph([(u, v, e) for e, (u, v) in enumerate(ends)], multiedges=True))
    N, path = partition_matroid(random_blocks(rng, len(ends), 400)), range(size - 1)
    for other, S in ((N, None), (M, path)):
        F = maximum_common_independent_sets(M, other, S)
        G = maximum_common_independent_sets(M, other, F.first(), algorithm="rank")
        assert F.classify_elements() == G.classify_elements()
        weights = {e: rng.randrange(1000) for e in M.groundset()}
        best = [[w for w, _ in islice(H.by_weight(weights), 20)] for H in (F, G)]
        assert best[0] == best[1]
        assert all(X in G for X in islice(F, 100))


@pytest.mark.parametrize("base", [GraphicMatroid, BinaryMatroid])
def test_a_subclass_is_never_bypassed(base):
    class Truncated(base):
        def _rank(self, X):
            return min(2, base._rank(self, X))

    graph = graphs.CompleteGraph(4)
    source = graph if base is GraphicMatroid else matrix(GF(2), graph.incidence_matrix())
    M = Truncated(source, groundset=list(range(6)))
    assert M.maximum_common_independent_sets(matroids.Uniform(3, 6)).cardinality() == 15


def test_rainbow_trees(either_path):
    M, N = rainbow_complete_graph(7)
    expected = {frozenset(B) for B in M.bases() if N.is_independent(B)}
    assert len(expected) == 404
    assert same_members(M.maximum_common_independent_sets(N).list(), expected)


def test_the_order_does_not_depend_on_earlier_queries(either_path):
    M, N = linear(QQ)(Random(3), 9, 4, 0.7), ternary(Random(4), 9, 4, 0.7)
    before = M.maximum_common_independent_sets(N).list()
    M.rank({8, 7, 6, 5}), N.rank({8, 7, 6, 5})
    assert M.maximum_common_independent_sets(N).list() == before
    assert same_members(before, brute_force(M, N))


def test_partition_matroid():
    M = partition_matroid([[0, 1, 2], [3], [], ["a", "b"]], [2, 0, 1, 10**30])
    assert M.is_valid() and M.rank() == 4 and M.loops() == {3} and M.coloops() == {"a", "b"}
    for arguments, error in (
        (([[0], [1]], [1]), "2 blocks but 1 capacities"),
        (([[0]], -1), "at least 0"),
        (([[0]], 0.5), "must be an integer"),
        (([0, 1],), "a block must be an iterable"),
    ):
        with pytest.raises((ValueError, TypeError), match=error):
            partition_matroid(*arguments)


@pytest.mark.parametrize("seed", range(12))
def test_tuples_of_integers_are_numbered_in_their_order(seed, either_path):
    rng = Random(seed)
    values = [*range(-3, 4), *map(ZZ, range(5, 8)), 2**63 - 1, -(2**63), 2**70 * (seed % 2)]
    widths = [rng.randint(1, 4)] if seed < 8 else range(4)
    labels = {tuple(rng.choices(values, k=rng.choice(widths))) for _ in range(200)}
    assert canonical_order(labels) == sorted(labels)


@pytest.mark.parametrize("make", [partition_matroid, PartitionMatroid])
def test_labels_that_are_equal_but_not_identical(make, either_path):
    rows = make([[(i, j) for j in range(5)] for i in range(5)])
    columns = make([[(ZZ(i), j) for i in range(5)] for j in range(5)])
    expected = {frozenset(enumerate(order)) for order in permutations(range(5))}
    assert same_members(maximum_common_independent_sets(rows, columns).list(), expected)
