"""Hand represented matroids to the kernel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.rings.rational import Rational

from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.bases import Bases
from ..algorithms.matroids.bounded import Bounded
from ..algorithms.matroids.derived import Dual, Minor
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.linear import Linear
from ..algorithms.matroids.partition import Partition
from ..algorithms.matroids.small_field import Power
from ..algorithms.matroids.transversal import Transversal
from ..algorithms.matroids.truncated import Truncated
from ..algorithms.matroids.union import Union
from ..algorithms.model.errors import contradiction
from ..kernel import has_kernel

if TYPE_CHECKING or has_kernel():
    from ..kernel import cursor
    from ..kernel.matroids import sides

# The kernel's tableau is dense. A larger matrix is left to the sparse one in Python.
_MOST_BITS = 2**32

Compilable = RepresentedMatroid


def compilable(matroid: object) -> Compilable | None:
    """Return ``matroid`` if the kernel takes it."""
    if (
        has_kernel()
        and isinstance(matroid, RepresentedMatroid)
        and all(map(_fits, _leaves(matroid)))
    ):
        return matroid
    return None


def _leaves(matroid: RepresentedMatroid) -> list[RepresentedMatroid]:
    """Return the matroids that ``matroid`` is made from."""
    match matroid:
        case Dual(whole) | Minor(whole) | Truncated(whole):
            return _leaves(whole)
        case Union():
            return [leaf for summand in matroid.summands for leaf in _leaves(summand)]
    return [matroid]


def _fits(leaf: RepresentedMatroid) -> bool:
    if not isinstance(leaf, Linear):
        return isinstance(leaf, Partition | Graphic | Transversal | Bounded | Bases)
    width = 1 if leaf.prime == 2 else 32 if leaf.prime else 128
    return len(leaf.basis) * len(leaf.vectors) * width <= _MOST_BITS


def kernel_cursor(first: Compilable, second: Compilable) -> cursor.KernelCursor:
    is_listed = any(type(leaf) in (Bounded, Bases) for leaf in _leaves(first) + _leaves(second))
    fault = contradiction if is_listed else None
    return cursor.KernelCursor(len(first), kernel_side(first), kernel_side(second), fault)


def kernel_side(matroid: Compilable) -> sides.Side:
    """Return a new side, at the empty set, of a matroid that is :func:`compilable`."""
    match matroid:
        case Partition(block_of, capacities):
            return sides.Blocks(block_of, capacities)
        case Graphic(vertices, tails, heads):
            return sides.Forest(vertices, tails, heads)
        case Linear():
            return _tableau(matroid)
        case Bounded(size, sets, capacities):
            return sides.Bounds(size, sets, capacities)
        case Bases(places, _, bitmap):
            return sides.Bitmap(places, matroid.last_basis(), bitmap)
        case Transversal():
            sets = matroid.sets()
            return sides.Packing(len(matroid), [None] * len(sets), sets)
        case Union(size, summands, elements):
            return sides.Packing(size, list(map(kernel_side, summands)), elements)
        case Truncated(whole, rank):
            return sides.Truncation(kernel_side(whole), len(whole), min(rank, len(whole)))
        case Minor(whole, kept, contracted):
            return sides.Contraction(kernel_side(whole), len(whole), kept, contracted)
        case Dual(primal):
            return sides.Dualisation(kernel_side(primal), len(primal))
    raise TypeError(f"the kernel does not take {type(matroid).__name__}")


def _tableau(matrix: Linear) -> sides.Tableau:
    basis, vectors, prime = matrix.basis, matrix.vectors, matrix.prime
    entry = next((c for vector in vectors.values() for c in vector.values()), None)
    if prime == 2 or entry is None:
        return sides.Tableau().load(basis, vectors)
    if prime and prime < 2**32:
        return sides.PrimeTableau(prime).load(basis, vectors)
    if type(entry) is Power:
        return sides.ZechTableau(entry.zech, entry.log_of_minus_one).load(basis, vectors)
    if type(entry) is Rational:
        fractions = {
            element: {x: (int(c.numerator()), int(c.denominator())) for x, c in vector.items()}
            for element, vector in vectors.items()
        }
        return sides.IntegerTableau().load(basis, fractions)
    return sides.ObjectTableau(prime).load(basis, vectors)
