"""Query counts as a table and as a log-log plot."""

from __future__ import annotations

import math
from collections.abc import Iterable
from html import escape
from itertools import cycle
from statistics import linear_regression, median_high
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

#: One for each algorithm, in turn.
_COLORS = ("#1f62b0", "#d9730d", "#23864b", "#8a4fb3", "#c2182b", "#6b5b45")


class Measurement(NamedTuple):
    r"""
    The queries of one job on one instance.

    EXAMPLES::

        sage: from sage_another import experiments
        sage: experiments.run('textbook', [10], 'path', progress=False).measurements
        [Measurement(algorithm='textbook', family='path', n=10, r=5, queries=50)]
    """

    #: The name of the algorithm, or the text of a configured one.
    algorithm: str
    #: The family of the instance.
    family: str
    #: The size of the ground set.
    n: int
    #: The size of a solution.
    r: int
    #: The queries to both oracles together.
    queries: int

    @property
    def share(self) -> float:
        """The queries as a fraction of the textbook's `2r(n - r)`."""
        pairs = self.r * (self.n - self.r)
        return float(self.queries / (2 * pairs)) if pairs else math.nan


class Results:
    r"""
    A list of ``measurements``, which prints as its :meth:`table`, also in HTML and LaTeX.

    EXAMPLES::

        sage: from sage_another.experiments import Measurement, Results
        sage: Results([Measurement('rank', 'path', 100, 50, 500)]).measurements[0].share
        0.1
    """

    def __init__(self, measurements: Iterable[Measurement]) -> None:
        self.measurements = list(measurements)

    def __repr__(self) -> str:
        return self.table()

    def _repr_html_(self) -> str:
        header, *rows = self._cells()
        lines = ["".join(f"<th>{escape(cell)}</th>" for cell in header)]
        lines += ["".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows]
        caption = f"<caption>{escape(self._caption())}</caption>"
        return f"<table>{caption}{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"

    def _latex_(self) -> str:
        """An array, since MathJax has no ``tabular``."""
        table = self._cells()
        header, *rows = (
            " & ".join(rf"\text{{{cell}}}" for cell in map(_in_latex, row)) for row in table
        )
        layout = "ll" + "r" * (len(table[0]) - 2)
        body = " \\\\\n".join(rows)
        return f"\\begin{{array}}{{{layout}}}\n{header} \\\\ \\hline\n{body}\n\\end{{array}}"

    def _caption(self) -> str:
        runs = [(row.algorithm, row.family, row.n) for row in self.measurements]
        if len(set(runs)) == len(runs):
            return "Queries (as a fraction of one exchange graph)"
        return "Queries: median / worst (the worst as a fraction of one exchange graph)"

    def counts(self, algorithm: object, family: str, n: int) -> list[int]:
        r"""
        Return the queries for each seed, in the order of the seeds.

        EXAMPLES::

            sage: from sage_another import experiments
            sage: results = experiments.run('textbook', [10], 'path', seeds=3, progress=False)
            sage: results.counts('textbook', 'path', 10)
            [50, 50, 50]
        """
        key = str(algorithm), family, n
        found = [row.queries for row in self.measurements if row[:3] == key]
        if not found:
            raise ValueError(f"there are no measurements of {algorithm!r} on {family!r} at n = {n}")
        return found

    def _worst(self, algorithm: str, family: str | None) -> dict[int, Measurement]:
        rows = [row for row in self.measurements if row.algorithm == algorithm]
        rows = [row for row in rows if family in (None, row.family)]
        return {row.n: row for row in sorted(rows, key=lambda row: (row.n, row.queries))}

    def exponent(self, algorithm: object, family: str | None = None) -> float:
        r"""
        Return the slope of `\log(\text{queries})` against `\log n`, by least squares.

        Each size counts with its worst seed, and without a ``family`` with its worst family.

        EXAMPLES::

            sage: from sage_another import experiments
            sage: results = experiments.run(['textbook'], [10, 20, 40], progress=False)
            sage: '%.3f' % results.exponent('textbook')
            '2.000'
        """
        rows = self._worst(str(algorithm), family).values()
        if len(rows) < 2:
            raise ValueError(f"an exponent needs measurements of {algorithm!r} at two sizes")
        logs = [(math.log(row.n), math.log(max(1, row.queries))) for row in rows]
        return linear_regression([x for x, _ in logs], [y for _, y in logs]).slope

    def table(self) -> str:
        r"""
        Return the queries, in brackets as a fraction of the textbook's, and the exponents.

        For several seeds it gives the median and the worst, and the fraction of the worst. Of two
        middle counts, the median is the larger.

        EXAMPLES::

            sage: from sage_another import experiments
            sage: print(experiments.run(['textbook'], [10], ['band'], progress=False).table())
            algorithm  family      n = 10  exponent
            textbook   band    50 (1.000)
        """
        lines = self._cells()
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        layout = "  ".join(f"{{:{'<' if i < 2 else '>'}{width}}}" for i, width in enumerate(widths))
        return "\n".join(layout.format(*line).rstrip() for line in lines)

    def _cell(self, worst: Measurement) -> str:
        counts = self.counts(worst.algorithm, worst.family, worst.n)
        median = f"{median_high(counts)} / " if len(counts) > 1 else ""
        return f"{median}{worst.queries} ({worst.share:.3f})"

    def _cells(self) -> list[list[str]]:
        sizes = sorted({row.n for row in self.measurements})
        lines = [["algorithm", "family", *(f"n = {n}" for n in sizes), "exponent"]]
        names = self._algorithms()
        series = dict.fromkeys((row.algorithm, row.family) for row in self.measurements)
        for algorithm, family in sorted(series, key=lambda key: names.index(key[0])):
            rows = self._worst(algorithm, family)
            cells = [self._cell(rows[n]) if n in rows else "" for n in sizes]
            exponent = f"{self.exponent(algorithm, family):.2f}" if len(rows) > 1 else ""
            lines.append([algorithm, family, *cells, exponent])
        return lines

    def _algorithms(self) -> list[str]:
        return list(dict.fromkeys(row.algorithm for row in self.measurements))

    def plot(self, family: str | None = None) -> Graphics:
        r"""
        Return a log-log plot of the queries, with fitted exponents and the textbook's count.

        Each size shows its worst seed, and without a ``family`` its worst family.

        EXAMPLES::

            sage: from sage_another import experiments
            sage: experiments.run(['rank'], [10, 20], ['band'], progress=False).plot()
            Graphics object consisting of 2 graphics primitives
        """
        from sage.plot.line import line2d

        if not any(family in (None, row.family) for row in self.measurements):
            raise ValueError(f"there are no measurements of the family {family!r}")
        baseline = sorted({(row.n, 2 * row.r * (row.n - row.r)) for row in self.measurements})
        picture = line2d(baseline, color="gray", linestyle="dashed", legend_label="2r(n − r)")
        for algorithm, color in zip(self._algorithms(), cycle(_COLORS)):
            points = [(n, row.queries) for n, row in self._worst(algorithm, family).items()]
            fit = f": exponent {self.exponent(algorithm, family):.2f}" if len(points) > 1 else ""
            picture += line2d(points, color=color, marker="o", legend_label=algorithm + fit)
        picture.axes_labels(["n", "queries"])
        picture.axes_labels_size(1.1)
        spacing = {"handlelength": 2, "handletextpad": 0.6, "labelspacing": 0.3, "numpoints": 1}
        # Matplotlib warns that it has no font of the weight that Sage asks for by default.
        style = {"shadow": False, "back_color": "white", "font_weight": "normal"}
        picture.set_legend_options(loc="upper left", **style, **spacing)
        sizes = sorted({n for n, _ in baseline})
        ticks = {"ticks": [sizes, None], "tick_formatter": [list(map(str, sizes)), None]}
        picture.set_axes_range(ymin=picture.ymin() / 1.3, ymax=picture.ymax() * 1.3)
        # Sage widens an axis until it spans two powers of the base.
        scale = {"scale": "loglog", "base": (2, 10), "axes_pad": 2}
        picture._set_extra_kwds({"frame": True, "axes": False, **scale, **ticks})
        return picture


def _in_latex(text: str) -> str:
    return "".join("\\" + letter if letter in "#$%&_{}" else letter for letter in text)
