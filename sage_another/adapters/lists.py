"""Read the matroids that Sage gives by circuits, circuit closures or flats."""

from collections.abc import Collection, Hashable, Iterable

from sage.matroids.matroid import Matroid

from ..algorithms.matroids.bounded import Bounded, bounded
from ..algorithms.matroids.partition import Partition

Labels = list[Hashable]


def read_closures(matroid: Matroid, labels: Labels) -> Bounded | Partition:
    closures = matroid.circuit_closures()
    return _bounded(labels, ((flat, rank) for rank in closures for flat in closures[rank]))


def read_circuits(matroid: Matroid, labels: Labels) -> Bounded | Partition:
    """One bound on the whole ground set stands for all spanning circuits."""
    rank = matroid.full_rank()
    bounds = [
        (circuit, size - 1) for size in range(1, rank + 1) for circuit in matroid.circuits(size)
    ]
    return _bounded(labels, [*bounds, (labels, rank)])


def read_flats(matroid: Matroid, labels: Labels) -> Bounded | Partition:
    ranks = range(matroid.full_rank() + 1)
    return _bounded(labels, ((flat, rank) for rank in ranks for flat in matroid.flats(rank)))


def _bounded(
    labels: Labels, bounds: Iterable[tuple[Collection[Hashable], int]]
) -> Bounded | Partition:
    number = {label: index for index, label in enumerate(labels)}.__getitem__
    binding = ((map(number, held), int(most)) for held, most in bounds if len(held) > most)
    return bounded(len(labels), binding)
