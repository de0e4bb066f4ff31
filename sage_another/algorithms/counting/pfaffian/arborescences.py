"""
Spanning forests with at most one edge from each block, where a block is a vertex's in-arcs.

By Tutte's theorem they are a Pfaffian pair: the incidence matrix, and that of the arcs' heads.
Recognising them takes linear time, and with weights the length of all fundamental circuits.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy

from ...matroids.graphic import Graphic
from ...matroids.partition import Partition
from ..minors import Component, Summand
from .pair import Columns, PfaffianPair
from .unimodular import RootedForest, Tableau, columns, row_numbers


def arborescence_pair(component: Component) -> PfaffianPair | None:
    for side in (0, 1):
        edges, blocks = component.untied[side], component.untied[1 - side]
        is_graph = isinstance(edges.matroid, Graphic) and not edges.dual
        if is_graph and isinstance(blocks.matroid, Partition):
            return _pair(edges, blocks.matroid, component.sides[side], component.sides[1 - side])
    return None


def _pair(
    edges: Summand, indegrees: Partition, graph_levels: list[Summand], block_levels: list[Summand]
) -> PfaffianPair | None:
    """Tutte's determinant. If one block stays empty, it is the sum over the places of the root."""
    graph, arcs, members = edges.matroid, edges.elements, edges.members
    assert isinstance(graph, Graphic)
    block_of = numpy.asarray(indegrees.block_of)
    sizes = numpy.bincount(block_of, minlength=len(indegrees.capacities))
    is_used = sizes > 0
    slack = int(is_used.sum()) - len(members)
    if slack > 1 or (numpy.minimum(sizes, indegrees.capacities)[is_used] != 1).any():
        return None
    ends = numpy.asarray(graph.tails), numpy.asarray(graph.heads)
    heads = _heads(*ends, (is_used.cumsum() - 1)[block_of])
    if heads is None:
        return None
    tails = ends[0] + ends[1] - heads
    places = list(compress(range(len(arcs)), map(members.__contains__, arcs)))
    tree = {arcs[i]: (int(tails[i]), int(heads[i])) for i in places}
    entering = {head: arc for arc, (_, head) in tree.items()}
    forest = RootedForest(tree, sorted({tail for tail, _ in tree.values()}.difference(entering)))
    if not forest.spans(graph.vertices, tails, heads):
        return None
    order = len(members)
    bound = math.prod(sizes[is_used].tolist()) * (order + 1) ** slack
    if len(graph_levels) + len(block_levels) > 2:
        # The best solutions exchange only elements with equal shares. So write both matrices in
        # terms of this solution, and drop the entries between different levels.
        anywhere = dict.fromkeys(members, -1)
        paths = dict(zip(arcs, map(forest.path, tails.tolist(), heads.tolist()), strict=True))
        displaced = {
            arc: {entering[head]: 1} if head in entering else anywhere
            for arc, head in zip(arcs, heads.tolist(), strict=True)
        }
        first, second = _within(paths, graph_levels), _within(displaced, block_levels)
        tableaux = columns(first, members), columns(second, members)
        return PfaffianPair(order, arcs, order, *tableaux, bound)
    row_of = row_numbers(graph, entering)
    rows = row_of[heads]
    left = Columns.incidence(row_of[tails], rows)
    if slack:
        # An arc into the root has -1 in every row. One more row and column keep that sparse.
        order += 1
        left = Columns.side_by_side([left, Columns.single([order] * order)])
        rows = numpy.concatenate(
            [numpy.where(rows, rows, -order), -numpy.arange(1, order), [order]]
        )
    return PfaffianPair(order, arcs, len(members), left, Columns.single(rows), bound)


def _within(tableau: Tableau, levels: Sequence[Summand]) -> Tableau:
    level_of = {
        element: level for level, summand in enumerate(levels) for element in summand.elements
    }
    return {
        element: {x: entry for x, entry in column.items() if level_of[x] == level_of[element]}
        for element, column in tableau.items()
    }


def _heads(firsts: Any, seconds: Any, block_of: Any) -> Any:
    """Direct the edges so that those of a block enter one vertex, which no others do."""
    examples = numpy.zeros(block_of.max() + 1, numpy.int64)
    examples[block_of] = numpy.arange(len(block_of))  # one edge of each block
    options: list[list[int]] = [[] for _ in examples]
    for candidates in firsts[examples], seconds[examples]:
        own = candidates[block_of]
        misses = numpy.bincount(block_of[(firsts != own) & (seconds != own)], None, len(examples))
        for block in numpy.flatnonzero(misses == 0).tolist():
            options[block].append(int(candidates[block]))
    centres = _distinct_choices(options)
    return None if centres is None else numpy.array(centres)[block_of]


def _distinct_choices(options: list[list[int]]) -> list[int] | None:
    """Give each block a vertex of its own. None has more than two to choose from."""
    blocks_at: dict[int, list[int]] = {}
    for block, vertices in enumerate(options):
        for vertex in vertices:
            blocks_at.setdefault(vertex, []).append(block)
    centre_of: dict[int, int] = {}
    for start in sorted(range(len(options)), key=lambda block: len(options[block])):
        forced = [start]
        for block in forced:
            if block not in centre_of:
                free = [vertex for vertex in options[block] if vertex in blocks_at]
                if not free:
                    return None
                centre_of[block] = free[0]
                forced += blocks_at.pop(free[0])
    return [centre_of[block] for block in range(len(options))]
