"""The stored entries of a scipy sparse matrix, in any of its formats. scipy is not imported."""

import sys
from typing import Any

import numpy

from .notices import warn_user


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def stored_entries(matrix: Any, name: str) -> tuple[Any, Any, Any]:
    """
    Return new arrays with the row, the column and the value of each entry of ``matrix.tocsr()``.

    They are sorted by row and then by column, repeated entries are added, and stored zeros stay.
    Rows and columns are C integers. ``name`` is the argument's, for messages.
    """
    if matrix.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, but has the shape {matrix.shape}")
    stored = matrix.tocsr(copy=True)
    stored.sum_duplicates()
    values = stored.data[: stored.nnz]
    if matrix.format == "bsr" and matrix.blocksize != (1, 1) and not values.all():
        warn_user(
            f"the zeros in the blocks of {name} count as entries, also those that only pad a "
            "block; pass its tocsr() to keep them, after eliminate_zeros() to drop them"
        )
    rows = numpy.arange(matrix.shape[0], dtype=numpy.intc).repeat(numpy.diff(stored.indptr))
    return rows, stored.indices[: stored.nnz].astype(numpy.intc, copy=False), values
