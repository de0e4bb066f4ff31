"""
Read a representation off a Sage matroid.

A matroid is recognised by its exact type, so a subclass that overrides ``_rank`` is asked
like any other oracle.
"""

import gc
from collections.abc import Callable, Hashable
from contextlib import suppress
from itertools import islice
from typing import Any

from sage.matroids import linear_matroid
from sage.matroids.circuit_closures_matroid import CircuitClosuresMatroid
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.matroid import Matroid
from sage.matroids.union_matroid import PartitionMatroid

from .. import kernel
from ..algorithms.structures.derived import dual, minor
from ..algorithms.structures.graphic import Graphic
from ..algorithms.structures.partition import Partition
from ..algorithms.structures.representation import Representation
from ..algorithms.structures.transversal import Transversal
from .derivation import derivation
from .guard import guarded
from .matrices import read_matrix
from .ordering import canonical_order
from .partition_matroid import CapacitatedPartitionMatroid

Labels = list[Hashable]

_ELEMENTS_TESTED = 500


def representation_of(matroid: Matroid, labels: Labels) -> Representation | None:
    """Return ``matroid`` as plain data in which ``labels[e]`` is ``e``, or ``None``."""
    steps = derivation(matroid)
    read = _READERS.get(type(steps.base))
    if read is None:
        return None
    removed = canonical_order(steps.contracted) + canonical_order(steps.deleted)
    whole = guarded(read, steps.base, labels + removed if removed else labels)
    if whole is None:
        return None
    kept = minor(whole, len(labels), len(steps.contracted))
    return dual(kept) if steps.is_dual else kept


def _read_graph(matroid: Matroid, labels: Labels) -> Graphic:
    ends = {edge[2]: edge for edge in matroid.groundset_to_edges(labels)}
    return Graphic.from_ends([ends[e][0] for e in labels], [ends[e][1] for e in labels])


def _read_partition(matroid: CapacitatedPartitionMatroid, labels: Labels) -> Partition:
    return Partition(_look_up(matroid._block_of, labels), matroid._capacities)


def _read_sage_partition(matroid: Matroid, labels: Labels) -> Partition | None:
    """No method gives the blocks, but the garbage collector sees the dict that holds them."""
    if not labels:
        return Partition([], [])
    for table in gc.get_referents(matroid):
        if type(table) is dict and len(table) == len(labels) and _holds_blocks(table, matroid):
            with suppress(KeyError):
                return Partition(_look_up(table, labels), [1] * (max(table.values()) + 1))
    return None


def _holds_blocks(table: dict[Hashable, Any], matroid: Matroid) -> bool:
    """Confirm on a sample that the values number the blocks: each adds one to the rank."""
    if set(map(type, table.values())) != {int} or min(table.values()) < 0:
        return False
    sample = dict(islice(table.items(), _ELEMENTS_TESTED))
    elements = frozenset(sample)
    return elements <= matroid.groundset() and matroid._rank(elements) == len(set(sample.values()))


def _look_up(table: dict[Hashable, int], labels: Labels) -> list[int]:
    if kernel.has_kernel():
        return kernel.labels.look_up(table, labels)
    return [table[label] for label in labels]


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
