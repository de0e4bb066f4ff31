"""
Gammoids: the sets of vertices of a digraph from which disjoint paths lead to the roots.

Disjoint paths are a matching (Ingleton and Piff, 1973). Each vertex is a set. An element lies only
in the set of its own vertex. Each vertex that is no root gets one more element, which is
contracted, and lies in the sets of the vertex and of its successors. If a path takes the set of the
vertex, that element must move on to a successor, and so on until a root is reached.

So a fundamental circuit takes time linear in the size of the digraph.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from .base import RepresentedMatroid
from .transversal import Contracted, Transversal


def gammoid(size: int, successors: list[list[int]], roots: Collection[int]) -> Gammoid:
    """The ground set is the first ``size`` vertices."""
    sets_of = [[vertex] for vertex in range(size)]
    sets_of += [[vertex, *own] for vertex, own in enumerate(successors) if vertex not in roots]
    return Gammoid(Transversal(sets_of), range(size), range(size, len(sets_of)))


@dataclass(frozen=True)
class Gammoid(Contracted):
    """Every contracted transversal matroid is a gammoid. This class only keeps the name."""

    kind = "gammoid"

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        minor = super().minor(kept, contracted)
        if isinstance(minor, Contracted):
            return Gammoid(minor.whole, minor.kept, minor.contracted)
        return minor

    def description(self) -> str:
        return "a gammoid"
