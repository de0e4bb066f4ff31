"""A set of solutions, on integers: all of them, or those that are left when elements are fixed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from ..adapters.weights import Weights
from ..algorithms.listing.branching import constrain, cut
from ..algorithms.model.cursor import Listing, PlainListing, Ranked, Region
from ..algorithms.optimum.splitting import Splitting
from .choice import filter_for
from .counting.through_oracles import ThroughOracles
from .instance import Instance
from .side_solver import is_wrapped


@dataclass(frozen=True)
class Solutions:
    """
    Those solutions in ``base`` (by default all) that meet two constraints, cut down to ``support``.

    Nothing is searched before it is needed, and each search has a cursor of its own.
    """

    instance: Instance
    base: Region | None = None
    include: frozenset[int] = frozenset()
    exclude: frozenset[int] = frozenset()
    support: frozenset[int] | None = None

    @cached_property
    def region(self) -> Region | None:
        """The same set without constraints, or ``None`` if it is empty."""
        instance = self.instance
        region = self.base or Region(instance.optimum().members, instance.live())
        if instance.required_size not in (None, len(region.members)):
            return None
        return self._constrained(region, instance.ties())

    def _constrained(self, region: Region, ties: Splitting | None) -> Region | None:
        if self.support is not None and not self.include <= self.support:
            return None
        if not self.include and not self.exclude:
            return region
        cursor = self.instance.searcher.cursor(region.members, ties)
        live = constrain(cursor, region.live, self.include, self.visible(self.exclude))
        return None if live is None else Region(cursor.members(), live)

    @cached_property
    def components(self) -> list[list[int]]:
        """The strong components that have a cycle."""
        if self.region is None:
            return []
        return self.instance.cursor(self.region.members).components(self.region.live)

    def __bool__(self) -> bool:
        return self.region is not None

    def first(self) -> frozenset[int] | None:
        return None if self.region is None else self.visible(self.region.members)

    def cover(self) -> set[int]:
        return self.instance.cover()

    def visible(self, elements: frozenset[int]) -> frozenset[int]:
        return elements if self.support is None else elements & self.support

    def elements(self) -> frozenset[int]:
        return frozenset(self.instance.everything) if self.support is None else self.support

    def is_whole(self) -> bool:
        return self.base is None and not self.include and not self.exclude

    def size(self) -> int:
        if self.support is None and self.instance.required_size is not None:
            return self.instance.required_size
        return len(self.visible((self.base or self.instance.optimum()).members))

    def narrowed(self, include: frozenset[int], exclude: frozenset[int]) -> Solutions:
        return replace(self, include=self.include | include, exclude=self.exclude | exclude)

    def classes(self) -> tuple[frozenset[int], frozenset[int], frozenset[int]]:
        """Return the elements that are in all, in some and in no solutions."""
        members = self.first() or frozenset()
        varying = frozenset(chain.from_iterable(self.components))
        return members - varying, varying, self.elements() - members - varying

    def factors(self) -> list[Solutions]:
        if self.region is None:
            return [self]
        members = self.region.members
        return [
            Solutions(self.instance, Region(members, live), support=frozenset(live))
            for live in self.components
        ]

    def split(self, k: int) -> list[Solutions]:
        """The subfamilies keep the constraints that tell them apart, for their runners-up."""
        if self.region is None:
            return []
        subfamilies = []
        for each in cut(self.instance.cursor(self.region.members), self.region.live, k):
            inside = each.pivots & each.region.members
            narrowed = self.narrowed(inside, each.pivots - inside)
            subfamilies.append(replace(narrowed, base=each.region))
        return subfamilies

    def contains(self, elements: frozenset[int]) -> bool:
        if self.visible(elements) != elements or len(elements) != self.size():
            return False
        if not self.include <= elements or not self.exclude.isdisjoint(elements):
            return False
        members = (self.base or self.instance.optimum()).members
        whole = elements | (members - self.visible(members))
        if self.base is not None and not (whole ^ members).issubset(self.base.live):
            return False
        weights = self.instance.weights
        if weights is not None and weights.total(whole) != weights.total(members):
            return False
        return len(whole) == len(members) and self.instance.searcher.is_common_independent(whole)

    def is_unique(self) -> bool:
        if self.is_whole() and self.instance.required_size is None:
            return self.instance.another()[0] is None  # may get by without a test of maximality
        if self.region is None:
            return False
        if not self.region.live:  # no cursor need be built
            return True
        return self.instance.cursor(self.region.members).cycle(self.region.live) is None

    def listing(self) -> Listing | None:
        instance, region, support = self.instance, self.region, self.support
        if region is None:
            return None
        pair = instance.pair
        if pair.compiled is None and pair.oracles():
            return self._listing_through_oracles(region)
        return instance.cursor(region.members).listing(region.live, pair.ground.labels, support)

    def _listing_through_oracles(self, region: Region) -> Listing:
        instance, support = self.instance, self.support
        searcher, labels = instance.searcher, instance.pair.ground.labels
        if (again := searcher.memory.replay(region, support)) is not None:
            return PlainListing(again)
        filtering = None
        if instance.weights is None and support is None:
            filtering = filter_for(searcher, instance.algorithm, region)
        if filtering and not is_wrapped(instance.pair):  # the delay in queries is of no concern
            if filtering.pays():
                return PlainListing(filtering.listing(region))
            filtering = None
        cursor = searcher.side_cursor(region.members, instance.ties())
        listing = cursor.listing(
            region.live, labels, support, filtering.others if filtering else None
        )
        return searcher.memory.recording(listing, region, support)

    @cached_property
    def through_oracles(self) -> ThroughOracles | None:
        """What sums over these solutions, if there are some and a matroid is an oracle."""
        if self.region is None or not self.instance.pair.oracles():
            return None
        return ThroughOracles(self.instance, self.region)

    def unweighted(self) -> Solutions:
        """Return the set that :meth:`ranked` runs through."""
        base = self.base and self.support and Region(self.base.members, sorted(self.support))
        return replace(self, instance=self.instance.unweighted(), base=base or None)

    def best_first(self, weights: Weights) -> Iterator[Ranked]:
        if self.region is not None:
            instance = self.instance
            ranking = instance.searcher.ranking(self.region, instance.ties(), weights, None)
            for loss, change in ranking:
                yield loss, self.visible(change)

    def ranked(self) -> Iterator[Ranked]:
        """Yield the solutions under the instance's own weights, and then the runners-up."""
        instance = self.instance
        assert instance.weights is not None
        optimum = instance.optimum()
        if instance.required_size not in (None, len(optimum.members)):
            return
        live = instance.everything if self.support is None else sorted(self.support)
        region = self._constrained(Region((self.base or optimum).members, live), None)
        if region is not None:
            proof = optimum.splitting if region.members == optimum.members else None
            for loss, change in instance.searcher.ranking(region, None, instance.weights, proof):
                yield loss, self.visible(change)
