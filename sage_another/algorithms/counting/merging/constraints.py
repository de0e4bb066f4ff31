"""A part as constraints, each of which can follow its elements in any order with a small state."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Protocol

from ..forms import Blocks, Classes, Edges, Sets, Vectors
from ..minors import Component, Summand, grouped
from ..rows import Matrix, Row, shortest_spans
from ..work import Unfit
from .moves import Add, Demand, Extend, Link, Match, Move

#: Elements, and roughly the bits of state that it takes to have seen some of them but not all.
Knot = tuple[Sequence[int], float]

_MOST_SEATS = 250
_MOST_COORDINATES = 32


class Constraint(Protocol):
    @property
    def elements(self) -> Sequence[int]: ...

    def knots(self) -> list[Knot]: ...

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        """Return the move of each element, and the bits of a state if the kernel can hold it."""


@dataclass(frozen=True)
class Quota:
    """The number of chosen elements lies between two bounds."""

    elements: tuple[int, ...]
    least: int
    most: int

    def knots(self) -> list[Knot]:
        return [(self.elements, math.log2(1 + min(self.most, len(self.elements) - self.least)))]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        least, most = self.least, self.most
        moves = [
            Add(1, max(0, least - left), most, least, max(0, most - left), left == 0)
            for left in reversed(range(len(order)))
        ]
        return moves, max(1, most.bit_length())


@dataclass(frozen=True)
class Total:
    """No constraint: it keeps solutions of different weights apart to the end."""

    weights: dict[int, int]

    @property
    def elements(self) -> Sequence[int]:
        return list(self.weights)

    def knots(self) -> list[Knot]:
        return []

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        most = sum(self.weights.values())
        moves = [Add(self.weights[element], 0, most, 0, 0, False) for element in order]
        return moves, max(1, most.bit_length()) if most < 2**62 else None


@dataclass(frozen=True)
class Forest:
    """The edges of a connected graph."""

    elements: Sequence[int]
    graph: Edges
    demand: Demand

    def _ends(self, edge: int) -> tuple[int, int]:
        return self.graph.tails[edge], self.graph.heads[edge]

    def knots(self) -> list[Knot]:
        stars: dict[int, list[int]] = {}
        for edge in self.elements:
            for vertex in self._ends(edge):
                stars.setdefault(vertex, []).append(edge)
        return [(star, 1.7) for star in stars.values()]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        last = {vertex: edge for edge in order for vertex in self._ends(edge)}
        seat: dict[int, int] = {}
        vacant: list[int] = []
        steps = []
        for edge in order:
            u, v = self._ends(edge)
            for vertex in (u, v):
                if vertex not in seat:
                    seat[vertex] = heappop(vacant) if vacant else len(seat)
            ends = seat[u], seat[v]
            leaving = tuple(seat.pop(end) for end in sorted({u, v}) if last[end] == edge)
            for free in leaving:
                heappush(vacant, free)
            steps.append((ends, leaving, edge == order[-1]))
        if len(vacant) > _MOST_SEATS:
            raise Unfit
        return [Link(self.demand, len(vacant), *step) for step in steps], 8 * len(vacant)


@dataclass(frozen=True)
class Span:
    """The columns of a matrix with independent rows."""

    elements: Sequence[int]
    rows: list[Row]
    prime: int | None
    demand: Demand

    def knots(self) -> list[Knot]:
        return [(sorted(row), 2.0) for row in self.rows]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        step_of = {element: step for step, element in enumerate(order)}
        rows = [{step_of[e]: entry for e, entry in row.items()} for row in self.rows]
        vectors: list[Row] = [{} for _ in order]
        opened = {}
        for row in shortest_spans(rows, self.prime):
            opened[min(row)] = end = max(row)
            for step, entry in row.items():
                vectors[step][end] = entry
        moves, widest = [], 0
        active: list[int] = []
        for step, vector in enumerate(vectors):
            active = sorted([*active, opened[step]]) if step in opened else active
            drops = step in active[:1]
            moves.append(Extend(self.demand, self.prime, vector, active, opened.get(step), drops))
            widest, active = max(widest, len(active)), active[drops:]
        fits = self.prime is not None and self.prime < 256 and widest <= _MOST_COORDINATES
        return moves, 4 * widest * (widest + 1) if fits else None


@dataclass(frozen=True)
class Matching:
    """The chosen elements and the contracted ones can be matched into different sets."""

    elements: Sequence[int]
    form: Sets

    def knots(self) -> list[Knot]:
        users: dict[int, list[int]] = {}
        for element in self.elements:
            for index in self.form.presentation.sets_of[element]:
                users.setdefault(index, []).append(element)
        return [(elements, 1.5) for elements in users.values()]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        sets_of = self.form.presentation.sets_of
        first = {s: step for step, e in reversed(list(enumerate(order))) for s in sets_of[e]}
        contracted_in: dict[int, list[int]] = {}
        for element in self.form.matched:
            for index in sets_of[element]:
                contracted_in.setdefault(index, []).append(element)
        # A contracted element is matched along with the nearest element that competes with it.
        batches, placed = [[element] for element in order], set()
        queue = sorted(first, key=first.__getitem__)
        for index in queue:
            for element in contracted_in.get(index, ()):
                if element not in placed:
                    placed.add(element)
                    batches[first[index]].append(element)
                    fresh = [other for other in sets_of[element] if other not in first]
                    first.update(dict.fromkeys(fresh, first[index]))
                    queue += fresh
        bit = {index: 1 << place for place, index in enumerate(first)}
        moves, staying = [], 0
        for batch in reversed(batches):
            masks = [sum(bit[index] for index in set(sets_of[element])) for element in batch]
            moves.append(Match(masks[0], masks[1:], staying))
            for mask in masks:
                staying |= mask
        return moves[::-1], None


def constraints_of(part: Component) -> list[Constraint]:
    found = [c for side in part.sides for piece in side for c in _of_piece(piece)]
    quotas = dict.fromkeys(c for c in found if isinstance(c, Quota))
    binding = [q for q in quotas if q.least > 0 or q.most < len(q.elements)]
    return [*binding, *(c for c in found if not isinstance(c, Quota))]


def _of_piece(piece: Summand) -> Iterator[Constraint]:
    form, size = piece.form, len(piece.members)
    if isinstance(form, Blocks):
        slack = piece.slack
        for block, capacity in piece.blocks:
            yield Quota(tuple(block), max(0, capacity - slack), min(capacity, size))
    elif isinstance(form, Sets):
        slack = 1
        yield Matching(piece.elements, form)
    else:
        summands = list(_summands(form, piece.elements))
        rank = sum(rank for _, rank, _ in summands)
        slack = (len(piece.elements) - rank if piece.dual else rank) - size
        demand = Demand(not (slack and piece.dual), piece.dual or not slack, piece.dual)
        for elements, rank, rows in summands:
            if rank <= 1 and (rank == 0 or _has_no_loops(form, elements)):
                capacity = len(elements) - rank if piece.dual else rank
                yield Quota(tuple(elements), max(0, capacity - slack), capacity)
            elif isinstance(form, Edges):
                yield Forest(elements, form, demand)
            else:
                yield Span(elements, rows, form.prime, demand)
    if slack:
        yield Quota(tuple(piece.elements), size, size)


def _has_no_loops(form: Edges | Vectors, summand: Sequence[int]) -> bool:
    return isinstance(form, Vectors) or all(form.tails[e] != form.heads[e] for e in summand)


def _summands(
    form: Edges | Vectors, elements: Sequence[int]
) -> Iterator[tuple[list[int], int, list[Row]]]:
    """Yield direct summands: their elements, their rank, and for a matrix their rows."""
    classes = Classes()
    if isinstance(form, Edges):
        tree = [e for e in elements if classes.join(form.tails[e], form.heads[e])]
        trees = grouped(tree, lambda e: classes.find(form.tails[e]))
        for key, edges in grouped(elements, lambda e: classes.find(form.tails[e])).items():
            yield edges, len(trees.get(key, ())), []
        return
    matrix = Matrix(form.rows, form.prime)
    matrix.thin_out()
    rows = [matrix.rows[index] for index in sorted(matrix.rows)]
    for row in rows:
        for element in row:
            classes.join(element, next(iter(row)))
    rows_of = grouped(range(len(rows)), lambda index: classes.find(next(iter(rows[index]))))
    for key, columns in grouped(elements, classes.find).items():
        own = [rows[index] for index in rows_of.get(key, ())]
        yield columns, len(own), own
