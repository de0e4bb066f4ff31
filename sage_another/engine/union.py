"""The common independent sets of any size: a disjoint union, with one piece for each size."""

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
    """What a union shares with its subfamilies: each size is solved once."""

    instance: Instance
    _instances: dict[int, Instance] = field(default_factory=dict, init=False, compare=False)

    def __getitem__(self, size: int) -> Instance:
        return self._instances.setdefault(size, of_size(self.instance, size))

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
        total = self.best_total
        first = peak(total, self.feasible)
        later = range(first, self.feasible.stop)
        if len(later) == 1 or total(first + 1) < total(first):
            return later[:1]
        return later[: bisect_left(later, True, key=lambda size: total(size) < total(first))]


@dataclass(frozen=True)
class SizeUnion:
    """Those sets that meet two constraints and, if ``within`` is given, have a size in it."""

    sizes: Sizes
    include: frozenset[int] = frozenset()
    exclude: frozenset[int] = frozenset()
    within: range | None = None
    support = None

    @property
    def instance(self) -> Instance:
        return self.sizes.instance

    @cached_property
    def _piece(self) -> Callable[[int], Solutions]:
        sizes, include, exclude = self.sizes, self.include, self.exclude
        return cache(lambda size: Solutions(sizes[size], None, include, exclude))

    @cached_property
    def _smallest(self) -> int:
        return smallest_size(self.instance.pair, self.include, self.exclude)

    def _allowed(self, sizes: range) -> range:
        within = sizes if self.within is None else self.within
        return range(max(sizes.start, within.start, self._smallest), min(sizes.stop, within.stop))

    def pieces(self) -> Iterator[Solutions]:
        """Yield the pieces that are not empty, lazily and from small to large."""
        if self.instance.weights is not None:
            return filter(None, map(self._piece, self._allowed(self.sizes.best)))
        # The sizes of the members form an interval, so the first size without one is the end.
        return takewhile(bool, map(self._piece, self._allowed(range(len(self.elements()) + 1))))

    def __bool__(self) -> bool:
        return self.first() is not None

    def first(self) -> frozenset[int] | None:
        return next((piece.first() for piece in self.pieces()), None)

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
        # Without weights, the two smallest sizes show all that the larger ones would.
        pieces = islice(self.pieces(), 2 if self.instance.weights is None else None)
        always = never = everything = self.elements()
        if not self:
            return frozenset(), frozenset(), everything
        for piece in pieces:
            in_all, _, in_none = piece.classes()
            always, never = always & in_all, never & in_none
        return always, everything - always - never, never

    def split(self, k: int) -> list[SizeUnion]:
        """The sizes without a member are shared out too, since they may hold runners-up."""
        pieces = list(self.pieces())
        runs = min(k, len(pieces))
        within = range(len(self.elements()) + 1) if self.within is None else self.within
        starts = [pieces[run * len(pieces) // runs].size() for run in range(1, runs)]
        bounds = [within.start, *starts, within.stop]
        shares = []
        for run in range(runs):
            share = replace(self, within=range(bounds[run], bounds[run + 1]))
            parts = pieces[run].split((k + run) // runs) if runs < k else [share]
            shares += [share.narrowed(part.include, part.exclude) for part in parts]
        return shares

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
        pieces = list(islice(self.pieces(), 2))
        return len(pieces) == 1 and pieces[0].is_unique()

    def listing(self) -> Listing:
        return _Chain(filter(None, map(Solutions.listing, self.pieces())))

    def unweighted(self) -> SizeUnion:
        """Return the set that :meth:`ranked` runs through."""
        return replace(self, sizes=Sizes(self.instance.unweighted()))

    def best_first(self, weights: Weights) -> Iterator[Ranked]:
        # Among the ties of one weight, the best of another is concave too: add a large multiple.
        return self._outward(lambda piece: piece.best_first(weights), self._spanned(), weights)

    def ranked(self) -> Iterator[Ranked]:
        assert self.instance.weights is not None
        sizes = self._allowed(self.sizes.feasible)
        return self._outward(Solutions.ranked, sizes, self.instance.weights)

    def _spanned(self) -> range:
        """Return sizes from that of the smallest member on. Pieces may be empty only at the end."""
        first = self.first()
        stop = (self.sizes.feasible if self.instance.weights is None else self.sizes.best).stop
        return range(0) if first is None else self._allowed(range(len(first), stop))

    def _outward(
        self, ranking: Callable[[Solutions], Iterator[Ranked]], sizes: range, weights: Weights
    ) -> Iterator[Ranked]:
        near = None if weights is not self.instance.weights else self.sizes.best.start
        return rank_across_sizes(
            lambda size: ranking(self._piece(size)), sizes, weights.scaled, near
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
