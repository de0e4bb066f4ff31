r"""
Sample a perfect matching exactly uniformly without counting, by Huber and Law's rejection.

A board with `r_i` cells in row `i` has at most `U = \prod u(r_i)` matchings, where `u(1) = 1` and
`u(r + 1) \ge u(r) \exp(1 / (e u(r)))`. By `x \le e^{x - 1}`, the bounds of the boards that the
cells of one column leave add up to at most `U`. So go from column to column, take each cell with
the ratio of the two bounds as its probability, and start again with what is left over. A trial
then ends in each matching with probability `1 / U`.

The paper's `u` has a closed form in real numbers. Ours follows the recurrence in integers, rounded
up, so that the probabilities are exact. The board is not scaled first.
"""

from __future__ import annotations

import math
from fractions import Fraction
from random import Random

from ..method import Sampler
from ..work import Randrange, Work
from .biadjacency import Biadjacency

_UNIT = 2**20
_JUST_BELOW_E = Fraction(2718281, 10**6)
_MOST_TRIALS = 10**8


def row_bounds(most: int) -> list[int]:
    """Return `u(0), ..., u(most)`, with `u(1)` as the unit."""
    bounds = [0, _UNIT]
    while len(bounds) <= most:
        x = _UNIT / (_JUST_BELOW_E * bounds[-1])
        bounds.append(math.ceil(bounds[-1] * (1 + x + x**2 / 2 + x**3 / 6 + x**4 / 12)))
    return bounds


class Rejection:
    def __init__(self, board: Biadjacency) -> None:
        self._contents = board.contents
        self._degrees = [degree for _, degree in sorted(board.degrees().items())]
        self._bounds = row_bounds(max(self._degrees))
        self._rows_of: list[list[int]] = [[] for _ in range(board.order)]
        for row, column in sorted(board.contents):
            self._rows_of[column].append(row)
        bound = sum(math.log(self._bounds[degree] / _UNIT) for degree in self._degrees)
        #: The logarithm of a lower bound on the mean number of trials.
        self._waste = bound - board.log_bound()

    @staticmethod
    def of(board: Biadjacency) -> Rejection | None:
        """Return ``None`` if the board has parallel elements, or is too sparse."""
        if 50 * board.size() < board.order**2 or len(set(board.cells)) < len(board.cells):
            return None
        rejection = Rejection(board)
        return rejection if rejection._waste < math.log(_MOST_TRIALS) else None

    def sampler(self) -> Work[Sampler]:
        """Return once trials of its own have shown that it works."""
        cost = len(self._contents) * (300 + 5 * max(self._degrees))
        yield cost * math.exp(self._waste), 0
        rng, successes = Random(0), 0
        while successes < 2:
            successes += self._trial(rng.randrange) is not None
            yield cost, 0
        return Sampler(self._sample)

    def _sample(self, randrange: Randrange) -> list[int]:
        while (rows := self._trial(randrange)) is None:
            pass
        chosen = (self._contents[row, column][0] for column, row in enumerate(rows))
        return [element for element in chosen if element is not None]

    def _trial(self, randrange: Randrange) -> list[int] | None:
        """Return the row of each column, or ``None``."""
        bounds, degrees = self._bounds, list(self._degrees)
        matched: dict[int, None] = {}
        for candidates in self._rows_of:
            rows = [row for row in candidates if row not in matched]
            ticket = randrange(math.prod([bounds[degrees[row]] for row in rows]))
            for row in rows:
                degrees[row] -= 1
            # A row with no later cell must take this one.
            urgent = [row for row in rows if not degrees[row]]
            if len(urgent) > 1:
                return None
            after = _UNIT * math.prod([bounds[degrees[row]] or 1 for row in rows])
            for row in urgent or rows:
                ticket -= after // (bounds[degrees[row]] or 1)
                if ticket < 0:
                    matched[row] = None
                    break
            else:
                return None
        return list(matched)
