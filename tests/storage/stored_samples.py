"""What a stored object says through its public interface, as plain data."""

from itertools import combinations

from sage.matroids.matroid import Matroid

import sage_another as sa
from sage_another import experiments


def independent_sets(matroid):
    ground = sorted(matroid.groundset())
    subsets = (X for k in range(4) for X in combinations(ground, k))
    return [X for X in subsets if matroid.is_independent(X)]


def size_of(family):
    try:
        return int(family.solution_size())
    except (AttributeError, ValueError):  # sets of any size, and maximal sets, have none
        return None


def facts(value):
    if hasattr(value, "cardinality"):
        return repr(value), set(value), int(value.cardinality()), size_of(value)
    if isinstance(value, sa.IndependenceOracle | sa.RankOracle):
        kind = isinstance(value, sa.RankOracle)
        return kind, value.queries, value.max_queries, independent_sets(value)
    if isinstance(value, Matroid):
        return repr(value), independent_sets(value)
    if isinstance(value, sa.WeightedOrder):
        shares = {e: tuple(map(str, pair)) for e, pair in value.splitting.items()}
        return list(value), shares, value.cover
    if isinstance(value, experiments.Workload):
        return repr(value), value.solution, [independent_sets(M) for M in value.matroids()]
    if isinstance(value, tuple):
        return type(value).__name__, value._asdict()
    return repr(value)
