r"""
Sums over spanning trees and arborescences in floats, by elimination without subtraction.

Let a walk go backwards from each vertex, along an arc that is chosen in proportion to its factor.
Eliminating a vertex leaves the walk as it is seen on the others. Grassmann, Taksar and Heyman
(1985) take each pivot as the sum of the factors that then enter its vertex, in place of a
difference. So every number keeps a small relative error, however widely the factors spread.

*Total.* It is the product of the pivots. A sum over arborescences has one factor from each vertex,
so roundings in the arcs of one vertex change it by no more than their relative size.

*Marginals.* They are the derivatives of its logarithm, found by going backwards through the same
steps. There is one subtraction for each vertex, among expected numbers of arcs. Each intermediate
factor is a quotient of two sums over forests, so its logarithmic derivatives lie in `[-1, 1]`, and
an error there reaches no marginal enlarged. Marginals thus have a small absolute error.

*Samples.* Once all other vertices are eliminated, the marginals of the arcs into the last one need
no subtraction. To decide a set of vertices, eliminate one half, decide the other, and exchange the
two. Each of `n` vertices is then eliminated `\log_2 n` times. A rounding in one elimination changes
the probability of any outcome of the decisions above it as it would change a total.

A free root and ties are limits, in which some factors are infinitely larger than others. Exponents
have 64 bits, which leaves room for a gap so wide that no sum keeps a trace of the smaller terms.

The total takes the products of one sparse elimination, and the marginals three times as many.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy

from ....kernel import module
from ..factors import Factors, Floats, Randrange
from ..method import Goal, Sampler, Sums
from ..minors import Table
from ..scaled import Scaled
from ..work import Tools, Unfit, Work
from .digraph import Digraph
from .pattern import Pattern

# Measured nanoseconds: a product of doubles, one of long floats, and passing an arc in and out.
_PRODUCT_COST, _LONG_PRODUCT_COST, _ARC_COST = 2, 6, 150
#: The bytes of an entry: a long float and a vertex, a derivative for half of the entries, and the
#: unused capacity of the vectors.
_BYTES_AN_ENTRY = 80
_DOUBLE_ROUNDOFF = 2.0**-53
#: What :class:`Floats` allows a total or a sample, since those of components add up.
_ALLOWED_ERROR = 1e-10
#: The errors of marginals do not add up, so they may have half of the promised 1e-9.
_ALLOWED_IN_MARGINALS = 5 * _ALLOWED_ERROR
#: The kernel can add two exponents below this.
_LARGEST_EXPONENT = 2**61


class Laplacian:
    """With ``shares``, only the arborescences with the largest sum of them count."""

    name = "a determinant, eliminated without subtraction"

    def __init__(
        self, digraph: Digraph, shares: Sequence[Table], pattern: Pattern, tools: Tools
    ) -> None:
        self._digraph, self._pattern, self._tools = digraph, pattern, tools
        self._vertices = (numpy.argsort(pattern.turn_of) + 1).tolist()
        pair = digraph.pair
        self._elements = numpy.array(pair.elements)
        powers = numpy.zeros(len(pair.elements), numpy.int64)
        for share in shares:  # the best bases of a matroid depend only on the order
            own = [share[element] for element in pair.elements]
            rank = {value: rank for rank, value in enumerate(sorted(set(own)))}
            powers += [rank[value] for value in own]
        # The last is for arcs to a free root: no other arcs can make up for a second one.
        self._powers = numpy.append(powers, -1 - pair.order * powers.max())
        # Passing a vertex rounds the arcs of another 6 times, and half of the entries are passed.
        self._roundings = 3 * pattern.entries + len(digraph.heads) + 4 * pair.order

    def _gap(self, factors: Floats) -> int:
        """
        Return the bits between two ranks of ties.

        No quotient of sums over forests, nor its square, spans half as many.
        """
        largest = int(abs(factors.exponents[self._elements]).max())
        return 16 * (len(self._vertices) + 1) * (largest + 64)

    def _is_long(self, goal: Goal) -> bool:
        """Whether doubles could lose too much. A sample adds up the errors of all its vertices."""
        return goal is Goal.SAMPLES or self._roundings * _DOUBLE_ROUNDOFF > _ALLOWED_ERROR

    def cost(self, factors: Factors, goal: Goal) -> float:
        if not isinstance(factors, Floats):
            return math.inf
        pattern, order, arcs = self._pattern, len(self._vertices), len(self._digraph.heads)
        if goal is Goal.SAMPLES:
            # Most eliminations come deep in the halving, and pass the densest rows. Those have
            # about the square of the cube root of the products. A trial doubles the work.
            products = 2 * order * order.bit_length() * pattern.products ** (2 / 3)
        else:
            products = pattern.products * (3 if goal is Goal.MARGINALS else 1)
        if (
            self._roundings * module("counting.laplacian").LONG_ROUNDOFF > _ALLOWED_ERROR
            or -8 * int(self._powers[-1]) * self._gap(factors) > _LARGEST_EXPONENT
            or _BYTES_AN_ENTRY * (pattern.entries + arcs) > self._tools.memory
        ):
            return math.inf
        price = _LONG_PRODUCT_COST if self._is_long(goal) else _PRODUCT_COST
        return price * products + _ARC_COST * (arcs + pattern.entries)

    def _rows(self, factors: Floats, is_long: bool) -> Any:
        digraph, pair = self._digraph, self._digraph.pair
        mantissas = numpy.append(factors.mantissas[self._elements], 1.0)
        exponents = numpy.append(factors.exponents[self._elements], 0)
        exponents += self._powers * self._gap(factors)
        arcs = digraph.heads, digraph.tails, mantissas[digraph.indices], exponents[digraph.indices]
        return module("counting.laplacian").Laplacian(pair.order + 1, *arcs, pair.dual, is_long)

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        goal = Goal.MARGINALS if marginals else Goal.TOTAL
        if self.cost(factors, goal) == math.inf:
            raise Unfit
        assert isinstance(factors, Floats)
        if not self._is_long(goal):
            with suppress(Unfit):
                return (yield from self._sums(factors, marginals, False))
        return (yield from self._sums(factors, marginals, True))

    def _sums(self, factors: Floats, marginals: bool, is_long: bool) -> Work[Sums]:
        """Raise ``Unfit`` if the marginals cannot be shown to be close enough."""
        rows, pair = self._rows(factors, is_long), self._digraph.pair
        stretches = list(self._pattern.stretches(_LONG_PRODUCT_COST if is_long else _PRODUCT_COST))
        whole = pair.order * (3 if marginals else 1)
        for pivots, cost in stretches:
            for pivot in pivots:
                rows.push(self._vertices[pivot])
            yield cost, pivots.stop / whole
        (mantissa, exponent), gap = rows.determinant(), self._gap(factors)
        total = Scaled.of(mantissa, (exponent + gap // 2) % gap - gap // 2)
        if pair.dual:
            total *= factors.product(pair.elements)
        if not marginals:
            return Sums(total)
        for pivots, cost in reversed(stretches):
            for _ in pivots:
                rows.differentiate(True)
            yield 2 * cost, 1 - 2 * pivots.start / whole
        of_arcs = numpy.empty(len(self._digraph.heads))
        rows.write_marginals(of_arcs)
        roundoff = module("counting.laplacian").LONG_ROUNDOFF if is_long else _DOUBLE_ROUNDOFF
        if rows.roundings() * roundoff > _ALLOWED_IN_MARGINALS:
            raise Unfit
        found = numpy.bincount(self._digraph.indices, of_arcs, len(pair.elements)).clip(0, 1)
        found = 1 - found if pair.dual else found
        return Sums(total, dict(zip(pair.elements, found.tolist(), strict=False)))

    def sampler(self, factors: Factors) -> Work[Sampler]:
        if (cost := self.cost(factors, Goal.SAMPLES)) == math.inf:
            raise Unfit
        assert isinstance(factors, Floats)
        # A trial that drops no arc fills in more, and rounds more often, than any sample.
        rows, room = self._rows(factors, True), self._tools.memory // _BYTES_AN_ENTRY
        for done, vertex in enumerate(_each_as_last(rows, self._vertices, room)):
            rows.push(vertex)
            rows.differentiate(False)
            yield cost / len(self._vertices), done / len(self._vertices)
        if rows.roundings() * module("counting.laplacian").LONG_ROUNDOFF > _ALLOWED_ERROR:
            raise Unfit
        memory = _BYTES_AN_ENTRY * len(self._digraph.heads)
        return Sampler(partial(self._sample, rows), memory, cost)

    def _sample(self, rows: Any, randrange: Randrange) -> list[int]:
        rows.start_anew()
        lasts = _each_as_last(rows, self._vertices, math.inf)
        arcs = [rows.choose_arc(vertex, randrange(2**64)) for vertex in lasts]
        return self._digraph.pair.solution(set(self._digraph.indices[arcs].tolist()))


def _each_as_last(rows: Any, vertices: list[int], room: float) -> Iterator[int]:
    """Yield each vertex while all others are eliminated. The depth is logarithmic."""
    if len(vertices) == 1:
        yield vertices[0]
        return
    halves = vertices[: len(vertices) // 2], vertices[len(vertices) // 2 :]
    for eliminated, kept in (halves, halves[::-1]):
        for vertex in eliminated:
            if rows.push(vertex) > room:
                raise Unfit
        yield from _each_as_last(rows, kept, room)
        rows.pop(len(eliminated))
