"""
The determinant of any Pfaffian pair in floats, with a proven error.

Here elimination has to subtract, so each number carries a bound on its error (ball arithmetic, as
in Johansson's Arb). If a result is not sharp enough, all starts again with longer numbers. With the
heaviest solution on the diagonal, the digits that are lost follow the width of the elimination and
not the spread of the factors: 128 bits do for the dimers of a 40 x 40 grid.

A sample compares each probability with a uniform random number. The ball only has to tell which is
larger, so the sample does not depend on the precision that was used.

The steps are those of ``elimination.py``. A product of numbers with `k` words takes `O(k^2)`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from random import Random
from typing import Any, TypeVar

from ....kernel import module
from ..factors import Factors, Floats, Randrange
from ..method import Goal, Sampler, Sums
from ..scaled import Scaled
from ..work import Tools, Unfit, Work, finish
from .elimination import fastest_system
from .pair import PfaffianPair
from .pattern import Pattern

T = TypeVar("T")

#: The lengths that the kernel has, in words of 64 bits. Each costs a few times the one before.
_WORDS = (2, 4, 8, 16, 48, 192)
#: The largest error that is accepted. It is well within the promised one, since an entropy
#: multiplies marginals by large logarithms.
_SHARP = 2.0**-44
#: The bits of a *ticket*, the uniform random number that decides one element. Doubles this far
#: apart are told apart despite their rounding.
_TICKET_BITS = 52
#: A ball this narrow decides even if it holds the uniform number, whose own rounding is larger.
_BELOW_TICKETS = 2.0**-60
#: The kernel's exponents have room for the product of all factors up to this.
_LARGEST_EXPONENT = 2**57
#: Nanoseconds for an element's steps in Python.
_ELEMENT_COST = 1500


def _product_cost(words: int) -> float:
    """In nanoseconds, as measured."""
    return 20 + 6 * words + words**2


class Balls:
    """``spread`` estimates the bits that are lost because the diagonal is not the heaviest."""

    name = "a determinant in ball arithmetic"

    def __init__(self, pair: PfaffianPair, pattern: Pattern, spread: int, tools: Tools) -> None:
        self._pair, self._pattern, self._spread, self._tools = pair, pattern, spread, tools

    @cached_property
    def _system(self) -> Any:
        return fastest_system(self._pair, self._pattern, ())

    @cached_property
    def _schedule(self) -> list[list[int]]:
        return self._pattern.schedule(self._pair)

    @cached_property
    def _supports(self) -> list[tuple[frozenset[int], frozenset[int]]]:
        columns = zip(self._pair.left, self._pair.right, strict=True)
        return [(frozenset(map(abs, a)), frozenset(map(abs, b))) for a, b in columns]

    def _memory(self, words: int, goal: Goal) -> int:
        pattern, pair = self._pattern, self._pair
        window = 0 if goal is Goal.TOTAL else pattern.slots**2
        numbers = pattern.entries + window + len(pair.left) + 2 * pair.order
        return 16 * pattern.entries + (8 * words + 32) * numbers

    def _lengths(self, goal: Goal) -> list[int]:
        return [words for words in _WORDS if self._memory(words, goal) <= self._tools.memory]

    def cost(self, factors: Factors, goal: Goal) -> float:
        if not isinstance(factors, Floats):
            return math.inf
        pattern, pair = self._pattern, self._pair
        bits = 64 + self._spread + pattern.slots // 2  # on grids, fewer bits than this are lost
        words = next((words for words in self._lengths(goal) if 64 * words >= bits), None)
        largest = int(abs(factors.exponents[list(pair.elements)]).max())
        if words is None or largest * len(pair.elements) > _LARGEST_EXPONENT:
            return math.inf
        products = (pattern.products + 2 * pattern.entries) * (1 if goal is Goal.TOTAL else 3)
        samples = pattern.sample_products(pair) if goal is Goal.SAMPLES else 0
        return (products + samples) * _product_cost(words) + _ELEMENT_COST * len(pair.elements)

    def _eliminated(self, factors: Factors, words: int) -> Work[Any]:
        assert isinstance(factors, Floats)
        elements = list(self._pair.elements)
        numbers = factors.mantissas[elements], factors.exponents[elements]
        elimination = module("counting.balls").BallElimination(self._system, words, *numbers)
        for pivots, cost in self._pattern.stretches(_product_cost(words)):
            for pivot in pivots:
                elimination.finish_pivot(pivot)
            yield cost, pivots.stop / self._pair.order / 3
        return elimination

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        def attempt(words: int) -> Work[Sums]:
            elimination = yield from self._eliminated(factors, words)
            mantissa, error, exponent = elimination.total()
            if error > _SHARP:
                raise ArithmeticError
            found = (yield from self._marginals(elimination, words)) if marginals else {}
            return Sums(Scaled.of(mantissa, exponent), found)

        lengths = self._lengths(Goal.MARGINALS if marginals else Goal.TOTAL)
        return _with_enough_words(attempt, lengths)

    def _marginals(self, elimination: Any, words: int) -> Work[dict[int, float]]:
        pair = self._pair
        found = [0.0] * len(pair.elements)
        for pivots, cost in reversed(list(self._pattern.stretches(2 * _product_cost(words)))):
            for pivot in reversed(pivots):
                elimination.extend_inverse(pivot, False)
                for index in self._schedule[pivot]:
                    found[index], error = elimination.probability(index)
                    if error > _SHARP:
                        raise ArithmeticError
            yield cost, 1 - 2 * pivots.start / pair.order / 3
        inside = (min(max(probability, 0.0), 1.0) for probability in found)
        return {e: 1 - p if pair.dual else p for e, p in zip(pair.elements, inside, strict=True)}

    def sampler(self, factors: Factors) -> Work[Sampler]:
        """A trial finds the length of the numbers. Later samples keep its elimination."""
        kept: dict[int, Any] = {}

        def attempt(tickets: list[int], words: int) -> Work[set[int]]:
            if words not in kept:
                kept.clear()
                kept[words] = yield from self._eliminated(factors, words)
            return (yield from self._term(kept[words], words, tickets))

        def term(randrange: Randrange, lengths: list[int]) -> Work[set[int]]:
            tickets = [randrange(2**_TICKET_BITS) for _ in self._pair.elements]
            return _with_enough_words(partial(attempt, tickets), lengths)

        # The next length stays in reserve, for a sample that needs more digits than the trial.
        lengths = self._lengths(Goal.SAMPLES)
        yield from term(Random(0).randrange, lengths[:-1])
        (least,) = kept

        def sample(randrange: Randrange) -> list[int]:
            longer = [words for words in _WORDS if words >= min(kept, default=least)]
            try:
                return self._pair.solution(finish(term(randrange, longer)))
            except Unfit:
                kept.clear()
                raise ArithmeticError("no precision suffices for this sample") from None

        return Sampler(sample, self._memory(least, Goal.SAMPLES), self.cost(factors, Goal.SAMPLES))

    def _term(self, elimination: Any, words: int, tickets: list[int]) -> Work[set[int]]:
        pair, term = self._pair, set()
        cost = self._pattern.sample_products(pair) * _product_cost(words) / pair.order
        # In a totally unimodular matrix, columns with the same rows are parallel. So once one is
        # chosen, the others cannot be, and cost no step.
        taken_left: set[frozenset[int]] = set()
        taken_right: set[frozenset[int]] = set()
        for pivot in reversed(range(pair.order)):
            elimination.extend_inverse(pivot, True)
            for index in self._schedule[pivot]:
                left, right = self._supports[index]
                if left in taken_left or right in taken_right:
                    continue
                probability, error = elimination.probability(index)
                ticket = (tickets[index] + 0.5) / 2**_TICKET_BITS
                if error >= abs(probability - ticket) and error > _BELOW_TICKETS:
                    raise ArithmeticError
                elimination.condition(index, ticket < probability)
                if ticket < probability:
                    term.add(index)
                    taken_left.add(left)
                    taken_right.add(right)
            yield cost, 1 - 2 * pivot / pair.order / 3
        return term


def _with_enough_words(attempt: Callable[[int], Work[T]], lengths: list[int]) -> Work[T]:
    for words in lengths:
        with suppress(ArithmeticError):
            return (yield from attempt(words))
    raise Unfit
