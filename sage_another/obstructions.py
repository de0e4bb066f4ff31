"""
Why a family is empty, or its members are no larger, in a sentence that the user can check.

An *obstruction* is a fact about the input that rules out every member, such as a circuit among
the included elements or a cover that is too small. None is sought until someone asks, and finding
one costs about as much as a first solution without weights. The classes in ``problems`` put the
same facts in the terms of a graph or a matrix.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from .adapters.labels import Ground
from .adapters.oracles import IndependenceOracle, Oracle, QueryBudgetExceeded, RankOracle
from .adapters.ordering import show
from .algorithms.model.side import circuit_within
from .algorithms.optimum.decomposition import ALWAYS, NEVER
from .engine.decomposition import levels
from .engine.instance import Instance
from .engine.maximal import Maximal
from .engine.pair import MatroidPair, RepresentedOrOracle
from .engine.quotas import QuotaPair
from .engine.solutions import Solutions
from .engine.truncation import TruncatedPair
from .engine.union import SizeUnion


@dataclass(frozen=True)
class Request:
    """The sets with ``least`` to ``most`` elements that meet two disjoint constraints."""

    least: int
    #: ``None`` if any size from ``least`` on will do.
    most: int | None
    include: frozenset[int] = frozenset()
    exclude: frozenset[int] = frozenset()

    def is_constrained(self) -> bool:
        return bool(self.include or self.exclude)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"


class Obstructions:
    """The obstructions of any two matroids."""

    #: What the elements are called.
    element = "element"

    def __init__(self, solutions: Solutions | SizeUnion | Maximal) -> None:
        self.solutions, self.instance = solutions, solutions.instance
        pair = self.instance.pair
        self.ground = pair.ground
        #: The two matroids without any bound on the size, and without lower quotas.
        self.pair = pair.whole if isinstance(pair, TruncatedPair | QuotaPair) else pair
        #: What :meth:`why_empty` has found.
        self.reason: str | None = None

    def why_empty(self) -> str | None:
        """For an empty family. Return ``None`` if the oracles' budget does not suffice."""
        if self.reason is None:
            with suppress(QueryBudgetExceeded):
                self.reason = self._why_empty()
        return self.reason

    def _why_empty(self) -> str | None:
        solutions, request = self.solutions, self._sizes()
        if isinstance(solutions, Maximal) or not (solutions.include or solutions.exclude):
            return self.obstruction(request)
        include, exclude, support = solutions.include, solutions.exclude, solutions.support
        if support is not None and not include <= support:
            return f"it must include {self.shown(include - support)}, which this component lacks"
        if support is not None:
            exclude &= support
        if include & exclude:
            return f"it must both include and exclude {self.shown(include & exclude)}"
        whole = replace(solutions, include=frozenset(), exclude=frozenset())
        if not whole and (reason := self.obstruction(request)):
            return reason
        if reason := self.obstruction(replace(request, include=include, exclude=exclude)):
            return reason
        if isinstance(solutions, Solutions) and solutions.base and support is not None:
            # A component of a subfamily has forgotten the constraints that made it a component.
            inside = solutions.base.members - support
            outside = frozenset(self.instance.everything) - support - inside
            fixed = replace(request, include=include | inside, exclude=exclude | outside)
            if reason := self.obstruction(fixed):
                return f"the {self.element}s outside this component count as fixed, and {reason}"
        if self.instance.weights is None:
            return None
        return (
            "it holds only the best solutions, and each solution that meets the constraints is "
            "worse; ranked() lists those"
        )

    def _sizes(self) -> Request:
        solutions, instance = self.solutions, self.instance
        if isinstance(solutions, Maximal):
            return Request(solutions.at_least, None)
        if isinstance(solutions, SizeUnion):
            within = solutions.within
            return Request(0, None) if within is None else Request(within.start, within.stop - 1)
        pair = instance.pair
        size = pair.rank if isinstance(pair, QuotaPair) else instance.required_size
        size = len(instance.optimum().members) if size is None else size
        return Request(size, size)

    def obstruction(self, request: Request) -> str | None:
        """Return why no common independent set is as requested, or ``None`` if one is."""
        if reason := self.included_circuit(request.include) or self.too_many_included(request):
            return reason
        return self.too_small(request) if request.least > len(request.include) else None

    def included_circuit(self, include: frozenset[int]) -> str | None:
        elements = sorted(include)
        for index in (0, 1) if include else ():
            matroid = self._minor(index, elements, frozenset())
            side = matroid._side(elements) if isinstance(matroid, Oracle) else matroid.side()
            if circuit := circuit_within(side, range(len(elements))):
                return self.circuit_text(index, [elements[place] for place in circuit])
        return None

    def circuit_text(self, index: int, circuit: list[int]) -> str:
        return (
            f"the included {self.element}s hold the circuit {self.shown(circuit)} of {'MN'[index]}"
        )

    def too_many_included(self, request: Request) -> str | None:
        if request.most is None or len(request.include) <= request.most:
            return None
        included = counted(len(request.include), self.element)
        return f"it must include {included}, but a member has at most {request.most}"

    def too_small(self, request: Request) -> str | None:
        """The included elements are independent, so it remains to add enough others."""
        rest, instance = self.minors(request)
        members = instance.optimum().members
        size = len(request.include) + len(members)
        if size >= request.least:
            return None
        cover = instance.cover()
        first, second = [rest[e] for e in cover], [e for i, e in enumerate(rest) if i not in cover]
        ranks = self._cover_text(first, second, len(members & cover), len(members - cover))
        if request.is_constrained():
            ranks = f"with the included {self.element}s contracted, {ranks}"
        return (
            f"{self.given(request)}a common independent set has at most "
            f"{counted(size, self.element)}, not {request.least}: {ranks}"
        )

    def _cover_text(
        self, first: Iterable[int], second: Iterable[int], first_rank: int, second_rank: int
    ) -> str:
        return (
            f"{self.shown(first)} has rank {first_rank} in M, and the rest, "
            f"{self.shown(second)}, has rank {second_rank} in N"
        )

    def minors(self, request: Request) -> tuple[Sequence[int], Instance]:
        """Return the elements that are not fixed, and an instance on their places in that list."""
        everything, members = self.instance.everything, self.known_largest()
        if not request.is_constrained() and members is not None:
            return everything, self.instance
        rest = [e for e in everything if e not in request.include and e not in request.exclude]
        minors = [self._minor(index, rest, request.include) for index in (0, 1)]
        return rest, Instance.of(MatroidPair(Ground(rest), minors))

    def known_largest(self) -> frozenset[int] | None:
        """Return the family's own solution, if nothing but :attr:`pair` bounds its size."""
        pair = self.instance.pair
        if isinstance(self.solutions, SizeUnion) or isinstance(pair, QuotaPair):
            return None
        members = self.instance.optimum().members
        return None if isinstance(pair, TruncatedPair) and len(members) == pair.rank else members

    def _minor(
        self, index: int, kept: list[int], contracted: frozenset[int]
    ) -> RepresentedOrOracle:
        """``contracted`` is independent. An oracle's minor passes each query on to that oracle."""
        matroid = self.pair.matroids[index]
        if not isinstance(matroid, Oracle):
            return matroid.minor(kept, contracted)

        def completed(X: Collection[Any]) -> frozenset[Hashable]:
            return self.ground.labelled([*X, *contracted])

        if isinstance(matroid, RankOracle):
            return RankOracle(lambda X: matroid._rank(completed(X)) - len(contracted), kept)
        return IndependenceOracle(lambda X: matroid._independent(completed(X)), kept)

    def cure(self) -> str | None:
        """For an empty family: return the call that would give members, if there is one."""
        return None

    def shortfall(self) -> str | None:
        """For a family with members: return why they are not perfect, if that is so and known."""
        members = self.known_largest()
        if members is None or self.pair.oracles():
            return None
        found = levels(self.instance, members)
        # Only an element that a matroid can add to the solution makes others NEVER or ALWAYS.
        spanned = [name for name, level in (("M", NEVER), ("N", ALWAYS)) if level not in found]
        if len(spanned) == 2:
            return None
        if spanned:
            return f"the largest sets are bases of {spanned[0]}, and the other has a larger rank"
        first, second = (found != NEVER).nonzero()[0], (found == NEVER).nonzero()[0]
        rank = len(members.intersection(first.tolist()))
        ranks = self._cover_text(first.tolist(), second.tolist(), rank, len(members) - rank)
        return f"the largest sets are bases of neither matroid: {ranks}"

    def given(self, request: Request) -> str:
        return "under the constraints, " if request.is_constrained() else ""

    def shown(self, elements: Iterable[int]) -> str:
        return show(self.ground.labelled(elements))
