"""Read Sage's ``Gammoid`` from its digraph."""

from collections.abc import Hashable

from sage.matroids.matroid import Matroid

from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.gammoid import gammoid
from .hidden import roots_of
from .ordering import canonical_order


def read_gammoid(matroid: Matroid, labels: list[Hashable]) -> RepresentedMatroid | str:
    digraph, roots = matroid.digraph(), roots_of(matroid)
    if roots is None:
        return "its roots cannot be read; give them to Gammoid as a list"
    vertices = labels + canonical_order(set(digraph).difference(labels))
    number = {vertex: index for index, vertex in enumerate(vertices)}
    successors = [sorted(map(number.__getitem__, digraph.neighbors_out(v))) for v in vertices]
    return gammoid(len(labels), successors, {number[root] for root in roots})
