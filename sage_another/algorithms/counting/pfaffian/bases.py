"""
The bases of a regular matroid, as a Pfaffian pair in which `A = B` is totally unimodular.

This is Kirchhoff's matrix-tree theorem, which holds for all regular matroids. A graph gives its
incidence matrix in linear time, and any other regular matroid its signed fundamental circuits.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy

from ...matroids.graphic import Graphic
from ...matroids.linear import Linear
from ...matroids.partition import Partition
from ..minors import Component, Summand
from .pair import Columns, PfaffianPair
from .unimodular import Tableau, circuits, columns, row_numbers, sign, spanning_forest


def regular_pair(component: Component) -> PfaffianPair | None:
    """Return the pair if one side is regular, and the other is uniform or the same matroid."""
    for side, other in (component.sides, component.sides[::-1]):
        dual = any(summand.dual for summand in side)
        is_regular = all(_is_regular(summand, dual) for summand in side)
        if is_regular and (_is_free(other) or _are_equal(side, other)):
            side = [_without_blocks(summand, dual) for summand in side]
            matrices, order = [], 0
            for summand in side:
                own = _matrix(summand)
                if own is None:
                    break
                # Each summand has its own rows, below those of the last.
                matrices.append(replace(own, entries=own.entries + order * numpy.sign(own.entries)))
                order += len(_basis(summand))
            else:
                matrix = Columns.side_by_side(matrices)
                elements = list(chain.from_iterable(summand.elements for summand in side))
                # Hadamard's bound: the determinant is at most the product of its diagonal.
                bound = math.prod(numpy.bincount(abs(matrix.entries))[1:].tolist())
                bound = min(bound, math.comb(len(elements), order))
                return PfaffianPair(order, elements, order, matrix, matrix, bound, dual)
    return None


def _is_regular(summand: Summand, dual: bool) -> bool:
    """One determinant serves all summands, so they must agree in being ``dual``."""
    if isinstance(summand.matroid, Partition):
        return _is_binary(summand)
    is_known = not isinstance(summand.matroid, Linear) or summand.matroid.regular
    return summand.dual == dual and is_known and _is_binary(summand)


def _is_binary(summand: Summand) -> bool:
    matroid = summand.matroid
    if isinstance(matroid, Partition):
        is_graph = all(most <= 1 or most >= len(block) - 1 for block, most in summand.blocks)
        return is_graph and not summand.slack
    return isinstance(matroid, Graphic) or isinstance(matroid, Linear) and matroid.prime == 2


def _without_blocks(summand: Summand, dual: bool = False) -> Summand:
    """Turn a binary partition matroid, or its ``dual``, into parallel edges, cycles and paths."""
    if not isinstance(summand.matroid, Partition):
        return summand
    elements, tails, heads = [], [], []
    for number, (block, most) in enumerate(summand.blocks):
        rank = len(block) - most if dual else most
        elements += block
        tails += [(number, i % (rank + 1)) for i in range(len(block))]
        heads += [(number, (i + 1) % (rank + 1)) for i in range(len(block))]
    return Summand(Graphic.from_ends(tails, heads), dual, elements, summand.members)


def _is_free(side: Sequence[Summand]) -> bool:
    return len(side) == 1 and side[0].is_uniform()


def _basis(summand: Summand) -> frozenset[int]:
    return frozenset(summand.elements) - summand.members if summand.dual else summand.members


def _tableau(summand: Summand) -> Tableau | None:
    return circuits(summand, _basis(summand))


def _are_equal(side: Sequence[Summand], other: Sequence[Summand]) -> bool:
    """A binary matroid is known by its fundamental circuits at one basis."""
    if side == other:
        return True
    if not all(map(_is_binary, [*side, *other])):
        return False
    if _differs_on_a_block(side, other) or _differs_on_a_block(other, side):
        return False
    side, other = list(map(_without_blocks, side)), list(map(_without_blocks, other))
    if max(map(len, (side, other))) == 1 and _vertex_stars(side[0]) == _vertex_stars(other[0]):
        return True
    ours, theirs = map(_exchanges, (side, other))
    return ours is not None and ours == theirs


def _differs_on_a_block(side: Sequence[Summand], other: Sequence[Summand]) -> bool:
    """The rank of one block tells most pairs apart, before all their circuits are found."""
    partitions = [summand for summand in side if isinstance(summand.matroid, Partition)]
    blocks = [block for summand in partitions for block in summand.blocks]
    if not blocks:
        return False
    block, capacity = max(blocks, key=lambda pair: len(pair[0]) - pair[1])
    inside, rank = set(block), 0
    for summand in other:
        if kept := [i for i, element in enumerate(summand.elements) if element in inside]:
            matroid = summand.matroid.dual() if summand.dual else summand.matroid
            rank += matroid.minor(kept, ()).full_rank()
    return rank != capacity


def _vertex_stars(summand: Summand) -> object:
    """Equal for two numberings of one graph, whose circuits may be too long to compare."""
    graph = summand.matroid
    if not isinstance(graph, Graphic):
        return object()
    stars: dict[int, list[int]] = {}
    for edge, *ends in zip(summand.elements, graph.tails, graph.heads, strict=True):
        for vertex in ends:
            stars.setdefault(vertex, []).append(edge)
    return summand.dual, sorted(stars.values())


def _exchanges(side: Sequence[Summand]) -> set[tuple[int, int]] | None:
    pairs = set()
    for summand in side:
        tableau = _tableau(summand)
        if tableau is None:
            return None
        pairs |= {(min(e, x), max(e, x)) for e in tableau for x in tableau[e] if x != e}
    return pairs


def _matrix(summand: Summand) -> Columns | None:
    """Return ``None`` for a truncation."""
    if isinstance(graph := summand.matroid, Graphic):
        if (forest := spanning_forest(summand, _basis(summand))) is None:
            return None
        row_of = row_numbers(graph, forest.up)
        return Columns.incidence(*(row_of[numpy.asarray(v)] for v in (graph.tails, graph.heads)))
    tableau = _tableau(summand)
    if tableau is None:
        return None
    sign(tableau)
    return columns(tableau, _basis(summand))
