"""
Read a representation off a Sage matroid.

A matroid is recognised by its exact type, so a subclass that overrides ``_rank`` is asked
like any other oracle.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial

from sage.matroids import linear_matroid
from sage.matroids.basis_matroid import BasisMatroid
from sage.matroids.circuit_closures_matroid import CircuitClosuresMatroid
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.matroid import Matroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion, PartitionMatroid

from .. import kernel
from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.partition import Partition
from ..algorithms.matroids.transversal import transversal
from ..algorithms.matroids.union import union
from .derivation import derivation
from .guard import guarded
from .hidden import bases_of, blocks_of, summands_of
from .lists import read_circuits, read_closures, read_flats
from .matrices import read_matrix
from .ordering import canonical_order
from .partition_matroid import CapacitatedPartitionMatroid

Labels = list[Hashable]

# Sums and unions inside one another, other than unions of unions, which are flattened.
_DEEPEST_NESTING = 16


def read_matroid(matroid: Matroid, labels: Labels, depth: int = 0) -> RepresentedMatroid | None:
    """Return ``matroid`` as plain data in which ``labels[e]`` is ``e``, or ``None``."""
    steps = derivation(matroid)
    read = _READERS.get(type(steps.base))
    if type(steps.base) in (MatroidSum, MatroidUnion) and depth < _DEEPEST_NESTING:
        read = partial(_read_union, depth=depth + 1)
    if read is None:
        return None
    if steps.base is matroid:
        return guarded(read, matroid, labels)
    removed = canonical_order(steps.contracted) + canonical_order(steps.deleted)
    whole = guarded(read, steps.base, labels + removed)
    if whole is None:
        return None
    if removed:
        size = len(labels)
        whole = whole.minor(range(size), range(size, size + len(steps.contracted)))
    return whole.dual() if steps.is_dual else whole


def _read_union(matroid: Matroid, labels: Labels, depth: int) -> RepresentedMatroid | None:
    is_sum = type(matroid) is MatroidSum
    parts = summands_of(matroid, is_sum=True) if is_sum else _flattened(matroid)
    if parts is None:
        return None
    number = {label: index for index, label in enumerate(labels)}
    known: dict[int, tuple[Labels, RepresentedMatroid | None]] = {}
    summands, elements = [], []
    for index, part in enumerate(parts):
        if id(part) not in known:
            own = canonical_order(part.groundset())
            known[id(part)] = own, read_matroid(part, own, depth)
        own, summand = known[id(part)]
        if summand is None:
            return None
        summands.append(summand)
        elements.append([number[(index, label) if is_sum else label] for label in own])
    return union(len(labels), summands, elements)


def _flattened(matroid: Matroid) -> list[Matroid] | None:
    parts, pending = [], [matroid]
    while pending:
        part = pending.pop()
        if type(part) is not MatroidUnion:
            parts.append(part)
        elif (summands := summands_of(part, is_sum=False)) is not None:
            pending += reversed(summands)
        else:
            return None
    return parts


def _read_graph(matroid: Matroid, labels: Labels) -> Graphic:
    ends = {edge[2]: edge for edge in matroid.groundset_to_edges(labels)}
    return Graphic.from_ends([ends[e][0] for e in labels], [ends[e][1] for e in labels])


def _read_partition(matroid: CapacitatedPartitionMatroid, labels: Labels) -> Partition:
    return Partition(_look_up(matroid._block_of, labels), matroid._capacities)


def _read_sage_partition(matroid: Matroid, labels: Labels) -> Partition | None:
    if not labels:
        return Partition([], [])
    if (table := blocks_of(matroid)) is not None:
        with suppress(KeyError):
            return Partition(_look_up(table, labels), [1] * (max(table.values()) + 1))
    return None


def _look_up(table: dict[Hashable, int], labels: Labels) -> list[int]:
    if kernel.has_kernel():
        return kernel.labels.look_up(table, labels)
    return [table[label] for label in labels]


def _read_sets(matroid: Matroid, labels: Labels) -> RepresentedMatroid:
    sets_of: dict[Hashable, list[int]] = {label: [] for label in labels}
    for index, members in enumerate(matroid.sets()):
        for label in members:
            sets_of[label].append(index)
    return transversal(list(sets_of.values()))


_READERS: dict[type, Callable[[Matroid, Labels], RepresentedMatroid | None]] = {
    GraphicMatroid: _read_graph,
    CapacitatedPartitionMatroid: _read_partition,
    PartitionMatroid: _read_sage_partition,
    CircuitClosuresMatroid: read_closures,
    BasisMatroid: bases_of,
    linear_matroid.LinearMatroid: read_matrix,
    linear_matroid.BinaryMatroid: read_matrix,
    linear_matroid.TernaryMatroid: read_matrix,
    linear_matroid.QuaternaryMatroid: read_matrix,
    linear_matroid.RegularMatroid: read_matrix,
}

with suppress(ImportError):  # SageMath 9.5 has none of these
    from sage.matroids.transversal_matroid import TransversalMatroid

    _READERS[TransversalMatroid] = _read_sets

with suppress(ImportError):
    from sage.matroids.circuits_matroid import CircuitsMatroid
    from sage.matroids.flats_matroid import FlatsMatroid

    _READERS.update({CircuitsMatroid: read_circuits, FlatsMatroid: read_flats})
