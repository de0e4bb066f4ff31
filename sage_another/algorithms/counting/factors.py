"""
A factor for each element. Every question about all solutions is a sum of their products.

Each kind of factors has values with ``+`` and ``*``, so a method that uses nothing else serves
them all. A method may also look at the kind, to use faster arithmetic or to decline it.

No factor is zero: such elements are deleted beforehand. Where marginals or samples are asked for,
all factors are positive.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate
from operator import add, mul
from typing import Any, ClassVar

from .expansion import Expansion
from .scaled import Scaled

Randrange = Callable[[int], int]

#: The bytes and nanoseconds of a term, as measured on Python's integers and dicts.
_TERM_BYTES, _TERM_COST = 100, 150
#: A product of so many mantissas cannot underflow.
_SAFE_PRODUCT = 1000
#: A term of one of Sage's polynomials costs as much as this many terms of a ``Polynomial``.
_RING_TERM = 3


class Factors(ABC):
    """Indexed by the elements of the whole ground set."""

    zero: Any = 0
    one: Any = 1
    #: The nanoseconds of one operation on values, besides what their terms cost.
    _operation_cost: ClassVar[int] = 2000

    @abstractmethod
    def __getitem__(self, element: int) -> Any: ...

    def multiple(self, times: int) -> Any:
        """Return ``times`` as a value of this kind."""
        return self.one * times

    def product(self, elements: Iterable[int]) -> Any:
        return reduce(mul, map(self.__getitem__, elements), self.one)

    def sum(self, values: Iterable[Any]) -> Any:
        """Add in pairs, so that a growing polynomial is not copied once for each term."""
        sums = list(values) or [self.zero]
        while len(sums) > 1:
            sums = [*map(add, sums[::2], sums[1::2]), *sums[len(sums) // 2 * 2 :]]
        return sums[0]

    def length(self, value: Any) -> int:
        """Return the number of terms in ``value``, where an integer has one for each 256 bits."""
        return 1 + value.bit_length() // 256

    def memory(self, value: Any) -> int:
        """Estimate the bytes of ``value``."""
        return _TERM_BYTES * self.length(value)

    def cost(self, value: Any) -> float:
        """Estimate the nanoseconds to multiply ``value`` by a factor and add it to another."""
        return self._operation_cost + _TERM_COST * self.length(value)

    def common_value(self, elements: Sequence[int]) -> Any:
        """Return the factor of ``elements`` if it is plain that all have the same, or ``None``."""
        first = self[elements[0]]
        return first if all(self[element] == first for element in elements) else None

    def power(self, value: Any, exponent: int) -> Any:
        result = self.one
        for digit in bin(exponent)[2:]:
            result = result * result * value if digit == "1" else result * result
        return result

    def marginal(self, holding: Any, total: Any) -> Any:
        """Return the entry of :attr:`Sums.marginals` for the sum of the terms with an element."""
        return holding

    def choose(self, values: Sequence[Any], randrange: Randrange) -> int:
        """Return a random index, with a probability in proportion to its value."""
        sums = list(accumulate(values))
        ticket = randrange(sums[-1])
        return next(index for index, end in enumerate(sums) if ticket < end)


@dataclass(frozen=True)
class Ones(Factors):
    """The sum is the number of solutions."""

    _operation_cost = 0

    def __getitem__(self, element: int) -> int:
        return 1

    def product(self, elements: Iterable[int]) -> int:
        return 1

    def common_value(self, elements: Sequence[int]) -> int:
        return 1


@dataclass(frozen=True, eq=False)
class Integers(Factors):
    """Python's integers, of any sign and length. Rationals and residues are turned into these."""

    values: Sequence[int]
    #: What the user's factors were multiplied by. Only sets of different sizes need to know.
    denominator: int = 1

    _operation_cost = 0

    def __getitem__(self, element: int) -> int:
        return self.values[element]


