"""What is stored or sent is a faithful copy or is refused, and threads share matroids safely."""

import copy
import pickle
import time
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import combinations
from operator import add

import cloudpickle
import pytest
from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.linear_matroid import LinearMatroid
from sage.matroids.matroid import Matroid
from sage.matroids.minor_matroid import MinorMatroid
from sage.matroids.rank_matroid import RankMatroid
from sage.matroids.union_matroid import PartitionMatroid
from sage_prompt import QQ, cached_function, graphs, matrix, matroids

from sage_another import (
    IndependenceOracle,
    RankOracle,
    maximum_common_independent_sets,
)
from sage_another.adapters.copies import portable

K4, U = graphs.CompleteGraph(4), matroids.Uniform(3, 6)


class WithLoop(GraphicMatroid):
    def _rank(self, X):
        return super()._rank(frozenset(X) - {0})


class LinearWithLoop(LinearMatroid):
    def _rank(self, X):
        return super()._rank(frozenset(X) - {0})


class Picklable(WithLoop):
    def __reduce__(self):
        return Picklable, (self.graph(),)


class Grandchild(Picklable):
    def _rank(self, X):
        return super()._rank(frozenset(X) - {1})


class WithHelper(GraphicMatroid):
    def describe(self):
        return "roads"


class Elsewhere(Executor):
    """Stands for a cluster. Nothing may reach it."""

    def submit(self, *arguments):
        pytest.fail("a task was sent")


def rank_in(matroid, X):
    return matroid.rank(X)


SUBCLASSES = {
    "graphic": lambda: WithLoop(K4),
    "linear": lambda: LinearWithLoop(matrix(QQ, 3, 6, lambda i, j: (j + 1) ** i)),
    "grandchild": lambda: Grandchild(K4),
}
PLACES = {
    "bare": lambda M: M,
    "oracle": IndependenceOracle,
    "dual": DualMatroid,
    "minor": lambda M: RankOracle(DualMatroid(MinorMatroid(M, frozenset(), frozenset()))),
    "method": lambda M: RankOracle(M.rank, range(6)),
    "partial": lambda M: RankOracle(partial(rank_in, M), range(6)),
    "closure": lambda M: RankOracle(lambda X: M.rank(X), range(6)),
}


@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
@pytest.mark.parametrize("make", SUBCLASSES.values(), ids=SUBCLASSES)
def test_a_subclass_that_would_come_back_as_its_base_is_refused(make, place):
    F = maximum_common_independent_sets(place(make()), U)
    for send in (pickle.dumps, cloudpickle.dumps, lambda F: F.cardinality(executor=Elsewhere())):
        with pytest.raises(TypeError, match="would be copied as a plain.*_rank.*__reduce__"):
            send(F)
    assert F.cardinality() == len(F.list()) > 0


def test_a_matroid_in_a_map_function_is_refused():
    F = maximum_common_independent_sets(U, U)
    with pytest.raises(TypeError, match="map_function cannot be sent.*WithLoop"):
        F.map_reduce(WithLoop(K4).rank, add, 0, executor=Elsewhere())


def test_faithful_copies():
    blocks = PartitionMatroid([[0, 1], [2, 3], [4, 5]])
    cases = [(Picklable(K4), 8), (WithHelper(K4), 16), (blocks, 8), (blocks.dual(), 8)]
    with ProcessPoolExecutor(1) as pool:
        for matroid, count in cases:
            F = maximum_common_independent_sets(RankOracle(matroid), U)
            assert pickle.loads(pickle.dumps(F)).cardinality() == count
            assert F.cardinality(executor=pool) == count
        inside = RankOracle(partial(rank_in, blocks), range(6))
        assert maximum_common_independent_sets(inside, U).cardinality(executor=pool) == 8


def test_what_has_no_pickle():
    with pytest.raises(TypeError, match="a RankMatroid cannot be pickled"):
        portable(RankMatroid(range(3), len))
    oracle = RankOracle(RankMatroid(range(3), len))
    assert copy.copy(oracle).rank([0, 1]) == 2 and oracle.queries == 0
    by_value = cloudpickle.dumps(RankOracle(lambda X: min(len(X), 1), range(3)))
    assert pickle.loads(by_value).rank([0, 1]) == 1


def at_most_two(X):
    return len(X) <= 2


def test_a_cached_function_whose_name_stands_for_another():
    cached = cached_function(at_most_two)
    cached.set_cache(False, frozenset({0, 1}))
    F = maximum_common_independent_sets(IndependenceOracle(cached, range(6)), U)
    with pytest.raises(TypeError, match="at_most_two would be copied by its name"):
        pickle.dumps(F)
    with ProcessPoolExecutor(1) as pool:
        assert F.cardinality(executor=pool) == 14


class Moving(Matroid):
    """Keeps the last query, as a linear matroid keeps a basis, and lets other threads in."""

    def groundset(self):
        return frozenset(range(6))

    def _rank(self, X):
        self.last = frozenset(X)
        time.sleep(0)
        return min(len(self.last), 3)


@pytest.mark.parametrize("second", [DualMatroid, lambda M: lambda X: M.rank(X)])
def test_threads_take_turns_at_a_shared_matroid(second):
    M = Moving()
    oracles = RankOracle(M), RankOracle(second(M), range(6))
    sets = [X for size in range(7) for X in combinations(range(6), size)] * 5
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda X: [oracle.rank(X) for oracle in oracles], sets))
        assert answers == [[min(len(X), 3)] * 2 for X in sets]
        assert [oracle.queries for oracle in oracles] == [len(sets)] * 2
        assert maximum_common_independent_sets(*oracles).cardinality(executor=pool) == 20


def test_a_transversal_matroid_and_its_dual_in_threads():
    module = pytest.importorskip("sage.matroids.transversal_matroid")
    T = module.TransversalMatroid([[(3 * i + j) % 10 for j in range(6)] for i in range(5)])
    expected = sum(T.is_basis(T.groundset() - B) for B in T.bases())
    with ThreadPoolExecutor(4) as pool:
        F = maximum_common_independent_sets(RankOracle(T), RankOracle(T.dual()))
        assert F.cardinality(executor=pool) == expected


def test_an_oracle_that_uses_threads_itself():
    def rank(X):
        F = maximum_common_independent_sets(RankOracle(U), U)
        return min(len(X), F.map_reduce(len, max, 0, executor=pool))

    with ThreadPoolExecutor(2) as pool:
        assert RankOracle(rank, range(6)).rank(range(5)) == 3
