"""The trials that ``bound.py`` explains. ``kernel/counting/trials.pyx`` does the same."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

#: Added to each sum of products, so that one that underflows is still an upper bound. It steers
#: the trials, and has no effect on the distribution of the samples.
_FLOOR = 1e-280


@dataclass(frozen=True, eq=False)
class Tables:
    """Numpy arrays. The cells are sorted by column, and ``ends`` begins with 0."""

    ends: Any
    #: By column: its number of cells in a solution, and its constant `C`.
    wanted: Any
    limits: Any
    #: By cell. If its row has `k` cells so far, ``odds[offset + k]`` is the pair `(s, t)`.
    rows: Any
    offsets: Any
    odds: Any
    #: By row.
    low: Any
    high: Any
    #: A probability `p` becomes ``int(p * tickets) + 1`` of the `2^{32}` values of a random word.
    tickets: float


class Trials:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables

    def run(self, words: Any, size: int, is_probe: bool) -> list[Any]:
        """
        Make trials while ``size`` of the random ``words`` are left, one for each cell.

        Return the cells of the first success, each followed by its number of tickets. A *probe*
        goes on where a trial would give up. Return for each the logarithm of an unbiased estimate
        of the chance of a trial.
        """
        supply, chances = words.tolist()[::-1], []
        while len(supply) >= size:
            picks, log_chance = self._trial(supply, is_probe)
            if picks and not is_probe:
                return picks
            chances.append(log_chance if picks else -math.inf)
        return chances if is_probe else []

    def _trial(self, supply: list[int], is_probe: bool) -> tuple[list[int], float]:
        tables = self._tables
        used, picks, log_chance = 0 * tables.low, list[int](), 0.0
        for column, wanted in enumerate(tables.wanted.tolist()):
            start, whole = int(tables.ends[column]), float(tables.limits[column])
            rows = tables.rows[start : tables.ends[column + 1]]
            cells = start + (used[rows] < tables.high[rows]).nonzero()[0]
            odds = tables.odds[tables.offsets[cells] + used[tables.rows[cells]]].tolist()
            table = list(_suffix_sums(odds, wanted))[::-1]
            if is_probe and odds:
                log_chance, whole = log_chance + math.log(table[0][-1] / whole), table[0][-1]
            i = 0
            for later in reversed(range(wanted)):
                ticket, scale = supply.pop(), tables.tickets / whole
                while True:
                    if i + later >= len(odds):
                        return [], 0
                    (stay, take), whole = odds[i], table[i + 1][later]
                    if ticket < (tickets := int(scale * take * whole) + 1):
                        break
                    ticket, scale, i = ticket - tickets, scale * stay, i + 1
                used[tables.rows[cells[i]]] += 1
                picks += int(cells[i]), tickets
                i += 1
        return picks if (used >= tables.low).all() else [], log_chance


def _suffix_sums(odds: list[list[float]], wanted: int) -> Iterator[list[float]]:
    """For the last 0, 1, 2, ... rows, yield the sums over the ways to take up to ``wanted``."""
    sums = [1.0] + [0.0] * wanted
    yield sums
    for stay, take in reversed(odds):
        pairs = zip(sums, [0.0, *sums], strict=False)
        sums = [stay * same + (take * fewer + _FLOOR) for same, fewer in pairs]
        yield sums
