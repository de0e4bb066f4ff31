"""Count the matchings of a dense graph by Glynn's formula, exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from ..method import Sampler
from ..modular import Remainders, enough, primes
from ..questions import Holders
from ..work import FORMULA_PRICE, Randrange, Tools, Unfit, Work, finish
from .biadjacency import Biadjacency

_LARGEST_ORDER = 48
_TASK_COST = 2 * 10**8


class Permanent:
    def __init__(self, board: Biadjacency, tools: Tools) -> None:
        self._board, self._tools = board, tools
        self._matrix = [[0] * board.order for _ in range(board.order)]
        for (row, column), contents in board.contents.items():
            self._matrix[row][column] = len(contents)

    @staticmethod
    def of(board: Biadjacency, tools: Tools) -> Permanent | None:
        return Permanent(board, tools) if board.order <= _LARGEST_ORDER else None

    def cost(self, weights: Sequence[int] | None) -> float:
        order = self._board.order
        return math.inf if weights is not None else order * 2**order * self._tools.slowness / 3

    def count(self) -> Work[int]:
        (total,) = yield from self._evaluate(self._matrix, derivatives=False)
        return total // self._board.repeats

    def element_counts(self) -> Work[Holders]:
        board = self._board
        total, *minors = yield from self._evaluate(self._matrix, derivatives=True)
        holding = (minors[i * board.order + j] // board.repeats for i, j in board.cells)
        return total // board.repeats, dict(zip(board.elements, holding, strict=True))

    def distribution(self, weights: Sequence[int]) -> Work[dict[int, int]]:
        raise Unfit

    def sampler(self) -> Work[Sampler]:
        first = yield from self._evaluate(self._matrix, derivatives=True)
        return Sampler(partial(self._sample, first))

    def _sample(self, first: list[int], randrange: Randrange) -> list[int]:
        """Expand along one row after another. Each minor costs half as much as the last."""
        columns, chosen = list(range(self._board.order)), []
        for row in range(self._board.order):
            rest = [[line[j] for j in columns] for line in self._matrix[row:]]
            total, *minors = finish(self._evaluate(rest, derivatives=True)) if row else first
            ticket, place = randrange(total), 0
            while ticket >= (ways := rest[0][place] * minors[place]):
                ticket, place = ticket - ways, place + 1
            chosen.append(self._board.contents[row, columns.pop(place)][ticket // minors[place]])
        return [element for element in chosen if element is not None]

    def _evaluate(self, matrix: list[list[int]], derivatives: bool) -> Work[list[int]]:
        """Return the permanent and, if asked, that of each minor, row by row."""
        tools, order = self._tools, len(matrix)
        most = math.factorial(order) * math.prod(max(1, *row) for row in matrix)
        moduli = enough(primes(), min(most, math.prod(max(1, sum(row)) for row in matrix)))
        price = order * tools.slowness * (4 if derivatives else 1)
        terms = 2 ** (order - 1)
        length = max(1, min(_TASK_COST // price, max(terms // tools.workers, 2**16)))
        stretches = (range(at, min(at + length, terms)) for at in range(0, terms, length))
        totals = [[0] * (1 + derivatives * order**2) for _ in moduli]
        job = partial(tools.glynn, matrix, moduli, derivatives)
        for done, sums in enumerate((tools.spread if length < terms else map)(job, stretches)):
            for total, more in zip(totals, sums, strict=True):
                total[:] = map(int.__add__, total, more)
            cost = price * min(length, terms) / tools.workers
            yield cost * FORMULA_PRICE, min(1, (done + 1) * length / terms)
        remainders = Remainders(moduli)
        share = pow(terms, -1, remainders.modulus)
        sums_by_value = zip(*totals, strict=True)
        return [remainders.combine(sums) * share % remainders.modulus for sums in sums_by_value]
