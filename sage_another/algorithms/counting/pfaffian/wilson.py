"""
Sample a spanning tree or an arborescence without any sum, by Wilson's algorithm (1996).

From each vertex in turn, walk backwards along random arcs, each taken in proportion to its factor,
until the tree is met. Add the walk without its loops. That takes as many steps as the walks need to
reach the root, which can be exponentially many in a digraph or with widely spread factors.

So a trial comes first, and races the other methods. One trial is enough. The visits to a vertex are
at least geometrically distributed, so if their mean is `k` times the steps that a trial is given,
it ends with a probability below `1/k`.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise
from random import Random

import numpy

from ..factors import Factors, Floats, Ones, Randrange
from ..method import Sampler
from ..work import Tools, Unfit, Work, finish
from .digraph import Digraph

# Measured nanoseconds: a step of a walk, and preparing an arc that has a factor.
_STEP_COST, _ARC_COST = 600, 300
#: The steps between two yields, about half a millisecond.
_STRIDE = 1000
#: Floats are cut off this many bits below the largest at their vertex. Even 2^40 steps among 2^20
#: arcs then meet the difference with a probability of only 2^-59.
_FLOAT_BITS = 120
#: The bytes of an arc: its tail, its element and a short sum, each in a list.
_BYTES_AN_ARC = 120


class Wilson:
    name = "Wilson's walks"

    def __init__(self, digraph: Digraph, tools: Tools) -> None:
        self._digraph, self._tools = digraph, tools

    def cost(self, factors: Factors) -> float:
        """Each vertex is left at least once."""
        return _STEP_COST * self._digraph.pair.order + _ARC_COST * len(self._digraph.heads)

    def sampler(self, factors: Factors) -> Work[Sampler]:
        digraph = self._digraph
        starts = numpy.searchsorted(digraph.heads, numpy.arange(1, digraph.pair.order + 2)).tolist()
        memory = _BYTES_AN_ARC * len(digraph.heads)
        if isinstance(factors, Ones):
            sums = None
        else:
            yield _ARC_COST * len(digraph.heads), 0
            if isinstance(factors, Floats):
                weights = self._truncated(factors, starts)
            else:
                weights = self._integers(factors, starts)
            sums = [s for a, b in pairwise(starts) for s in accumulate(weights[a:b])]
            memory += sum(map(int.bit_length, sums)) // 7
        walks = _Walks(digraph, [0, *starts], digraph.tails.tolist(), sums)
        yield from walks.arcs(Random(0).randrange)
        return Sampler(walks.sample, memory)

    def _truncated(self, factors: Floats, starts: list[int]) -> list[int]:
        digraph = self._digraph
        elements = numpy.array(digraph.pair.elements)[digraph.indices]
        mantissas, exponents = factors.mantissas[elements], factors.exponents[elements]
        if digraph.pair.dual:
            mantissas, exponents = 1 / mantissas, -exponents
        below = numpy.maximum.reduceat(exponents, starts[:-1])[digraph.heads - 1] - exponents
        shifts = numpy.maximum(_FLOAT_BITS - below, -2).astype(numpy.intc)
        return list(map(int, numpy.ldexp(mantissas, shifts).tolist()))

    def _integers(self, factors: Factors, starts: list[int]) -> list[int]:
        """The tree of a dual pair is what a solution lacks, so it has the inverse factors."""
        pair = self._digraph.pair
        weights = [factors[pair.elements[index]] for index in self._digraph.indices.tolist()]
        around = [weights[start:stop] for start, stop in pairwise(starts)]
        longest = sum if pair.dual else max
        bits = sum(len(own) * longest(map(int.bit_length, set(own))) for own in around)
        if bits // 4 > self._tools.memory:  # the weights and their sums
            raise Unfit
        if not pair.dual:
            return weights
        multiples = (math.lcm(*own) for own in around)
        return [multiple // w for multiple, own in zip(multiples, around, strict=True) for w in own]


@dataclass(frozen=True)
class _Walks:
    digraph: Digraph
    #: The first arc into each vertex.
    starts: list[int]
    tails: list[int]
    #: For each arc, the weight of the arcs into its head up to this one. ``None`` if all are 1.
    sums: list[int] | None

    def sample(self, randrange: Randrange) -> list[int]:
        term = self.digraph.indices[finish(self.arcs(randrange))]
        return self.digraph.pair.solution(set(term.tolist()))

    def arcs(self, randrange: Randrange) -> Work[list[int]]:
        starts, tails, sums, steps, joined = self.starts, self.tails, self.sums, 0, 0
        is_in_tree = [True] + [False] * self.digraph.pair.order
        last_arc = [0] * len(is_in_tree)  # only the last way out counts, which erases the loops
        for start in range(len(is_in_tree)):
            vertex = start
            while not is_in_tree[vertex]:
                first, stop = starts[vertex], starts[vertex + 1]
                if sums is None:
                    arc = first + randrange(stop - first)
                else:
                    arc = bisect_right(sums, randrange(sums[stop - 1]), first, stop)
                last_arc[vertex], vertex = arc, tails[arc]
                steps += 1
                if steps % _STRIDE == 0:
                    yield _STRIDE * _STEP_COST, joined / len(is_in_tree)
            vertex = start
            while not is_in_tree[vertex]:
                is_in_tree[vertex], vertex, joined = True, tails[last_arc[vertex]], joined + 1
        return last_arc[1:]
