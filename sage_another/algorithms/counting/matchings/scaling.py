"""
Scale a matrix until its sums are near the margins, by Sinkhorn's iteration on logarithms.

Scaling an exact line multiplies all solutions by the same number. So the scales only steer: poor
ones make a method slow or make it give up, and never make it wrong. A round takes linear time.
"""

from __future__ import annotations

import math
from typing import Any

import numpy

from ..work import Work
from .b_matchings import BMatchings, Lines

#: Where the matrix is nearly reducible, a round moves a scale only by a constant factor. So
#: logarithms that spread more than the first number are divided by a temperature, which then falls
#: by the second as a factor.
_EASY_SPREAD, _COOLING = 20, 3
#: The error of the column sums, in all, at which the scales are good enough.
_TOLERANCE = 0.25
#: The rounds at one temperature. More seldom help, since the methods can bear a poor scaling.
_MOST_ROUNDS = 60
#: The logarithm of a term that adds nothing to 1. Smaller ones could underflow, which is slow.
_NEGLIGIBLE = -50


def log_entries(mantissas: Any, exponents: Any) -> Any:
    return numpy.log(mantissas) + math.log(2) * exponents


def round_cost(graph: BMatchings) -> float:
    """In nanoseconds, as measured."""
    return 60_000 + 50 * graph.cell_count


def column_scales(graph: BMatchings, logs: Any) -> Work[tuple[Any, Any]]:
    """Return the logarithms of the scales of the columns, which are exact, and of the new cells."""
    rows, columns = graph.rows, graph.columns
    by_row, by_column = _LogSums(rows), _LogSums(columns)
    # Where both lines take several cells, a cell with the odds y is taken y / (1 + y) times.
    saturates = (rows.high[rows.of] > 1) & (columns.high[columns.of] > 1)
    log_high, log_wanted = numpy.log(rows.high), numpy.log(columns.high)
    log_low = numpy.where(rows.low > 0, numpy.log(numpy.maximum(rows.low, 1)), -math.inf)
    # A row's number of cells spreads by about its root, so a large capacity binds more sharply.
    sharpness = numpy.sqrt(rows.high)
    row_scales, scales = numpy.zeros(len(rows)), -by_column(logs)
    temperature = max(1.0, float(numpy.ptp(logs + scales[columns.of])) / _EASY_SPREAD)

    def usage() -> Any:
        odds = (logs + row_scales[rows.of] + scales[columns.of]) / temperature
        return odds - saturates * numpy.logaddexp(0, odds) if saturates.any() else odds

    while True:
        for _ in range(_MOST_ROUNDS):
            yield round_cost(graph), 0
            with numpy.errstate(under="ignore"):
                sums = by_row(usage()) - row_scales / temperature
                # A row that need not be full is scaled only as far as it is in demand.
                softly = -numpy.logaddexp(0, sharpness * (sums - log_high)) / sharpness
                row_scales = temperature * numpy.maximum(log_low - sums, softly)
                cells = usage()
                excess = by_column(cells) - log_wanted
                scales = scales - temperature * excess
            if columns.high @ abs(numpy.expm1(numpy.minimum(excess, 1))) < _TOLERANCE:
                break
        if temperature == 1:
            return scales, cells - excess[columns.of]
        temperature = max(1.0, temperature / _COOLING)


class _LogSums:
    """Takes the logarithms of the cells, and gives those of the sums of the lines."""

    def __init__(self, lines: Lines) -> None:
        self._order, self._degrees = lines.of.argsort(kind="stable"), lines.degrees
        self._starts = self._degrees.cumsum() - self._degrees

    def __call__(self, logs: Any) -> Any:
        logs = logs[self._order]
        largest = numpy.maximum.reduceat(logs, self._starts)
        terms = numpy.exp(numpy.maximum(logs - largest.repeat(self._degrees), _NEGLIGIBLE))
        return largest + numpy.log(numpy.add.reduceat(terms, self._starts))
