"""Is the solution unique, what is another one, and how many are there?"""

import networkx
from passagemath_modules import matroids

from sage_another import (
    IndependenceOracle,
    RankOracle,
    another_common_basis,
    experiments,
    has_kernel,
)
from sage_another.problems import maximum_matchings


def compare_queries(make_oracles, S) -> None:
    for algorithm in ("textbook", "randomized", "deterministic", "adaptive", "rank"):
        M, N = make_oracles(algorithm == "rank")
        another_common_basis(M, N, S, algorithm=algorithm, check=False, seed=0)
        print(f"    {algorithm:<14}{M.queries + N.queries:>8} queries")


def catalogue_matroids() -> None:
    M, N = matroids.catalog.T12(), matroids.catalog.ExtendedTernaryGolayCode()
    family = M.maximum_common_independent_sets(N)
    S = family.first()
    print("T12 and the extended ternary Golay code")
    print("  a common basis:", *sorted(S))
    print("  another one:   ", *sorted(M.another_common_basis(N, S)))
    print("  in all:        ", family.cardinality())
    print("  finding another one through oracles:")
    compare_queries(lambda rank: map(RankOracle if rank else IndependenceOracle, (M, N)), S)


def real_graph() -> None:
    graph = networkx.davis_southern_women_graph()
    family = maximum_matchings(graph)
    print("\nDavis's Southern Women: 18 women, and the 14 events that they attended")
    print("  one way to give each event a different guest as its host:")
    for woman, event in sorted(family.first(), key=lambda edge: int(edge[1][1:])):
        print(f"    {event:<4}{woman}")
    print("  unique:", family.is_unique())
    print(f"  ways in all: {int(family.cardinality()):,}")


def large_instance() -> None:
    workload = experiments.instance("half", 600)
    print("\nProving a solution unique on 600 elements")
    compare_queries(workload.oracles, workload.solution)


if __name__ == "__main__":
    catalogue_matroids()
    real_graph()
    large_instance()
    print("\ncompiled kernel:", has_kernel())
