"""Copies of Sage's matroids that can be stored or sent."""

from sage.matroids.matroid import Matroid
from sage.matroids.union_matroid import PartitionMatroid

from ..algorithms.structures.partition import Partition
from .derivation import derivation
from .partition_matroid import CapacitatedPartitionMatroid
from .recognition import representation_of


def portable(matroid: Matroid) -> Matroid:
    """Replace a ``PartitionMatroid``, which cannot be pickled, by an equal matroid that can."""
    steps = derivation(matroid)
    if type(steps.base) is not PartitionMatroid:
        return matroid
    labels = list(steps.base.groundset())
    partition = representation_of(steps.base, labels)
    if not isinstance(partition, Partition):
        return matroid
    blocks = [frozenset(labels[e] for e in block) for block in partition.blocks()]
    return steps.applied_to(CapacitatedPartitionMatroid(blocks, partition.capacities))
