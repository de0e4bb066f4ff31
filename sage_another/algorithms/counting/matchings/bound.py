r"""
An upper bound on a sum over b-matchings that stays one as the columns are filled in turn.

It extends the bound of Huber and Law, *Fast approximation of the permanent for very dense problems*
(2008), to capacities, and fits it to each row. Let a column take exactly `d` cells. Put
`\alpha = d / (d - 1)`, or a large number for `d = 1`, and `\phi(y) = (1 + y / \alpha)^\alpha` up to
the point where `\phi(y) / y` is least; from there on that quotient stays constant. Then

.. MATH:: e_d(y_1, \ldots, y_n) \le C \prod_i \phi(y_i), \qquad
    C = \max_{m \le n} \max_y \binom{m}{d} y^d / \phi(y)^m,

where `e_d` is the elementary symmetric polynomial. Proof: `e_d / y_i` does not grow with `y_i`, so
no `y_i` need lie beyond that point. With `w_i = 1 + y_i / \alpha` and `w_1 w_2` fixed, the left
side is linear in `w_1 + w_2`. So at some maximum all the `y_i` that are not zero are equal.

Each row gets a number `u(k)` for having `k` cells so far. After the last column it is 1 if `k` is
within the row's bounds, and else 0. Before a column in which the row has the entry `a`, it is
`u'(k) = u(k) \phi(y)`, where `y = a u(k + 1) / u(k)`. By the inequality, `\prod C \prod u` bounds
the sum over the completions of any partial solution. A trial gives the column to a set of rows
with the probability `\prod_{in} t_i \prod_{out} s_i / C`, where `s = 1 / \phi(y)` and
`t = y / \phi(y)`, and gives up with what is left. These quotients telescope, so it ends in each
solution with its product over the bound.

All this is done in floats. Each `s`, `t`, `u` and `C` is raised by more than its rounding error, so
a trial is at least as likely to end in each solution as it should be, and ``rejection.py`` takes
the excess back exactly. Making the tables takes the number of cells times the rows' capacity.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy

from .b_matchings import BMatchings
from .trials import Tables

#: Stands for the logarithm of zero, and unlike an infinity can be subtracted from itself.
_NEVER = -1e300
#: More than the relative error of a few operations on doubles, with ``exp`` and ``log``.
_ROUNDING = 2.0**-48
#: A quotient with a logarithm below this underflows, so no larger error in it matters.
_LOG_RANGE = 750


@dataclass(frozen=True, eq=False)
class TrialBound:
    tables: Tables
    #: The cell of the graph at each place of the tables.
    cells: Any
    #: A trial ends in a solution with at least its product, divided by `e` to this power.
    log: float
    #: If asked for: the derivative of `\log \prod u` by the logarithm of each column's scale. The
    #: bound is least where that is the column's number of cells.
    usage: Any


def table_size(graph: BMatchings) -> int:
    return int(graph.rows.high @ graph.rows.degrees)


def bound_cost(graph: BMatchings) -> float:
    """In nanoseconds, as measured."""
    return 300_000 + 30_000 * len(graph.columns) + 100 * table_size(graph)


def bound_of(graph: BMatchings, logs: Any, scales: Any, with_usage: bool) -> TrialBound:
    """``logs`` and ``scales`` are the logarithms of the entries and of the columns' scales."""
    rows, columns = graph.rows, graph.columns
    cells = columns.of.argsort(kind="stable")
    ends = numpy.append(0, columns.degrees.cumsum())
    # A place is a cell together with a number k below the capacity of its row.
    counts = rows.high[rows.of[cells]]
    offsets = numpy.append(0, counts.cumsum())
    first = numpy.append(0, (rows.high + 1).cumsum())
    states = numpy.arange(offsets[-1]) + (first[rows.of[cells]] - offsets[:-1]).repeat(counts)
    scaled = (logs + scales[columns.of])[cells].repeat(counts)
    sizes = (abs(logs) + abs(scales)[columns.of] + _LOG_RANGE)[cells].repeat(counts)
    is_short = numpy.arange(first[-1]) < (first[:-1] + rows.low).repeat(rows.high + 1)
    log_u = _NEVER * is_short
    stays, takes, before = (numpy.empty(len(states)) for _ in range(3))
    spans = [slice(*own) for own in zip(offsets[ends[:-1]], offsets[ends[1:]], strict=True)]
    wanted = columns.high.tolist()
    with numpy.errstate(under="ignore"):
        for span, d in zip(spans[::-1], wanted[::-1], strict=True):
            alpha, log_turn, log_slope = _shape(d)
            own = states[span]
            stay, take = log_u[own], log_u[own + 1] + scaled[span]
            y = numpy.exp(numpy.minimum(take - stay, log_turn))
            new = numpy.maximum(stay + alpha * numpy.log1p(y / alpha), take + log_slope)
            log_u[own] = before[span] = new + 2 * _ROUNDING * (sizes[span] + abs(new))
            stays[span], takes[span] = stay, take
        # Half of what was added to log u covers the error in φ, and half that in s and t.
        before -= _ROUNDING * (sizes + abs(before))
        before[before < _NEVER / 2] = -_NEVER
        odds = numpy.exp(numpy.stack([stays - before, takes - before], axis=1))
    degrees = columns.degrees.tolist()
    limits = numpy.array(list(map(_limit, wanted, degrees)))
    tickets = 2.0**32 - 2 * max(degrees) - 2  # room to round each probability up
    terms = numpy.concatenate([log_u[first[:-1]], numpy.log(limits), -columns.high * scales])
    log = math.fsum(terms) + _ROUNDING * (abs(terms).sum() + 4 * graph.cell_count)
    arrays = ends, columns.high, limits, rows.of[cells], offsets, odds, rows.low, rows.high
    usage = None
    if with_usage:
        chance = numpy.zeros(first[-1])
        chance[first[:-1]] = 1
        steps = zip(spans, wanted, strict=True)
        usage = numpy.array([_advance(chance, states[span], odds[span], d) for span, d in steps])
    log -= graph.size * math.log(tickets / 2**32)
    return TrialBound(Tables(*arrays, tickets), cells, log, usage)


def _advance(chance: Any, states: Any, odds: Any, d: int) -> float:
    """By the chain rule, each row moves from k to k + 1 with the slope of log φ by log y."""
    stay, take = odds.T
    with numpy.errstate(under="ignore"):
        moved = chance[states] * take / numpy.maximum(stay + take / _shape(d)[0], take + 1e-300)
    chance[states] -= moved
    chance[states + 1] += moved
    return float(moved.sum())


@cache
def _shape(d: int) -> tuple[float, float, float]:
    """Return α, and the logarithms of the point where φ(y) / y is least, and of its value."""
    alpha = d / (d - 1) if d > 1 else 2.0**30
    turn = alpha / (alpha - 1)
    return alpha, math.log(turn), alpha * math.log1p(turn / alpha) - math.log(turn)


@cache
def _limit(d: int, degree: int) -> float:
    """Return `C`, raised by far more than the rounding errors here and in the trials."""
    alpha = _shape(d)[0]
    m = numpy.arange(d, degree + 1)
    y = d / (m - d / alpha)  # where the derivative by y vanishes
    log_binomials = numpy.append(0, numpy.log(m[1:] / (m[1:] - d)).cumsum())
    logs = log_binomials + d * numpy.log(y) - alpha * m * numpy.log1p(y / alpha)
    return math.exp(logs.max() + 1e-9 + _ROUNDING * degree * log_binomials[-1])
