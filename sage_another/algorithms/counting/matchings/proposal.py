"""
Make the bound of ``bound.py`` small, and estimate how many trials it needs.

The bound depends on which side is filled in turn, in which order, and with which scales. These
choices change only the time: the chance of a trial is the sum over all solutions, over the bound.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from random import Random
from typing import Any

import numpy

from ....kernel import has_kernel, module
from ..factors import Factors, Randrange
from ..work import Work
from .b_matchings import BMatchings, Lines
from .bound import TrialBound, bound_cost, bound_of
from .scaling import column_scales, log_entries
from .trials import Trials

#: The probes (``trials.py``) of a first estimate. By Markov's inequality, even a single one seldom
#: promises far too few trials.
_FIRST_PROBES = 16
#: Look for a better bound while a sample would cost more than making this many bounds.
_WORTH_IMPROVING = 10
#: The first few steps on the scales give nearly all of the gain.
_MOST_STEPS = 12
#: A column may be used not at all, so one step raises its scale at most tenfold.
_LEAST_USAGE = 0.1
#: Beyond `e` to this power a number of trials means never, and is still a float.
_HOPELESS = 600


class Proposal:
    """The trials for one bound. The columns of ``graph`` are exact, and are filled in order."""

    def __init__(self, graph: BMatchings, bound: TrialBound, slowness: int) -> None:
        self.graph, self.bound = graph, bound
        work = int(graph.columns.degrees @ (2 + graph.columns.high))
        #: The nanoseconds of a trial that gets to the end, as measured.
        self.trial_cost = slowness * (60 * graph.size + 2 * work)
        self.probes, self._rng = 0, Random(0)
        self._log_sum = -math.inf

    @cached_property
    def trials(self) -> Any:
        return (module("counting.trials").Trials if has_kernel() else Trials)(self.bound.tables)

    def probe(self, count: int) -> None:
        """
        Improve the estimate. Few probes miss the rare large values, and predict too many trials.
        """
        size = self.graph.size
        logs = self.trials.run(random_words(self._rng.randrange, count * size), size, True)
        with numpy.errstate(under="ignore"):
            self._log_sum = float(numpy.logaddexp.reduce([self._log_sum, *logs]))
        self.probes += len(logs)

    @property
    def log_trials(self) -> float:
        """The logarithm of the estimated number of trials for a sample."""
        return min(math.log(self.probes) - self._log_sum, _HOPELESS)

    def sample_cost(self, gain: float = 0) -> float:
        """
        Return the nanoseconds of a sample, if the logarithm of the bound were less by ``gain``.

        The more trials it takes, the sooner each of them gives up.
        """
        log_trials = self.log_trials - gain
        return self.trial_cost * math.exp(log_trials) / max(1, log_trials / 2)


def propose(ways: Sequence[BMatchings], factors: Factors, slowness: int) -> Work[Proposal]:
    """``ways`` have the same solutions. The first is used unless its samples are slow."""
    graph, logs, scales, bound = yield from _start(ways[0], factors)
    first = yield from _probed(graph, bound, slowness)

    def is_slow() -> bool:
        return first.sample_cost(first.bound.log - bound.log) > _WORTH_IMPROVING * bound_cost(graph)

    for way in ways[1:] if is_slow() else ():
        other = yield from _start(way, factors)
        if other[-1].log < bound.log:
            graph, logs, scales, bound = other
    # The bound is convex in the logarithms of the scales. Step as Sinkhorn would, by its slopes.
    step = 1.0
    for _ in range(_MOST_STEPS):
        if not is_slow():
            break
        yield 2 * bound_cost(graph), 0
        if bound.usage is None:
            bound = bound_of(graph, logs, scales, with_usage=True)
        moved = scales - step * numpy.log(
            numpy.maximum(bound.usage / graph.columns.high, _LEAST_USAGE)
        )
        trial = bound_of(graph, logs, moved, with_usage=True)
        if trial.log < bound.log:
            bound, scales = trial, moved
        else:
            step /= 2
    return first if bound is first.bound else (yield from _probed(graph, bound, slowness))


def _start(graph: BMatchings, factors: Factors) -> Work[tuple[BMatchings, Any, Any, TrialBound]]:
    """Scale, and put first the columns that have least choice, before their rows are taken."""
    logs, columns = log_entries(*graph.float_entries(factors)), graph.columns
    scales, scaled = yield from column_scales(graph, logs)
    yield bound_cost(graph), 0
    with numpy.errstate(under="ignore"):
        squares = numpy.bincount(columns.of, numpy.exp(2 * scaled))
    order = (-squares / columns.high).argsort(kind="stable")
    columns = Lines(order.argsort()[columns.of], columns.low[order], columns.high[order])
    graph, scales = replace(graph, columns=columns), scales[order]
    return graph, logs, scales, bound_of(graph, logs, scales, with_usage=False)


def _probed(graph: BMatchings, bound: TrialBound, slowness: int) -> Work[Proposal]:
    proposal = Proposal(graph, bound, slowness)
    yield _FIRST_PROBES * proposal.trial_cost, 0
    proposal.probe(_FIRST_PROBES)
    return proposal


def random_words(randrange: Randrange, count: int) -> Any:
    data = int(randrange(1 << 32 * count)).to_bytes(4 * count, "little")
    return numpy.frombuffer(data, "<u4").astype(numpy.uint32)
