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


def patterns(entries: int) -> Iterator[tuple[str, Any]]:
    rng = numpy.random.default_rng(0)
    order = entries // 5
    yield "random", _matrix(*rng.integers(order, size=(2, entries)), order)

    rows = numpy.arange(order).repeat(5)
    for name, width in ("blocks of 100", 100), ("triangular", 1):
        # Each equation has its own unknown, and four of its own block or of earlier ones.
        columns = rng.integers((rows // width + 1) * width)
        columns[::5] = rows[::5]
        if width > 1:
            columns[1::5] = rows[::5] // width * width + (rows[::5] + 1) % width
        shuffled = rng.permutation(order)[rows], rng.permutation(order)[columns]
        yield f"{name}, shuffled", _matrix(*shuffled, order)

    side = round(order**0.5)
    path = sparse.diags([1.0, 1.0, 1.0], [-1, 0, 1], (side, side))
    yield "a grid", sparse.kronsum(path, path, "csr")


def by_scipy(matrix: Any) -> tuple[Any, Any]:
    """Return the row of each column, and the strong component of each row."""
    row_of = csgraph.maximum_bipartite_matching(matrix, "row")
    tails = numpy.arange(matrix.shape[0]).repeat(numpy.diff(matrix.indptr))
    heads = row_of[matrix.indices]
    heads = numpy.where(heads < 0, tails, heads)
    graph = sparse.csr_matrix((matrix.data, heads, matrix.indptr), matrix.shape)
    return row_of, csgraph.connected_components(graph, connection="strong")[1]


def rows() -> Iterator[Row]:
    for name, matrix in patterns(ENTRIES):
        ours, parts = timed(dulmage_mendelsohn, lambda matrix=matrix: (matrix,))
        peer, (row_of, component_of) = timed(by_scipy, lambda matrix=matrix: (matrix,))
        spare_rows, spare_columns = parts.underdetermined
        assert len(spare_columns) - len(spare_rows) == (row_of < 0).sum(), name
        sizes = numpy.bincount(component_of)
        for block, _ in parts.square:
            component = component_of[block[0]]
            assert len(block) == sizes[component] and (component_of[block] == component).all(), name
        job = f"Dulmage–Mendelsohn, 10⁶ entries: {name}"
        yield Row(job, ours, "scipy's matching and strong components", peer)
