"""
All solutions of a region as a tree of unions and products, which answers without a query.

The tree records one count by branching: a product over the strong components, and in each a
union of the solutions with and without one element. It has fewer than two terms for each
solution, and often far fewer. Sums of products and marginals take time linear in its size.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import mul
from typing import Any

from ..counting.factors import Factors, Randrange
from ..counting.method import Sums
from ..model.bitsets import elements_of

#: The sets that consist of a bitset and one set from each of some earlier nodes.
Term = tuple[int, tuple[int, ...]]
#: The nodes of a list have so many terms, so that a sample looks at few of them.
_FAN_OUT = 32


def term_bytes(size: int) -> int:
    """About what CPython takes for a term on ``size`` elements, and for its value in a sum."""
    return 250 + size // 7


@dataclass(frozen=True, eq=False)
class SolutionTree:
    """Each node is a disjoint union of terms. Children come first, so the root is the last."""

    nodes: list[list[Term]]

    @staticmethod
    def of_list(solutions: Sequence[int]) -> SolutionTree:
        nodes: list[list[Term]] = []
        level: list[Term] = [(bits, ()) for bits in solutions]
        while len(level) > _FAN_OUT:
            start = len(nodes)
            nodes += [level[i : i + _FAN_OUT] for i in range(0, len(level), _FAN_OUT)]
            level = [(0, (index,)) for index in range(start, len(nodes))]
        return SolutionTree([*nodes, level])

    @cached_property
    def count(self) -> int:
        counts: list[int] = []
        for node in self.nodes:
            counts.append(sum(math.prod(counts[c] for c in children) for _, children in node))
        return counts[-1]

    def solutions(self) -> list[int]:
        """Return them all, as bitsets."""
        lists: dict[int, list[int]] = {}
        for index, node in enumerate(self.nodes):
            lists[index] = []
            for bits, children in node:
                sets = [bits]
                for child in map(lists.pop, children):
                    sets = [X | Y for X in sets for Y in child]
                lists[index] += sets
        return lists[len(self.nodes) - 1]

    def _values(self, factors: Factors) -> tuple[list[list[Any]], list[Any]]:
        """Return the sum of products of each term, and of each node."""
        of_terms: list[list[Any]] = []
        of_nodes: list[Any] = []
        for node in self.nodes:
            of_terms.append(
                [
                    math.prod((of_nodes[c] for c in children), start=_product(factors, bits))
                    for bits, children in node
                ]
            )
            of_nodes.append(factors.sum(of_terms[-1]))
        return of_terms, of_nodes

    def sums(self, factors: Factors, marginals: bool) -> Sums:
        of_terms, of_nodes = self._values(factors)
        total = of_nodes[-1]
        if not marginals:
            return Sums(total)
        holding: dict[int, Any] = {}
        # For a node: the sum over all ways to complete one of its sets to a solution.
        outside = {len(self.nodes) - 1: factors.one}
        for index in reversed(range(len(self.nodes))):
            completions = outside.pop(index)
            for (bits, children), value in zip(self.nodes[index], of_terms[index], strict=True):
                through = completions * value
                for element in elements_of(bits):
                    holding[element] = holding.get(element, factors.zero) + through
                if children:
                    values = [of_nodes[child] for child in children]
                    before = accumulate(values, mul, initial=completions * _product(factors, bits))
                    after = list(accumulate(values[:0:-1], mul, initial=factors.one))[::-1]
                    outside.update(zip(children, map(mul, before, after), strict=True))
        return Sums(total, {e: factors.marginal(value, total) for e, value in holding.items()})

    def sampler(self, factors: Factors) -> Callable[[Randrange], list[int]]:
        of_terms, _ = self._values(factors)

        def sample(randrange: Randrange) -> list[int]:
            chosen, pending = 0, [len(self.nodes) - 1]
            while pending:
                index = pending.pop()
                bits, children = self.nodes[index][factors.choose(of_terms[index], randrange)]
                chosen |= bits
                pending += children
            return elements_of(chosen)

        return sample


def _product(factors: Factors, bits: int) -> Any:
    return factors.product(elements_of(bits))
