"""Exact integers from their remainders modulo proven primes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import mul

#: The kernel adds up `2^{24}` products of two remainders in 128 bits.
PRIME_BOUND = 2**52
# No composite number below 3 * 10^18 is a strong pseudoprime to all of these.
_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23)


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


def enough(supply: Iterator[int], bound: int, product: int = 1) -> list[int]:
    """Take primes from ``supply`` until they raise ``product`` above ``bound``."""
    taken = []
    while product <= bound:
        taken.append(next(supply))
        product *= taken[-1]
    return taken


class Remainders:
    """The Chinese remainder theorem."""

    def __init__(self, moduli: Sequence[int]) -> None:
        self.modulus = product = math.prod(moduli)
        self._units = [(rest := product // prime) * pow(rest, -1, prime) for prime in moduli]

    def combine(self, remainders: Iterable[int]) -> int:
        return sum(map(mul, self._units, remainders)) % self.modulus
