"""
Find a solution for rational matrices modulo a prime, where the numbers do not grow.

Columns that are independent modulo a prime are independent. So the set that is found there is a
common independent set, and it is accepted only if upper bounds on the true ranks prove it maximum.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from numbers import Rational

from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.linear import Linear
from ..algorithms.matroids.truncated import Truncated
from .compiled import kernel_cursor

#: The largest prime that the kernel keeps in 32 bits.
_PRIME = 2**32 - 5
#: With a lower rank or corank, the numbers stay so short that exact pivots are about as quick.
_LEAST_RANK = 12


def maximum_modulo_prime(
    matroids: Sequence[RepresentedMatroid], order: Sequence[int]
) -> frozenset[int] | None:
    """Return ``None`` if neither is a large rational matrix, or if the proof fails."""
    if len(order) < 2 * _LEAST_RANK:
        return None
    first, second = images = list(map(_image, matroids))
    if first is matroids[0] and second is matroids[1]:
        return None
    cursor = kernel_cursor(first, second)
    cursor.maximize(order)
    members = cursor.members()
    if any(matroid.full_rank() == len(members) for matroid in matroids):
        return members
    # Modulo the prime, the members in the cover span it in the first, and the others the rest.
    cover = cursor.cover()
    assert cover is not None
    halves = cover, set(range(len(first))) - cover
    for matroid, image, half in zip(matroids, images, halves, strict=True):
        if image is not matroid and _rank_bound(matroid, half) > len(members.intersection(half)):
            return None
    return members


def _image(matroid: RepresentedMatroid) -> RepresentedMatroid:
    """Return ``matroid`` modulo the prime, or else itself."""
    if isinstance(matroid, Truncated):
        whole = _image(matroid.whole)
        return matroid if whole is matroid.whole else replace(matroid, whole=whole)
    if not isinstance(matroid, Linear) or matroid.prime:
        return matroid
    is_large = min(len(matroid.basis), len(matroid.vectors)) >= _LEAST_RANK
    if not is_large or not isinstance(matroid.some_entry(), Rational):
        return matroid
    try:
        vectors = {
            element: {x: residue for x, c in vector.items() if (residue := int(c % _PRIME))}
            for element, vector in matroid.vectors.items()
        }
    except ArithmeticError:  # the prime divides a denominator
        return matroid
    return Linear(matroid.basis, vectors, _PRIME)


def _rank_bound(matroid: RepresentedMatroid, elements: Collection[int]) -> int:
    """The elements of the basis count fully. The others add at most the further rows they use."""
    if isinstance(matroid, Truncated):
        return min(matroid.rank, _rank_bound(matroid.whole, elements))
    assert isinstance(matroid, Linear)
    basic = set(matroid.basis).intersection(elements)
    supports = [matroid.vectors[e].keys() - basic for e in elements if e not in basic]
    return len(basic) + min(sum(map(bool, supports)), len(set().union(*supports)))
