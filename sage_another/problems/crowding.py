"""
Why an assignment or a matching is impossible: too many vertices compete for too few neighbours.

Each vertex of a bipartite graph must meet between ``low`` and ``high`` chosen edges. By the
theorem of Mendelsohn and Dulmage, that is possible if it is so for the lows of each side alone,
and there Hall's condition decides. The possible sizes then form an interval. Its upper end is a
maximum matching under the highs. Its lower end is the sum of all lows, less a maximum matching
under the lows. So each obstruction comes from one maximum matching.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy

from ..adapters.labels import Ground
from ..adapters.ordering import show
from ..algorithms.matroids.partition import Partition
from ..algorithms.optimum.decomposition import NEVER
from ..engine.decomposition import levels
from ..engine.instance import Instance
from ..engine.pair import MatroidPair
from ..engine.quotas import QuotaPair
from ..obstructions import Obstructions, Request, counted


@dataclass(frozen=True)
class Shore:
    """One side of a bipartite graph: the end of each edge, and the bounds of each vertex."""

    #: What its vertices are called, in the singular and the plural.
    noun: tuple[str, str]
    names: Sequence[Hashable]
    #: Three numpy arrays. The bounds are Python's integers, since the user's may have any size.
    ends: Any
    low: Any
    high: Any

    def degrees(self, edges: Any) -> Any:
        return numpy.bincount(self.ends[edges], minlength=len(self.low))

    def listed(self, vertices: Any) -> str:
        """Name the vertices that are marked in a boolean array."""
        names = [self.names[vertex] for vertex in numpy.flatnonzero(vertices).tolist()]
        if len(names) == 1:
            return f"the {self.noun[0]} {names[0]!r}"
        return f"the {len(names)} {self.noun[1]} {show(names)}"


def _verb(vertices: Any, singular: str, plural: str) -> str:
    return singular if vertices.sum() == 1 else plural


class Crowding(Obstructions):
    """The obstructions of two partition matroids, whose blocks are vertices."""

    #: What an element is called that may be chosen.
    allowed: str

    def shores(self) -> list[Shore]:
        raise NotImplementedError

    def shore(self, index: int, noun: tuple[str, str], names: Sequence[Hashable]) -> Shore:
        partition: Any = self.pair.matroids[index]
        high = numpy.array(partition.capacities, object)
        low = numpy.zeros(len(high), object)
        if isinstance(self.instance.pair, QuotaPair):
            low[:] = self.instance.pair.least[index]
        return Shore(noun, names, numpy.asarray(partition.block_of, int), low, high)

    def obstruction(self, request: Request) -> str | None:
        include, shores = numpy.fromiter(request.include, int), self.shores()
        if reason := self._overfull(shores, include) or self.too_many_included(request):
            return reason
        # What is left is the same kind of problem, with smaller bounds and fewer edges.
        is_left = numpy.ones(len(self.ground), bool)
        is_left[[*request.include, *request.exclude]] = False
        for index, shore in enumerate(shores):
            used = shore.degrees(include)
            shores[index] = replace(
                shore,
                ends=shore.ends[is_left],
                low=numpy.maximum(shore.low - used, 0),
                high=shore.high - used,
            )
        reason = self._unmet(shores, request)
        return reason and self.given(request) + reason

    def _overfull(self, shores: list[Shore], include: Any) -> str | None:
        for shore in shores:
            for vertex in numpy.flatnonzero(shore.degrees(include) > shore.high)[:1]:
                edges = self.shown(include[shore.ends[include] == vertex].tolist())
                if vertex == len(shore.names):
                    return f"it must include the loops {edges}"
                return (
                    f"it must include {edges}, but the {shore.noun[0]} {shore.names[vertex]!r} "
                    f"can take only {shore.high[vertex]}"
                )
        return None

    def _unmet(self, shores: list[Shore], request: Request) -> str | None:
        for ours, theirs in shores, shores[::-1]:
            if reason := self.unfilled(ours, theirs, ours.low):
                return f"the quotas cannot be met: {reason}"
        return self._too_few(shores, request) or self._too_many(shores, request)

    def unfilled(self, ours: Shore, theirs: Shore, needs: Any, start: Any = None) -> str | None:
        """Return why our vertices cannot all meet as many edges as they need, if that is so."""
        if not needs.any():
            return None
        is_lonely = (needs > 0) & (ours.degrees((theirs.high > 0)[theirs.ends]) == 0)
        if is_lonely.any():
            have = _verb(is_lonely, "has", "have")
            return f"{ours.listed(is_lonely)} {have} no {self.allowed} that can be used"
        is_crowded = _crowded(ours, needs, theirs, theirs.high, start)
        gets = numpy.minimum(theirs.degrees(is_crowded[ours.ends]), theirs.high)
        need = needs[is_crowded].sum()
        if need <= gets.sum():
            return None
        rivals, neighbours = ours.listed(is_crowded), theirs.listed(gets > 0)
        if need == is_crowded.sum() and gets.max() == 1:
            return f"{rivals} compete for {neighbours}"
        return (
            f"{rivals} {_verb(is_crowded, 'needs', 'need')} {counted(need, self.element)}, "
            f"but can get only {gets.sum()}, from {neighbours}"
        )

    def _too_few(self, shores: list[Shore], request: Request) -> str | None:
        fixed = len(request.include)
        least = request.least - fixed
        if least <= 0:
            return None
        start = None if request.is_constrained() else self.known_largest()
        ours, theirs = sorted(shores, key=lambda shore: shore.high.sum())
        # A capacity is stored only up to the number of edges, so a large one may really be larger.
        if ours.high.sum() == least and ours.high.max() < len(ours.ends):
            return self.unfilled(ours, theirs, ours.high, start)
        is_crowded = _crowded(ours, ours.high, theirs, theirs.high, start)
        gets = numpy.minimum(theirs.degrees(is_crowded[ours.ends]), theirs.high)
        room = ours.high[~is_crowded].sum()
        if room + gets.sum() >= least:
            return None
        most = fixed + room + gets.sum()
        bound = f"a member has at most {counted(most, self.element)}, not {fixed + least}"
        if most == fixed + len(ours.ends):
            return f"{bound}: there are no more {self.allowed}s"
        if not is_crowded.any():
            return f"{bound}: the {ours.noun[1]} have room for {room}"
        source = f", from {theirs.listed(gets > 0)}" if gets.any() else ""
        others = f", and the other {ours.noun[1]} have room for {room}" if room else ""
        return f"{bound}: {ours.listed(is_crowded)} can get only {gets.sum()}{source}{others}"

    def _too_many(self, shores: list[Shore], request: Request) -> str | None:
        if request.most is None:
            return None
        fixed = len(request.include)
        most = request.most - fixed
        ours, theirs = sorted(shores, key=lambda shore: -shore.low.sum())
        if ours.low.sum() + theirs.low.sum() <= most:
            return None
        is_ours = ours.low > 0
        if ours.low.sum() > most:
            is_theirs = numpy.zeros(len(theirs.low), bool)
        else:
            is_ours = _crowded(ours, ours.low, theirs, theirs.low)
            is_theirs = theirs.degrees(is_ours[ours.ends]) < theirs.low
        common = int((is_ours[ours.ends] & is_theirs[theirs.ends]).sum())
        need, their_need = ours.low[is_ours].sum(), theirs.low[is_theirs].sum()
        if need + their_need - common <= most:
            return None
        reason = f"{ours.listed(is_ours)} {_verb(is_ours, 'needs', 'need')} {need}"
        if their_need:
            reason += (
                f", {theirs.listed(is_theirs)} {_verb(is_theirs, 'needs', 'need')} {their_need}, "
                f"and they have {counted(common, self.allowed)} in common"
            )
        fewest = counted(fixed + need + their_need - common, self.element)
        return f"the quotas take at least {fewest}, not {fixed + most}: {reason}"


def _crowded(ours: Shore, needs: Any, theirs: Shore, room: Any, start: Any = None) -> Any:
    """
    Mark our vertices that some maximum matching leaves below their needs.

    Together they fall short by as much as all our vertices do. ``start`` is such a matching.
    """
    size = len(ours.ends)
    # The kernel's capacities are C integers, and no vertex can tell larger ones apart.
    first, second = (
        Partition(shore.ends, numpy.minimum(bounds, size + 1).tolist())
        for shore, bounds in ((ours, needs), (theirs, room))
    )
    edges: Any = range(size)
    instance = Instance.of(MatroidPair(Ground(edges), (first, second)))
    members = instance.optimum().members if start is None else start
    return ours.degrees(levels(instance, members) != NEVER) < needs


class AssignmentObstructions(Crowding):
    element, allowed = "pair", "allowed pair"

    def shores(self) -> list[Shore]:
        cells: Any = self.ground.labels
        return [
            self.shore(0, ("row", "rows"), cells.rows),
            self.shore(1, ("column", "columns"), cells.columns),
        ]

    def cure(self) -> str | None:
        members = self.known_largest()
        if not members or len(members) >= (self.instance.required_size or 0):
            return None
        return f"size='largest' asks for as many pairs as possible, which is {len(members)}"

    def shortfall(self) -> str | None:
        members = self.known_largest()
        ours, theirs = sorted(self.shores(), key=lambda shore: shore.high.sum())
        if members is None or len(members) == ours.high.sum() or _is_cut_off(ours):
            return None
        reason = self.unfilled(ours, theirs, ours.high, members)
        return reason and f"no assignment fills all {ours.noun[1]}: {reason}"


class MatchingObstructions(Crowding):
    element = allowed = "edge"

    def shores(self) -> list[Shore]:
        """Both matroids have a block for each vertex, and a last one for the loops."""
        names = self.ground.vertices  # type: ignore[attr-defined]
        left, right = (self.shore(index, ("vertex", "vertices"), names) for index in (0, 1))
        is_right = right.degrees(slice(None)) > 0
        low = numpy.maximum(left.low, right.low)
        return [
            replace(shore, low=low * is_ours, high=shore.high * is_ours)
            for shore, is_ours in ((left, ~is_right), (right, is_right))
        ]

    def shortfall(self) -> str | None:
        shores = sorted(self.shores(), key=lambda shore: -shore.high.sum())
        if not len(self.ground):
            return "the graph has no edges" if len(shores[0].names) else None
        if any(map(_is_cut_off, shores)):
            return None
        # If the side with more room can be filled, that fills the other too.
        ours, theirs = shores
        members = self.known_largest()
        if members is not None and len(members) == ours.high.sum():
            return None
        reason = self.unfilled(ours, theirs, ours.high, members)
        return reason and f"no matching is perfect: {reason}"


def _is_cut_off(shore: Shore) -> bool:
    """Capacities are stored up to the number of edges. One that large is not meant to be filled."""
    return bool((shore.high >= max(2, len(shore.ends))).any())
