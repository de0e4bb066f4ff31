"""The matroids of a family and their decomposition, against all the sets A."""

import pickle
from itertools import combinations
from random import Random

import numpy
import pytest
from sage.matroids.matroid import Matroid as MatroidBase
from sage_prompt import QQ, DiGraph, Graph, graphs, matrix, matroids
from support import Watched, all_ways, brute_force, complete_bipartite, random_case

from sage_another import (
    IndependenceOracle,
    QueryBudgetExceeded,
    RankOracle,
    common_independent_sets,
    maximum_common_independent_sets,
    problems,
)
from sage_another.problems import dulmage_mendelsohn


def subsets(elements):
    elements = list(elements)
    return [frozenset(X) for k in range(len(elements) + 1) for X in combinations(elements, k)]


def all_covers(M, N):
    ground = frozenset(M.groundset())
    value = {A: M.rank(A) + N.rank(ground - A) for A in subsets(ground)}
    least = min(value.values())
    return {A for A in value if value[A] == least}


def check_decomposition(parts, covers, ground):
    always, blocks, never = parts
    assert always == frozenset.intersection(*covers)
    assert never == ground - frozenset.union(*covers)
    together = {}
    for e in ground - always - never:
        together.setdefault(frozenset(A for A in covers if e in A), set()).add(e)
    assert len(blocks) == len(together) and set(blocks) == set(map(frozenset, together.values()))
    assert all(always.union(*blocks[:k]) in covers for k in range(len(blocks) + 1))


@pytest.mark.parametrize("seed", range(20))
def test_every_way_gives_the_covers(seed, either_path):
    M, N, _ = random_case(seed)
    covers = all_covers(M, N)
    for first, second, algorithm in all_ways(M, N):
        F = maximum_common_independent_sets(first, second, algorithm=algorithm)
        check_decomposition(F.decomposition(), covers, M.groundset())
        assert F.matroids()[0] is first and F.matroids()[1] is second


@pytest.mark.parametrize("seed", range(8))
def test_weights_and_constraints_change_nothing(seed):
    M, N, _ = random_case(seed)
    F = maximum_common_independent_sets(M, N, weights=lambda e: e % 3)
    covers = all_covers(M, N)
    for G in F, F.subfamily([0], [0]), *F.components(), common_independent_sets(M, N):
        check_decomposition(G.decomposition(), covers, M.groundset())


@pytest.mark.parametrize("seed", range(8))
def test_the_sets_of_one_size_have_a_truncation(seed, either_path):
    M, N, solutions = random_case(seed)
    size = Random(seed).randint(0, len(next(iter(solutions))) + 1)
    truncation = Watched(M)
    truncation._rank = lambda X: min(size, M.rank(X))
    covers = all_covers(truncation, N)
    for first in M, Watched(M), RankOracle(M), IndependenceOracle(M):
        F = common_independent_sets(first, N, size)
        check_decomposition(F.decomposition(), covers, M.groundset())
        assert F.maximality_certificate() in covers
        given, second = F.matroids()
        assert second is N and isinstance(given, MatroidBase) == isinstance(first, MatroidBase)
        for X in subsets(M.groundset())[::7]:
            assert given.is_independent(X) == truncation.is_independent(X)


def families_of_problems():
    G = Graph([(0, 1, "a"), (1, 2, "b"), (0, 2, "a"), (2, 3, "c"), (1, 3, "d")])
    H = Graph([(0, 1, "a"), (1, 2, "b"), (0, 2, "c")])
    yield problems.maximum_matchings(graphs.Grid2dGraph(2, 3))
    yield problems.maximum_matchings(graphs.StarGraph(4), {0: 2})
    yield problems.maximum_matchings(numpy.array([[1, 1, 0], [0, 1, 1]]))
    yield problems.spanning_trees(G)
    yield problems.rainbow_forests(G)
    yield problems.common_spanning_trees(H, H)
    yield problems.arborescences(DiGraph(G), 0)
    yield problems.assignments({"ann": {"x": 0, "y": 0}, "bob": {"y": 0, "z": 0}})
    yield problems.assignments([[0, 0, 0], [0, 0, None]], size=1)
    yield problems.assignments([[0, 0, 0], [0, 0, 0]], row_capacities=[(1, 3), (1, 3)])
    yield problems.maximum_matchings(graphs.PathGraph(5), {0: (1, 1)})


@pytest.mark.parametrize("family", list(families_of_problems()), ids=repr)
def test_the_matroids_of_a_problem_have_its_members(family):
    for F in family, pickle.loads(pickle.dumps(family)):
        M, N = F.matroids()
        assert isinstance(M, MatroidBase) and isinstance(N, MatroidBase)
        assert brute_force(M, N) == set(F)
        covers = all_covers(M, N)
        assert F.maximality_certificate() in covers
        check_decomposition(F.decomposition(), covers, M.groundset())
        assert pickle.loads(pickle.dumps((M, N))) == (M, N) == family.matroids()
        e = min(M.groundset())
        for pair in (N, M), (M.dual(), N.dual()), (M.contract([e]), N.delete([e])):
            G = maximum_common_independent_sets(*pair)
            assert set(G) == brute_force(*pair) and not G._solutions.instance.pair.oracles()


