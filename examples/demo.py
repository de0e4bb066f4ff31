"""Another solution, a count, a ranking, and the oracle queries of whole jobs."""

import networkx
from passagemath_graphs import graphs
from passagemath_modules import matroids

from sage_another import experiments, has_kernel, maximum_common_independent_sets
from sage_another.problems import assignments, maximum_matchings


def another_solution() -> None:
    M, N = matroids.catalog.T12(), matroids.catalog.ExtendedTernaryGolayCode()
    family = M.maximum_common_independent_sets(N)
    S = family.first()
    print("The matroids T12 and the extended ternary Golay code")
    print("  a common basis:", *sorted(S))
    print("  another one:   ", *sorted(M.another_common_basis(N, S)))
    print("  in all:        ", family.cardinality())


def counts() -> None:
    print("\nCounting bipartite matchings, without listing them")
    tilings = maximum_matchings(graphs.Grid2dGraph(12, 12))
    print(f"  domino tilings of a 12 x 12 board: {int(tilings.cardinality()):,}")
    hosts = maximum_matchings(networkx.davis_southern_women_graph())
    print("  ways to give each of the 14 events of Davis's Southern Women a different")
    print(f"  guest as its host: {int(hosts.cardinality()):,}")


def ranking() -> None:
    hours = {
        "Ann": {"cook": 2, "shop": 1.5, "wash": 3},
        "Bob": {"cook": 3.5, "shop": 2, "wash": 2.5},
        "Cy": {"cook": 4, "wash": 2},
    }
    print("\nThe three quickest ways to share out three chores")
    for total, pairs in assignments(hours).ranked()[:3]:
        print(f"  {float(total)} hours  ", ", ".join(f"{who}: {job}" for who, job in sorted(pairs)))


def whole_job_queries() -> None:
    workload = experiments.instance("rainbow", 200)
    print("\nIndependence queries to find and list 50 largest rainbow forests among 200 edges")
    for algorithm in "textbook", "deterministic", None:
        M, N = workload.oracles()
        maximum_common_independent_sets(M, N, algorithm=algorithm)[:50]
        print(f"  {algorithm or 'the default':<15}{M.queries + N.queries:>8,}", flush=True)


if __name__ == "__main__":
    another_solution()
    counts()
    ranking()
    whole_job_queries()
    print("\ncompiled kernel:", has_kernel())
    print("To go on at the Sage prompt, start .venv/bin/sage; the README has the first lines.")
