r"""
A Pfaffian pair: two matrices `A` and `B` with `\det A_X \det B_X = 1` for each solution `X`.

For other sets the product is zero, so by the Cauchy-Binet formula `\det A B^T` is the number of
solutions. Each principal minor of `A B^T` must be positive too, so that elimination with positive
factors needs no search for a pivot. That holds if one solution is the identity in both matrices:
a principal minor then counts the solutions that keep some of its elements.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy


@dataclass(frozen=True, eq=False)
class Columns:
    """A sparse matrix, as two arrays of ``int64``. Tuples would be slow on a large graph."""

    #: Column by column: `i` for a 1 in row `i`, and `-i` for a -1. Rows are counted from 1.
    entries: Any
    #: The number of entries in each column.
    lengths: Any

    @staticmethod
    def of(columns: Iterable[Iterable[int]]) -> Columns:
        own = list(map(list, columns))
        entries = numpy.array(list(chain.from_iterable(own)), numpy.int64)
        return Columns(entries, numpy.array(list(map(len, own)), numpy.int64))

    @staticmethod
    def single(entries: Any) -> Columns:
        """Each column has one entry."""
        return Columns(numpy.asarray(entries, numpy.int64), numpy.ones(len(entries), numpy.int64))

    @staticmethod
    def incidence(tails: Any, heads: Any) -> Columns:
        """The arrays have the rows of the ends of arcs, or 0 for a vertex that has no row."""
        is_arc = tails != heads
        has_head, has_tail = is_arc & (heads != 0), is_arc & (tails != 0)
        kept = numpy.stack([has_head, has_tail], 1).ravel()
        entries = numpy.stack([heads, -tails], 1).ravel()[kept]
        return Columns(entries.astype(numpy.int64), has_head.astype(numpy.int64) + has_tail)

    @staticmethod
    def side_by_side(matrices: Sequence[Columns]) -> Columns:
        entries = numpy.concatenate([matrix.entries for matrix in matrices])
        return Columns(entries, numpy.concatenate([matrix.lengths for matrix in matrices]))

    def __len__(self) -> int:
        return len(self.lengths)

    def __iter__(self) -> Iterator[list[int]]:
        entries = self.entries.tolist()
        return (entries[a:b] for a, b in pairwise([0, *self.lengths.cumsum().tolist()]))

    def column_of_each(self) -> Any:
        """Return the column of each entry."""
        return numpy.repeat(numpy.arange(len(self)), self.lengths)


@dataclass(frozen=True)
class PfaffianPair:
    order: int
    elements: Sequence[int]
    #: The number of elements in a term of the determinant.
    size: int
    #: The columns of the elements, and then further ones that are summed over and never shown.
    left: Columns
    #: For the bases of one matroid, this is the same object.
    right: Columns
    #: No less than the number of solutions.
    bound: int
    #: Whether the determinant's terms are the complements of the solutions.
    dual: bool = False

    @property
    def solution_size(self) -> int:
        return len(self.elements) - self.size if self.dual else self.size

    def solution(self, term: set[int]) -> list[int]:
        """Return the solution for the indices of the columns in a term."""
        if self.dual:
            return [e for index, e in enumerate(self.elements) if index not in term]
        return [self.elements[index] for index in sorted(term) if index < len(self.elements)]