@pytest.mark.parametrize("seed", range(15))
def test_an_unpickled_family_has_the_same_matroids(seed):
    M, _, _ = random_case(seed)
    if maximum_common_independent_sets(M, M)._solutions.instance.pair.oracles():
        M = Watched(matroids.Uniform(2, 4))
    F = pickle.loads(pickle.dumps(maximum_common_independent_sets(M, IndependenceOracle(M))))
    copy, oracle = F.matroids()
    assert isinstance(copy, MatroidBase) and isinstance(oracle, IndependenceOracle)
    assert all(copy.rank(X) == M.rank(X) for X in subsets(M.groundset()))
    assert oracle.queries == 0


def test_the_queries_are_counted_and_few():
    M, N = (Watched(matroid) for matroid in complete_bipartite(12))
    first, second = IndependenceOracle(M), IndependenceOracle(N)
    F = maximum_common_independent_sets(first, second)
    F.first()
    before = first.queries + second.queries
    first.max_queries = first.queries + 5
    with pytest.raises(QueryBudgetExceeded):
        F.decomposition()
    first.max_queries = None
    assert F.decomposition() == (frozenset(), [M.groundset()], frozenset())
    assert (first.queries, second.queries) == (M.calls, N.calls)
    assert first.queries + second.queries - before < 12 * 132  # half of what all the arcs cost


def test_an_unchecked_set_that_is_not_maximum_is_refused(either_path):
    M, N = complete_bipartite(3)
    for S in [], [(0, 0)]:
        with pytest.raises(ValueError, match="S is not maximum"):
            maximum_common_independent_sets(M, N, S, check=False).decomposition()


def matching_number(pattern, rows, columns):
    if not rows:
        return 0
    row, *rest = rows
    options = [matching_number(pattern, rest, columns - {c}) + 1 for c in columns & pattern[row]]
    return max([matching_number(pattern, rest, columns), *options])


def check_parts(parts, pattern, columns):
    under, square, over = parts
    rows = sorted(pattern)
    size = matching_number(pattern, rows, columns)
    spare = [r for r in rows if matching_number(pattern, set(rows) - {r}, columns) == size]
    assert over == (spare, sorted(set().union(*map(pattern.get, spare))))
    spare = [c for c in sorted(columns) if matching_number(pattern, rows, columns - {c}) == size]
    assert under == ([r for r in rows if pattern[r] & set(spare)], spare)
    known = set(over[1])
    for equations, unknowns in square:
        assert len(equations) == len(unknowns) > 0
        for some in subsets(equations)[1:-1]:  # no part of a block can be solved before the rest
            assert len(set().union(*map(pattern.get, some)) - known) > len(some)
        known.update(unknowns)
        assert all(pattern[row] <= known for row in equations)
    assert sorted(r for part in (under, over, *square) for r in part[0]) == rows
    assert sorted(c for part in (under, over, *square) for c in part[1]) == sorted(columns)


@pytest.mark.parametrize("seed", range(40))
def test_dulmage_mendelsohn_by_its_definition(seed, either_path):
    rng = Random(seed)
    height = rng.randint(0, 6)
    width = rng.choice((height, height, rng.randint(0, 6)))
    entries = [
        [int(rng.random() < (0.8 if i == j else 0.25)) for j in range(width)] for i in range(height)
    ]
    rng.shuffle(entries)
    pattern = {i: {j for j in range(width) if row[j]} for i, row in enumerate(entries)}
    parts = dulmage_mendelsohn(numpy.array(entries).reshape(height, width))
    check_parts(parts, pattern, set(range(width)))
    assert dulmage_mendelsohn(matrix(QQ, height, width, entries)) == parts
    assert not height or dulmage_mendelsohn(entries) == parts
    check_parts(dulmage_mendelsohn(pattern), pattern, set().union(*pattern.values()))


def test_a_stored_zero_is_in_the_pattern():
    sparse = pytest.importorskip("scipy.sparse")
    A = sparse.csr_matrix(([1.0, 0.0, 1.0, 1.0], ([0, 0, 1, 1], [0, 1, 0, 1])))
    assert dulmage_mendelsohn(A).square == [([0, 1], [0, 1])]
    assert dulmage_mendelsohn(A.toarray()).square == [([0], [0]), ([1], [1])]


def test_a_data_frame_keeps_its_labels():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[1, 1], [0, 2]], index=[1, 0], columns=["x", "y"])
    assert dulmage_mendelsohn(frame).square == [([0], ["y"]), ([1], ["x"])]
    with pytest.raises(ValueError, match="repeats a label"):
        dulmage_mendelsohn(frame.set_axis(["x", "x"], axis=1))


def test_a_long_chain_needs_no_recursion(either_path):
    chain = {i: [i, i + 1] for i in range(3000)} | {3000: [3000]}
    assert dulmage_mendelsohn(chain).square == [([i], [i]) for i in range(3000, -1, -1)]


@pytest.mark.parametrize(
    ("A", "message"),
    [
        (5, "must be a matrix or a dict"),
        ([["x", "y"], ["y", "z"]], "give a dict"),
        ([[0, 1], [1]], "has length 1"),
        ({"f": 3}, "the unknowns of 'f' must be an iterable"),
        (numpy.ones(3), "two dimensions"),
    ],
)
def test_bad_input(A, message):
    with pytest.raises((TypeError, ValueError), match=message):
        dulmage_mendelsohn(A)
