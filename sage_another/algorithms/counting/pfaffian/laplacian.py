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
two. Each of `n` vertices is then eliminated `\log_2 n` times.

A free root and ties are limits, in which some factors are infinitely larger than others. The
kernel's numbers carry that power of infinity, so the limits are exact.

The total takes the products of one sparse elimination, and the marginals three times as many.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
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

# Measured nanoseconds: a product in the kernel, and passing an arc in and out.
_PRODUCT_COST, _ARC_COST = 4, 150
#: A wide number and a vertex, a derivative for half of the entries, and slack in the vectors.
_BYTES_AN_ENTRY = 80
#: A generous count of the roundings that reach a result through one product or entry.
_ROUNDINGS = 8
#: What :class:`Floats` allows one method.
_ALLOWED_ERROR = 1e-10


class Laplacian:
    """With ``shares``, only the arborescences with the largest sum of them count."""

    name = "a determinant, eliminated without subtraction"

    def __init__(
        self, digraph: Digraph, shares: Sequence[Table], pattern: Pattern, tools: Tools
    ) -> None:
        self._digraph, self._shares, self._pattern, self._tools = digraph, shares, pattern, tools
        self._vertices = (numpy.argsort(pattern.turn_of) + 1).tolist()

    def cost(self, factors: Factors, goal: Goal) -> float:
        if not isinstance(factors, Floats):
            return math.inf
        pattern, order, arcs = self._pattern, len(self._vertices), len(self._digraph.heads)
        if goal is Goal.TOTAL:
            products, roundings = pattern.products, pattern.entries + arcs
        elif goal is Goal.MARGINALS:
            products, roundings = 3 * pattern.products, pattern.products + pattern.entries + arcs
        else:
            # Most eliminations come deep in the halving, and pass the whole window.
            products = order * order.bit_length() * pattern.slots**2 // 2
            roundings = order * (pattern.entries + arcs)
        error = _ROUNDINGS * roundings * module("counting.laplacian").ROUNDOFF
        if (
            error > _ALLOWED_ERROR
            or _BYTES_AN_ENTRY * (pattern.entries + arcs) > self._tools.memory
        ):
            return math.inf
        return _PRODUCT_COST * products + _ARC_COST * (arcs + pattern.entries)

    def _rows(self, factors: Factors, goal: Goal) -> Any:
        assert isinstance(factors, Floats)
        if self.cost(factors, goal) == math.inf:
            raise Unfit
        digraph, pair = self._digraph, self._digraph.pair
        elements = numpy.array(pair.elements)
        powers = numpy.zeros(len(elements), numpy.int64)
        for share in self._shares:  # the best bases of a matroid depend only on the order
            own = [share[element] for element in pair.elements]
            rank = {value: rank for rank, value in enumerate(sorted(set(own)))}
            powers += [rank[value] for value in own]
        # An arc to a free root has the factor 1, and a power that no other arcs make up for.
        columns = (
            numpy.append(factors.mantissas[elements], 1.0),
            numpy.append(factors.exponents[elements], 0),
            numpy.append(powers, -1 - pair.order * powers.max()),
        )
        of_arcs = (column[digraph.indices] for column in columns)
        kind = module("counting.laplacian").Laplacian
        return kind(pair.order + 1, digraph.heads, digraph.tails, *of_arcs, pair.dual)

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        rows = self._rows(factors, Goal.MARGINALS if marginals else Goal.TOTAL)
        pair, stretches = self._digraph.pair, list(self._pattern.stretches(_PRODUCT_COST))
        whole = pair.order * (3 if marginals else 1)
        for pivots, cost in stretches:
            for pivot in pivots:
                rows.push(self._vertices[pivot])
            yield cost, pivots.stop / whole
        total = Scaled.of(*rows.determinant())
        if pair.dual:
            total *= factors.product(pair.elements)
        if not marginals:
            return Sums(total)
        for pivots, cost in reversed(stretches):
            for _ in pivots:
                rows.differentiate()
            yield 2 * cost, 1 - 2 * pivots.start / whole
        of_arcs = numpy.empty(len(self._digraph.heads))
        rows.write_marginals(of_arcs)
        found = numpy.bincount(self._digraph.indices, of_arcs, len(pair.elements)).clip(0, 1)
        found = 1 - found if pair.dual else found
        return Sums(total, dict(zip(pair.elements, found.tolist(), strict=False)))

    def sampler(self, factors: Factors) -> Work[Sampler]:
        rows = self._rows(factors, Goal.SAMPLES)
        yield self.cost(factors, Goal.SAMPLES), 0
        room = self._tools.memory // _BYTES_AN_ENTRY
        if len(self._vertices) ** 2 > room:
            # The halving fills in more than the pattern. It fills most if no arc is ever dropped.
            for _ in _each_as_last(rows, self._vertices, room):
                pass
        memory = _BYTES_AN_ENTRY * len(self._digraph.heads)
        return Sampler(partial(self._sample, rows), memory)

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
