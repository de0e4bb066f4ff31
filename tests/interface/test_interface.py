"""What a user meets at the prompt: methods, labels, errors, oracles and reproducibility."""

import importlib
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.matroids.matroid import Matroid as MatroidBase
from sage.matroids.union_matroid import PartitionMatroid
from sage.misc import sage_unittest
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer
from sage_prompt import QQ, Matroid, graphs, matrix, matroids, set_random_seed
from support import Watched, all_ways, brute_force, complete_bipartite, same_members

import sage_another
from sage_another import (
    IndependenceOracle,
    QueryBudgetExceeded,
    RankOracle,
    another_common_basis,
    maximum_common_independent_sets,
    partition_matroid,
    verify_uniqueness,
)

U24 = matroids.Uniform(2, 4)


def python(code, *options, **environment):
    command = [sys.executable, *options, "-c", code]
    return subprocess.run(
        command, env={**os.environ, **environment}, capture_output=True, text=True
    )


def test_catalogue_matroids():
    catalogue = getattr(matroids, "catalog", None) or matroids.named_matroids
    M, N = catalogue.T12(), catalogue.ExtendedTernaryGolayCode()
    expected = {frozenset(B) for B in M.bases() if N.is_independent(B)}
    S = M.intersection(N)
    assert M.another_common_basis(N, S, algorithm="deterministic") in expected - {frozenset(S)}
    assert same_members(M.maximum_common_independent_sets(N).list(), expected)


def test_methods_are_added_and_never_replace():
    importlib.reload(sage_another)
    for M in (U24, U24.dual(), Watched(U24), Matroid(graphs.CycleGraph(3))):
        for name in ("another_common_basis", "maximum_common_independent_sets", "exchange_graph"):
            assert name in dir(M) and "EXAMPLES" in getattr(M, name).__doc__

    def rank(M):
        raise AssertionError

    own = MatroidBase.rank
    sage_another.methods.install(rank)
    assert MatroidBase.rank is own


def test_without_sage_the_import_says_how_to_get_one():
    root = Path(sage_another.__file__).parent.parent
    result = python("import sage_another", "-S", PYTHONPATH=str(root))
    assert "ImportError: sage_another needs Sage" in result.stderr
    assert "passagemath" in result.stderr


def test_the_inner_layers_import_nothing_of_sage():
    root = Path(sage_another.__file__).parent
    kernel = [path for path in root.glob("kernel/**/*.p[xy]*") if path.suffix != ".pyc"]
    for path in [*root.glob("algorithms/**/*.py"), *kernel]:
        imports = [line.split() for line in path.read_text().splitlines()]
        modules = [
            words[1] for words in imports if words[:1] in (["from"], ["import"]) and words[1:]
        ]
        assert not [name for name in modules if name.split(".")[0] == "sage" or "adapters" in name]


REPRODUCED = """
import sage_another as sa
from sage_another import problems
from sage.graphs.graph import Graph
from sage.matroids.constructor import Matroid
edges = [(u, v, (u + v, frozenset([u, v, 1]))) for u in 'abcde' for v in 'abcde' if u < v]
labels = [label for _, _, label in edges]
M, N = Matroid(Graph(edges)), sa.partition_matroid([labels[i::4] for i in range(4)])
weights = {label: i % 3 for i, label in enumerate(labels)}
O = sa.IndependenceOracle(M)
for A, algorithm in [(M, None), (M.dual(), None), (M, 'rank'), (O, 'adaptive'), (O, 'randomized')]:
    F = sa.maximum_common_independent_sets(A, N, algorithm=algorithm, seed=1)
    print([sorted(map(labels.index, X)) for X in [*F, *(X for _, X in F.by_weight(weights))]])
print(O.queries, [sorted(e[2][0] for e in X) for X in problems.rainbow_forests(Graph(edges))])
"""


def test_output_does_not_depend_on_the_hash_seed():
    results = [python(REPRODUCED, PYTHONHASHSEED=seed) for seed in "123"]
    assert [result.stderr for result in results] == [""] * 3
    assert len({result.stdout for result in results}) == 1


def test_only_randomized_draws_on_sages_random_state():
    def run(algorithm, seed=None):
        set_random_seed(7)
        M, N = map(IndependenceOracle, complete_bipartite(4))
        listed = maximum_common_independent_sets(M, N, algorithm=algorithm, seed=seed).list()
        return listed, M.queries, current_randstate().python_random().random()

    untouched = run("textbook")[2]
    assert run("adaptive")[2] == run("randomized", 3)[2] == untouched
    assert run("randomized") == run("randomized") and run("randomized")[2] != untouched


def test_mixed_labels_and_any_iterable():
    labels = [0, "0", (0,), None, frozenset({1}), 1.5, QQ(1) / 3, object(), (0, "a"), ()]
    M = partition_matroid([labels[:4], labels[4:7], labels[7:]])
    N = PartitionMatroid([labels[0::3], labels[1::3], labels[2::3]])
    expected = brute_force(M, N)
    S = next(iter(expected))
    for A, B, algorithm in all_ways(M, N):
        assert another_common_basis(A, B, iter(S), algorithm=algorithm) in expected - {S}
        assert same_members(
            list(maximum_common_independent_sets(A, B, algorithm=algorithm)), expected
        )


