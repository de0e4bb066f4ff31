r"""
The coefficients of a sum of products of powers `x^w`, from its values modulo primes.

First list the `t` totals that the sum can have. At `x = g, g^2, ...` the sum is
`\sum_s c_s (g^s)^j`, so `t` values give a transposed Vandermonde system for the coefficients
`c_s`, with the nodes `g^s`. This is the second half of the sparse interpolation of Ben-Or and
Tiwari. Nothing is left to chance: no total is missed, and a prime is used only if its nodes differ.

Each prime takes `t` evaluations and `O(t^2)` further steps, however far apart the totals lie.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import mul
from random import Random

from ...kernel import has_kernel, module
from .modular import TASK_COST, Remainders, enough, in_batches, prime_count, primes
from .work import Tools, Unfit, Work, rescaled

#: Takes a prime, and `x^w` modulo it for each of the exponents. Gives the sum modulo the prime,
#: or ``None`` to ask for another prime. It may be sent to another process.
Evaluate = Callable[[int, list[int]], int | None]

#: With more totals, the Vandermonde system alone takes over an hour for each prime.
_MOST_TOTALS = 10**6
#: The bytes of a total in a dict, or of its value or coefficient in a list.
_BYTES_A_NUMBER = 100
# Measured nanoseconds: a step on Python's integers, a modular power in Python, and one entry of the
# Vandermonde matrix in the kernel.
_STEP_COST, _POWER_COST, _ENTRY_COST = 150, 5000, 5


def possible_totals(
    weights: Sequence[int], size: int, most: int, tools: Tools
) -> Work[Sequence[int] | None]:
    """
    Return distinct numbers among which is the total of every ``size`` of the ``weights``.

    Give up with ``None`` once there are more than ``most``, or more than the memory holds.
    """
    most = min(most, _MOST_TOTALS, tools.memory // (2 * _BYTES_A_NUMBER))
    ordered = sorted(weights)
    low, high = sum(ordered[:size]), sum(ordered[len(ordered) - size :])
    multiplicity = Counter(ordered)
    unit = math.gcd(*(weight - ordered[0] for weight in multiplicity)) or 1
    length = (high - low) // unit + 1
    # The progression is good enough if a list of the totals would have half its length.
    progression = range(low, high + 1, unit) if length <= most else None
    limit = length // 2 if progression else most
    if 2 * size <= len(ordered):
        totals = yield from _sumset(multiplicity, size, limit)
    else:
        left_out = yield from _sumset(multiplicity, len(ordered) - size, limit)
        whole = sum(ordered)
        totals = left_out and [whole - total for total in left_out]
    return [total for total in totals if low <= total <= high] if totals else progression


def _sumset(multiplicity: Counter[int], size: int, limit: int) -> Work[list[int] | None]:
    """
    Begin with ``size`` copies of the commonest weight, and replace some by the other weights.

    Each total remembers only the fewest replacements that reach it.
    """
    (commonest, _), *others = multiplicity.most_common()
    fewest = {size * commonest: 0}
    for weight, copies in others:
        step, improved = weight - commonest, fewest
        for _ in range(min(copies, size)):
            yield _STEP_COST * len(improved), 0
            improved = {
                total + step: used + 1
                for total, used in improved.items()
                if used + 1 < fewest.get(total + step, size + 1)
            }
            fewest.update(improved)
            if len(fewest) > limit:
                return None
    return list(fewest)


@dataclass(frozen=True)
class Interpolation:
    #: The distinct `w` for which an evaluation needs `x^w`. They may be negative.
    exponents: Sequence[int]
    #: From :func:`possible_totals`.
    totals: Sequence[int]
    #: No coefficient is larger in absolute value.
    bound: int
    #: The nanoseconds of one evaluation.
    price: float
    tools: Tools

    def cost(self) -> float:
        count = prime_count(2 * self.bound)
        if _BYTES_A_NUMBER * len(self.totals) * (count + 2) > self.tools.memory:
            return math.inf
        return count * (len(self.totals) * self._point_price + self._solving_price)

    @property
    def _point_price(self) -> float:
        return self.price + _STEP_COST * len(self.exponents)

    @property
    def _solving_price(self) -> float:
        points = len(self.totals)
        return points * (_POWER_COST + _ENTRY_COST * points * self.tools.slowness)

    def coefficients(self, evaluate: Evaluate) -> Work[dict[int, int]]:
        """Return each total whose coefficient is not zero, with that coefficient."""
        if self.cost() == math.inf:
            raise Unfit
        supply = primes()
        found: dict[int, list[int]] = {}
        while wanted := enough(supply, 2 * self.bound, math.prod(found)):
            found.update((yield from self._modulo(wanted, evaluate)))
        numbers = yield from Remainders(list(found)).signed(list(found.values()))
        return {total: number for total, number in zip(self.totals, numbers, strict=True) if number}

    def _modulo(self, moduli: list[int], evaluate: Evaluate) -> Work[dict[int, list[int]]]:
        """Return the coefficients modulo each of the primes that serves."""
        points, price = range(len(self.totals)), self._point_price
        length = min(len(points), max(1, int(TASK_COST // price)))
        tasks = [(prime, points[at : at + length]) for prime in moduli for at in points[::length]]
        job = partial(_values, evaluate, self.exponents)
        fraction = len(points) * price / (len(points) * price + self._solving_price)
        work = in_batches(job, tasks, length * price, self.tools)
        stretches = yield from rescaled(work, 0, fraction)
        values: dict[int, list[int | None]] = {prime: [] for prime in moduli}
        for (prime, _), stretch in zip(tasks, stretches, strict=True):
            values[prime] += stretch
        systems = [(prime, own) for prime, own in values.items() if None not in own]
        solving = in_batches(partial(_solve, self.totals), systems, self._solving_price, self.tools)
        solved = yield from rescaled(solving, fraction, 1 - fraction)
        return {prime: own for (prime, _), own in zip(systems, solved, strict=True) if own}


def _base(prime: int) -> int:
    """
    Return `g`. It changes with the prime, so that no factor vanishes at a point for all primes.
    """
    return Random(prime).randrange(2, prime)


def _values(
    evaluate: Evaluate, exponents: Sequence[int], task: tuple[int, range]
) -> list[int | None]:
    prime, points = task
    base = _base(prime)
    ratios = [pow(base, exponent % (prime - 1), prime) for exponent in exponents]
    powers, values = [pow(ratio, points.start + 1, prime) for ratio in ratios], []
    for _ in points:
        values.append(evaluate(prime, powers))
        powers = [power * ratio % prime for power, ratio in zip(powers, ratios, strict=True)]
    return values


def _solve(totals: Sequence[int], system: tuple[int, list[int]]) -> list[int] | None:
    prime, values = system
    base = _base(prime)
    nodes = [pow(base, total % (prime - 1), prime) for total in totals]
    if len(set(nodes)) < len(nodes):
        return None
    if has_kernel():
        return module("counting.interpolation").solve_vandermonde(nodes, values, prime)
    return _solve_vandermonde(nodes, values, prime)


def _solve_vandermonde(nodes: list[int], values: list[int], prime: int) -> list[int]:
    r"""
    Return the `c_s` for which ``values[j]`` is `\sum_s c_s v_s^{j+1}`, with the nodes `v_s`.

    The residues of `N / P = \sum_j values_j z^{-j-1}`, with `P = \prod_s (z - v_s)`, are
    `c_s v_s = N(v_s) / P'(v_s)`. Polynomials are listed from the highest power down.
    """
    product = [1]
    for node in nodes:
        pairs = zip([*product, 0], [0, *product], strict=True)
        product = [(same - node * higher) % prime for same, higher in pairs]
    above = below = [0] * len(nodes)
    for i in range(len(nodes)):
        numerator, derivative = sum(map(mul, product, values[i::-1])), product[i] * (len(nodes) - i)
        above = [(a * node + numerator) % prime for a, node in zip(above, nodes, strict=True)]
        below = [(b * node + derivative) % prime for b, node in zip(below, nodes, strict=True)]
    return [a * pow(b * v, -1, prime) % prime for a, b, v in zip(above, below, nodes, strict=True)]
