"""The decomposition of Dulmage and Mendelsohn, beside scipy's matching and strong components."""

from collections.abc import Iterator
from typing import Any

import numpy
from scipy import sparse
from scipy.sparse import csgraph
from timing import Row, timed

from sage_another.problems import dulmage_mendelsohn

ENTRIES = 10**6


def _matrix(rows: Any, columns: Any, order: int) -> Any:
    return sparse.csr_matrix((numpy.ones(len(rows)), (rows, columns)), (order, order))


def _block_triangular(entries: int, width: int, is_shuffled: bool) -> Any:
    """Each equation has its own unknown, the next of its block, and three of no later block."""
    rng, order = numpy.random.default_rng(0), entries // 5
    own, rows = numpy.arange(order), numpy.arange(order).repeat(5)
    columns = rng.integers((rows // width + 1) * width)
    columns[::5], columns[1::5] = own, own // width * width + (own + 1) % width
    if is_shuffled:
        rows, columns = rng.permutation(order)[rows], rng.permutation(order)[columns]
    return _matrix(rows, columns, order)


def patterns() -> Iterator[tuple[str, Any]]:
    order = ENTRIES // 5
    positions = numpy.random.default_rng(0).integers(order, size=(2, ENTRIES))
    yield "10⁶ random entries", _matrix(*positions, order)
    yield "10⁶ entries, triangular and shuffled", _block_triangular(ENTRIES, 1, True)
    yield "10⁶ entries, in blocks of 100", _block_triangular(ENTRIES, 100, False)
    # At the full size, scipy's matching of this one does not end in half a minute.
    yield "10⁵ entries, in blocks of 100 and shuffled", _block_triangular(ENTRIES // 10, 100, True)
    side = round(order**0.5)
    path = sparse.diags([1.0, 1.0, 1.0], [-1, 0, 1], (side, side))
    yield "10⁶ entries of a grid", sparse.kronsum(path, path, "csr")


def by_scipy(matrix: Any) -> tuple[Any, Any]:
    """Return the row of each column, and the strong component of each row."""
    row_of = csgraph.maximum_bipartite_matching(matrix, "row")
    tails = numpy.arange(matrix.shape[0]).repeat(numpy.diff(matrix.indptr))
    heads = row_of[matrix.indices]
    heads = numpy.where(heads < 0, tails, heads)
    graph = sparse.csr_matrix((matrix.data, heads, matrix.indptr), matrix.shape)
    return row_of, csgraph.connected_components(graph, connection="strong")[1]


def rows() -> Iterator[Row]:
    for name, matrix in patterns():
        ours, parts = timed(dulmage_mendelsohn, lambda matrix=matrix: (matrix,))
        peer, (row_of, component_of) = timed(by_scipy, lambda matrix=matrix: (matrix,))
        spare_rows, spare_columns = parts.underdetermined
        assert len(spare_columns) - len(spare_rows) == (row_of < 0).sum(), name
        sizes = numpy.bincount(component_of)
        for block, _ in parts.square:
            component = component_of[block[0]]
            assert len(block) == sizes[component] and (component_of[block] == component).all(), name
        job = f"Dulmage–Mendelsohn decomposition, {name}"
        yield Row(job, ours, "scipy's matching and strong components", peer)
