"""The bases of a regular matroid, by the matrix-tree theorem: `A = B` is totally unimodular."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain

from ..forms import Edges, Vectors
from ..minors import Part, Piece
from .pair import Column, PfaffianPair
from .unimodular import RootedForest, Tableau, circuits, columns, incidence, sign


def regular_pair(part: Part) -> PfaffianPair | None:
    """The other side must be uniform, or the same matroid."""
    for side, other in (part.sides, part.sides[::-1]):
        dual = side[0].dual
        if all(map(_is_regular, side)) and (_is_free(other) or _are_equal(side, other)):
            matrix: list[Column] = []
            order = 0
            for piece in side:
                own = _matrix(piece)
                if own is None:
                    break
                matrix += _lowered(own, order) if order else own
                order += len(_basis(piece))
            else:
                elements = [element for piece in side for element in piece.elements]
                bound = math.prod(Counter(map(abs, chain.from_iterable(matrix))).values())
                bound = min(bound, math.comb(len(elements), order))
                return PfaffianPair(order, elements, order, matrix, matrix, bound, dual)
    return None


def _lowered(matrix: list[Column], rows: int) -> list[Column]:
    return [tuple(i + rows if i > 0 else i - rows for i in column) for column in matrix]


def _is_regular(piece: Piece) -> bool:
    return isinstance(piece.form, Edges) or isinstance(piece.form, Vectors) and piece.form.regular


def _is_free(side: Sequence[Piece]) -> bool:
    return len(side) == 1 and side[0].is_uniform()


def _basis(piece: Piece) -> frozenset[int]:
    return frozenset(piece.elements) - piece.members if piece.dual else piece.members


def _tableau(piece: Piece) -> Tableau | None:
    assert isinstance(piece.form, Edges | Vectors)
    return circuits(piece.form, piece.elements, _basis(piece))


def _are_equal(side: Sequence[Piece], other: Sequence[Piece]) -> bool:
    """A binary matroid is known by its fundamental circuits at one basis."""
    if side == other:
        return True
    pieces = [*side, *other]
    if not all(isinstance(p.form, Edges) or getattr(p.form, "prime", 0) == 2 for p in pieces):
        return False
    if max(map(len, (side, other))) == 1 and _vertex_stars(side[0]) == _vertex_stars(other[0]):
        return True
    ours, theirs = map(_exchanges, (side, other))
    return ours is not None and ours == theirs


def _vertex_stars(piece: Piece) -> object:
    """Equal for two numberings of one graph, whose circuits may be too long to compare."""
    if not isinstance(piece.form, Edges):
        return object()
    stars: dict[int, list[int]] = {}
    for edge in piece.elements:
        for ends in (piece.form.tails, piece.form.heads):
            stars.setdefault(ends[edge], []).append(edge)
    return piece.dual, sorted(stars.values())


def _exchanges(side: Sequence[Piece]) -> set[tuple[int, int]] | None:
    pairs = set()
    for piece in side:
        tableau = _tableau(piece)
        if tableau is None:
            return None
        pairs |= {(min(e, x), max(e, x)) for e in tableau for x in tableau[e] if x != e}
    return pairs


def _matrix(piece: Piece) -> list[Column] | None:
    """Return ``None`` for a truncation."""
    form = piece.form
    if isinstance(form, Edges):
        forest = RootedForest(form, _basis(piece))
        tails, heads = form.ends(piece.elements)
        if len(forest.up) != len(_basis(piece)) or not forest.joins(tails, heads):
            return None
        row_of = {vertex: row for row, vertex in enumerate(forest.up, 1)}
        return incidence(row_of, tails, heads)
    tableau = _tableau(piece)
    if tableau is None:
        return None
    sign(tableau)
    return columns(tableau, _basis(piece))
