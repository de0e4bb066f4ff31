"""Count queries, and write the manual's tables and plot to a folder."""

import argparse
from collections.abc import Iterable, Sequence
from itertools import combinations, product
from pathlib import Path
from statistics import median_high
from typing import Any

from passagemath_modules import Matroid
from tables import write_csv

from sage_another import (
    IndependenceOracle,
    Randomized,
    experiments,
    maximum_common_independent_sets,
    partition_matroid,
)
from sage_another.experiments import FAMILIES, Results

ALGORITHMS = ["randomized", "deterministic", "adaptive", "rank"]
JOBS = {
    "another": "another solution",
    "first": "first solution",
    "listing": "first 100 solutions",
    "tie": "weighted tie",
    "heaviest": "heaviest solution",
}
WORKLOADS = ["rainbow", "matching", "arborescence", "hourglass"]
#: The seeds to run at each size. A larger instance takes longer, and its counts spread less.
SEEDS = {500: 5, 1000: 3, 2000: 3, 4000: 1, 8000: 1}


def seeds(algorithm: str, n: int) -> int:
    """On large instances, only the heuristic is worth several seeds."""
    return SEEDS[n] if n <= 1000 or algorithm == "adaptive" else 1


def measure(algorithms: list[str], sizes: Iterable[int], families: Any, **options: Any) -> Results:
    runs = (
        experiments.run(algorithm, [n], families, seeds=seeds(algorithm, n), **options)
        for algorithm, n in product(algorithms, sizes)
    )
    return Results(row for results in runs for row in results.measurements)


def cell(values: Sequence[float], style: str = ",") -> str:
    """The median and the worst, or the only value."""
    shown = (median_high(values), max(values)) if len(values) > 1 else values
    return " / ".join(format(value, style) for value in shown)


def worst_family(results: Results, algorithm: object, n: int) -> list[int]:
    """For each seed, the queries of the family that takes most."""
    counts = (results.counts(algorithm, family, n) for family in FAMILIES)
    return list(map(max, *counts))


def jobs(folder: Path) -> None:
    """Count whole jobs with default arguments, below the textbook's count for one step."""
    sizes = [500, 1000, 2000, 4000]
    table = [["job", "instances", *(f"n = {n}" for n in sizes), "exponent", "rank, n = 2000"]]

    def add(title: str, results: Results, name: str, ranks: list[str]) -> None:
        for family, rank in zip(WORKLOADS, ranks, strict=True):
            counts = [cell(results.counts(name, family, n)) for n in sizes]
            exponent = f"{results.exponent(name, family):.2f}"
            table.append([title if family == WORKLOADS[0] else "", family, *counts, exponent, rank])

    for job, title in JOBS.items():
        results = measure(["adaptive"], sizes, WORKLOADS, job=job, check=True)
        if job == "another":
            first_seed = {row[1:3]: row for row in reversed(results.measurements)}
            graphs = Results(
                row._replace(algorithm="textbook", queries=2 * row.r * (row.n - row.r))
                for row in first_seed.values()
            )
            add("textbook: one exchange graph", graphs, "textbook", [""] * len(WORKLOADS))
        by_rank = measure(["rank"], [2000], WORKLOADS, job=job, check=True)
        add(title, results, "adaptive", [cell(by_rank.counts("rank", f, 2000)) for f in WORKLOADS])
    write_csv(folder / "jobs.csv", table)


def spread(folder: Path) -> None:
    """Count two jobs with default arguments for a hundred seeds, beside one exchange graph."""
    table = [["instances", "n", "another solution", "classify_elements", "textbook"]]
    for family in ("paths", *FAMILIES, "dense", *WORKLOADS):
        n = 528 if family == "paths" else 300
        runs = [
            experiments.run([None], [n], family, job=job, check=True, seeds=100)
            for job in ("another", "classify")
        ]
        cells = [cell(each.counts(None, family, n)) for each in runs]
        textbook = median_high(2 * row.r * (n - row.r) for row in runs[0].measurements)
        table.append([family, str(n), *cells, f"{textbook:,}"])
    write_csv(folder / "spread.csv", table)


