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
        return matroid if matroid.fits_kernel else None
    return None


def kernel_cursor(first: RepresentedMatroid, second: RepresentedMatroid) -> cursor.KernelCursor:
    fault = contradiction if first.needs_checks or second.needs_checks else None
    return cursor.KernelCursor(len(first), first.kernel_side(), second.kernel_side(), fault)
