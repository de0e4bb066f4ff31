"""
Read a representation off a Sage matroid.

A matroid is recognised by its exact type, so a subclass that overrides ``_rank`` is asked
like any other oracle.
"""

import gc
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from itertools import compress
from typing import Any

from sage.matroids import linear_matroid
from sage.matroids.circuit_closures_matroid import CircuitClosuresMatroid
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.matroid import Matroid
from sage.matroids.union_matroid import PartitionMatroid

from ..algorithms.structures.derived import dual, minor
from ..algorithms.structures.graphic import Graphic
from ..algorithms.structures.partition import Partition
from ..algorithms.structures.structure import Representation
from ..algorithms.structures.transversal import Transversal
from .derivation import derivation
from .guard import guarded
from .matrices import read_matrix
from .ordering import canonical_order
from .partition_matroid import CapacitatedPartitionMatroid

Labels = Sequence[Hashable]

_BLOCKS_TESTED = 200


def representation_of(matroid: Matroid, labels: Labels) -> Representation | None:
    """Return ``matroid`` as plain data in which ``labels[e]`` is ``e``, or ``None``."""
    steps = derivation(matroid)
    read = _READERS.get(type(steps.base))
    if read is None:
        return None
    everything = [*labels, *canonical_order(steps.contracted), *canonical_order(steps.deleted)]
    whole = guarded(read, steps.base, everything)
    if whole is None:
        return None
    kept = minor(whole, len(labels), len(steps.contracted))
    return dual(kept) if steps.is_dual else kept


def portable(matroid: Matroid) -> Matroid:
    """Replace a ``PartitionMatroid``, which cannot be pickled, by an equal matroid that can."""
    steps = derivation(matroid)
    if type(steps.base) is not PartitionMatroid:
        return matroid
    labels = list(steps.base.groundset())
    partition = _read_sage_partition(steps.base, labels)
    if partition is None:
        return matroid
    blocks = [frozenset(labels[e] for e in block) for block in partition.blocks()]
    return steps.applied_to(CapacitatedPartitionMatroid(blocks, partition.capacities))


def _read_graph(matroid: Matroid, labels: Labels) -> Graphic:
    ends = {edge[2]: edge for edge in matroid.groundset_to_edges(labels)}
    return Graphic.from_ends([ends[e][0] for e in labels], [ends[e][1] for e in labels])


def _read_partition(matroid: CapacitatedPartitionMatroid, labels: Labels) -> Partition:
    return Partition([matroid._block_of[label] for label in labels], matroid._capacities)


def _read_sage_partition(matroid: Matroid, labels: Labels) -> Partition | None:
    """No method gives the blocks, but the garbage collector sees the dict that holds them."""
    for table in gc.get_referents(matroid):
        if type(table) is not dict or len(table) != len(labels):
            continue
        blocks: list[Any] = list(map(table.get, labels))
        numbered = set(map(type, blocks)) <= {int} and min(blocks, default=0) >= 0
        if numbered and _agrees_on_some_blocks(matroid, labels, blocks):
            return Partition(blocks, [1] * (max(blocks, default=0) + 1))
    return None


def _agrees_on_some_blocks(matroid: Matroid, labels: Labels, blocks: list[int]) -> bool:
    """Confirm that the numbers mean blocks: whole blocks have rank one each."""
    tested = set(blocks[:_BLOCKS_TESTED])
    union = frozenset(compress(labels, map(tested.__contains__, blocks)))
    return matroid._rank(union) == len(tested)


def _read_uniform(matroid: Matroid, labels: Labels) -> Partition | None:
    closures = {rank: sets for rank, sets in matroid.circuit_closures().items() if sets}
    if any(len(flat) < len(labels) for sets in closures.values() for flat in sets):
        return None
    return Partition([0] * len(labels), [int(min(closures, default=len(labels)))])


def _read_sets(matroid: Matroid, labels: Labels) -> Transversal:
    sets_of: dict[Hashable, list[int]] = {label: [] for label in labels}
    for index, members in enumerate(matroid.sets()):
        for label in members:
            sets_of[label].append(index)
    return Transversal(list(sets_of.values()))


_READERS: dict[type, Callable[[Matroid, Labels], Representation | None]] = {
    GraphicMatroid: _read_graph,
    CapacitatedPartitionMatroid: _read_partition,
    PartitionMatroid: _read_sage_partition,
    CircuitClosuresMatroid: _read_uniform,
    linear_matroid.LinearMatroid: read_matrix,
    linear_matroid.BinaryMatroid: read_matrix,
    linear_matroid.TernaryMatroid: read_matrix,
    linear_matroid.QuaternaryMatroid: read_matrix,
    linear_matroid.RegularMatroid: read_matrix,
}

with suppress(ImportError):  # SageMath 9.5 has no transversal matroids
    from sage.matroids.transversal_matroid import TransversalMatroid

    _READERS[TransversalMatroid] = _read_sets
