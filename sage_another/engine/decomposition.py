"""The decomposition of a pair: the level of each element, from the kernel or from Python."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import pairwise
from random import Random
from typing import Any, cast

import numpy

from .. import kernel
from ..algorithms.matroids.partition import Partition
from ..algorithms.model.errors import contradiction
from ..algorithms.model.query_graph import QueryGraph
from ..algorithms.optimum.decomposition import ALWAYS, levels_of
from .choice import is_automatic
from .instance import Instance


def levels(instance: Instance, members: frozenset[int]) -> Any:
    """Return an array with the level of each element, given a solution."""
    found: Any
    if instance.pair.compiled is not None and is_automatic(instance.algorithm):
        found = numpy.empty(len(instance.everything), numpy.intc)
        sides = instance.pair.kernel(members).pair
        if kernel.module("optimum.decomposition").write_levels(sides, found):
            return found
    elif (found := _by_sides(instance, members)) is not None:
        return numpy.array(found, numpy.intc)
    instance.solver.cover(members)  # refuses an unchecked S that is not maximum
    raise contradiction("a set that earlier answers prove maximum has an augmenting path")


def matching_levels(instance: Instance) -> tuple[Any, Any]:
    """For two partition matroids with capacities 1: return a solution and its elements' levels."""
    members = instance.optimum().members
    matching = numpy.sort(numpy.fromiter(members, numpy.intc, len(members)))
    if instance.pair.compiled is None:
        return matching, levels(instance, members)[matching]
    first, second = cast("tuple[Partition, Partition]", instance.pair.compiled)
    ends = (numpy.asarray(partition.block_of, numpy.intc) for partition in (first, second))
    vertices, found = max(len(first.capacities), len(second.capacities)), numpy.empty_like(matching)
    is_maximum = kernel.module("optimum.decomposition").write_matching_levels(
        *ends, vertices, matching, found
    )
    assert is_maximum
    return matching, found


def _by_sides(instance: Instance, members: frozenset[int]) -> list[int] | None:
    solver = instance.searcher
    sides = solver.side_cursor(members, None).sides
    others = [element for element in instance.everything if element not in members]
    if members and others:
        graph = QueryGraph(others, sorted(members), *sides)
        components = solver.decomposer.components(graph, Random(instance.seed))
    else:
        components = [[element] for element in instance.everything]
    return levels_of(*sides, components)


def by_level(names: Iterable[Hashable], their_levels: Any) -> list[list[Hashable]]:
    """Sort ``names`` into those that are ``ALWAYS``, ``NEVER``, and in each block that has any."""
    order = their_levels.argsort(kind="stable")
    are_positions = isinstance(names, range) and names == range(len(order))
    ordered = (
        order if are_positions else numpy.fromiter(names, object, len(order))[order]
    ).tolist()
    sizes = numpy.bincount(their_levels - ALWAYS, minlength=2)
    stops = numpy.concatenate([sizes[:2], sizes[2:][sizes[2:] > 0]]).cumsum().tolist()
    return [ordered[start:stop] for start, stop in pairwise([0, *stops])]
