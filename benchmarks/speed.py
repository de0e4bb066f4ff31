"""Time whole jobs beside the strongest other tool, and write the manual's tables and plot."""

import argparse
import csv
import os
import sys
from importlib import import_module
from pathlib import Path

# Idle threads of OpenMP and OpenBLAS spin, and that would count as the other tool's CPU time.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

from matplotlib.figure import Figure
from tables import write_csv
from timing import Row, seconds

from sage_another import has_kernel

#: Each module that has ``rows()``, and the heading of its table in ``doc/figures.rst``.
MODULES = {
    "listing": "Listing, and a first solution",
    "counting": "Counting and sampling",
    "matchings": "Dense matchings",
    "determinants": "Sums that are determinants",
    "summing": "Sums over all sizes",
    "optimising": "The best and the K best",
    "assigning": "Quotas, ties and tiny matrices",
    "large_graphs": "Large sparse graphs",
    "decomposing": "Block triangular forms",
}
HEADER = ["job", "ours", "other tool", "its time", "its time / ours"]
FASTER, SLOWER = "#1f62b0", "#d9730d"


def cells(row: Row) -> list[str]:
    ratio = float(f"{row.peer / row.ours:.2g}")
    shown = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:g}"
    shown = f"**{shown}**" if ratio < 1 else shown
    return [row.job, seconds(row.ours), row.peer_name, seconds(row.peer), shown]


def measure(module: str, folder: Path) -> None:
    table = [HEADER]
    for row in import_module(module).rows():
        table.append(cells(row))
        print(*table[-1], sep=" | ", flush=True)
    write_csv(folder / f"{module}.csv", table)


def read_ratios(table: Path) -> list[float]:
    with table.open(encoding="utf-8") as file:
        return [float(row[HEADER[-1]].strip("*").replace(",", "")) for row in csv.DictReader(file)]


def plot(folder: Path) -> None:
    """Give each table one band, and each of its jobs one dot. The figure is as wide as a page."""
    tables = [(title, folder / f"{module}.csv") for module, title in MODULES.items()]
    bands = {title: read_ratios(table) for title, table in tables if table.exists()}
    figure = Figure(figsize=(7.2, 0.55 * len(bands) + 1), layout="constrained")
    axes = figure.subplots()
    for band, ratios in enumerate(bands.values()):
        # Dots that are neighbours in size take turns at three heights, so none hides another.
        heights = [band + 0.2 * (index % 3 - 1) for index in range(len(ratios))]
        colors = [FASTER if ratio >= 1 else SLOWER for ratio in sorted(ratios)]
        axes.scatter(sorted(ratios), heights, s=28, c=colors, edgecolors="white", zorder=3)
        axes.axhline(band + 0.5, color="0.85", linewidth=0.8)
    axes.set(xscale="log", ylim=(len(bands) - 0.5, -0.5), xlabel="the other tool's time / ours")
    axes.set_yticks(range(len(bands)), list(bands), fontsize=11)
    axes.set_title("← slower", loc="left", color=SLOWER)
    axes.set_title("faster →", loc="right", color=FASTER)
    axes.xaxis.set_major_formatter(lambda ratio, _: f"{ratio:,g}")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.grid(axis="x", alpha=0.3)
    figure.savefig(folder / "ratios.png", dpi=150)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the tables and the plot go")
    parser.add_argument("modules", nargs="*", default=MODULES, help=f"from {', '.join(MODULES)}")
    arguments = parser.parse_args()
    if not has_kernel():
        sys.exit("the kernel is not built")
    for module in arguments.modules:
        measure(module, arguments.folder)
    plot(arguments.folder)


if __name__ == "__main__":
    main()
