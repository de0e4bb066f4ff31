"""
Sample a b-matching without a sum, by the rejection method of Huber and Law, after scaling.

A trial (``bound.py``) ends in a solution with a probability that is a known fraction, and is at
least the solution's product over a constant. The solution is then accepted with the quotient of the
two, in exact arithmetic. So floats decide how long a sample takes, and never how likely it is.

A trial takes linear time. The number of trials is polynomial for dense matrices, and grows about as
`e^{1.5 n / k}` for `n` rows with `k` cells each.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random
from typing import Any

import numpy

from ....kernel import has_kernel, module
from ...model.errors import contradiction
from ..factors import Factors, Randrange
from ..method import Sampler
from ..scaled import Scaled
from ..work import Tools, Work, finish
from .b_matchings import BMatchings
from .bound import Bound, bound_cost, bound_of, table_size
from .scaling import column_scales, log_entries, round_cost
from .trials import Trials

#: While the tables are made, each place has ten numbers of eight bytes.
_PLACE_BYTES = 80
#: The probes of one estimate. By Markov's inequality even one is seldom far too hopeful.
_PROBES = 16
#: The scales are improved while a sample would cost more than this many bounds, at most so often.
_WORTH_IMPROVING, _MOST_IMPROVEMENTS = 10, 30
#: The nanoseconds of the trials between two looks at Ctrl-C, at most.
_LONGEST_RUN = 2e7
#: Nanoseconds for each cell: about what it takes to read the graph and to start the other methods.
_HEAD_START = 3000.0
#: Beyond `e` to this power a number of trials means never, and is still a float.
_HOPELESS = 600


@dataclass(frozen=True)
class _Prepared:
    bound: Bound
    trials: Any
    #: The logarithm of the estimated chance of a trial.
    log_chance: float


class Rejection:
    name = "rejection"

    def __init__(self, graph: BMatchings, tools: Tools) -> None:
        """The columns of ``graph`` are exact."""
        self._graph, self._tools = graph, tools
        self._trial_cost = _trial_cost(graph) * tools.slowness

    @staticmethod
    def of(graph: BMatchings, tools: Tools) -> Rejection | None:
        ways = [own for own in (graph.transposed().filled(), graph.filled()) if own]
        # A place for each cell is no more than the graph itself takes.
        room = max(tools.memory // _PLACE_BYTES, graph.cell_count)
        ways = [own for own in ways if table_size(own) <= room]
        if not ways:
            return None
        return Rejection(min(ways, key=lambda own: (own.size, -len(own.columns))), tools)

    def cost(self, factors: Factors) -> float:
        return self._sample_cost(finish(self._prepare(factors, 0)).log_chance)

    def sampler(self, factors: Factors) -> Work[Sampler]:
        """The rivals' first steps read all cells too, so they wait while this costs no more."""
        work, head_start = self._sampler(factors), _HEAD_START * self._graph.cell_count
        while True:
            try:
                cost, _ = next(work)
            except StopIteration as stop:
                return stop.value
            if (head_start := head_start - cost) < 0:
                yield -head_start, 0
                head_start = 0

    def _sampler(self, factors: Factors) -> Work[Sampler]:
        graph = self._graph
        # Sparse graphs need many trials and often have a small diagram, so others go first.
        sparseness = float((0.25 / graph.columns.degrees).sum())
        yield bound_cost(graph) * math.exp(min(sparseness, 7)), 0
        prepared = yield from self._prepare(factors, _MOST_IMPROVEMENTS)
        log_chance, rng, paid, rounds = prepared.log_chance, Random(1), 0.0, 1
        # Rivals get the time that a sample is expected to take. Few probes tend to miss the rare
        # large estimates, so more are made meanwhile.
        while (due := self._sample_cost(log_chance) - paid) > 0:
            price = min(due, 10 * rounds * _PROBES * self._trial_cost)
            yield price, 0
            paid += price
            if price < due:
                more = self._probe(prepared.trials, rng)
                log_chance = _log_mean([log_chance] * rounds + [more])
                rounds += 1
        trial_count = math.exp(min(-log_chance, _HOPELESS))

        def sample(randrange: Randrange) -> Iterable[int]:
            return self._sample(prepared, trial_count, factors, randrange)

        return Sampler(sample, 16 * (table_size(graph) - graph.cell_count))

    def _sample_cost(self, log_chance: float) -> float:
        """Most trials give up early: after about ``1 / -log_chance`` of the columns."""
        waste = min(-log_chance, _HOPELESS)
        return self._trial_cost * math.exp(waste) / max(1, waste / 2)

    def _prepare(self, factors: Factors, improvements: int) -> Work[_Prepared]:
        """Sinkhorn's scales are a start. The bound is convex in them, so go down its slope."""
        graph, step = self._graph, 1.0
        logs = log_entries(*graph.float_entries(factors))
        scales = yield from column_scales(graph, logs)
        price = bound_cost(graph) + round_cost(graph)
        yield price + _PROBES * self._trial_cost, 0
        best = self._probed(bound_of(graph, logs, scales, with_slopes=False))
        bound = best.bound
        for _ in range(improvements):
            # The sum stays the same, so the chance of a trial grows as the bound falls.
            if (
                self._sample_cost(best.log_chance + best.bound.log - bound.log)
                < _WORTH_IMPROVING * price
            ):
                break
            yield 2 * price, 0
            if bound.slopes is None:
                bound = bound_of(graph, logs, scales, with_slopes=True)
            excess = numpy.log(
                numpy.maximum(1 + numpy.array(bound.slopes) / graph.columns.high, 0.1)
            )
            other = bound_of(graph, logs, scales - step * excess, with_slopes=True)
            if other.log < bound.log:
                bound, scales = other, scales - step * excess
            else:
                step /= 2
        return best if bound.log == best.bound.log else self._probed(bound)

    def _probed(self, bound: Bound) -> _Prepared:
        trials = (module("counting.trials").Trials if has_kernel() else Trials)(bound.tables)
        return _Prepared(bound, trials, self._probe(trials, Random(0)))

    def _probe(self, trials: Any, rng: Random) -> float:
        size = self._graph.size
        return _log_mean(trials.run(_words(rng.randrange, _PROBES * size), size, True))

    def _sample(
        self, prepared: _Prepared, trial_count: float, factors: Factors, randrange: Randrange
    ) -> list[int]:
        size = self._graph.size
        length = size * int(2 + min(trial_count / 4, _LONGEST_RUN / self._trial_cost))
        while True:
            if picks := prepared.trials.run(_words(randrange, length), size, False):
                cells = prepared.bound.cells[picks[::2]].tolist()
                if self._accepts(cells, picks[1::2], prepared.bound.log, factors, randrange):
                    return self._graph.sample(cells, factors, randrange)

    def _accepts(
        self,
        cells: list[int],
        tickets: list[int],
        log: float,
        factors: Factors,
        randrange: Randrange,
    ) -> bool:
        """Accept with the product of the cells, over the bound and the chance of this trial."""
        exponent, fraction = divmod(log / math.log(2), 1)
        above, shift = 1, 32 * len(tickets) - int(exponent) + 53
        below = math.prod(tickets) * math.ceil(2 ** (53 + fraction))
        for cell in cells:
            entry = self._graph.entry(cell, factors)
            if isinstance(entry, Scaled):
                shift += entry.exponent - 53
                entry = int(entry.mantissa * 2**53)
            above *= entry
        # A very small probability is taken in stages, so that no number gets very long.
        while above.bit_length() + shift < below.bit_length() - 64:
            if randrange(2**32):
                return False
            shift += 32
        above, below = above << max(shift, 0), below << max(-shift, 0)
        if above > below:
            raise contradiction("a trial was less likely than its bound promised")
        return randrange(below) < above


def _trial_cost(graph: BMatchings) -> float:
    """The nanoseconds of a whole trial in the kernel, as measured."""
    columns = graph.columns
    return 40 * graph.size + float(columns.degrees @ (3 + columns.high))


def _words(randrange: Randrange, count: int) -> Any:
    data = int(randrange(1 << 32 * count)).to_bytes(4 * count, "little")
    return numpy.frombuffer(data, "<u4").astype(numpy.uint32)


def _log_mean(logs: list[float]) -> float:
    largest = max(*logs, -_HOPELESS)
    return largest + math.log(sum(math.exp(log - largest) for log in logs) / len(logs) or 1)