@dataclass(frozen=True, eq=False)
class Floats(Factors):
    """
    Positive reals, as the two numpy arrays of a :class:`Scaled`: ``float64`` and ``int64``.

    Exponents stay below `2^{40}` in absolute value. One method may be off by 1e-10, however widely
    the factors spread: relatively in a total, absolutely in a marginal, and in total variation in
    a sample. That leaves room for combining components within the promised 1e-9.
    """

    mantissas: Any
    exponents: Any

    zero = Scaled(0.0, 0)
    one = Scaled(0.5, 1)

    def __getitem__(self, element: int) -> Scaled:
        return Scaled(float(self.mantissas[element]), int(self.exponents[element]))

    def multiple(self, times: int) -> Scaled:
        return Scaled.of(times)

    def product(self, elements: Iterable[int]) -> Scaled:
        places = list(elements)
        mantissas, product = (
            self.mantissas[places],
            Scaled.of(1, sum(self.exponents[places].tolist())),
        )
        for start in range(0, len(places), _SAFE_PRODUCT):
            product *= Scaled.of(math.prod(mantissas[start : start + _SAFE_PRODUCT].tolist()))
        return product

    def length(self, value: Scaled) -> int:
        return 1

    def marginal(self, holding: Scaled, total: Scaled) -> float:
        return holding / total

    def choose(self, values: Sequence[Scaled], randrange: Randrange) -> int:
        total = self.sum(values)
        return super().choose([int(math.ldexp(value / total, 64)) for value in values], randrange)


class Polynomial(dict[int, int]):
    """A sparse polynomial in one variable: each exponent, with its positive coefficient."""

    def __add__(self, other: Mapping[int, int]) -> Polynomial:
        total = Polynomial(self)
        for exponent, coefficient in other.items():
            total[exponent] = total.get(exponent, 0) + coefficient
        return total

    def __mul__(self, other: Mapping[int, int]) -> Polynomial:
        product = Polynomial()
        for shift, times in other.items():
            for exponent, coefficient in self.items():
                product[exponent + shift] = product.get(exponent + shift, 0) + coefficient * times
        return product


@dataclass(frozen=True, eq=False)
class Powers(Factors):
    """The factors `x^w`. The coefficient of `x^t` in the sum counts the solutions of weight `t`."""

    #: Integers of any sign and length.
    weights: Sequence[int]

    zero = Polynomial()
    one = Polynomial({0: 1})

    def __getitem__(self, element: int) -> Polynomial:
        return self.product([element])

    def multiple(self, times: int) -> Polynomial:
        return Polynomial({0: times}) if times else self.zero

    def product(self, elements: Iterable[int]) -> Polynomial:
        return Polynomial({sum(map(self.weights.__getitem__, elements)): 1})

    def length(self, value: Polynomial) -> int:
        return len(value)


@dataclass(frozen=True, eq=False)
class RingElements(Factors):
    """
    Elements of one exact commutative ring. It may have zero divisors, and testing for zero may be
    slow, as for symbolic expressions.

    Marginals and samples are asked for only if they are real numbers that can be compared.
    """

    values: Sequence[Any]
    #: The ring itself. It turns integers into its elements.
    ring: Callable[[int], Any]
    #: Whether every element but zero has an inverse, and ``bool`` finds zero quickly.
    is_field: bool
    #: Takes a list of rows, and gives the determinant by the ring's own best method.
    determinant: Callable[[list[list[Any]]], Any]
    #: How many variables its elements have, which says how fast sums of products grow.
    variables: float
    #: Takes these factors and some elements. Gives ways to write theirs as integer polynomials.
    expansions: Callable[[Factors, Sequence[int]], list[Expansion]]

    def __post_init__(self) -> None:
        vars(self).update(zero=self.ring(0), one=self.ring(1))

    def __getitem__(self, element: int) -> Any:
        return self.values[element]

    def length(self, value: Any) -> int:
        terms = getattr(value, "number_of_terms", None)
        return 1 if terms is None else _RING_TERM * int(terms())

    def common_value(self, elements: Sequence[int]) -> Any:
        """Testing for equality can mean searching for a proof, so only identical objects count."""
        first = self[elements[0]]
        return first if all(self[element] is first for element in elements) else None

    def choose(self, values: Sequence[Any], randrange: Randrange) -> int:
        """Take more digits of a uniform real number until they decide where it lies."""
        sums = list(accumulate(values))
        digits, scale = 0, 1
        while True:
            digits, scale = digits << 32 | randrange(2**32), scale << 32
            low, high = sums[-1] * digits, sums[-1] * (digits + 1)
            index = next(index for index, end in enumerate(sums) if low < end * scale)
            if high <= sums[index] * scale:
                return index