def rigidity(folder: Path) -> None:
    """Put four questions to one family, beside testing each candidate once."""
    table = [["vertices", "solutions", "four calls", "testing each candidate"]]
    for order, colours, capacity in (5, 4, 2), (6, 5, 2), (7, 6, 2):
        edges = list(combinations(range(order), 2))
        subsets = (X for k in range(4, order + 1) for X in combinations(range(order), k))
        bounds = [(frozenset(combinations(X, 2)), 2 * len(X) - 3) for X in subsets]
        M = IndependenceOracle(lambda X, b=bounds: all(len(X & E) <= k for E, k in b), edges)
        blocks = [[edge for edge in edges if sum(edge) % colours == c] for c in range(colours)]
        N = partition_matroid(blocks, [capacity] * colours)
        F = M.maximum_common_independent_sets(N)
        count, members = F.cardinality(), F.list()
        F.element_counts(), F.random_element()
        ours = M.queries
        M.reset()
        candidates = N.common_independent_sets(N, F.solution_size())
        assert set(members) == set(filter(M.is_independent, candidates)) and count == len(members)
        table.append([f"{value:,}" for value in (order, int(count), ours, M.queries)])
    write_csv(folder / "rigidity.csv", table)


def beside_sage(folder: Path, n: int = 200) -> None:
    """Count the calls of the same two rank functions by Sage's own methods."""
    table = [["job", "instances", "ours", "other tool", "its queries", "its queries / ours"]]
    for job, peer in (("first", "intersection_unweighted"), ("heaviest", "intersection")):
        for family in WORKLOADS[:3]:
            workload = experiments.instance(family, n)
            weights = workload.weights() if job == "heaviest" else None
            ours, theirs = workload.oracles(rank=True), workload.oracles(rank=True)
            found = maximum_common_independent_sets(*ours, weights=weights).first()
            M, N = (Matroid(groundset=range(n), rank_function=oracle.rank) for oracle in theirs)
            if weights is None:
                assert len(M.intersection_unweighted(N)) == len(found)
            else:
                size_first = {e: weight + sum(weights) for e, weight in enumerate(weights)}
                best = M.intersection(N, size_first)
                assert sum(map(size_first.get, best)) == sum(map(size_first.get, found))
            we, they = (sum(oracle.queries for oracle in pair) for pair in (ours, theirs))
            table.append([JOBS[job], family, f"{we:,}", peer, f"{they:,}", f"{they / we:.0f}"])
    write_csv(folder / "queries.csv", table)


def growth(folder: Path) -> None:
    sizes = list(SEEDS)
    results = measure(ALGORITHMS, sizes, FAMILIES)
    table = [["algorithm", *(f"n = {n}" for n in sizes), "exponent"]]
    table.append(["textbook", *(f"{n * n // 2:,}" for n in sizes), "2"])
    for name in ALGORITHMS:
        counts = [cell(worst_family(results, name, n)) for n in sizes]
        table.append([name, *counts, f"{results.exponent(name):.2f}"])
    write_csv(folder / "growth.csv", table)
    results.plot().save(str(folder / "growth.png"), figsize=[6.5, 4.2])


def shapes(folder: Path, n: int = 2000) -> None:
    table = [["instances", "algorithm", *FAMILIES]]
    for r, planted in (1000, False), (100, False), (1900, False), (1000, True):
        results = measure(ALGORITHMS, [n], FAMILIES, ratio=r / n, planted=planted)
        title, textbook = f"r = {r}" + ", planted" * planted, 2 * r * (n - r)
        for name in ALGORITHMS:
            counts = (results.counts(name, family, n) for family in FAMILIES)
            cells = [cell([count / textbook for count in each], ".3f") for each in counts]
            table.append([title if name == ALGORITHMS[0] else "", name, *cells])
    write_csv(folder / "shapes.csv", table)


def losses(folder: Path) -> None:
    """Measure small and lopsided instances, where the textbook's count is hard to beat."""
    sizes = [*((n, n // 2) for n in (6, 12, 25, 50, 100, 400)), (400, 2), (400, 398)]
    algorithms = {"Randomized()": Randomized(), **{name: name for name in ALGORITHMS}}
    table = [["n, r", *algorithms]]
    for n, r in sizes:
        results = experiments.run(algorithms.values(), [n], ratio=r / n, seeds=SEEDS[500])
        counts = (worst_family(results, algorithm, n) for algorithm in algorithms.values())
        cells = [cell([count / (2 * r * (n - r)) for count in each], ".2f") for each in counts]
        table.append([f"{n}, {r}", *cells])
    write_csv(folder / "losses.csv", table)


TABLES = {f.__name__: f for f in (jobs, spread, rigidity, beside_sage, losses, growth, shapes)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES))
    arguments = parser.parse_args()
    for name in arguments.only:
        TABLES[name](arguments.folder)
