"""What can be asked about a set of solutions, and how answers about its parts combine."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Protocol, TypeVar

from .forms import Table
from .work import Sampler, Work

A = TypeVar("A")
#: The number of solutions, and for each element the number that hold it.
Holders = tuple[int, dict[int, int]]


class Method(Protocol):
    """One way to answer about one component. It may raise ``Unfit``."""

    def count(self) -> Work[int]: ...

    def element_counts(self) -> Work[Holders]: ...

    def distribution(self, weights: Sequence[int]) -> Work[dict[int, int]]: ...

    def sampler(self) -> Work[Sampler]: ...


class Question(Protocol[A]):
    def ask(self, method: Method) -> Work[A]: ...

    def of_listing(self, solutions: Sequence[Collection[int]]) -> A: ...

    def union(self, first: A, second: A) -> A: ...

    def product(self, factors: Sequence[A]) -> A: ...


class Count:
    def ask(self, method: Method) -> Work[int]:
        return method.count()

    def of_listing(self, solutions: Sequence[Collection[int]]) -> int:
        return len(solutions)

    def union(self, first: int, second: int) -> int:
        return first + second

    def product(self, factors: Sequence[int]) -> int:
        return math.prod(factors)


class ElementCounts:
    def ask(self, method: Method) -> Work[Holders]:
        return method.element_counts()

    def of_listing(self, solutions: Sequence[Collection[int]]) -> Holders:
        return len(solutions), Counter(chain.from_iterable(solutions))

    def union(self, first: Holders, second: Holders) -> Holders:
        return first[0] + second[0], _added(first[1], second[1].items())

    def product(self, factors: Sequence[Holders]) -> Holders:
        total = math.prod(count for count, _ in factors)
        holders = {}
        for count, within in factors:
            others = total // count
            holders.update({element: held * others for element, held in within.items()})
        return total, holders


@dataclass(frozen=True)
class Distribution:
    weights: Sequence[int]

    def ask(self, method: Method) -> Work[dict[int, int]]:
        return method.distribution(self.weights)

    def of_listing(self, solutions: Sequence[Collection[int]]) -> dict[int, int]:
        return Counter(sum(map(self.weights.__getitem__, members)) for members in solutions)

    def union(self, first: dict[int, int], second: dict[int, int]) -> dict[int, int]:
        return _added(first, second.items())

    def product(self, factors: Sequence[dict[int, int]]) -> dict[int, int]:
        totals = {0: 1}
        for factor in sorted(factors, key=len):
            pairs = ((s + t, m * n) for s, m in totals.items() for t, n in factor.items())
            totals = _added({}, pairs)
        return totals


def _added(counts: dict[int, Any], more: Iterable[tuple[int, int]]) -> dict[int, int]:
    """Add to ``counts`` in place."""
    for key, count in more:
        counts[key] = counts.get(key, 0) + count
    return counts


@dataclass(frozen=True)
class Exponents:
    """Weights of equally large sets, as natural numbers that are as small as possible."""

    of: dict[int, int]
    unit: int
    offset: int

    @staticmethod
    def read(weights: Table, elements: Sequence[int], size: int) -> Exponents:
        least = min(weights[e] for e in elements)
        unit = math.gcd(*(weights[e] - least for e in elements)) or 1
        return Exponents({e: (weights[e] - least) // unit for e in elements}, unit, least * size)

    def span(self, size: int) -> range:
        """Return a range that holds the total of every set of ``size`` elements."""
        ordered = sorted(self.of.values())
        return range(sum(ordered[:size]), sum(ordered[len(ordered) - size :]) + 1)

    def restored(self, counts: Iterable[tuple[int, int]]) -> dict[int, int]:
        return {self.offset + self.unit * total: count for total, count in counts if count}
