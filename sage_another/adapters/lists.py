"""Read the matroids that Sage gives by circuits, circuit closures or flats."""

from collections.abc import Collection, Hashable, Iterable

from sage.matroids.matroid import Matroid

from ..algorithms.matroids.bounded import Bounded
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
    """Drop the bounds that no set can break. If the whole set alone is left, it is uniform."""
    binding = [(elements, int(most)) for elements, most in bounds if len(elements) > most]
    if all(len(elements) == len(labels) for elements, _ in binding):
        rank = min((most for _, most in binding), default=len(labels))
        return Partition([0] * len(labels), [rank])
    number = {label: index for index, label in enumerate(labels)}
    numbered = sorted((most, sorted(map(number.__getitem__, held))) for held, most in binding)
    return Bounded(len(labels), [held for _, held in numbered], [most for most, _ in numbered])
