"""Turn the user's factors into one of the kinds of ``algorithms/counting/factors.py``, and back."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

import numpy
from sage.categories.commutative_rings import CommutativeRings
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, get_coercion_model

from ..algorithms.counting.factors import Factors, Floats, Integers, RingElements
from ..algorithms.counting.scaled import Scaled
from .containers import is_array
from .expansions import expansions, variable_count
from .labels import Ground
from .real_factors import from_logarithms, from_reals

RR = RealField(53)
_FAILURES = TypeError, ValueError, AttributeError, ArithmeticError, NotImplementedError
_MACHINE_FLOATS = float, numpy.floating


@dataclass(frozen=True)
class UserFactors:
    factors: Factors
    #: The elements whose factor is zero. ``factors`` has something else for them.
    zeros: frozenset[int]
    #: Takes a sum and its degree, as ``engine/counting/families.py`` gives them, to the user's
    #: ring.
    restore: Callable[[Any, int], Any]
    #: Elements that may be left out with no effect on a float, if there is a solution without them.
    negligible: frozenset[int] = frozenset()


@dataclass(frozen=True)
class FactorTable:
    """What the user gave for some ``elements`` of a ground set: a list, or a numpy array."""

    ground: Ground
    elements: Sequence[int]
    values: Any

    @staticmethod
    def read(table: Any, ground: Ground, elements: Sequence[int]) -> FactorTable:
        if table is True and hasattr(ground, "own_numbers"):
            values = ground.own_numbers()
            if len(elements) < len(ground):
                values = [values[element] for element in elements]
        else:
            values = ground.values(table, "factor", elements)
        if is_array(values) and values.dtype.kind != "f":
            values = values.tolist()
        return FactorTable(ground, elements, values)

    def in_a_ring(self) -> UserFactors:
        """Read them for a generating function."""
        if self._has_floats(only=True):
            with suppress(_NotPositive):
                return self._as_floats(from_reals, lenient=True)
        values, ring = self._in_common_ring()
        if ring in (ZZ, QQ):
            return self._as_integers(values, ring)
        if _is_residue_ring(ring):
            half = int(ring.characteristic()) // 2
            return self._as_integers([int(x + half) - half for x in values], ring)
        if _is_floating(ring):
            with suppress(_NotPositive):
                if ring.precision() <= RR.precision() and _is_real(ring):
                    return self._as_floats(from_reals, lenient=True)
            return self._rounded_once(values, ring, lambda x, to: to(x))
        if hasattr(ring, "monomial") and _is_floating(ring.base_ring()):
            return self._rounded_once(values, ring, _map_coefficients)
        return self._as_ring_elements(values, ring)

    def as_odds(self, log: bool) -> UserFactors:
        """Read them for a probability distribution."""
        if log:
            return self._as_floats(from_logarithms)
        if self._has_floats(only=False):
            return self._as_floats(from_reals)
        values, ring = self._in_common_ring()
        if ring not in (ZZ, QQ):
            from_reals(values, self._refuse)  # only to refuse what is not a real number
            if not ring.is_exact() and not hasattr(ring, "symbol"):
                return self._as_floats(from_reals)
            try:
                values, ring = list(map(QQ, values)), QQ
            except _FAILURES:
                return self._as_ring_elements(values, ring)
        if values and min(values) < 0:
            self._refuse(values.index(min(values)), "is negative")
        return self._as_integers(values, ring)

    def _refuse(self, place: int, fault: str, kind: type[Exception] = ValueError) -> NoReturn:
        label, value = self.ground.labels[self.elements[place]], self.values[place]
        shown = str(value) if isinstance(value, numpy.number) else repr(value)
        raise kind(f"the factor of {label!r} is {shown}, which {fault}")

    def _has_floats(self, only: bool) -> bool:
        if is_array(self.values):
            return True
        found = [issubclass(kind, _MACHINE_FLOATS) for kind in set(map(type, self.values))]
        return any(found) and (all(found) or not only)

    def _spread(self, values: Sequence[Any], filler: Any) -> list[Any]:
        """Index ``values`` by the whole ground set."""
        if len(self.elements) == len(self.ground):
            return list(values)
        spread = [filler] * len(self.ground)
        for element, value in zip(self.elements, values, strict=True):
            spread[element] = value
        return spread

    def _where(self, flags: Any) -> frozenset[int]:
        return frozenset(self.elements[place] for place in numpy.flatnonzero(flags).tolist())

    def _in_common_ring(self) -> tuple[list[Any], Any]:
        if set(map(type, self.values)) <= {int, bool, Integer}:
            return self.values, ZZ
        values = list(map(_as_element, self.values))
        for place, value in enumerate(values):
            if not isinstance(value, Element):
                self._refuse(place, "is not a number or an element of a Sage ring", TypeError)
        one_of_each = {id(x.parent()): x for x in values}.values()
        try:
            ring = get_coercion_model().common_parent(*one_of_each)
        except TypeError as error:
            raise TypeError(f"the factors must lie in one ring, but there is {error}") from None
        if ring not in CommutativeRings():
            raise TypeError(f"the factors must lie in a commutative ring, and {ring} is none")
        return [x if x.parent() is ring else ring(x) for x in values], ring

    def _as_integers(self, values: Sequence[Any], ring: Any) -> UserFactors:
        denominator = 1
        if ring is QQ:
            denominator = math.lcm(*{int(x.denominator()) for x in values})
            values = [x * denominator for x in values]
        integers = list(map(int, values))
        factors = Integers(self._spread([x or 1 for x in integers], 1), denominator)
        zeros = self._where([not x for x in integers])
        return UserFactors(factors, zeros, partial(_from_integer, ring, denominator))

    def _as_floats(self, convert: Callable[..., Any], lenient: bool = False) -> UserFactors:
        """If ``lenient``, a negative or complex number raises ``_NotPositive`` for the caller."""

        def refuse(place: int, fault: str, kind: type[Exception] = ValueError) -> NoReturn:
            if lenient and fault == "is negative":
                raise _NotPositive
            self._refuse(place, fault, kind)

        mantissas, exponents, negligible = convert(self.values, refuse)
        whole = Floats(numpy.full(len(self.ground), 0.5), numpy.ones(len(self.ground), "i8"))
        places = slice(None) if len(self.elements) == len(self.ground) else list(self.elements)
        whole.mantissas[places] = numpy.where(mantissas, mantissas, 0.5)
        whole.exponents[places] = exponents
        return UserFactors(
            whole, self._where(mantissas == 0), _from_scaled, self._where(negligible)
        )

    def _as_ring_elements(self, values: Sequence[Any], ring: Any) -> UserFactors:
        is_symbolic = hasattr(ring, "symbol")  # there, a test for zero searches for a proof
        is_zero = [
            x.is_trivial_zero() if is_symbolic else ring.is_exact() and not x for x in values
        ]
        factors = in_ring(self._spread(values, ring(1)), ring)
        return UserFactors(factors, self._where(is_zero), lambda total, _: ring(total))

    def _rounded_once(self, values: list[Any], ring: Any, apply: Callable[..., Any]) -> UserFactors:
        """Terms of mixed signs can cancel, so take floats as the exact numbers that they are."""
        numbers = ring if _is_floating(ring) else ring.base_ring()
        exact = []
        for place, value in enumerate(values):
            try:
                exact.append(apply(value, partial(_exactly, _is_real(numbers))))
            except _FAILURES:
                self._refuse(place, "is not finite")
        if numbers.precision() <= RR.precision():  # a machine float could overflow
            numbers = RR if _is_real(numbers) else RR.complex_field()
        read = replace(self, values=exact).in_a_ring()
        rounded = numbers if _is_real(numbers) else lambda z: numbers(*z.list())
        return replace(read, restore=lambda *total: apply(read.restore(*total), rounded))


class _NotPositive(Exception):
    pass


def in_ring(values: Sequence[Any], ring: Any) -> RingElements:
    is_field = False
    with suppress(*_FAILURES):
        is_field = bool(ring.is_exact() and ring.is_field(proof=False))
    determinant, expand = partial(_determinant, ring), partial(expansions, ring)
    return RingElements(values, ring, is_field, determinant, variable_count(ring), expand)


def _determinant(ring: Any, rows: list[list[Any]]) -> Any:
    from sage.matrix.constructor import matrix

    square = matrix(ring, len(rows), len(rows), rows)
    if ring.is_exact() or hasattr(ring, "symbol"):
        return square.determinant()
    return square.determinant(algorithm="df")  # a division would lose precision


def _as_element(value: Any) -> Any:
    if isinstance(value, Fraction) or isinstance(value, Decimal) and value.is_finite():
        return QQ(value.as_integer_ratio())
    return py_scalar_to_element(value.item() if isinstance(value, numpy.generic) else value)


def _is_residue_ring(ring: Any) -> bool:
    return hasattr(ring, "unit_gens") and hasattr(ring, "factored_order")


def _is_floating(ring: Any) -> bool:
    """Whether ``ring`` is one of real or complex floats. Intervals track their own errors."""
    from sage.rings import abc

    return isinstance(
        ring, abc.RealField | abc.RealDoubleField | abc.ComplexField | abc.ComplexDoubleField
    )


def _is_real(floats: Any) -> bool:
    return not hasattr(floats.zero(), "argument")


def _exactly(is_real: bool, number: Any) -> Any:
    if is_real:
        return (number if hasattr(number, "exact_rational") else RR(number)).exact_rational()
    from sage.rings.number_field.number_field import QuadraticField

    return QuadraticField(-1)([_exactly(True, part) for part in (number.real(), number.imag())])


def _map_coefficients(polynomial: Any, function: Callable[[Any], Any]) -> Any:
    coefficients = function(polynomial.base_ring().one()).parent()
    ring = polynomial.parent().change_ring(coefficients)
    return ring({power: function(x) for power, x in polynomial.dict().items()})


def _from_integer(ring: Any, denominator: int, total: int, degree: int) -> Any:
    return ring(Integer(total) if denominator == 1 else total / Integer(denominator) ** degree)


def _from_scaled(total: Scaled, degree: int) -> Any:
    return RR(total.mantissa) * RR(2) ** total.exponent
