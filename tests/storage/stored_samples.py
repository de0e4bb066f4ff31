"""What a stored object says through its public interface, and how a sample of it is recorded."""

import pickle
from itertools import combinations
from pathlib import Path

from sage.matroids.matroid import Matroid
from sage.misc.persist import dumps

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
    if hasattr(value, "marginals"):
        chances = {e: round(float(p), 9) for e, p in value.marginals().items()}
        return repr(value), round(float(value.total()), 6), chances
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


def record(topic, values):
    """Write a new file of samples, from a dict of names and objects. No file is overwritten."""
    samples = {
        name: ((pickle.dumps(value), pickle.dumps(value, protocol=2), dumps(value)), facts(value))
        for name, value in values.items()
    }
    path = Path(__file__).parent.parent / "data" / f"objects-{sa.storage.VERSION}-{topic}.pickle"
    with path.open("xb") as file:
        pickle.dump(samples, file, protocol=4)
