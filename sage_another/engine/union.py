"""
The common independent sets of any size, as a disjoint union with one subfamily for each size.

Each subfamily is the set of solutions of a truncated pair, and is solved when it is first needed.
The sizes that occur form an interval, and the best weight is a concave function of the size. So a
best set takes a logarithmic number of solves, and for a bipartite graph only one.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice, takewhile
from typing import NoReturn

from ..adapters.weights import Weights
from ..algorithms.model.cursor import Listing, Ranked
from ..algorithms.optimum.across_sizes import peak, rank_across_sizes, total_weight
from .bipartite import heaviest_of_any_size
from .instance import Instance
from .quotas import QuotaPair
from .solutions import Solutions
from .truncation import feasible_sizes, of_size, smallest_size


def over_sizes(instance: Instance) -> SizeUnion:
    """Return the common independent sets of any size; with weights, the best of them."""
    return SizeUnion(Sizes(instance))


@dataclass
class Sizes:
    """The instance of each size, made once for a union and all its subfamilies."""

    instance: Instance
    _instances: dict[int, Instance] = field(default_factory=dict, init=False, compare=False)

    def __getitem__(self, size: int) -> Instance:
        if size not in self._instances:
            self._instances.setdefault(size, of_size(self.instance, size))
        return self._instances[size]

    @cached_property
    def feasible(self) -> range:
        return feasible_sizes(self.instance.pair)

    @property
    def largest(self) -> int:
        return max(self.feasible.stop - 1, 0)

    def best_total(self, size: int) -> int:
        assert self.instance.weights is not None
        return total_weight(self.instance.weights.scaled, self[size].optimum().members)

    @cached_property
    def best(self) -> range:
        """The sizes at which the best weight is reached."""
        assert self.instance.weights is not None
        if (known := heaviest_of_any_size(self.instance.pair, self.instance.weights)) is not None:
            sizes, optimum = known
            if len(sizes) == 1:
                self[sizes[0]]._optimum = optimum()
            return sizes
        if not self.feasible:
            return self.feasible
        total = self.best_total  # it is concave, so the best sizes follow one another
        first = peak(total, self.feasible)
        later = range(first, self.feasible.stop)
        if len(later) == 1 or total(first + 1) < total(first):
            return later[:1]
        return later[: bisect_left(later, True, key=lambda size: total(size) < total(first))]


@dataclass(frozen=True)
class SizeUnion:
    """
    The sets that hold ``include``, avoid ``exclude`` and, if it is given, have a size ``within``.

    With weights, only those of the best weight over all sizes. Its methods are those of
    ``Solutions``.
    """

    sizes: Sizes
    include: frozenset[int] = frozenset()
    exclude: frozenset[int] = frozenset()
    within: range | None = None
    support = None

    @property
    def instance(self) -> Instance:
        return self.sizes.instance

    @cached_property
    def _of_size(self) -> Callable[[int], Solutions]:
        sizes, include, exclude = self.sizes, self.include, self.exclude
        return cache(lambda size: Solutions(sizes[size], None, include, exclude))

    @cached_property
    def _smallest(self) -> int:
        return smallest_size(self.instance.pair, self.include, self.exclude)

    def _allowed(self, sizes: range) -> range:
        within = sizes if self.within is None else self.within
        return range(max(sizes.start, within.start, self._smallest), min(sizes.stop, within.stop))

    def by_size(self) -> Iterator[Solutions]:
        """Yield the members of each size that has any, lazily and from small to large."""
        if self.instance.weights is not None:
            return filter(None, map(self._of_size, self._allowed(self.sizes.best)))
        # The sizes of the members form an interval, so the first size without one is the end.
        return takewhile(bool, map(self._of_size, self._allowed(range(len(self.elements()) + 1))))

    def __bool__(self) -> bool:
        return self.first() is not None

    def first(self) -> frozenset[int] | None:
        return next((subfamily.first() for subfamily in self.by_size()), None)

    def elements(self) -> frozenset[int]:
        return frozenset(self.instance.everything)

    def is_whole(self) -> bool:
        return self.within is None and not self.include and not self.exclude

    def size(self) -> NoReturn:
        raise _across_sizes("solution_size()")

    def factors(self) -> NoReturn:
        raise _across_sizes("components()")

    def cover(self) -> NoReturn:
        raise _across_sizes("maximality_certificate()")

    def narrowed(self, include: frozenset[int], exclude: frozenset[int]) -> SizeUnion:
        return replace(self, include=self.include | include, exclude=self.exclude | exclude)

    def classes(self) -> tuple[frozenset[int], frozenset[int], frozenset[int]]:
        # Two members differ by paths and cycles, each of which changes the size by at most one. So
        # without weights, an element that some member holds, or lacks, is held, or lacked, by a
        # member of one of the two least sizes.
        subfamilies = islice(self.by_size(), 2 if self.instance.weights is None else None)
        always = never = everything = self.elements()
        if not self:
            return frozenset(), frozenset(), everything
        for subfamily in subfamilies:
            in_all, _, in_none = subfamily.classes()
            always, never = always & in_all, never & in_none
        return always, everything - always - never, never

    def split(self, k: int) -> list[SizeUnion]:
        """
        Cut the sizes into intervals. If fewer than ``k`` sizes have members, split each further.

        The intervals also cover the sizes without a member, since those may hold runners-up.
        """
        by_size = list(self.by_size())
        intervals = min(k, len(by_size))
        within = range(len(self.elements()) + 1) if self.within is None else self.within
        starts = [by_size[i * len(by_size) // intervals].size() for i in range(1, intervals)]
        bounds = [within.start, *starts, within.stop]
        subfamilies = []
        for i in range(intervals):
            interval = replace(self, within=range(bounds[i], bounds[i + 1]))
            finer = by_size[i].split((k + i) // intervals) if intervals < k else [interval]
            subfamilies += [interval.narrowed(each.include, each.exclude) for each in finer]
        return subfamilies

    def contains(self, elements: frozenset[int]) -> bool:
        if not self.include <= elements or not self.exclude.isdisjoint(elements):
            return False
        if self.within is not None and len(elements) not in self.within:
            return False
        pair = self.instance.pair
        if not pair.is_common_independent(elements):
            return False
        if isinstance(pair, QuotaPair) and any(map(any, pair.unmet(elements))):
            return False
        if self.instance.weights is None:
            return True
        best = self.sizes.best_total(self.sizes.best[0])
        return total_weight(self.instance.weights.scaled, elements) == best

    def is_unique(self) -> bool:
        smallest = list(islice(self.by_size(), 2))
        return len(smallest) == 1 and smallest[0].is_unique()

    def listing(self) -> Listing:
        return _Chain(filter(None, map(Solutions.listing, self.by_size())))

    def unweighted(self) -> SizeUnion:
        """Return the set that :meth:`ranked` runs through."""
        return replace(self, sizes=Sizes(self.instance.unweighted()))

    def best_first(self, weights: Weights) -> Iterator[Ranked]:
        # The merge needs the best total by ``weights`` to be concave in the size. That holds also
        # among the optima of the family's own weights: add a large multiple of those.
        first = self.first()
        if first is None:
            return iter(())
        stop = (self.sizes.feasible if self.instance.weights is None else self.sizes.best).stop
        sizes = self._allowed(range(len(first), stop))
        return self._merged(lambda subfamily: subfamily.best_first(weights), sizes, weights)

    def ranked(self) -> Iterator[Ranked]:
        assert self.instance.weights is not None
        sizes = self._allowed(self.sizes.feasible)
        return self._merged(Solutions.ranked, sizes, self.instance.weights)

    def _merged(
        self, ranking: Callable[[Solutions], Iterator[Ranked]], sizes: range, weights: Weights
    ) -> Iterator[Ranked]:
        """Merge the rankings of ``sizes``, of which only the last few may be empty."""
        near = None if weights is not self.instance.weights else self.sizes.best.start
        return rank_across_sizes(
            lambda size: ranking(self._of_size(size)), sizes, weights.scaled, near
        )


class _Chain:
    """One listing after another."""

    def __init__(self, listings: Iterator[Listing]) -> None:
        self._waiting = listings
        self._current: Listing | None = None
        self._earlier_calls = self.calls = 0

    def __iter__(self) -> _Chain:
        return self

    def __next__(self) -> frozenset[Hashable]:
        while True:
            if self._current is None:
                self._earlier_calls, self._current = self.calls, next(self._waiting)
            member = next(self._current, None)
            self.calls = self._earlier_calls + self._current.calls
            if member is not None:
                return member
            self._current = None


def _across_sizes(method: str) -> ValueError:
    return ValueError(
        f"{method} has no meaning for sets of different sizes; "
        "fix one size, as in common_independent_sets(N, size)"
    )
