"""No answer is paid for twice, and what a family keeps changes no output."""

import pickle
from collections import Counter
from functools import cache
from itertools import chain, combinations, islice, permutations, product
from math import prod
from random import Random

import pytest
from oracle_support import binary_rank, largest_common_sets, random_arguments, random_rank
from sage.matroids.constructor import Matroid
from sage.misc.randstate import set_random_seed
from support import PAPER, complete_bipartite, matching_matroids, same_members

from sage_another import (
    IndependenceOracle,
    RankOracle,
    counting_memory,
    maximum_common_independent_sets,
    partition_matroid,
)
from sage_another.algorithms.listing import tree_builder
from sage_another.algorithms.memory.answers import Answers
from sage_another.engine import filtering, job_memory

EDGES = list(combinations(range(6), 2))
SPANNED = [
    (frozenset(combinations(vertices, 2)), 2 * k - 3)
    for k in (4, 5, 6)
    for vertices in combinations(range(6), k)
]


@cache
def is_sparse(X):
    """The (2, 3)-count matroid of K6."""
    return all(len(X & edges) <= most for edges, most in SPANNED)


def recorded(function, groundset, kind=IndependenceOracle):
    asked = []
    return kind(lambda X: asked.append(X) or function(X), groundset), asked


def rigidity():
    M, asked = recorded(is_sparse, EDGES)
    N = partition_matroid([[e for e in EDGES if sum(e) % 5 == c] for c in range(5)], [2] * 5)
    return M, N, asked


@pytest.fixture
def memory_limit():
    former = counting_memory()
    yield counting_memory
    counting_memory(former)


@pytest.mark.parametrize("first", ["cardinality", "list", "element_counts", "random_element"])
def test_four_calls_on_rigidity(first):
    M, N, asked = rigidity()
    F = M.maximum_common_independent_sets(N)
    getattr(F, first)()
    walked = M.queries
    candidates = filter(N.is_independent, map(frozenset, combinations(EDGES, 9)))
    expected = list(filter(is_sparse, candidates))
    assert F.cardinality() == len(expected) and same_members(F.list(), expected)
    assert F.element_counts() == Counter(chain(*expected)) and F.random_element() in expected
    assert F.weight_distribution(sum) == Counter(sum(map(sum, X)) for X in expected)
    assert len(set(asked)) == len(asked) == M.queries == walked <= 1500


@pytest.mark.parametrize("kind", [IndependenceOracle, RankOracle])
def test_the_filter_serves_where_a_quarter_are_solutions(kind):
    """The rainbow spanning trees of K7. A count and a listing by search take 3,000 or more."""
    edges = list(combinations(range(7), 2))
    rank = binary_rank({(u, v): 1 << u | 1 << v for u, v in edges})
    M = kind(rank if kind is RankOracle else lambda X: rank(X) == len(X), edges)
    blocks = [[e for e in edges if sum(e) % 6 == c] for c in range(6)]
    F = M.maximum_common_independent_sets(partition_matroid(blocks))
    expected = [frozenset(X) for X in product(*blocks) if rank(X) == 6]
    assert F.cardinality() == len(expected) and same_members(F.list(), expected)
    assert M.queries < 1.3 * prod(map(len, blocks))


def test_the_filter_asks_a_bare_matroid_first():
    M, N, _ = rigidity()
    bare = Matroid(groundset=EDGES, rank_function=N.rank)
    assert len(M.maximum_common_independent_sets(bare).list()) == 701 and M.queries <= 1500


def test_the_filter_needs_no_kernel(either_path):
    M, N, _ = rigidity()
    assert len(M.maximum_common_independent_sets(N).list()) < M.queries <= 1500


@pytest.mark.parametrize("size", [4, 150])
@pytest.mark.parametrize("first", ["cardinality", "list"])
def test_after_one_walk_sums_and_samples_need_no_search(first, size):
    """With the long path, the ground set is too large for single answers to be kept."""
    path = [(("u", i), ("v", j)) for i in range(size) for j in (i, i + 1) if j < size]
    square = [(i, j) for i in range(4) for j in range(4)]
    M, N = map(IndependenceOracle, matching_matroids(square + path))
    F = M.maximum_common_independent_sets(N)
    getattr(F, first)()
    M.max_queries, N.max_queries = M.queries, N.queries
    assert F.cardinality() == 24 and F.element_counts()[0, 0] == 6
    assert F.weight_distribution(lambda e: e[0] == e[1]) == {0: 9, 1: 8, 2: 6, 4: 1}
    assert first != "list" or len(F.list()) == 24
    if size > 4:  # each sample is confirmed
        M.max_queries, N.max_queries = M.queries + 20, N.queries + 20
    assert len({F.random_element() for _ in range(20)}) > 1


def test_a_product_is_counted_and_not_filtered():
    """All 1,296 candidates are solutions, but they fall into four components."""
    N = partition_matroid([range(k, 16, 4) for k in range(4)], [2] * 4)
    M = IndependenceOracle(N)
    assert M.maximum_common_independent_sets(N).cardinality() == 6**4 and M.queries < 200


