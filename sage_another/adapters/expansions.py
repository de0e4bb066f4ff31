"""Write elements of a Sage ring as polynomials with integer coefficients, and take sums back."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..algorithms.counting.expansion import Expansion, Monomial
from ..algorithms.counting.factors import Factors

#: With more variables than this, a sum of even five factors has too many terms to interpolate.
_MOST_VARIABLES = 40
#: Nanoseconds to make a term in Sage, for each variable.
_VARIABLE_COST = 3000


def expansions(ring: Any, factors: Factors, elements: Sequence[int]) -> list[Expansion]:
    """
    In any ring, each distinct factor can be a variable of its own. That suits few distinct factors.

    In a ring of polynomials whose coefficients are rationals or residues, its own variables serve.
    """
    values = [factors[element] for element in elements]
    index_of: dict[Any, int] = {}
    value_of = [index_of.setdefault(key, len(index_of)) for key in _keys(ring, values)]
    distinct = list(dict(zip(value_of, values, strict=True)).values())
    found = []
    if len(distinct) <= _MOST_VARIABLES:
        variables: list[dict[Monomial, int]] = [
            {((index, 1),): 1} for index in range(len(distinct))
        ]
        cost = len(distinct) * (_VARIABLE_COST + max(map(factors.cost, distinct)))
        found.append(Expansion(variables, value_of, partial(_substituted, factors, distinct), cost))
    if _is_polynomial_ring(ring) and all(distinct):
        found += _in_own_variables(ring, distinct, value_of)
    return found


def variable_count(ring: Any) -> float:
    """Return the number of variables over a ring of numbers; infinity for symbolic expressions."""
    if hasattr(ring, "symbol"):
        return math.inf
    count = 0
    while ring not in (ZZ, QQ) and ring.base_ring() is not ring:
        if _is_polynomial_ring(ring) or _is_polynomial_ring(ring.base()):  # or its fractions
            count += ring.ngens()
        ring = ring.base_ring()
    return count


def _keys(ring: Any, values: list[Any]) -> list[Any]:
    """Inexact elements can be equal and yet differ in their precision."""
    if ring.is_exact() or hasattr(ring, "symbol"):
        try:
            hash(ring.one())
            return values
        except TypeError:
            pass
    return list(map(id, values))


def _is_polynomial_ring(ring: Any) -> bool:
    from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
    from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
    from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative

    kinds = PolynomialRing_commutative, MPolynomialRing_base, LaurentPolynomialRing_generic
    return isinstance(ring, kinds)


def _substituted(factors: Factors, values: list[Any], terms: dict[Monomial, int], _: int) -> Any:
    power = cache(lambda variable, exponent: values[variable] ** exponent)
    return factors.sum(
        math.prod((power(*own) for own in monomial), start=factors.multiple(coefficient))
        for monomial, coefficient in terms.items()
    )


def _in_own_variables(ring: Any, values: list[Any], value_of: list[int]) -> list[Expansion]:
    from sage.rings.abc import IntegerModRing

    numbers = ring.base_ring()
    if numbers not in (ZZ, QQ) and not isinstance(numbers, IntegerModRing):
        return []
    tables = [value.dict() for value in values]
    is_univariate = not hasattr(next(iter(tables[0])), "__len__")
    denominator = 1
    if numbers is QQ:
        denominator = math.lcm(*{int(c.denominator()) for table in tables for c in table.values()})

    def monomial(key: Any) -> Monomial:
        exponents = [key] if is_univariate else key
        return tuple((variable, int(k)) for variable, k in enumerate(exponents) if k)

    def key(monomial: Monomial) -> Any:
        exponents = [0] * ring.ngens()
        for variable, exponent in monomial:
            exponents[variable] = exponent
        return exponents[0] if is_univariate else tuple(exponents)

    def restore(terms: dict[Monomial, int], size: int) -> Any:
        scale = numbers(1 / ZZ(denominator) ** size)
        coefficients = ((key(own), numbers(c) * scale) for own, c in terms.items())
        return ring({exponents: c for exponents, c in coefficients if c} or 0)

    polynomials = [{monomial(k): int(c * denominator) for k, c in t.items()} for t in tables]
    used = {variable for own in polynomials for powers in own for variable, _ in powers}
    if len(used) > _MOST_VARIABLES:
        return []
    return [Expansion(polynomials, value_of, restore, _VARIABLE_COST * (1 + len(used)))]
