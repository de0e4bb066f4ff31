"""Time whole jobs beside the strongest other tool, and write the manual's tables and plot."""

import argparse
import csv
import sys
from importlib import import_module
from pathlib import Path

from matplotlib.figure import Figure
from tables import write_csv
from timing import Row, seconds

from sage_another import has_kernel

JOBS = ("listing", "counting", "optimising")
HEADER = ["job", "ours", "other tool", "its time", "its time / ours"]


def cells(row: Row) -> list[str]:
    ratio = float(f"{row.peer / row.ours:.2g}")
    shown = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:g}"
    return [row.job, seconds(row.ours), row.peer_name, seconds(row.peer), shown]


def measure(job: str, folder: Path) -> None:
    table = [HEADER]
    for row in import_module(job).rows():
        table.append(cells(row))
        print(*table[-1], sep=" | ", flush=True)
    write_csv(folder / f"{job}.csv", table)


def plot(folder: Path) -> None:
    """Draw each row's ratio as a bar from 1: to the right where we win, to the left where not."""
    tables = {}
    for job in JOBS:
        with (folder / f"{job}.csv").open(encoding="utf-8") as file:
            tables[job] = list(csv.reader(file))[1:]
    heights = [len(table) + 1 for table in tables.values()]
    figure = Figure(figsize=(9, 0.2 * sum(heights) + 1.2), layout="constrained")
    panels = figure.subplots(len(JOBS), sharex=True, height_ratios=heights)
    for panel, (job, table) in zip(panels, tables.items(), strict=True):
        ratios = [float(row[-1].replace(",", "")) for row in table]
        colors = ["#1f62b0" if ratio >= 1 else "#d9730d" for ratio in ratios]
        panel.barh(range(len(table)), [ratio - 1 for ratio in ratios], left=1, color=colors)
        panel.set_yticks(range(len(table)), [f"{row[0]} [{row[2]}]" for row in table], fontsize=8)
        panel.set(xscale="log", ylim=(len(table) - 0.4, -0.6))
        panel.set_title(job.capitalize(), loc="left", fontsize=11)
        panel.axvline(1, color="black", linewidth=0.8)
        panel.grid(axis="x", alpha=0.3)
    panels[-1].xaxis.set_major_formatter(lambda ratio, _: f"{ratio:g}")
    panels[-1].set_xlabel("the other tool's time / ours")
    figure.savefig(folder / "ratios.png", dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the tables and the plot go")
    parser.add_argument("jobs", nargs="*", default=JOBS, help=f"from {', '.join(JOBS)}")
    arguments = parser.parse_args()
    if not has_kernel():
        sys.exit("the kernel is not built")
    for job in arguments.jobs:
        measure(job, arguments.folder)
    if all((arguments.folder / f"{job}.csv").exists() for job in JOBS):
        plot(arguments.folder)


if __name__ == "__main__":
    main()
