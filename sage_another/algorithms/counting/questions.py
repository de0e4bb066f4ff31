"""A question about all solutions, and how the answers about subfamilies and components combine."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from .factors import Factors, Floats, Ones, Polynomial, Powers
from .method import Goal, Sums


@dataclass(frozen=True)
class Question:
    """The sum of the products of ``factors``, with or without its ``marginals``."""

    factors: Factors
    marginals: bool = False

    @property
    def goal(self) -> Goal:
        return Goal.MARGINALS if self.marginals else Goal.TOTAL

    def is_count(self) -> bool:
        return isinstance(self.factors, Ones) and not self.marginals

    def of_listing(self, solutions: Sequence[Collection[int]]) -> Sums:
        factors = self.factors
        if isinstance(factors, Ones):
            holding = Counter(chain.from_iterable(solutions if self.marginals else ()))
            return Sums(len(solutions), holding)
        if isinstance(factors, Powers):
            weight = factors.weights.__getitem__
            return Sums(Polynomial(Counter(sum(map(weight, members)) for members in solutions)))
        terms = list(map(factors.product, solutions))
        total, marginals = factors.sum(terms), dict[int, Any]()
        for members, term in zip(solutions, terms, strict=True) if self.marginals else ():
            term = factors.marginal(term, total)
            for element in members:
                marginals[element] = marginals.get(element, 0) + term
        return Sums(total, marginals)

    def union(self, answers: Sequence[Sums]) -> Sums:
        """Combine the answers about disjoint subfamilies."""
        total, marginals = self.factors.sum(sums.total for sums in answers), dict[int, Any]()
        for sums in answers:
            scale = sums.total / total if isinstance(self.factors, Floats) and total else 1
            for element, marginal in sums.marginals.items():
                marginals[element] = marginals.get(element, 0) + marginal * scale
        return Sums(total, marginals)

    def product(self, answers: Sequence[Sums]) -> Sums:
        """Combine the answers about components, which have no element in common."""
        factors = self.factors
        total = factors.one
        for value in sorted((sums.total for sums in answers), key=factors.length):
            total = total * value
        marginals: dict[int, Any] = {}
        for sums in answers:
            if isinstance(factors, Floats) or not sums.marginals:
                marginals.update(sums.marginals)
            else:
                others = total // sums.total if isinstance(total, int) else total / sums.total
                marginals.update({e: marginal * others for e, marginal in sums.marginals.items()})
        return Sums(total, marginals)

    def of_counts(self, counts: Sums, term: Any) -> Sums:
        """Return the answer if every solution has the product ``term``, given that for ones."""
        factors = self.factors
        if isinstance(factors, Floats):
            marginals = {e: count / counts.total for e, count in counts.marginals.items()}
        else:
            marginals = {e: term * count for e, count in counts.marginals.items()}
        return Sums(term * factors.multiple(counts.total), marginals)


COUNT = Question(Ones())
