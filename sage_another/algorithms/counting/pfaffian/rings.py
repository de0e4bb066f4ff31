"""
The determinant of a Pfaffian pair, computed in the ring of its factors.

In a field that is a sparse elimination, which searches for its pivots. Positive factors need no
search, and also give marginals and samples. Any other ring is handed the whole matrix, and takes
`O(n^4)` products for it if it cannot divide.
"""

from __future__ import annotations

import math
from functools import partial
from itertools import product
from typing import Any

from ..factors import Factors, Randrange, RingElements
from ..method import Goal, Sampler, Sums
from ..work import Tools, Unfit, Work, rescaled
from .diagonal import without_dual
from .elimination import Elimination, Field, System, determinant, probabilities
from .pair import PfaffianPair
from .pattern import Pattern

# Rough nanoseconds and bytes: for an element of a Sage ring, and for each term that it has.
_ELEMENT_COST, _TERM_COST = 1500, 200
_ELEMENT_BYTES, _TERM_BYTES = 200, 100
#: A float can hold this, and no ring can work with so many terms.
_ENDLESS = 10**30


class RingDeterminant:
    name = "a determinant in the ring of the factors"

    def __init__(self, pair: PfaffianPair, pattern: Pattern, tools: Tools) -> None:
        self._pair, self._pattern, self._tools = pair, pattern, tools

    def _terms(self, factors: RingElements) -> int:
        """Estimate the terms of an entry halfway through, as if each factor were a linear form."""
        pair = self._pair
        variables, degree = int(min(factors.variables, len(pair.elements))), pair.solution_size // 2
        return min(_ENDLESS, math.comb(degree + variables, variables))

    def _price(self, factors: RingElements) -> float:
        """A quotient of polynomials multiplies long ones. Without division, one is a factor."""
        terms = self._terms(factors)
        return _ELEMENT_COST + _TERM_COST * float(terms) ** (2 if factors.is_field else 1)

    def cost(self, factors: Factors, goal: Goal) -> float:
        if not isinstance(factors, RingElements):
            return math.inf
        pair, pattern = self._pair, self._pattern
        products: float
        if factors.is_field:
            entries = pattern.entries + (0 if goal is Goal.TOTAL else pattern.slots**2)
            products = (pattern.products + pattern.entries) * (1 if goal is Goal.TOTAL else 3)
            products += pattern.sample_products(pair) if goal is Goal.SAMPLES else 0
        elif goal is Goal.TOTAL:
            order = pair.solution_size if pair.dual else pair.order
            entries, products = order**2, order**4 / 4
        else:
            return math.inf
        if entries * (_ELEMENT_BYTES + _TERM_BYTES * self._terms(factors)) > self._tools.memory:
            return math.inf
        return (products + 4 * len(pair.left)) * self._price(factors)

    def _start(self, factors: Factors, goal: Goal) -> tuple[RingElements, list[Any], float]:
        assert isinstance(factors, RingElements)
        if (cost := self.cost(factors, goal)) == math.inf:
            raise Unfit
        return factors, [factors[element] for element in self._pair.elements], cost

    def _system(self) -> System:
        return System(self._pair, self._pattern, range(len(self._pair.elements)))

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        pair = self._pair
        ring, values, cost = self._start(factors, Goal.MARGINALS if marginals else Goal.TOTAL)
        if marginals:
            yield cost, 0
            elimination = Elimination(self._system(), _field(ring), values)
            found = probabilities(elimination, self._pattern.schedule(pair), len(values))
            total = ring.one * elimination.total
            holding = (total * (1 - p if pair.dual else p) for p in found)
            return Sums(total, dict(zip(pair.elements, holding, strict=True)))
        if ring.is_field:
            system, field = self._system(), _field(ring)
            scale, of_columns = system.scaled(field, values)
            work = determinant(system.rows(of_columns), field)
            total = yield from rescaled(work, 0, 1, self._price(ring))
            return Sums(ring.one * scale * total)
        yield cost, 0
        if pair.dual:  # its factors would have to be inverted
            pair = yield from without_dual(pair)
        rows = [[ring.zero] * pair.order for _ in range(pair.order)]
        values += [ring.one] * (len(pair.left) - len(values))
        for a, b, value in zip(pair.left, pair.right, values, strict=True):
            for i, j in product(a, b):
                rows[abs(i) - 1][abs(j) - 1] += value if i * j > 0 else -value
        return Sums(ring.determinant(rows))

    def sampler(self, factors: Factors) -> Work[Sampler]:
        ring, values, cost = self._start(factors, Goal.SAMPLES)
        yield cost, 0
        return Sampler(partial(self._sample, ring, values))

    def _sample(self, ring: RingElements, values: list[Any], randrange: Randrange) -> list[int]:
        elimination, term = Elimination(self._system(), _field(ring), values), set()
        for pivot, indices in reversed(list(enumerate(self._pattern.schedule(self._pair)))):
            elimination.extend_inverse(pivot, True)
            for index in indices:
                probability = ring.one * elimination.probability(index)
                is_chosen = ring.choose([probability, 1 - probability], randrange) == 0
                elimination.condition(index, is_chosen)
                if is_chosen:
                    term.add(index)
        return self._pair.solution(term)


def _field(ring: RingElements) -> Field:
    return Field(lambda value: value, lambda value: ring.one / value)
