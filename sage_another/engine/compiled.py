"""Hand represented matroids to the kernel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.model.errors import contradiction
from ..kernel import has_kernel

if TYPE_CHECKING or has_kernel():
    from ..kernel import cursor


def compilable(matroid: object) -> RepresentedMatroid | None:
    """Return ``matroid`` if the kernel takes it."""
    if has_kernel() and isinstance(matroid, RepresentedMatroid):
        return None if "kernel_side" in matroid.lacks() else matroid
    return None


def kernel_cursor(first: RepresentedMatroid, second: RepresentedMatroid) -> cursor.KernelCursor:
    matroids = [first, second]
    for matroid in matroids:
        matroids += matroid.made_from()
    fault = contradiction if any(matroid.may_break_axioms for matroid in matroids) else None
    return cursor.KernelCursor(len(first), first.kernel_side(), second.kernel_side(), fault)
