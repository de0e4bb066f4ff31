"""No recursion grows with the input."""

import pytest
from sage_prompt import graphs, matroids
from support import matching_matroids

from sage_another import another_common_basis, maximum_common_independent_sets
from sage_another.experiments.arcs import HiddenGraph
from sage_another.experiments.instances import Workload
from sage_another.problems import maximum_matchings


@pytest.mark.parametrize("algorithm", ["deterministic", "randomized", "adaptive", "rank"])
def test_long_cycle_by_queries(algorithm):
    rows = range(1, 5000, 2)
    tails, heads = ({row: frozenset({(row + step) % 5000}) for row in rows} for step in (-1, 1))
    workload = Workload("cycle", HiddenGraph(frozenset(range(0, 5000, 2)), tails, heads))
    M, N = workload.oracles(rank=algorithm == "rank")
    T, cycle = another_common_basis(
        M, N, workload.solution, algorithm=algorithm, certificate=True, check=False, seed=0
    )
    assert set(rows) == T and len(cycle) == 5000


def test_long_cycle_in_a_representation(either_path):
    edges = [(i, (i + step) % 2500) for i in range(2500) for step in (0, 1)]
    M, N = matching_matroids(edges)
    T, cycle = M.another_common_basis(N, edges[::2], certificate=True)
    assert T == M.another_common_basis(N, edges[::2]) == set(edges[1::2]) and len(cycle) == 5000


def test_deep_enumeration_by_queries():
    M = matroids.Uniform(1, 2001)
    solutions = iter(maximum_common_independent_sets(M, M, algorithm="adaptive"))
    assert len(set(solutions)) == 2001 and solutions.calls == 4001


def test_deep_enumeration_in_the_kernel():
    M = matroids.Uniform(1, 3000)
    F = M.maximum_common_independent_sets(M)
    assert F.cardinality() == len(set(F)) == 3000


def test_many_components_and_nested_subfamilies(either_path):
    F = maximum_matchings(2000 * graphs.CycleGraph(4))
    assert F.cardinality() == 2**2000 and F.random_element() in F
    for index in range(1500):
        F = F.subfamily(include=[(4 * index, 4 * index + 1)])
    assert F.cardinality() == 2**500
