"""
Sum and sample exactly with the determinant of a Pfaffian pair, for factors that are integers.

There is one elimination for each prime, and as many primes as a proven bound on the sum calls for.
A sample decides the elements one by one, with probabilities that are exact fractions.

Floats are integers times a power of two, so they can be taken too. That is slow, and serves where
the kernel is missing or its floats cannot keep their error.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import cached_property, partial
from typing import Any

import numpy

from ..factors import Factors, Floats, Integers, Ones, Randrange
from ..method import Goal, Sampler, Sums
from ..modular import (
    PRIME_BOUND,
    Remainders,
    combining_cost,
    enough,
    in_batches,
    primes,
    primes_for_bits,
)
from ..scaled import Scaled
from ..work import Tools, Unfit, Work
from .elimination import fastest_system, probabilities
from .pair import PfaffianPair
from .pattern import Pattern

_MANTISSA_BITS = 53
#: Marginals cost as much as this many eliminations, and so does a total with a search for pivots.
_MARGINALS_PRICE = PIVOTING_PRICE = 4


def elimination_cost(pair: PfaffianPair, pattern: Pattern, tools: Tools) -> float:
    """Return the nanoseconds for one prime, as measured. A product takes one."""
    steps = pattern.products + 20 * (pattern.entries + len(pair.left)) + 600 * pair.order
    return steps * tools.slowness


def elimination_memory(pattern: Pattern, tools: Tools, eliminations: int, window: bool) -> int:
    """A number has 8 bytes in the kernel, and 100 in a dict. The layout has 16 for each entry."""
    numbers = eliminations * (pattern.entries + window * pattern.slots**2)
    return 16 * pattern.entries + (8 if tools.slowness == 1 else 100) * numbers


def bound_in_bits(pair: PfaffianPair, logarithms: Sequence[float]) -> int:
    """
    Bound the sum by a power of two, given bounds on the binary logarithms of the factors.

    No solution beats the largest factors. And each has its own column for every row of `B`.
    """
    sizes = numpy.array([*logarithms, *[0.0] * (len(pair.right) - len(logarithms))])
    largest = numpy.sort(sizes[: len(logarithms)])[len(logarithms) - pair.solution_size :]
    bits = math.log2(pair.bound) + largest.sum()
    if not pair.dual:
        rows, in_row = abs(pair.right.entries) - 1, numpy.zeros(pair.order)
        numpy.maximum.at(in_row, rows, sizes[pair.right.column_of_each()])
        bits = min(bits, (in_row + numpy.log2(numpy.bincount(rows))).sum())
    return math.ceil(bits * (1 + 1e-9)) + 1  # far more than the logarithms can be off


class Determinant:
    name = "a determinant"

    def __init__(self, pair: PfaffianPair, pattern: Pattern, tools: Tools) -> None:
        self._pair, self._pattern, self._tools = pair, pattern, tools

    def _bits(self, factors: Factors) -> int:
        """Return the length of a bound on the sum, without making any long integer."""
        pair = self._pair
        if isinstance(factors, Ones):
            return pair.bound.bit_length()
        if isinstance(factors, Floats):
            exponents = factors.exponents[list(pair.elements)]
            return bound_in_bits(pair, (exponents - exponents.min() + _MANTISSA_BITS).tolist())
        return bound_in_bits(pair, [math.log2(abs(factors[e]) or 1) for e in pair.elements])

    def _prime_cost(self, factors: Factors, goal: Goal) -> float:
        pair = self._pair
        cost = elimination_cost(pair, self._pattern, self._tools)
        if not isinstance(factors, Ones):
            cost += 100 * len(pair.elements)  # to reduce the factors, in Python
        if goal is Goal.MARGINALS:
            return _MARGINALS_PRICE * cost
        is_positive = isinstance(factors, Ones | Floats) or all(
            factors[e] > 0 for e in pair.elements
        )
        return cost if is_positive else PIVOTING_PRICE * cost

    def _sample_cost(self, count: int) -> float:
        """On average half of the primes are still in use. Each takes a step in Python."""
        pair = self._pair
        products = 2 * self._pattern.sample_products(pair) * self._tools.slowness
        return count / 2 * products + len(pair.elements) * (500 * count + combining_cost(count))

    def _fits(self, count: int, goal: Goal) -> bool:
        eliminations = count if goal is Goal.SAMPLES else 1
        memory = elimination_memory(self._pattern, self._tools, eliminations, goal != Goal.TOTAL)
        remainders = 40 * count * len(self._pair.elements) if goal is Goal.MARGINALS else 0
        return memory + remainders + 8 * count**2 <= self._tools.memory

    def cost(self, factors: Factors, goal: Goal) -> float:
        if not isinstance(factors, Ones | Integers | Floats):
            return math.inf
        count = primes_for_bits(self._bits(factors) + 1)
        if not self._fits(count, goal):
            return math.inf
        cost = count * self._prime_cost(factors, goal) + 3 * combining_cost(count)
        if goal is Goal.MARGINALS:
            cost += len(self._pair.elements) * combining_cost(count)
        return cost + self._sample_cost(count) if goal is Goal.SAMPLES else cost

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        goal = Goal.MARGINALS if marginals else Goal.TOTAL
        matrix, bits = self._matrix(factors, goal)
        job = partial(_marginals, matrix) if marginals else partial(_total, matrix)
        total, *holding = yield from self._combined(job, bits, self._prime_cost(factors, goal))
        if self._pair.dual:
            holding = [total - lacking for lacking in holding]
        found = dict(zip(self._pair.elements, holding, strict=False))
        if not isinstance(factors, Floats):
            return Sums(total, found)
        rounded = Scaled.of(total, matrix.exponent * self._pair.solution_size)
        return Sums(rounded, {element: own / total for element, own in found.items()})

    def sampler(self, factors: Factors) -> Work[Sampler]:
        matrix, bits = self._matrix(factors, Goal.SAMPLES)
        price = self._prime_cost(factors, Goal.TOTAL)
        (total,) = yield from self._combined(partial(_total, matrix), bits, price)
        # A rival that samples sooner should win, so the first sample is paid for here.
        yield (cost := self._sample_cost(primes_for_bits(total.bit_length()))), 1
        # The pattern and the pair, in Python and in the kernel.
        memory = 60 * self._pattern.entries + 250 * len(self._pair.left)
        return Sampler(partial(_sample, matrix, total), memory, cost)

    def _matrix(self, factors: Factors, goal: Goal) -> tuple[_IntegerMatrix, int]:
        bits = self._bits(factors)
        if not self._fits(primes_for_bits(bits + 1), goal):
            raise Unfit
        return _IntegerMatrix(self._pair, self._pattern, factors), bits

    def _combined(
        self, job: Callable[[int], list[int] | None], bits: int, price: float
    ) -> Work[list[int]]:
        """Return the integers whose remainders ``job`` gives. It may refuse a prime."""
        supply = primes()
        found: dict[int, list[int]] = {}
        while wanted := enough(supply, 2 << bits, math.prod(found)):
            results = yield from in_batches(job, wanted, price, self._tools)
            found.update((p, own) for p, own in zip(wanted, results, strict=True) if own)
        return (yield from Remainders(list(found)).signed(list(found.values())))


class _IntegerMatrix:
    """The factor of an element is one of the distinct ``values``, times ``2**exponent``."""

    def __init__(self, pair: PfaffianPair, pattern: Pattern, factors: Factors) -> None:
        self.pair, self._pattern, self.exponent = pair, pattern, 0
        own: list[Any] = [] if isinstance(factors, Ones) else [factors[e] for e in pair.elements]
        if isinstance(factors, Floats):
            least = min(factor.exponent for factor in own)
            self.exponent = least - _MANTISSA_BITS
            own = [int(f.mantissa * 2**_MANTISSA_BITS) << f.exponent - least for f in own]
        index_of: dict[int, int] = {}
        value_of = [index_of.setdefault(value, len(index_of)) for value in own]
        self._values = list(index_of)
        self._system = fastest_system(pair, pattern, value_of)

    @cached_property
    def schedule(self) -> list[list[int]]:
        return self._pattern.schedule(self.pair)

    def total_modulo(self, prime: int) -> int | None:
        return self._system.total_modulo(prime, [value % prime for value in self._values])

    def eliminate(self, prime: int) -> Any:
        return self._system.eliminate(prime, [value % prime for value in self._values])


def _total(matrix: _IntegerMatrix, prime: int) -> list[int] | None:
    total = matrix.total_modulo(prime)
    return None if total is None else [total]


def _marginals(matrix: _IntegerMatrix, prime: int) -> list[int] | None:
    """All pivots are positive integers, so only a few primes make one vanish."""
    elimination = matrix.eliminate(prime)
    if not (total := elimination.total):
        return None
    found = probabilities(elimination, matrix.schedule, len(matrix.pair.elements))
    return [total, *(probability * total % prime for probability in found)]


def _sample(matrix: _IntegerMatrix, total: int, randrange: Randrange) -> list[int]:
    """``total`` stays the sum of the terms that agree with the decisions. Fewer primes hold it."""
    supply, term = primes(), set()
    decisions: list[bool | None] = []
    followers: dict[int, Iterator[int]] = {}
    remainders = Remainders([])
    for index in (index for columns in reversed(matrix.schedule) for index in columns):
        residues = {p: q for p, own in followers.items() if (q := next(own, None)) is not None}
        # Primes are dropped two at a time, since each change makes a new table of remainders.
        if len(residues) < len(followers) or remainders.modulus > total * PRIME_BOUND**2:
            product = math.prod(residues)
            while residues and product > total * (least := min(residues)):
                product //= least
                del residues[least]
            followers = {prime: followers[prime] for prime in residues}
            remainders = Remainders(list(followers))
        if (product := remainders.modulus) <= total:
            while product <= total:
                prime = next(supply)
                follower = _follow(matrix, prime, decisions)
                if (residue := next(follower, None)) is not None:
                    followers[prime], residues[prime], product = follower, residue, product * prime
            remainders = Remainders(list(followers))
        holding = remainders.combine(residues.values()) * total % remainders.modulus
        is_chosen = holding == total or holding > 0 and randrange(total) < holding
        decisions.append(is_chosen if 0 < holding < total else None)
        total = holding if is_chosen else total - holding
        if is_chosen:
            term.add(index)
    return matrix.pair.solution(term)


def _follow(
    matrix: _IntegerMatrix, prime: int, decisions: list[bool | None]
) -> Generator[int, None, None]:
    """
    Follow ``decisions``, and yield the probability of the next element whenever they run out.

    A decision that was certain is ``None``. This ends early if the prime would divide by zero.
    """
    elimination, step = matrix.eliminate(prime), 0
    for pivot in reversed(range(matrix.pair.order if elimination.total else 0)):
        elimination.extend_inverse(pivot, True)
        for index in matrix.schedule[pivot]:
            if step == len(decisions):
                yield elimination.probability(index)
            if decisions[step] is not None and not elimination.condition(index, decisions[step]):
                return
            step += 1
