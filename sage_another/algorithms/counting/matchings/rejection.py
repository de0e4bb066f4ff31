"""
Sample a b-matching without a sum, by the rejection method of Huber and Law, after scaling.

A trial (``bound.py``) ends in a solution with a probability that is a known fraction, and is at
least the solution's product over a constant. The solution is then accepted with the quotient of the
two, in exact arithmetic. So floats decide how long a sample takes, and never how likely it is.

A trial takes about linear time. Dense matrices need few trials. For `n` rows with `k` random cells
each, the measured number is about `e^{n / k}`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

from ...model.errors import contradiction
from ..factors import Factors, Randrange
from ..method import Sampler
from ..scaled import Scaled
from ..work import Tools, Work, finish
from .b_matchings import BMatchings
from .bound import bound_cost, table_size
from .proposal import Proposal, propose, random_words

#: A place in the tables has two numbers of 8 bytes. While they are made it has about twelve, and
#: two finished tables are kept beside them.
_PLACE_BYTES, _PEAK_PLACE_BYTES = 16, 130
#: Nanoseconds for each cell: about what it takes to read the graph and to start the other methods.
_HEAD_START = 3000.0
#: The most nanoseconds that trials run between two checks for Ctrl-C.
_LONGEST_RUN = 2e7
#: While probes refine the estimate, the other methods in the race get this many times their time.
_RIVALS_TIME = 10
#: On a sparse graph the other methods run first, for at most `e` to this power times the cost of
#: making the bound.
_LONGEST_WAIT = 7
#: If `n / k` is larger, a report need not try the bound to tell that no sample will come.
_HOPELESS_SPARSENESS = 60


@dataclass(frozen=True)
class Rejection:
    #: The graph with either side as its columns, as far as those can be made exact.
    ways: list[BMatchings]
    slowness: int

    name = "rejection"

    @staticmethod
    def of(graph: BMatchings, tools: Tools) -> Rejection | None:
        room = graph.room(tools) // _PEAK_PLACE_BYTES
        ways = [own for own in (graph.filled(), graph.transposed().filled()) if own]
        ways = sorted((own for own in ways if table_size(own) <= room), key=lambda own: own.size)
        return Rejection(ways, tools.slowness) if ways else None

    @property
    def _sparseness(self) -> float:
        """The `n / k` above, for any degrees."""
        return float((1 / self.ways[0].columns.degrees).sum())

    def cost(self, factors: Factors) -> float:
        if self._sparseness > _HOPELESS_SPARSENESS:
            return math.exp(_HOPELESS_SPARSENESS)
        proposal = finish(propose(self.ways, factors, self.slowness))
        if proposal.sample_cost() > _LONGEST_RUN:
            proposal.probe(_trials_in_a_run(proposal))
        return bound_cost(proposal.graph) + proposal.sample_cost()

    def sampler(self, factors: Factors) -> Work[Sampler]:
        """
        Every method starts by reading all cells, so the race is not charged for that much work.
        """
        work, head_start = self._after_rivals(factors), _HEAD_START * self.ways[0].cell_count
        while True:
            try:
                cost, _ = next(work)
            except StopIteration as stop:
                proposal = stop.value
                break
            if (head_start := head_start - cost) < 0:
                yield -head_start, 0
                head_start = 0
        memory = _PLACE_BYTES * (table_size(proposal.graph) - self.ways[0].cell_count)
        return Sampler(partial(_sample, proposal, factors), memory, proposal.sample_cost())

    def _after_rivals(self, factors: Factors) -> Work[Proposal]:
        """Return once the rivals have had the time that a sample is expected to take."""
        # Sparse graphs need many trials and often have a small diagram.
        yield bound_cost(self.ways[0]) * math.exp(min(self._sparseness / 4, _LONGEST_WAIT)), 0
        proposal = yield from propose(self.ways, factors, self.slowness)
        paid = 0.0
        while (due := proposal.sample_cost() - paid) > 0:
            # Most probes die in a sparse graph, so the estimate may fall a long way yet. The
            # price grows geometrically, so that a hopeless case soon costs the rivals nothing.
            price = max(paid / 4, _RIVALS_TIME * proposal.probes * proposal.trial_cost)
            yield min(price, due), 0
            if price >= due:
                break
            paid += price
            proposal.probe(min(proposal.probes, _trials_in_a_run(proposal)))
        return proposal


def _trials_in_a_run(proposal: Proposal) -> int:
    return 1 + int(_LONGEST_RUN / proposal.trial_cost)


def _sample(proposal: Proposal, factors: Factors, randrange: Randrange) -> list[int]:
    graph, bound = proposal.graph, proposal.bound
    # The random words that are left at a success are wasted, so take only a few trials' worth.
    trials = min(2 + int(math.exp(proposal.log_trials) / 16), _trials_in_a_run(proposal))
    while True:
        words = random_words(randrange, trials * graph.size)
        if picks := proposal.trials.run(words, graph.size, False):
            cells = bound.cells[picks[::2]].tolist()
            entries = [graph.entry(cell, factors) for cell in cells]
            if _accepts(entries, picks[1::2], bound.log, randrange):
                return graph.sample(cells, factors, randrange)


def _accepts(
    entries: list[int | Scaled], tickets: list[int], log_bound: float, randrange: Randrange
) -> bool:
    """Accept with the product of the entries, over the bound and the chance of this trial."""
    exponent, fraction = divmod(log_bound / math.log(2), 1)
    # The probability is ``above * 2**shift / below``.
    above, shift = 1, 32 * len(tickets) - int(exponent) + 53
    below = math.prod(tickets) * math.ceil(2 ** (53 + fraction))
    for entry in entries:
        if isinstance(entry, Scaled):
            above, shift = above * int(entry.mantissa * 2**53), shift + entry.exponent - 53
        else:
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
