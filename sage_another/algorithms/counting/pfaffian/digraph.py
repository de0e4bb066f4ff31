"""Read a pair as the matrix-tree theorem: its terms are the arborescences of a digraph."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy

from .pair import Columns, PfaffianPair


@dataclass(frozen=True, eq=False)
class Digraph:
    """
    The vertices are the rows of the pair, counted from 1. Vertex 0 stands for all roots.

    An edge of a graph becomes two arcs. A free root becomes an arc from vertex 0 to every vertex,
    of which as few as possible are to be taken.
    """

    pair: PfaffianPair
    #: Arrays with an entry for each arc, sorted by head.
    heads: Any
    tails: Any
    #: The index of its element in the pair. That of an arc to a free root is one past the last.
    indices: Any

    @property
    def has_free_root(self) -> bool:
        return len(self.pair.left) > len(self.pair.elements)

    @staticmethod
    def of(pair: PfaffianPair) -> Digraph | None:
        count = len(pair.elements)
        ends = _ends(pair.left, count)
        if ends is None:
            return None
        (heads, tails), indices = ends, numpy.arange(count)
        if pair.left is pair.right:
            heads, tails = numpy.concatenate([heads, tails]), numpy.concatenate([tails, heads])
            indices = numpy.concatenate([indices, indices])
        else:
            blocks = _ends(pair.right, count)
            # With a free root, an arc into the vertex that has no row has -1 in an extra row.
            extra = pair.order if len(pair.left) > count else 0
            if blocks is None or (blocks[0] != heads).any():
                return None
            if (blocks[1] != numpy.where(heads, 0, extra)).any():
                return None
            if extra:
                vertices = numpy.arange(1, extra + 1)
                heads = numpy.concatenate([numpy.where(heads, heads, extra), vertices])
                tails = numpy.concatenate([numpy.where(tails, tails, extra), 0 * vertices])
                indices = numpy.concatenate([indices, numpy.full(extra, count)])
        arcs = numpy.argsort(heads, kind="stable")[numpy.count_nonzero(heads == 0) :]
        return Digraph(pair, heads[arcs], tails[arcs], indices[arcs])


def _ends(columns: Columns, count: int) -> tuple[Any, Any] | None:
    """Return for the first columns the row of the 1 and of the -1, or 0, unless one has two."""
    rows, ends = columns.entries, numpy.zeros(2 * len(columns), numpy.int64)
    ends[2 * columns.column_of_each() + (rows < 0)] = abs(rows)
    if numpy.count_nonzero(ends) < len(rows):
        return None
    return ends[0 : 2 * count : 2], ends[1 : 2 * count : 2]
