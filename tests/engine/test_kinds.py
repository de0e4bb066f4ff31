"""What ``RepresentedMatroid`` promises, for every kind in ``support``, against Sage's ranks."""

from itertools import combinations
from random import Random

import pytest
from sage_prompt import RDF, Matroid, matrix, matroids
from support import (
    BASIC,
    TransversalMatroid,
    Watched,
    capacitated,
    direct_sum,
    dual,
    graphic,
    minor,
    union,
)

from sage_another import has_kernel, maximum_common_independent_sets
from sage_another.adapters.ordering import canonical_order
from sage_another.adapters.recognition import read_matroid, why_queried
from sage_another.algorithms.counting.merging.constraints import (
    constraints_of,
    independence_constraints,
)
from sage_another.algorithms.counting.minors import Component, Summand
from sage_another.algorithms.counting.work import finish
from sage_another.algorithms.matroids.partition import Partition
from sage_another.algorithms.matroids.truncated import Truncated
from sage_another.engine.compiled import kernel_cursor

SEEDS = range(3)
each_kind = pytest.mark.parametrize("make", [*BASIC, dual, minor, union, direct_sum])


def subsets(n):
    return (X for size in range(n + 1) for X in combinations(range(n), size))


def cases(make):
    """Yield a kind as it is read, a minor, and the dual of either, each with its rank function."""
    for seed in SEEDS:
        rng = Random(seed)
        M = make(rng, 7)
        labels = canonical_order(M.groundset())
        whole = read_matroid(M, labels)
        assert whole is not None, why_queried(M)
        *kept, first, second = rng.sample(range(len(labels)), len(labels))
        gone = [first, second][: seed % 3]

        def rank(X, M=M, labels=labels):
            return M.rank([labels[e] for e in X])

        def minor_rank(X, rank=rank, kept=kept, gone=gone):
            return rank([kept[e] for e in X] + gone) - rank(gone)

        for matroid, own in (whole, rank), (whole.minor(kept, gone), minor_rank):
            ground = set(range(len(matroid)))
            ranks = {X: own(X) for X in subsets(len(ground))}
            yield matroid, ranks
            rest = {X: ranks[tuple(sorted(ground.difference(X)))] for X in ranks}
            yield matroid.dual(), {X: len(X) + rest[X] - rest[()] for X in ranks}


def passing(constraints, n, order):
    """Follow each subset through the moves."""
    plans = []
    for constraint in constraints:
        own = [e for e in order if e in constraint.elements]
        plans.append(list(zip(own, constraint.moves(own)[0], strict=True)))

    def passes(plan, X):
        state = 0
        for element, move in plan:
            assert move.cost(state) > 0
            work = move.outcomes(state, 0)
            assert next(work)[0] > 0 and finish(work) == (move(state, False), move(state, True))
            if (state := move(state, element in X)) is None:
                return False
        assert state == 0
        return True

    return {X for X in subsets(n) if all(passes(plan, X) for plan in plans)}


@each_kind
def test_sides_minors_duals_and_summands(make):
    for matroid, ranks in cases(make):
        n = len(matroid)
        assert matroid.full_rank() == ranks[tuple(range(n))] and matroid.description()
        summands = [tuple(sorted(elements)) for elements in matroid.direct_summands()]
        assert sorted(sum(summands, ())) == list(range(n))
        assert sum(map(ranks.get, summands)) == matroid.full_rank()
        simplest = matroid.simplest()
        for X in list(ranks)[::3]:
            assert len(matroid.side().fill(X).members) == ranks[X]
            assert len(simplest.side().fill(X).members) == ranks[X]
            if has_kernel() and matroid.fits_kernel:
                assert kernel_cursor(matroid, matroid).load(X) == (ranks[X] == len(X))


@each_kind
def test_constraints_pass_the_independent_sets(make):
    rng = Random(0)
    for matroid, ranks in cases(make):
        n, order = len(matroid), rng.sample(range(len(matroid)), len(matroid))
        independent = {X for X, rank in ranks.items() if rank == len(X)}
        size = max(0, matroid.full_rank() - rng.choice((0, 0, 1, 2)))
        for bound, bounded in (n, matroid), (size, Truncated(matroid, size)):
            constraints = independence_constraints([bounded], range(n), ())
            assert passing(constraints, n, order) == {X for X in independent if len(X) <= bound}
        bases = {X for X in independent if len(X) == size}
        summand = Summand.of(matroid, range(n), frozenset(min(bases)))
        component = Component(range(n), summand.members, [list(summand.by_kind())], [summand])
        assert passing(constraints_of(component), n, order) == bases


def test_partition_matroids_in_disguise():
    blocks = matrix([[1, 2, 0, 0, 0], [0, 0, 1, 0, 1], [0, 0, 0, 1, 1]])
    disguised = [Matroid(blocks), Matroid(circuits=[[0, 1], [2, 3, 4]])]
    disguised += [Matroid(bases=Matroid(blocks).bases())]
    if TransversalMatroid:
        disguised += [TransversalMatroid([[0, 1], [2, 3, 4], [2, 3, 4]])]
    for M in disguised:
        partition = read_matroid(M, list(range(5))).minor(range(5), ())
        assert isinstance(partition, Partition)
        assert Summand.of(partition, range(5), frozenset()).blocks == [([0, 1], 1), ([2, 3, 4], 2)]


@pytest.mark.skipif(TransversalMatroid is None, reason="this Sage has none")
def test_equal_sets_share_their_states():
    """With 20 equal sets, a state that told them apart would hold up to 184,756 masks."""
    M = TransversalMatroid([range(26)] * 20 + [[0, 26]])
    (matching,) = independence_constraints([read_matroid(M, list(range(27)))], range(27), ())
    states = {0}
    for move in matching.moves(range(27))[0]:
        states = {move(state, chosen) for state in states for chosen in (False, True)} - {None}
        assert len(states) <= 42 and all(len(state or ()) <= 2 for state in states)


def test_a_queried_matroid_has_a_reason():
    U = matroids.Uniform(2, 4)

    class Own(type(U)):
        pass

    watched = Watched(U)
    assert why_queried(U) == why_queried(U.dual()) == ""
    assert "class Watched" in why_queried(watched.dual()) and watched.calls == 0
    assert "plain CircuitClosuresMatroid" in why_queried(Own(U))
    assert "rank function" in why_queried(Matroid(groundset=range(4), rank_function=U.rank))
    assert "no exact field" in why_queried(Matroid(matrix=matrix(RDF, [[1, 2]])))


def test_different_ground_sets_point_to_relabel():
    with pytest.raises(ValueError, match="relabel"):
        maximum_common_independent_sets(matroids.Uniform(1, 2), Matroid(bases=["a", "b"]))


@pytest.mark.parametrize("make", [graphic, capacitated])
@pytest.mark.parametrize("kept_count", [299, 300, 900])
def test_minors_of_large_matroids(make, kept_count):
    rng = Random(kept_count)
    M, order = make(rng, 1000), rng.sample(range(1000), 1000)
    kept, contracted = order[:kept_count], order[-60:]
    once = read_matroid(M, list(range(1000))).minor(kept, contracted)
    twice = once.minor(range(kept_count - 1, -1, -1), ())
    for size in 50, 250, kept_count:
        X = rng.sample(range(kept_count), size)
        rank = M.rank([kept[e] for e in X] + contracted) - M.rank(contracted)
        assert len(once.side().fill(X).members) == rank
        assert len(twice.side().fill([kept_count - 1 - e for e in X]).members) == rank
