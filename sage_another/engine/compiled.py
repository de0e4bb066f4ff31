"""Hand represented matroids to the kernel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..algorithms.structures.derived import Dual, Minor, spanning
from ..algorithms.structures.graphic import Graphic
from ..algorithms.structures.linear import Linear
from ..algorithms.structures.partition import Partition
from ..algorithms.structures.representation import Representation
from ..algorithms.structures.truncated import Truncated
from ..kernel import has_kernel

if TYPE_CHECKING or has_kernel():
    from ..kernel import cursor as kernel

# The kernel's tableau is dense, with entries of 16 bits.
_LARGEST_PRIME = 2**16
_MOST_ENTRIES = 2**28

Compilable = Partition | Graphic | Linear | Truncated


def compilable(matroid: object) -> Compilable | None:
    """Return ``matroid`` in a form that the kernel takes, if there is one."""
    if not has_kernel():
        return None
    if isinstance(matroid, Partition | Graphic):
        return matroid
    if isinstance(matroid, Truncated):
        whole = compilable(matroid.whole)
        return None if whole is None else Truncated(whole, matroid.rank)
    if isinstance(matroid, Linear) and matroid.prime and matroid.prime < _LARGEST_PRIME:
        entries = len(matroid) * len(matroid.basis)
        return matroid if entries <= _MOST_ENTRIES * (16 if matroid.prime == 2 else 1) else None
    if isinstance(matroid, Dual | Minor) and _is_regular(matroid):
        return _binary_form(matroid) if len(matroid) ** 2 <= _MOST_ENTRIES else None
    return None


def _is_regular(matroid: Representation) -> bool:
    while isinstance(matroid, Dual | Minor):
        matroid = matroid.primal if isinstance(matroid, Dual) else matroid.whole
    return isinstance(matroid, Graphic)


def _binary_form(matroid: Representation) -> Linear:
    """Over GF(2), the fundamental circuits of one basis are a representation."""
    structure = spanning(matroid, range(len(matroid)))
    rows = [element for element in range(len(matroid)) if element not in structure.members]
    vectors = {row: dict.fromkeys(structure.circuit(row) or (), 1) for row in rows}
    return Linear(sorted(structure.members), vectors, 2)


def kernel_cursor(first: Compilable, second: Compilable) -> kernel.KernelCursor:
    return kernel.KernelCursor(len(first), kernel_side(first), kernel_side(second))


def kernel_side(matroid: Representation) -> kernel.Side:
    """Return a new side, at the empty set, of a matroid that is :func:`compilable`."""
    if isinstance(matroid, Truncated):
        size = len(matroid)
        return kernel.Truncation(kernel_side(matroid.whole), size, min(matroid.rank, size))
    if isinstance(matroid, Partition):
        return kernel.Blocks(matroid.block_of, matroid.capacities)
    if isinstance(matroid, Graphic):
        return kernel.Forest(matroid.vertices, matroid.tails, matroid.heads)
    assert isinstance(matroid, Linear) and matroid.prime is not None
    return kernel.Tableau(matroid.prime, matroid.basis, matroid.vectors)
