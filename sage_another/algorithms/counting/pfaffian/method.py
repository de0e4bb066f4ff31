"""
Count, tally and sample with the determinant of a Pfaffian pair.

The work is done modulo as many primes as a proven bound on the count calls for. The probability
of element `e` is `b_e^T (A B^T)^{-1} a_e`, and deciding `e` changes that inverse by rank one.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

from ..method import Sampler
from ..modular import Remainders, enough, primes
from ..questions import Exponents, Holders
from ..work import FORMULA_PRICE, Randrange, Tools, Unfit, Work, rescaled
from .pair import PfaffianPair
from .pattern import Pattern

_TASK_COST = 2e8
_BITS_A_PRIME = 51


class Determinant:
    def __init__(self, pair: PfaffianPair, pattern: Pattern, tools: Tools) -> None:
        self._pair, self._pattern, self._tools = pair, pattern, tools
        self._primes = 1 + pair.bound.bit_length() // _BITS_A_PRIME
        operations = pattern.products() + 20 * (pattern.entries() + len(pair.left))
        self._price = (operations + 600 * pair.order) * tools.slowness

    def cost(self, weights: Sequence[int] | None) -> float:
        if weights is None:
            return self._primes * self._price
        points = min(10**30, _length(self._exponents(weights)[1]))
        return self._primes * points * (self._price + 100.0 * points)

    @cached_property
    def _system(self) -> Any:
        return self._tools.system(self._pair, self._pattern, ())

    def count(self) -> Work[int]:
        _, (total,) = yield from self._combined(partial(_determinants, self._system, 1), 1)
        return total

    def element_counts(self) -> Work[Holders]:
        elements = self._pair.elements
        self._require(8 * self._pattern.seats() ** 2 + 40 * self._primes * len(elements))
        job = partial(_holders, self._system, self._schedule, len(elements))
        _, (total, *holding) = yield from self._combined(job, 4)
        if self._pair.dual:
            holding = [total - count for count in holding]
        return total, dict(zip(elements, holding, strict=True))

    def _exponents(self, weights: Sequence[int]) -> tuple[Exponents, range]:
        """Return exponents of what the terms hold, and a range for their totals."""
        pair = self._pair
        signed = {e: -weights[e] if pair.dual else weights[e] for e in pair.elements}
        exponents = Exponents.read(signed, pair.elements, pair.size)
        return exponents, exponents.span(pair.size)

    def distribution(self, weights: Sequence[int]) -> Work[dict[int, int]]:
        """Interpolate the determinant, with `x^w` on each element, from its values at 1, 2, ..."""
        exponents, totals = self._exponents(weights)
        points = _length(totals)
        self._require(100 * self._primes * points)
        system = self._tools.system(self._pair, self._pattern, list(exponents.of.values()))
        job = partial(_determinants, system, points)
        modulus, values = yield from rescaled(self._combined(job, points), 0, 0.8)
        values = [v * pow(x, -totals.start, modulus) % modulus for x, v in enumerate(values, 1)]
        coefficients = yield from rescaled(_interpolate(values, modulus), 0.8, 0.2)
        shift = sum(weights[e] for e in self._pair.elements) if self._pair.dual else 0
        counts = exponents.restored(zip(totals, coefficients, strict=True))
        return {total + shift: count for total, count in counts.items()}

    def _combined(
        self, job: Callable[[int], list[int] | None], factorings: int
    ) -> Work[tuple[int, list[int]]]:
        """Return a modulus above the count, and the numbers that ``job`` gives."""
        tools, supply = self._tools, primes()
        self._require(8 * self._primes**2)
        price = factorings * self._price
        batch = max(1, int(_TASK_COST // price))
        spread = tools.spread if batch < self._primes else map
        found: dict[int, list[int]] = {}
        while wanted := enough(supply, self._pair.bound, math.prod(found)):
            batches = [wanted[at : at + batch] for at in range(0, len(wanted), batch)]
            for results in spread(partial(_for_each, job), batches):
                found.update(results)
                cost = len(results) * price / tools.workers
                yield cost * FORMULA_PRICE, min(1, len(found) / self._primes)
        remainders, numbers = Remainders(list(found)), []
        for residues in zip(*found.values(), strict=True):
            numbers.append(remainders.combine(residues))
            if len(numbers) % 256 == 0:
                yield 0, 1
        return remainders.modulus, numbers

    def _require(self, memory: int) -> None:
        if memory + 24 * self._pattern.entries() > self._tools.memory:
            raise Unfit

    @cached_property
    def _schedule(self) -> list[list[int]]:
        """For each pivot, the columns of elements whose first row it is."""
        pair, turn_of = self._pair, self._pattern.turn_of
        schedule: list[list[int]] = [[] for _ in turn_of]
        for index in range(len(pair.elements)):
            if pair.left[index] and pair.right[index]:
                rows = pair.left[index] + pair.right[index]
                schedule[min(turn_of[abs(row) - 1] for row in rows)].append(index)
        return schedule

    def sampler(self) -> Work[Sampler]:
        pattern = self._pattern
        self._require(8 * self._primes * (pattern.entries() + pattern.seats() ** 2))
        total = yield from self.count()
        return Sampler(
            partial(self._sample, total), 60 * pattern.entries() + 250 * len(self._pair.left)
        )

    def _sample(self, total: int, randrange: Randrange) -> list[int]:
        """``total`` counts the solutions that agree with the fates so far."""
        pair, supply = self._pair, primes()
        fates: list[bool | None] = []
        chosen = set()
        walks: dict[int, Iterator[int]] = {}
        remainders = Remainders([])
        for index in (index for columns in reversed(self._schedule) for index in columns):
            chances = {p: q for p, walk in walks.items() if (q := next(walk, None)) is not None}
            if len(chances) < len(walks) or remainders.modulus > total << 2 * _BITS_A_PRIME:
                while chances and math.prod(chances) > total * min(chances):
                    del chances[min(chances)]
                walks = {prime: walks[prime] for prime in chances}
                remainders = Remainders(list(walks))
            if remainders.modulus <= total:
                while math.prod(chances) <= total:
                    prime = next(supply)
                    walk = self._walk(prime, fates)
                    if (chance := next(walk, None)) is not None:
                        walks[prime], chances[prime] = walk, chance
                remainders = Remainders(list(walks))
            holding = remainders.combine(chances.values()) * total % remainders.modulus
            is_chosen = holding == total or holding > 0 and randrange(total) < holding
            fates.append(is_chosen if 0 < holding < total else None)
            total = holding if is_chosen else total - holding
            if is_chosen:
                chosen.add(index)
        return [e for index, e in enumerate(pair.elements) if (index in chosen) != pair.dual]

    def _walk(self, prime: int, fates: list[bool | None]) -> Generator[int, None, None]:
        """
        Follow ``fates``, and yield the chance of the next element whenever they run out.

        A fate that was certain is ``None``. The walk ends if the prime would divide by zero.
        """
        factors, step = self._system.factor(prime, 1), 0
        for pivot in reversed(range(self._pair.order if factors.determinant else 0)):
            factors.reveal(pivot, True)
            for index in self._schedule[pivot]:
                if step == len(fates):
                    yield factors.chance(index)
                if fates[step] is not None and not factors.decide(index, fates[step]):
                    return
                step += 1


def _length(span: range) -> int:
    return span.stop - span.start  # ``len`` stops at a machine word


def _for_each(job: Callable[[int], list[int] | None], moduli: list[int]) -> dict[int, list[int]]:
    """Leave out the primes that divide a pivot."""
    return {prime: result for prime in moduli if (result := job(prime)) is not None}


def _determinants(system: Any, points: int, prime: int) -> list[int] | None:
    values = [system.factor(prime, x).determinant for x in range(1, points + 1)]
    return values if all(values) else None


def _holders(system: Any, schedule: list[list[int]], size: int, prime: int) -> list[int] | None:
    factors = system.factor(prime, 1)
    total, holding = factors.determinant, [0] * size
    if not total:
        return None
    for pivot in reversed(range(len(schedule))):
        factors.reveal(pivot, False)
        for index in schedule[pivot]:
            holding[index] = factors.chance(index) * total % prime
    return [total, *holding]


def _interpolate(values: list[int], modulus: int) -> Work[list[int]]:
    """Return the coefficients of the polynomial with these values at 1, 2, ..., by Newton."""
    count, newton, factorial = len(values), [], 1
    for degree in range(count):
        newton.append(values[0] * pow(factorial, -1, modulus) % modulus)
        values = [(b - a) % modulus for a, b in pairwise(values)]
        factorial = factorial * (degree + 1) % modulus
        yield 0, degree / count / 2
    coefficients: list[int] = []
    for x in range(count, 0, -1):
        pairs = zip([newton[x - 1], *coefficients], [*coefficients, 0], strict=True)
        coefficients = [(lower - x * same) % modulus for lower, same in pairs]
        yield 0, 1 - x / count / 2
    return coefficients