def test_the_filter_keeps_a_short_delay(monkeypatch):
    monkeypatch.setattr(filtering, "_MOST_CANDIDATES", 40)
    M, N, _ = rigidity()
    solutions = iter(M.maximum_common_independent_sets(N))
    spent = [M.queries for _ in solutions]
    assert 0 < solutions.calls < len(spent) / 4 and spent[-1] < 2 * 1215
    assert max(b - a for a, b in zip(spent, spent[1:], strict=False)) < 200


@pytest.mark.parametrize("algorithm", PAPER)
def test_the_papers_algorithms_pay_again(algorithm):
    M, N = map(IndependenceOracle, complete_bipartite(3))
    S = [(i, i) for i in range(3)]
    F = M.maximum_common_independent_sets(N, S, algorithm=algorithm, check=False, seed=1)
    F.list()
    once = M.queries + N.queries
    F.list()
    assert M.queries + N.queries > 1.5 * once


def test_samples_from_a_tree_are_uniform(monkeypatch):
    monkeypatch.setattr(job_memory, "_MOST_WRITTEN_OUT", 0)
    F = maximum_common_independent_sets(*map(RankOracle, complete_bipartite(4)))
    set_random_seed(0)
    seen = Counter(F.random_element() for _ in range(2400))
    assert seen.keys() == {frozenset(enumerate(p)) for p in permutations(range(4))}
    assert sum((count - 100) ** 2 / 100 for count in seen.values()) < 50  # 23 degrees of freedom


@pytest.mark.parametrize("seed", range(30))
def test_no_output_depends_on_earlier_questions(seed, monkeypatch, memory_limit):
    rng = Random(seed)
    memory_limit(rng.choice((0, 5000, 40_000, 2**30, 2**30)))
    monkeypatch.setattr(job_memory, "_MOST_WRITTEN_OUT", rng.choice((3, 2**17)))
    monkeypatch.setattr(filtering, "_MOST_CANDIDATES", rng.choice((3, 12, 2**15)))
    monkeypatch.setattr(filtering, "_QUERIES_TO_START", rng.choice((0, 4, 1000)))
    monkeypatch.setattr(tree_builder, "_HEAD_START", rng.choice((1 / 8, 1)))
    n = rng.randint(7, 11)
    ranks = random_rank(rng, n), random_rank(rng, n)
    arguments, solutions = random_arguments(rng, ranks, n), largest_common_sets(ranks, n)
    factors, element = [rng.randint(0, 5) for _ in range(n)], rng.randrange(n)

    def samples(F, expected):
        set_random_seed(seed)
        found = [F.random_element() for _ in range(4 if expected else 0)]
        return set(found) <= set(expected) and found, True

    def listing(F, expected):
        return (found := F.list()), same_members(found, expected)

    def counts(F, expected):
        return None, +Counter(F.element_counts()) == Counter(chain(*expected))

    def total(F, expected):
        products = (prod(factors[e] for e in X) for X in expected)
        return None, F.generating_function(factors) == sum(products)

    def ask(F, question, is_narrowed):
        expected = [X for X in solutions if element in X or not is_narrowed]
        output, is_right = question(F.subfamily([element]) if is_narrowed else F, expected)
        assert is_right and output is not False
        return output

    questions = [(q, narrowed) for q in (samples, listing, counts, total) for narrowed in (0, 1)]
    used = maximum_common_independent_sets(*arguments)
    list(islice(used, 3))
    for question in rng.sample(questions, 8):
        assert ask(used, *question) == ask(maximum_common_independent_sets(*arguments), *question)


def test_maximal_sets_repeat_no_query():
    M, asked = recorded(lambda X: len({e // 2 for e in X}) == len(X), range(7))
    N = partition_matroid([[0], [1, 2], [3, 4], [5, 6]])
    F = M.maximal_common_independent_sets(N)
    # The maximal matchings of a path are counted by the Padovan numbers.
    assert len(F.list()) == F.cardinality() == 7 and all(X in F for X in F)
    assert len(asked) == len(set(asked))


def test_a_pickle_holds_no_answers():
    F = maximum_common_independent_sets(*map(IndependenceOracle, complete_bipartite(4)))
    F.first()
    size, members = len(pickle.dumps(F)), F.list()
    assert len(pickle.dumps(F)) < size + 20 and pickle.loads(pickle.dumps(F)).list() == members


@pytest.mark.parametrize("size", [7, 8, 70])
def test_the_table_of_answers(size):
    rng = Random(size)
    sets = [0, 2**size - 1, *(rng.getrandbits(size) for _ in range(500))]
    ample, tight = Answers(size, 10**6), Answers(size, 3000)
    for X in sets:
        for answers in ample, tight:
            assert answers.rank(X, X.bit_count) == X.bit_count()
            assert answers.is_independent(X, lambda X=X: X % 3 == 0) == (X % 3 == 0)
        assert len(tight._table) <= 3000
    assert all(ample.rank(X, None) == X.bit_count() for X in sets)
    assert all(ample.is_independent(X, None) == (X % 3 == 0) for X in sets)
