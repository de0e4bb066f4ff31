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
from ..modular import TASK_COST, in_batches
from ..scaled import Scaled
from ..work import Tools, Unfit, Work
from .b_matchings import shifted
from .rectangle import Rectangle
from .scaling import column_scales, log_entries

#: Just under what :class:`Floats` allows, since the bound on the error is of first order.
_TOLERANCE = 9e-11
#: The units of rounding. On some machines the two are the same.
_DOUBLE, _EXTENDED = 2.0**-53, float(numpy.finfo(numpy.longdouble).eps) / 2
#: How much slower ``long double`` is, as measured on x86-64.
_EXTENDED_SLOWNESS = 10
#: Each number that a stretch gives is held up to four times, in 16 bytes.
_STRETCH_BYTES = 64
#: The kernel rounds each entry to a multiple of this.
_GRID = 2.0**-100
#: Cut the sum into this many stretches, so that few need more precision, unless each would then
#: take less than so many nanoseconds.
_STRETCHES, _SHORTEST_STRETCH = 4096, 1e6


def float_cost(rectangle: Rectangle, derivatives: bool) -> float:
    """In nanoseconds, as measured."""
    products = (rectangle.height - rectangle.required) * (rectangle.slack + 1)
    term = (0.5 * rectangle.width + 0.7 * products) * (4 if derivatives else 1)
    return 1e6 + 2 ** (rectangle.height - 1) * term


def float_sums(rectangle: Rectangle, factors: Floats, marginals: bool, tools: Tools) -> Work[Sums]:
    graph, (height, width) = rectangle.graph, (rectangle.height, rectangle.width)
    cost = float_cost(rectangle, marginals)
    length = 2 + marginals * width * (height + 1)
    most = tools.memory / (_STRETCH_BYTES * (length + 3))
    if cost / TASK_COST > max(1, most):
        raise Unfit
    wanted = max(1, cost / TASK_COST, min(_STRETCHES, most, cost / _SHORTEST_STRETCH))
    fixed = min(height, 1 + math.ceil(math.log2(wanted)))
    matrix, unused, entries, scale = yield from _scaled(rectangle, factors)
    job = partial(_stretch, matrix, unused, rectangle.required, fixed, length)
    stretches = numpy.empty((2 ** (fixed - 1), length), numpy.longdouble)

    roundings = 2 * width + height + 12 + (width > height) * (width + height)
    # A marginal is a quotient of two sums: a derivative, times the entry and its column's copies.
    largest = graph.columns.high[rectangle.lines] * matrix.max(axis=0)
    multipliers = roundings * numpy.append(1, largest if marginals else [])
    tolerance = _TOLERANCE / (1 + marginals) - 2 * width * _DOUBLE  # scaling has rounded too
    # No column sum exceeds 1, so a term changes by no more than all entries together.
    rounded_entries = 2 ** (height - 1) * height * width * _GRID
    units, pending = numpy.full(len(stretches), _DOUBLE), list(range(len(stretches)))
    for is_extended in (False, True):
        price = cost / len(stretches) * (_EXTENDED_SLOWNESS if is_extended else 1)
        stretches[pending] = yield from in_batches(partial(job, is_extended), pending, price, tools)
        values = stretches
        while len(values) > 1:  # in pairs, as in the kernel
            values = values[::2] + values[1::2]
        total = values[0, 0]
        errors = stretches[:, 1 : 1 + len(multipliers)] * multipliers * units[:, None]
        if errors.sum(axis=0).max() <= (allowed := tolerance * total - rounded_entries):
            break
        if is_extended or _EXTENDED == _DOUBLE:
            raise Unfit
        # Keep the stretches with the least errors, and leave a fifth of the allowance to the rest.
        order = errors.max(axis=1).argsort()
        pending = order[errors[order].cumsum(axis=0).max(axis=1) > 0.8 * allowed].tolist()
        units[pending] = _EXTENDED
    whole = scale * Scaled.of(float(total), 1 - height)
    if not marginals:
        return Sums(whole)
    chances = entries * rectangle.by_cell(values[0, 2 + width :]) / total
    return Sums(whole, graph.element_chances(factors, chances.astype(float).clip(0, 1)))


def _scaled(rectangle: Rectangle, factors: Floats) -> Work[tuple[Any, Any, Any, Scaled]]:
    """Return the matrix, the entries for unused columns, the cells' entries, and the scale."""
    graph = rectangle.graph
    rows, columns = graph.rows, graph.columns
    mantissas, exponents = graph.float_entries(factors)
    scales, _ = yield from column_scales(graph.transposed(), log_entries(mantissas, exponents))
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
    matrix: Any, unused: Any, required: int, fixed: int, length: int, is_extended: bool, index: int
) -> Any:
    """The first row keeps its sign, since negating all rows changes no term."""
    out = numpy.zeros(length, numpy.longdouble)
    arguments = required, fixed, 2 * index, length > 2, is_extended
    module("counting.glynn").glynn_floats(matrix, unused, *arguments, out)
    return out
