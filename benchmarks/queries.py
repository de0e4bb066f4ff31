"""Count queries, and write the manual's tables and plot to a folder."""

import argparse
from pathlib import Path

from passagemath_modules import Matroid
from tables import write_csv

from sage_another import Randomized, experiments, maximum_common_independent_sets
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


def jobs(folder: Path) -> None:
    """Count whole jobs with default arguments, below the textbook's count for one step."""
    sizes = [500, 1000, 2000, 4000]
    table = [["job", "instances", *(f"n = {n}" for n in sizes), "exponent", "rank, n = 2000"]]

    def add(title: str, results: Results, name: str, ranks: list[str]) -> None:
        for family, rank in zip(WORKLOADS, ranks, strict=True):
            counts = [f"{row.queries:,}" for row in results._worst(name, family).values()]
            exponent = f"{results.exponent(name, family):.2f}"
            table.append([title if family == WORKLOADS[0] else "", family, *counts, exponent, rank])

    for job, title in JOBS.items():
        results = experiments.run("adaptive", sizes, WORKLOADS, job=job, check=True)
        if job == "another":
            graphs = Results(
                row._replace(algorithm="textbook", queries=2 * row.r * (row.n - row.r))
                for row in results.measurements
            )
            add("textbook: one exchange graph", graphs, "textbook", [""] * len(WORKLOADS))
        by_rank = experiments.run("rank", [2000], WORKLOADS, job=job, check=True)
        add(title, results, "adaptive", [f"{row.queries:,}" for row in by_rank.measurements])
    write_csv(folder / "jobs.csv", table)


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


def growth(folder: Path) -> Results:
    sizes = [500, 1000, 2000, 4000, 8000]
    results = experiments.run(ALGORITHMS, sizes)
    table = [["algorithm", *(f"n = {n}" for n in sizes), "exponent"]]
    table.append(["textbook", *(f"{n * n // 2:,}" for n in sizes), "2"])
    for name in ALGORITHMS:
        counts = [f"{row.queries:,}" for row in results._worst(name, None).values()]
        table.append([name, *counts, f"{results.exponent(name):.2f}"])
    write_csv(folder / "growth.csv", table)
    results.plot().save(str(folder / "growth.png"), figsize=[6.5, 4.2])
    return results


def shapes(folder: Path, balanced: Results) -> None:
    table = [["instances", "algorithm", *FAMILIES]]
    for title, results in (
        ("r = 1000", balanced),
        ("r = 100", experiments.run(ALGORITHMS, [2000], ratio=0.05)),
        ("r = 1900", experiments.run(ALGORITHMS, [2000], ratio=0.95)),
        ("r = 1000, planted", experiments.run(ALGORITHMS, [2000], planted=True)),
    ):
        for name in ALGORITHMS:
            shares = [f"{results._worst(name, family)[2000].share:.3f}" for family in FAMILIES]
            table.append([title if name == ALGORITHMS[0] else "", name, *shares])
    write_csv(folder / "shapes.csv", table)


def losses(folder: Path) -> None:
    """Measure small and lopsided instances, where the textbook's count is hard to beat."""
    sizes = [*((n, n // 2) for n in (6, 12, 25, 50, 100, 400)), (400, 2), (400, 398)]
    algorithms = {"Randomized()": Randomized(), **{name: name for name in ALGORITHMS}}
    table = [["n, r", *algorithms]]
    for n, r in sizes:
        results = experiments.run(algorithms.values(), [n], ratio=r / n)
        rows = [results._worst(str(algorithm), None)[n] for algorithm in algorithms.values()]
        table.append([f"{n}, {r}", *(f"{row.share:.2f}" for row in rows)])
    write_csv(folder / "losses.csv", table)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    jobs(folder)
    beside_sage(folder)
    losses(folder)
    shapes(folder, growth(folder))
