r"""
Sum over the matchings of a dense graph by Glynn's formula for the permanent (2010).

Give each of the `m` rows a sign. The permanent is the mean, over all signs, of their product times
that of the signed column sums. This takes `2^m n` steps for `n` columns, and no table.

If `s` of the *optional* columns stay unmatched, think of `s` further rows with a 1 in each of
them. Only the number of their negative signs matters, so the time grows by `s / 2`, not by `2^s`.

Integers are found modulo primes, and a weight distribution by interpolation. For floats, see
``glynn_floats.py``. The formula divides by 2, so other rings are left to the other methods.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy

from ....kernel import has_kernel, module
from ..factors import Factors, Floats, Ones, Polynomial, Powers, RingElements
from ..interpolation import Interpolation, possible_totals
from ..method import Goal, Sampler, Sums
from ..modular import TASK_COST, Remainders, enough, prime_count, primes
from ..work import Tools, Unfit, Work
from .b_matchings import BMatchings
from .glynn import glynn_sums
from .glynn_floats import float_cost, float_sums
from .rectangle import Rectangle

#: The kernel's arrays for integers have this length.
_MOST_COLUMNS = 512
#: The kernel multiplies column sums in words of this many bits, and doubles the entries.
_WORD = 61
#: Fewer terms than this are not worth sending to a worker.
_SHORTEST_STRETCH = 2**16
#: An hour, in nanoseconds. The search for the totals stops once interpolation would take longer.
_LONGEST_INTERPOLATION = 3.6e12


class Permanent:
    """Made for one set of factors. It has no sampler, since rejection is always quicker."""

    name = "a permanent"

    def __init__(self, rectangle: Rectangle, factors: Factors, tools: Tools) -> None:
        self._rectangle, self._factors, self._tools = rectangle, factors, tools
        self._interpolation: Interpolation | None = None

    @staticmethod
    def of(graph: BMatchings, factors: Factors, tools: Tools) -> Work[Permanent | None]:
        rectangle = None if isinstance(factors, RingElements) else Rectangle.of(graph)
        if rectangle is None:
            return None
        if not (has_kernel() if isinstance(factors, Floats) else rectangle.width <= _MOST_COLUMNS):
            return None
        permanent = Permanent(rectangle, factors, tools)
        if isinstance(factors, Powers):
            weights = [factors.weights[element] for element in graph.elements.tolist()]
            price = permanent._cost(1, rectangle.width)
            most = int(_LONGEST_INTERPOLATION / price)
            totals = yield from possible_totals(weights, graph.size, most, tools)
            if totals is None:
                return None
            exponents = sorted(set(weights))
            permanent._interpolation = Interpolation(
                exponents, totals, permanent._bound, price, tools
            )
        return permanent

    @cached_property
    def _matrix(self) -> list[list[int]]:
        """For a weight distribution, the matrix that counts."""
        factors = Ones() if isinstance(self._factors, Powers) else self._factors
        numbers = self._rectangle.graph.entry_numbers(factors)
        entries = self._rectangle.graph.entries(factors, numbers)
        return self._rectangle.matrix(numpy.array(entries, object)[numbers]).tolist()

    @cached_property
    def _bound(self) -> int:
        """A bound on the absolute value of the sum, and of its derivatives."""
        sizes = [[abs(entry) for entry in row] for row in self._matrix]
        by_largest = math.prod(max(1, *row) for row in sizes)
        ways = math.perm(self._rectangle.width, len(sizes))
        return min(ways * by_largest, math.prod(max(1, sum(row)) for row in sizes))

    @cached_property
    def _column_bits(self) -> list[int]:
        slack, columns = self._rectangle.slack, zip(*self._matrix, strict=True)
        return [(slack + sum(map(abs, column))).bit_length() for column in columns]

    def _term_cost(self, moduli: int, words: float) -> float:
        """In nanoseconds, as measured. The column sums take so many ``words`` together."""
        return (0.7 * self._rectangle.width + 1.5 * moduli * words) * self._tools.slowness

    def _cost(self, moduli: int, words: float) -> float:
        rectangle = self._rectangle
        terms = 2 ** (rectangle.height - (rectangle.slack == 0))
        call = 200 * rectangle.height * rectangle.width
        return (rectangle.slack // 2 + 1) * (call + terms * self._term_cost(moduli, words))

    def cost(self, factors: Factors, goal: Goal) -> float:
        if goal is Goal.SAMPLES or factors != self._factors:
            return math.inf
        if self._interpolation:
            return self._interpolation.cost()
        if isinstance(factors, Floats):
            return float_cost(self._rectangle, goal is Goal.MARGINALS)
        count, bits = prime_count(2 * self._bound), self._column_bits
        times = 4 if goal is Goal.MARGINALS else 1
        if max(bits) > _WORD:
            return times * count * self._cost(1, len(bits))
        return times * self._cost(count, min(len(bits), 1 + 1.3 * sum(bits) / _WORD))

    def sampler(self, factors: Factors) -> Work[Sampler]:
        raise Unfit

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        rectangle, graph = self._rectangle, self._rectangle.graph
        if isinstance(factors, Floats):
            return (yield from float_sums(rectangle, factors, marginals, self._tools))
        if self._interpolation:
            assert isinstance(factors, Powers)
            place = {weight: i for i, weight in enumerate(self._interpolation.exponents)}
            places = [place[factors.weights[element]] for element in graph.elements.tolist()]
            evaluate = partial(_at_powers, rectangle, places)
            return Sums(Polynomial((yield from self._interpolation.coefficients(evaluate))))
        total, *derivatives = yield from self._integers(marginals)
        return graph.sums(factors, total, derivatives if marginals else None)

    def _integers(self, derivatives: bool) -> Work[list[int]]:
        """Return the sum and, if asked, its derivative by the entry of each cell."""
        rectangle, tools = self._rectangle, self._tools
        moduli = enough(primes(), 2 * self._bound)
        batches = [[prime] for prime in moduli] if max(self._column_bits) > _WORD else [moduli]
        terms = 2 ** (rectangle.height - (rectangle.slack == 0))
        cost = self.cost(self._factors, Goal.MARGINALS if derivatives else Goal.TOTAL)
        price = cost / (len(batches) * terms)
        length = max(1, min(int(TASK_COST / price), max(terms // tools.workers, _SHORTEST_STRETCH)))
        starts = range(0, terms, length)
        tasks = ((own, range(at, min(at + length, terms))) for own in batches for at in starts)
        count = len(batches) * len(starts)
        spread, workers = (tools.spread, tools.workers) if cost > TASK_COST / 4 else (map, 1)
        results = iter(spread(partial(_stretch, rectangle, self._matrix, derivatives), tasks))
        totals: dict[int, Any] = dict.fromkeys(moduli, 0)
        for done in range(count):
            yield cost / (count * workers), done / count
            for prime, values in next(results).items():
                totals[prime] = totals[prime] + values
        by_prime = list(totals.values())
        if derivatives:
            by_prime = [[own[0], *rectangle.by_cell(own[1:])] for own in by_prime]
        return (yield from Remainders(moduli).signed(by_prime))


def _stretch(
    rectangle: Rectangle,
    matrix: list[list[int]],
    derivatives: bool,
    task: tuple[Sequence[int], range],
) -> dict[int, Any]:
    """Return for each prime an array: what some terms add to the sum, and to its derivatives."""
    (moduli, terms), slack, width = task, rectangle.slack, rectangle.width
    if len(moduli) == 1:
        matrix = [[_small_remainder(entry, moduli[0]) for entry in row] for row in matrix]
    sums = module("counting.glynn").glynn_sums if has_kernel() else glynn_sums
    totals: Any = 0
    # The first row keeps its sign. So let it be the sum of the further rows, with so many negated.
    for negated in range(slack // 2 + 1):
        further = [0] * rectangle.required + [slack - 2 * negated] * (width - rectangle.required)
        values = numpy.array(
            sums([further] * (slack > 0) + matrix, moduli, derivatives, terms), object
        )
        ways = (
            (-1) ** negated * math.comb(slack, negated) * (1 + (2 * negated < slack or not slack))
        )
        totals = totals + ways * values
    if slack and derivatives:
        totals = numpy.delete(totals, range(1, 1 + width), axis=1)
    divisor = 2 ** (rectangle.height + slack) * math.factorial(slack) * rectangle.orders
    return {p: own * pow(divisor, -1, p) % p for p, own in zip(moduli, totals, strict=True)}


def _small_remainder(number: int, prime: int) -> int:
    return (number + prime // 2) % prime - prime // 2


def _at_powers(rectangle: Rectangle, places: list[int], prime: int, powers: list[int]) -> int:
    graph = rectangle.graph
    entries = numpy.add.reduceat(numpy.array(powers, object)[places], graph.starts[:-1]).tolist()
    entries += [1] * (graph.cell_count - len(entries))
    matrix = rectangle.matrix(numpy.array(entries, object)).tolist()
    terms = range(2 ** (rectangle.height - (rectangle.slack == 0)))
    return int(_stretch(rectangle, matrix, False, ([prime], terms))[prime][0])