@pytest.mark.parametrize("r, n", [(0, 0), (0, 3), (3, 3)])
def test_degenerate_pairs(r, n, either_path):
    M = matroids.Uniform(r, n)
    for other in (M, Matroid(matrix(QQ, r, n, lambda i, j: int(i == j)))):
        for A, B, algorithm in all_ways(M, other):
            F = maximum_common_independent_sets(A, B, algorithm=algorithm, weights=lambda e: 1)
            assert F.list() == [frozenset(range(r))] and F.is_unique() and F.cardinality() == 1
            T, order = another_common_basis(A, B, range(r), algorithm=algorithm, certificate=True)
            assert T is None and verify_uniqueness(A, B, range(r), order)


@pytest.mark.parametrize(
    "arguments, options, error, message",
    [
        ((U24, matroids.Uniform(2, 5), [0, 1]), {}, ValueError, r"only N has \{4\}"),
        ((U24, U24, [0, "x"]), {}, ValueError, r"not in the ground set: \{'x'\}"),
        ((U24, U24, [0, [1]]), {}, TypeError, r"\[1\], which is not hashable"),
        ((U24, U24, 3), {}, TypeError, "S must be an iterable"),
        ((U24, U24, [0, 1, 2]), {}, ValueError, r"dependent in M.*\{0, 1, 2\}"),
        ((U24, matroids.Uniform(1, 4), [0, 1]), {}, ValueError, r"dependent in N.*\{0, 1\}"),
        ((U24, U24, [3]), {}, ValueError, r"not maximum: adding \{0\}"),
        ((U24, U24, []), {}, ValueError, "not maximum"),
        ((U24, "N", [0, 1]), {}, TypeError, "N must be a matroid or an oracle"),
        ((len, U24, [0, 1]), {}, TypeError, "wrap a function in IndependenceOracle"),
        ((U24, U24, [0, 1]), {"algorithm": "fast"}, ValueError, "unknown algorithm 'fast'"),
        ((U24, U24, [0, 1]), {"seed": "x"}, TypeError, "seed must be an integer"),
        ((U24, IndependenceOracle(U24), [0, 1]), {"algorithm": "rank"}, ValueError, "RankOracle"),
        ((*[RankOracle(U24)] * 2, [0, 1]), {"algorithm": "circuits"}, ValueError, "both oracles"),
    ],
)
def test_errors(arguments, options, error, message):
    with pytest.raises(error, match=message):
        another_common_basis(*arguments, **options)
    with pytest.raises(error, match=message):
        maximum_common_independent_sets(*arguments, **options).list()


def test_verification_rejects_what_is_no_order():
    M = matroids.Uniform(2, 2)
    assert not any(verify_uniqueness(M, M, [0, 1], order) for order in ([0], [0, 0], [0, 1, 2]))
    assert not verify_uniqueness(matroids.Uniform(1, 2), M, [0, 1], [0, 1])


@pytest.mark.parametrize("kind", [IndependenceOracle, RankOracle])
def test_oracles(kind):
    watched = Watched(U24)
    oracle = kind(watched, max_queries=2)
    assert "4 elements" in repr(oracle) and watched.calls == 0
    assert oracle.is_independent([0, 1]) and not oracle.is_independent(range(3))
    with pytest.raises(QueryBudgetExceeded):
        oracle.is_independent([0])
    with pytest.raises(ValueError, match=r"\{9\}"):
        oracle.is_independent([9])
    assert oracle.queries == watched.calls == 2
    oracle.reset()
    assert oracle.is_independent([]) and oracle.queries == 1
    for arguments, message in (((len,), "needs groundset"), ((3,), "matroid or a function")):
        with pytest.raises(TypeError, match=message):
            kind(*arguments)


def test_a_matroids_own_independence_test_is_used():
    class OnlyIndependence(Watched):
        def _rank(self, X):
            raise AssertionError

        def _is_independent(self, X):
            return len(X) <= 2

    oracle = IndependenceOracle(OnlyIndependence(U24))
    assert maximum_common_independent_sets(oracle, oracle).cardinality() == 6


def test_the_family_is_a_sage_parent():
    F = maximum_common_independent_sets(*complete_bipartite(3))
    assert F in FiniteEnumeratedSets() and type(F.cardinality()) is Integer
    for family in (F, F.subfamily([(0, 0)]), F.components()[0], F.subfamily([(0, 0), (0, 1)])):
        sage_unittest.TestSuite(family).run(raise_on_failure=True)
    assert [F.unrank(i) for i in range(6)] == [F[i] for i in range(6)] == F.list()
    assert F(list(F.last())) == F.list()[-1] and F.rank(F.last()) == 5
    assert not any(X in F for X in (3, None, "abc", [[0]], [(0, 0)]))
    with pytest.raises(EmptySetError):
        F.subfamily([(0, 0)], [(0, 0)]).first()


def test_len_works_beside_a_fresh_iterator():
    F = maximum_common_independent_sets(*complete_bipartite(3))
    solutions = iter(F)
    assert len(F) == 6 == len(list(solutions))


def test_two_iterators_do_not_disturb_each_other(either_path):
    for A, B, algorithm in all_ways(*complete_bipartite(4)):
        F = maximum_common_independent_sets(A, B, algorithm=algorithm)
        ahead, behind, seen = iter(F), iter(F), []
        next(ahead)
        for X in behind:
            seen.append(X)
            next(ahead, None), F.is_unique()
        assert seen == F.list() and len(set(seen)) == 24


def test_random_elements_are_uniform(either_path):
    M, N = complete_bipartite(4)
    F = maximum_common_independent_sets(M, N).subfamily(exclude=[(0, 0), (1, 1), (0, 1)])
    set_random_seed(0)
    draws = Counter(F.random_element() for _ in range(3000))
    assert set(draws) == set(F) and len(draws) == 8
    assert sum((count - 375) ** 2 / 375 for count in draws.values()) < 24.3  # chi-square, p = 0.001
