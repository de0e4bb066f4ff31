"""
Spanning forests with at most one edge from each block, where a block is a vertex's in-arcs.

By Tutte's theorem they are a Pfaffian pair: the incidence matrix, and that of the arcs' heads.
Recognising them takes linear time, and with weights the length of all fundamental circuits.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...matroids.graphic import Graphic
from ...matroids.partition import Partition
from ..minors import Component, Summand
from .pair import Column, PfaffianPair
from .unimodular import Edges, RootedForest, Tableau, columns, incidence


def arborescence_pair(component: Component) -> PfaffianPair | None:
    for side in (0, 1):
        graph, blocks = component.untied[side], component.untied[1 - side]
        is_graph = isinstance(graph.matroid, Graphic) and not graph.dual
        if is_graph and isinstance(blocks.matroid, Partition):
            return _pair(Edges(graph), blocks, component.sides[side], component.sides[1 - side])
    return None


def _pair(
    graph: Edges, indegrees: Summand, graph_levels: list[Summand], block_levels: list[Summand]
) -> PfaffianPair | None:
    """Tutte's determinant. If one block stays empty, it is the sum over the places of the root."""
    members = indegrees.members
    blocks = [block for block, _ in indegrees.blocks]
    if indegrees.slack > 1 or any(capacity != 1 for _, capacity in indegrees.blocks):
        return None
    ends = list(map(graph.ends, blocks))
    centres = _centres(ends)
    if centres is None:
        return None
    arcs: list[int] = []
    tails: list[int] = []
    heads: list[int] = []
    entering: dict[int, int] = {}
    for centre, block, (firsts, seconds) in zip(centres, blocks, ends, strict=True):
        arcs += block
        tails += [u if v == centre else v for u, v in zip(firsts, seconds, strict=True)]
        heads += [centre] * len(block)
        entering.update((centre, arc) for arc in members.intersection(block))
    forest = RootedForest(graph, members, sorted({*tails, *centres} - entering.keys()))
    if not forest.joins(tails, heads):
        return None
    order = len(members)
    bound = math.prod(map(len, blocks)) * len(blocks) ** indegrees.slack
    if len(graph_levels) + len(block_levels) > 2:
        # The best solutions exchange only elements with equal shares. So write both matrices in
        # terms of this solution, and drop the entries between different levels.
        anywhere = dict.fromkeys(members, -1)
        paths = {arc: forest.path(u, v) for arc, u, v in zip(arcs, tails, heads, strict=True)}
        displaced = {
            arc: {entering[head]: 1} if head in entering else anywhere
            for arc, head in zip(arcs, heads, strict=True)
        }
        first, second = _within(paths, graph_levels), _within(displaced, block_levels)
        tableaux = columns(first, members), columns(second, members)
        return PfaffianPair(order, arcs, order, *tableaux, bound)
    row_of = {vertex: row for row, vertex in enumerate(entering, 1)}
    left = incidence(row_of, tails, heads)
    right: list[Column] = []
    for centre, block in zip(centres, blocks, strict=True):
        right += [(row_of.get(centre, -order - 1),)] * len(block)
    if indegrees.slack:
        # An arc into the root has -1 in every row. One more row and column keep that sparse.
        order += 1
        left += [(order,)] * order
        right += [(-row,) for row in range(1, order)] + [(order,)]
    return PfaffianPair(order, arcs, len(members), left, right, bound)


def _within(tableau: Tableau, levels: Sequence[Summand]) -> Tableau:
    level_of = {
        element: level for level, summand in enumerate(levels) for element in summand.elements
    }
    return {
        element: {x: entry for x, entry in column.items() if level_of[x] == level_of[element]}
        for element, column in tableau.items()
    }


def _centres(blocks: Sequence[tuple[list[int], list[int]]]) -> list[int] | None:
    """Given the ends of each block's edges, find a vertex of its own at which they all end."""
    options = [
        [v for v in (tails[0], heads[0]) if tails.count(v) + heads.count(v) == len(tails)]
        for tails, heads in blocks
    ]
    blocks_at: dict[int, list[int]] = {}
    for block, vertices in enumerate(options):
        for vertex in vertices:
            blocks_at.setdefault(vertex, []).append(block)
    centre_of: dict[int, int] = {}
    for start in sorted(range(len(blocks)), key=lambda block: len(options[block])):
        forced = [start]
        for block in forced:
            if block not in centre_of:
                free = [vertex for vertex in options[block] if vertex in blocks_at]
                if not free:
                    return None
                centre_of[block] = free[0]
                forced += blocks_at.pop(free[0])
    return [centre_of[block] for block in range(len(blocks))]
