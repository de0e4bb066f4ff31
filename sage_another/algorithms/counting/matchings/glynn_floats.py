r"""
Glynn's formula in floats, with a bound on its error.

The terms cancel. Scaling the rows as Sinkhorn does keeps that to about `1.5^m`, however widely the
entries spread. Each column is then scaled to the sum 1, where an optional column also has an entry
for being left unused. With the signed column sums `s_j`, a term is the product of the required
`s_j`, times a coefficient of `\prod (unused_j + z s_j)` over the optional ones.

The kernel forms each `s_j` with one rounding, and counts the *magnitude*: the same sum with
`|s_j|`. So the error is at most the magnitude, times the roundings that one term goes through,
times the unit of rounding. If that is too much, the stretches of terms with the largest magnitudes
are summed again in ``long double``. If it is still too much, the method gives up.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy

from ....kernel import module
from ..factors import Floats
from ..method import Sums
from ..modular import TASK_COST
from ..scaled import Scaled
from ..work import Tools, Unfit, Work
from .b_matchings import shifted
from .rectangle import Rectangle
from .scaling import column_scales, log_entries

#: Under half of what :class:`Floats` allows, since a marginal is a quotient of two sums.
_TOLERANCE = 4e-11
#: The units of rounding. On some machines the two are the same.
_DOUBLE, _EXTENDED = 2.0**-53, float(numpy.finfo(numpy.longdouble).eps) / 2
#: The kernel rounds each entry to a multiple of this.
_GRID = 2.0**-100
#: Cut the sum into this many stretches, so that few need more precision, unless each would then
#: take less than so many nanoseconds.
_STRETCHES, _SHORTEST_STRETCH = 256, 1e6


def float_cost(rectangle: Rectangle, derivatives: bool) -> float:
    """In nanoseconds, as measured."""
    products = (rectangle.height - rectangle.required) * (rectangle.slack + 1)
    term = (0.4 * rectangle.width + 0.6 * products) * (4 if derivatives else 1)
    return 1e6 + 2 ** (rectangle.height - 1) * term


def float_sums(rectangle: Rectangle, factors: Floats, marginals: bool, tools: Tools) -> Work[Sums]:
    graph, (height, width) = rectangle.graph, (rectangle.height, rectangle.width)
    matrix, unused, entries, scale = yield from _scaled(rectangle, factors)
    cost = float_cost(rectangle, marginals)
    count = max(cost / TASK_COST, min(_STRETCHES, cost / _SHORTEST_STRETCH))
    fixed = min(height, 1 + math.ceil(math.log2(count)))
    count = 2 ** (fixed - 1)
    job = partial(_stretch, matrix, unused, rectangle.required, fixed, marginals)
    spread, workers = (tools.spread, tools.workers) if cost > TASK_COST else (map, 1)
    roundings = 2 * width + height + 12 + (width > height) * (width + height)
    # No column sum exceeds 1, so no term changes by more than they all do.
    rounded_entries = 2 ** (height - 1) * height * width * _GRID
    # A marginal is a derivative, times the entry and the copies of its column.
    copies = graph.columns.high[rectangle.lines]
    largest = numpy.append(1, copies * matrix.max(axis=0) if marginals else [])
    extended: set[int] = set()
    for is_retry in (False, True):
        results = iter(spread(job, ((index, index in extended) for index in range(count))))
        sums = lost = errors = numpy.longdouble(0)
        worst = []
        for index in range(count):
            yield cost / (count * workers), index / count
            more = next(results)
            sums, lost = _add_exactly(sums, more, lost)
            unit = _EXTENDED if index in extended else _DOUBLE
            own = roundings * unit * largest * more[1 : 1 + len(largest)]
            errors = errors + own
            worst.append(float(own.max()))
        values: Any = sums + lost
        allowed = (_TOLERANCE - 2 * width * _DOUBLE) * values[0] - rounded_entries
        if errors.max() <= allowed:
            break
        if is_retry or _EXTENDED == _DOUBLE:
            raise Unfit
        order = numpy.argsort(worst)
        extended = set(order[numpy.array(worst)[order].cumsum() > allowed / 2].tolist())
    total = scale * Scaled.of(float(values[0]), 1 - height)
    if not marginals:
        return Sums(total)
    chances = (
        (entries * rectangle.by_cell(values[2 + width :]) / values[0]).astype(float).clip(0, 1)
    )
    return Sums(total, graph.element_chances(factors, chances))


def _scaled(rectangle: Rectangle, factors: Floats) -> Work[tuple[Any, Any, Any, Scaled]]:
    """Return the matrix, the entries for unused columns, the cells' entries, and the scale."""
    graph = rectangle.graph
    rows, columns = graph.rows, graph.columns
    mantissas, exponents = graph.float_entries(factors)
    scales = yield from column_scales(graph.transposed(), log_entries(mantissas, exponents))
    shifts, fractions = numpy.divmod(scales / math.log(2), 1)
    shifts, multipliers = shifts.astype(int), 2**fractions
    mantissas, exponents = mantissas * multipliers[rows.of], exponents + shifts[rows.of]
    is_optional = columns.low < columns.high
    tops = numpy.where(is_optional, 0, exponents.min())
    numpy.maximum.at(tops, columns.of, exponents)
    entries = shifted(mantissas, exponents - tops[columns.of])
    unused = shifted(1.0 * is_optional, numpy.minimum(0, -tops))
    sums = unused + numpy.bincount(columns.of, entries)
    with numpy.errstate(under="ignore"):
        entries, unused = entries / sums[columns.of], unused / sums
    scale = Scaled.of(1 / (rectangle.orders * math.prod(multipliers.tolist())), -int(shifts.sum()))
    for line in rectangle.lines.tolist():
        scale *= Scaled.of(float(sums[line]), int(tops[line]))
    matrix = numpy.ascontiguousarray(rectangle.matrix(entries))
    return matrix, unused[rectangle.lines], entries, scale


def _stretch(
    matrix: Any, unused: Any, required: int, fixed: int, derivatives: bool, task: tuple[int, bool]
) -> Any:
    """The first row keeps its sign, since negating all rows changes no term."""
    index, is_extended = task
    out = numpy.zeros(2 + derivatives * (matrix.size + len(unused)), numpy.longdouble)
    arguments = required, fixed, 2 * index, derivatives, is_extended
    module("counting.glynn").glynn_floats(matrix, unused, *arguments, out)
    return out


def _add_exactly(first: Any, second: Any, lost: Any) -> tuple[Any, Any]:
    """Return the sum, and ``lost`` plus what its rounding lost (Knuth)."""
    total = first + second
    kept = total - first
    return total, lost + ((first - (total - kept)) + (second - kept))
