"""
The determinant of a Pfaffian pair whose factors are polynomials with integer coefficients.

It is evaluated modulo primes at as many points as it can have terms, and then interpolated
(``../interpolation.py``). The factors `x^w` of a weight distribution are the simplest case. Several
variables become one by Kronecker's substitution, which leaves the number of terms as it is.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from operator import mul
from typing import Any

from ..expansion import Expansion
from ..factors import Factors, Polynomial, Powers
from ..interpolation import Interpolation, possible_totals
from ..method import Goal, Sampler, Sums
from ..work import Tools, Unfit, Work
from .elimination import fastest_system
from .integers import PIVOTING_PRICE, bound_in_bits, elimination_cost, elimination_memory
from .pair import PfaffianPair
from .pattern import Pattern

#: Nanoseconds for a term of a factor at one point, in Python.
_TERM_COST = 300
#: With this many times as many possible totals as solutions, a listing is sure to be quicker.
_TOTALS_A_SOLUTION = 100


class InterpolatedDeterminant:
    """It is made for certain factors, since even its price depends on all their exponents."""

    name = "a determinant at many points"

    def __init__(
        self,
        interpolation: Interpolation,
        evaluation: Callable[[], Any],
        restore: Callable[[dict[int, int]], Any],
        restoring_cost: float,
    ) -> None:
        self._interpolation, self._evaluation = interpolation, evaluation
        self._restore, self._restoring_cost = restore, restoring_cost

    def cost(self, factors: Factors, goal: Goal) -> float:
        return self._interpolation.cost() + self._restoring_cost if goal is Goal.TOTAL else math.inf

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        if marginals:
            raise Unfit
        coefficients = yield from self._interpolation.coefficients(self._evaluation())
        yield self._restoring_cost, 1
        return Sums(self._restore(coefficients))

    def sampler(self, factors: Factors) -> Work[Sampler]:
        raise Unfit


def for_powers(
    pair: PfaffianPair, pattern: Pattern, factors: Powers, tools: Tools
) -> Work[list[InterpolatedDeterminant]]:
    weights = [factors.weights[element] for element in pair.elements]
    totals = yield from _totals(pair, pattern, weights, math.inf, tools)
    if totals is None:
        return []
    index_of: dict[int, int] = {}
    value_of = [index_of.setdefault(weight, len(index_of)) for weight in weights]
    price = elimination_cost(pair, pattern, tools)
    interpolation = Interpolation(list(index_of), totals, pair.bound, price, tools)

    def evaluation() -> Any:
        return partial(_at_point, fastest_system(pair, pattern, value_of), None)

    return [InterpolatedDeterminant(interpolation, evaluation, Polynomial, 0)]


def for_expansion(
    pair: PfaffianPair, pattern: Pattern, expansion: Expansion, rival: float, tools: Tools
) -> Work[list[InterpolatedDeterminant]]:
    """The search for the totals stops where they would cost more than ``rival`` nanoseconds."""
    polynomials, restore = expansion.in_one_variable(pair.solution_size)
    exponents = [exponent for index in expansion.value_of for exponent in polynomials[index]]
    totals = yield from _totals(pair, pattern, exponents, rival, tools)
    if totals is None:
        return []
    norms = [math.log2(sum(map(abs, own.values()))) for own in polynomials]
    bits = bound_in_bits(pair, [norms[index] for index in expansion.value_of])
    if bits // 8 > tools.memory:
        return []
    is_positive = all(min(own.values()) > 0 for own in polynomials)
    price = elimination_cost(pair, pattern, tools) * (1 if is_positive else PIVOTING_PRICE)
    price += _TERM_COST * sum(map(len, polynomials))
    place_of = {exponent: place for place, exponent in enumerate(dict.fromkeys(exponents))}
    interpolation = Interpolation(list(place_of), totals, 1 << bits, price, tools)
    terms = [(list(map(place_of.__getitem__, own)), list(own.values())) for own in polynomials]

    def evaluation() -> Any:
        return partial(_at_point, fastest_system(pair, pattern, expansion.value_of), terms)

    cost = expansion.term_cost * len(totals)
    return [InterpolatedDeterminant(interpolation, evaluation, restore, cost)]


def _totals(
    pair: PfaffianPair, pattern: Pattern, exponents: list[int], rival: float, tools: Tools
) -> Work[Sequence[int] | None]:
    if elimination_memory(pattern, tools, 1, False) > tools.memory:
        return None
    # Each solution has several totals if its factors have several terms.
    most = _TOTALS_A_SOLUTION * pair.bound << min(len(exponents) - len(pair.elements), 64)
    most = int(min(most, rival / elimination_cost(pair, pattern, tools)))
    return (yield from possible_totals(exponents, pair.solution_size, most, tools))


def _at_point(
    system: Any, terms: list[tuple[list[int], list[int]]] | None, prime: int, powers: list[int]
) -> int | None:
    """``terms`` has the places in ``powers`` and the coefficients of each distinct factor."""
    if terms is not None:
        power = powers.__getitem__
        powers = [sum(map(mul, map(power, places), times)) % prime for places, times in terms]
    return system.total_modulo(prime, powers)
