"""
Exact integers from their remainders modulo proven primes, by the Chinese remainder theorem.

The work for one prime needs nothing from the others, so an executor can take it.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from operator import mul
from typing import Any, TypeVar

from .work import Tools, Work

T = TypeVar("T")

#: Below this, `2^{24}` products of two remainders fit the 128 bits in which the kernel adds them.
PRIME_BOUND = 2**52
# No composite number below 3 * 10^18 is a strong pseudoprime to all of these.
_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23)
#: The nanoseconds of a task: long enough to be worth sending to a worker, and short enough for
#: a progress bar.
TASK_COST = 2e8
#: A step of more nanoseconds yields its cost before it runs, so that its rivals in a race go first.
_LONG_STEP = 2e7


def _is_prime(number: int) -> bool:
    if any(number % witness == 0 for witness in _WITNESSES):
        return number in _WITNESSES
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    for witness in _WITNESSES:
        power = pow(witness, (number - 1) >> twos, number)
        if power != 1 and all(pow(power, 1 << k, number) != number - 1 for k in range(twos)):
            return False
    return True


@cache
def _prime_below(bound: int) -> int:
    return next(filter(_is_prime, range(bound - 1, 2, -1)))


def primes() -> Iterator[int]:
    prime = PRIME_BOUND
    while True:
        prime = _prime_below(prime)
        yield prime


def prime_count(bound: int) -> int:
    """Return at most how many primes it takes to exceed ``bound``."""
    return primes_for_bits(bound.bit_length())


def primes_for_bits(bits: int) -> int:
    return 1 + bits // (PRIME_BOUND.bit_length() - 2)


def enough(supply: Iterator[int], bound: int, product: int = 1) -> list[int]:
    """Take primes from ``supply`` until they raise ``product`` above ``bound``."""
    taken = []
    while product <= bound:
        taken.append(next(supply))
        product *= taken[-1]
    return taken


def in_batches(
    job: Callable[[Any], T], tasks: Sequence[Any], price: float, tools: Tools
) -> Work[list[T]]:
    """Return the result of ``job`` for each task. One takes ``price`` nanoseconds."""
    length = max(1, int(TASK_COST // price))
    batches = [tasks[at : at + length] for at in range(0, len(tasks), length)]
    spread, workers = (tools.spread, tools.workers) if len(batches) > 1 else (map, 1)
    finished, results = iter(spread(partial(_for_each, job), batches)), list[T]()
    for batch in batches:
        cost = len(batch) * price / workers
        if cost > _LONG_STEP:
            yield cost, len(results) / len(tasks)
        results += next(finished)
        if cost <= _LONG_STEP:
            yield cost, len(results) / len(tasks)
    return results


def _for_each(job: Callable[[Any], T], tasks: Sequence[Any]) -> list[T]:
    return list(map(job, tasks))


class Remainders:
    """Combines remainders modulo the same primes. Its table has `8 k^2` bytes for `k` primes."""

    def __init__(self, moduli: Sequence[int]) -> None:
        self.modulus = product = math.prod(moduli)
        self._units = [(rest := product // prime) * pow(rest, -1, prime) for prime in moduli]

    def combine(self, remainders: Iterable[int]) -> int:
        return sum(map(mul, self._units, remainders)) % self.modulus

    def signed(self, by_prime: Sequence[Sequence[int]]) -> Work[list[int]]:
        """Given a list of remainders for each prime, return the integers nearest to zero."""
        modulus, half, numbers = self.modulus, self.modulus // 2, []
        price = combining_cost(len(by_prime))
        stride = max(1, int(_LONG_STEP // price))
        for remainders in zip(*by_prime, strict=True):
            number = self.combine(remainders)
            numbers.append(number - modulus if number > half else number)
            if len(numbers) % stride == 0:
                yield stride * price, 1
        return numbers


def combining_cost(count: int) -> float:
    """The nanoseconds to combine ``count`` remainders, as measured."""
    return 500 + count * (100 + 6 * count)
