"""
Write a Pfaffian pair anew, with another of its solutions on the diagonal.

With the heaviest solution there, rows and columns could be scaled so that no factor exceeds 1 and
no pivot is below 1. Floats are indifferent to such scaling, so they then lose no more digits than
if all factors were of one size.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy

from .... import kernel
from ..work import Work
from .pair import Columns, PfaffianPair

#: Logarithms are rounded to this fraction of a bit. The matching is then short of the heaviest by
#: less than a bit in every thousand rows.
_STEPS_A_BIT = 1024
#: Nanoseconds to change an entry of a dict.
_ENTRY_COST = 150


def at_heaviest_matching(pair: PfaffianPair, logarithms: Any) -> PfaffianPair:
    """Each column of both matrices must have one entry. The logarithms are binary."""
    further = numpy.zeros(len(pair.left) - len(logarithms))  # every term has equally many of these
    scaled = numpy.concatenate([(logarithms - logarithms.min()) * _STEPS_A_BIT, further])
    rows, columns = (side.entries.astype(numpy.intc) for side in (pair.left, pair.right))
    words = numpy.zeros((len(rows), 2), numpy.uint64)
    words[:, 0] = scaled
    bits = int(words.max()).bit_length() + (pair.order + 1).bit_length() + 1
    sides = [(ends - 1, None, [1] * pair.order) for ends in (abs(rows), columns)]
    graph = kernel.matcher.BipartiteGraph(sides, None, ())
    matcher = kernel.matcher.Matcher(graph, words, 0, bits + 4)  # its sums are 16 times as large
    matcher.solve(-(1 << bits))  # each edge gains more than an augmenting path can lose
    matched = numpy.frombuffer(matcher.members(), numpy.intc)
    # Each column takes the number of its row, and rows are negated to keep the diagonal positive.
    number, sign = numpy.zeros((2, pair.order + 1), numpy.intc)
    number[columns[matched]] = abs(rows[matched])
    sign[abs(rows[matched])] = numpy.sign(rows[matched])
    left, right = rows * sign[abs(rows)], number[columns]
    return replace(pair, left=Columns.single(left), right=Columns.single(right))


def at_first_basis(pair: PfaffianPair, indices: Iterable[int]) -> Work[PfaffianPair]:
    """
    Make the identity of the first independent columns among ``indices``, by Gauss and Jordan.

    The two matrices must be equal. They are totally unimodular, so all entries stay 0, 1 or -1.
    """
    rows: list[dict[int, int]] = [{} for _ in range(pair.order)]
    for index, column in enumerate(pair.left):
        for row in column:
            rows[abs(row) - 1][index] = 1 if row > 0 else -1
    unused = list(rows)
    for index in indices:
        place = next((place for place, row in enumerate(unused) if index in row), None)
        steps = len(unused)
        if place is not None:
            own = unused.pop(place)
            if own[index] < 0:
                own.update({j: -entry for j, entry in own.items()})
            for other in rows:
                if other is not own and (times := other.get(index)):
                    steps += len(own)
                    for j, entry in own.items():
                        if updated := other.pop(j, 0) - times * entry:
                            other[j] = updated
        yield _ENTRY_COST * steps, 0
        if not unused:
            break
    matrix = _columns(rows, len(pair.left))
    return replace(pair, left=matrix, right=matrix)


def without_dual(pair: PfaffianPair) -> Work[PfaffianPair]:
    """Return a pair whose terms are the solutions themselves: `[I | D]` becomes `[-D^T | I]`."""
    count = len(pair.left)
    tableau = list((yield from at_first_basis(pair, range(count))).left)
    basis: dict[int, int] = {}  # the first column of each row is its unit column
    for index, column in enumerate(tableau):
        for row in column:
            basis.setdefault(abs(row), index)
    rows = [
        {index: 1, **{basis[abs(row)]: -1 if row > 0 else 1 for row in tableau[index]}}
        for index in sorted(set(range(count)).difference(basis.values()))
    ]
    matrix = _columns(rows, count)
    return PfaffianPair(len(rows), pair.elements, len(rows), matrix, matrix, pair.bound)


def _columns(rows: list[dict[int, int]], count: int) -> Columns:
    columns: list[list[int]] = [[] for _ in range(count)]
    for number, row in enumerate(rows, 1):
        for index, entry in row.items():
            columns[index].append(entry * number)
    return Columns.of(columns)
