"""Matroids that are given by lists, and what is read from inside Sage's objects."""

import pickle
from contextlib import suppress
from itertools import combinations
from random import Random

import pytest
from sage.matroids.basis_matroid import BasisMatroid
from sage.matroids.circuit_closures_matroid import CircuitClosuresMatroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion, PartitionMatroid
from sage_prompt import Matroid, graphs, matroids
from support import Watched, binary, by_bases, rational, same_members, ternary

from sage_another import (
    InconsistentOracleError,
    IndependenceOracle,
    common_independent_sets,
    has_kernel,
    maximum_common_independent_sets,
)
from sage_another.adapters import hidden
from sage_another.adapters.recognition import read_matroid
from sage_another.engine.choice import filter_for


@pytest.mark.parametrize("seed", range(8))
def test_the_table_of_bases_is_read(seed):
    M, labels = by_bases(Random(seed), 9), Random(seed).sample(range(9), 9)
    bases = hidden.bases_of(M, labels)
    found = filter(bases.is_basis, combinations(range(9), bases.rank))
    assert {frozenset(labels[e] for e in B) for B in found} == set(M.bases())


def test_what_fails_its_check_is_not_believed():
    class Impostor(BasisMatroid):
        def __reduce__(self):
            return self.shown

    M = Impostor(groundset=range(4), nonbases=[[0, 1]])
    for M.shown in (
        BasisMatroid(groundset=range(4), nonbases=[[2, 3]]).__reduce__(),
        BasisMatroid(groundset=range(4), rank=2).__reduce__(),
        (BasisMatroid, ("another layout",)),
    ):
        assert hidden.bases_of(M, [0, 1, 2, 3]) is None
    union = MatroidUnion([matroids.Uniform(1, 3)] * 2)
    assert len(hidden.summands_of(union, is_sum=False)) == 2
    assert hidden.summands_of(union, is_sum=True) is None
    assert hidden.blocks_of(PartitionMatroid([[0, 1], [2]])) == {0: 0, 1: 0, 2: 1}
    assert hidden.blocks_of(union) is None


def test_without_the_hidden_fields_queries_answer(monkeypatch):
    M, N = MatroidUnion([matroids.Uniform(1, 4)] * 2), PartitionMatroid([[0, 1], [2, 3]])
    monkeypatch.setattr(hidden.gc, "get_referents", lambda _: [])
    assert read_matroid(M, [0, 1, 2, 3]) is None is read_matroid(N, [0, 1, 2, 3])
    assert maximum_common_independent_sets(M, N).cardinality() == 4


@pytest.mark.parametrize("base", [BasisMatroid, CircuitClosuresMatroid, MatroidUnion, MatroidSum])
def test_a_subclass_is_never_bypassed(base):
    class Truncated(base):
        def _rank(self, X):
            return min(1, len(X))

    U = matroids.Uniform(2, 4)
    M = Truncated([U] if base in (MatroidUnion, MatroidSum) else U)
    assert maximum_common_independent_sets(M, M).cardinality() == 4


def test_bases_that_are_no_matroids_are_refused(either_path):
    M = Matroid(bases=[{0, 1}, {1, 2}, {0, 3}], groundset=range(4))
    N = Matroid(bases=[{0, 1}, {0, 2}, {1, 3}], groundset=range(4))
    with pytest.raises(InconsistentOracleError):
        maximum_common_independent_sets(M, N, {0, 1}).list()


@pytest.mark.parametrize("seed", range(10))
def test_lists_that_are_no_matroids_end(seed):
    """Whatever else happens, nothing hangs or reads out of bounds."""
    rng, triples = Random(seed), list(combinations(range(7), 3))
    M, N = (Matroid(groundset=range(7), bases=rng.sample(triples, 14)) for _ in range(2))
    for first in (M, MatroidUnion([M, N]), MatroidUnion([M]).dual()):
        with suppress(ValueError):
            found = maximum_common_independent_sets(first, N).list()
            assert len(found) == len(set(found))


def _filter(F):
    instance, region = F._solutions.instance, F._solutions.region
    filtering = filter_for(instance.searcher, instance.algorithm, region)
    return filtering.listing(region) if filtering and filtering.pays() else None


def test_the_filter_serves_where_many_bases_are_solutions():
    M = BasisMatroid(Matroid(graph=graphs.CompleteGraph(6), groundset=range(15)))
    N = binary(Random(1), 15, 7, 0.9)
    expected = {B for B in M.bases() if N.is_independent(B)}
    for pair in ((M, IndependenceOracle(N)), (IndependenceOracle(N), M)):
        F = maximum_common_independent_sets(*pair)
        found = list(_filter(F))
        assert same_members(found, expected) and found[0] == F.first()
        found = list(_filter(F.subfamily(exclude=[3])))
        assert same_members(found, [B for B in expected if 3 not in B])
    few = PartitionMatroid([[0], [1], [2], [3], range(4, 15)])
    assert _filter(maximum_common_independent_sets(M, IndependenceOracle(few))) is None


@pytest.mark.parametrize("seed", range(8))
def test_the_filter_serves_rank_functions(seed, either_path):
    rng = Random(seed)
    M, N = rational(rng, 11, 5 + seed % 2, 0.8), ternary(rng, 11, 5, 0.9)
    expected = [frozenset(B) for B in N.bases() if M.is_independent(B)]
    pair = Watched(M) if seed & 2 else M, Watched(N)
    F = maximum_common_independent_sets(*pair[:: -1 if seed & 4 else 1])
    assert (_filter(F) is not None) == bool(seed & 2 or has_kernel())
    assert same_members(F.list(), expected) and F.list()[0] == F.first()
    assert pickle.loads(pickle.dumps(F)).list() == F.list()
    for e in (0, 10):
        assert same_members(F.subfamily(include=[e]).list(), [B for B in expected if e in B])
        assert same_members(F.subfamily(exclude=[e]).list(), [B for B in expected if e not in B])
    smaller = {frozenset(X) for B in expected for X in combinations(B, 4)}
    found = common_independent_sets(*pair, 4).list()
    assert len(found) == len(set(found)) and smaller <= set(found)
    assert all(len(X) == 4 and M.is_independent(X) and N.is_independent(X) for X in found)
    named = maximum_common_independent_sets(M, IndependenceOracle(N), algorithm="adaptive")
    assert _filter(named) is None
