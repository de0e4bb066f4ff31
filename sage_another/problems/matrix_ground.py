"""The edges of a graph that was given as a matrix, with no Python object for each edge."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, cast

import numpy

from ..adapters.containers import is_graph, is_sequence, is_unordered
from ..adapters.labels import Ground
from ..adapters.packed import as_array
from ..adapters.sparse import is_sparse
from ..storage import register
from .costs_ground import Cells
from .edges import EdgeGround
from .entries import Entries, differences, each_edge_once, is_graph_matrix, read_entries

#: Fewer edges than this are named faster one by one than through arrays.
_FEW_EDGES = 32


class _RowsAndColumns(Sequence[tuple[str, int]]):
    """The vertices of a biadjacency matrix, made when they are asked for."""

    def __init__(self, height: int, width: int) -> None:
        self._height, self._numbers = height, range(height + width)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return [self[vertex] for vertex in self._numbers[place]]
        vertex = self._numbers[place]
        return ("row", vertex) if vertex < self._height else ("column", vertex - self._height)


class MatrixGround(EdgeGround):
    """
    The edge ``(i, j)`` is an entry of an adjacency or a biadjacency matrix.

    The vertices of the first are ``0, ..., n - 1``. Those of the second are ``('row', i)``, and
    after them ``('column', j)``.
    """

    from_networkx = False
    positions = None

    def __init__(self, entries: Entries, directed: bool, is_biadjacency: bool) -> None:
        self.directed, self.is_biadjacency, self.shape = directed, is_biadjacency, entries.shape
        self.data = entries.values
        self.data.flags.writeable = False
        self.tails, self._columns = as_array(entries.rows), as_array(entries.columns)
        self.heads = as_array(entries.columns + self.shape[0]) if is_biadjacency else self._columns
        cells: Any = Cells(range(self.shape[0]), range(self.shape[1]), self.tails, self._columns)
        self.labels = cells
        self.vertices = _RowsAndColumns(*self.shape) if is_biadjacency else range(self.shape[0])

    def __eq__(self, other: Any) -> bool:
        return (
            type(other) is MatrixGround
            and (self.noun, self.shape) == (other.noun, other.shape)
            and (self.tails, self.heads) == (other.tails, other.heads)
            and not len(differences(self.data, other.data))
        )

    def find(self, label: Any) -> int | None:
        is_undirected = not (self.directed or self.is_biadjacency)
        if is_sequence(label):
            ends = tuple(label)
        elif is_unordered(label) and is_undirected:
            ends = self._parts(label)
        else:
            return None
        try:
            i, j = map(int, ends)
        except (TypeError, ValueError, ArithmeticError):
            return None
        if (i, j) != ends:
            return None
        edge = self._at(i, j)
        return self._at(j, i) if edge is None and is_undirected else edge

    def _at(self, row: int, column: int) -> int | None:
        start = bisect_left(self.tails, row)
        stop = bisect_right(self.tails, row, start)
        edge = bisect_left(self._columns, column, start, stop)
        return edge if edge < stop and self._columns[edge] == column else None

    def _joining(self, tail: Any, head: Any) -> list[int]:
        edge = self.find((tail, head))
        return [] if edge is None else [edge]

    def labelled(self, numbers: Iterable[int]) -> frozenset[Hashable]:
        edges = list(numbers)
        if len(edges) < _FEW_EDGES:
            return super().labelled(edges)
        places = numpy.fromiter(edges, int, len(edges))
        rows, columns = (numpy.asarray(ends)[places] for ends in (self.tails, self._columns))
        return frozenset(zip(rows.tolist(), columns.tolist(), strict=True))

    def names(self, X: Any, name: str) -> list[Any]:
        """A graph stands for its edges, and a scipy matrix of our shape for its entries."""
        if is_sparse(X) and X.shape == self.shape:
            entries = read_entries(X, name)
            return list(zip(entries.rows.tolist(), entries.columns.tolist(), strict=True))
        if is_graph(X):
            return [edge[:2] for edge in super().names(X, name)]
        return super().names(X, name)

    def _pairs(self, partners: Mapping[Any, Any], name: str) -> list[Any] | None:
        if self.is_biadjacency:
            return [(row, column) for row, column in partners.items() if column is not None]
        return super()._pairs(partners, name)

    def own_numbers(self) -> Any:
        return self.data.tolist() if self.data.dtype == object else self.data

    def values(self, table: Any, noun: str, elements: Iterable[int]) -> Any:
        """``True`` stands for the entries. Another matrix gives its entries at the same places."""
        if table is True:
            values = self.data
        elif is_graph_matrix(table) and getattr(table, "ndim", 2) == 2:
            values = self._entries_of(table, noun)
        elif isinstance(table, str):
            raise TypeError(
                f"the edges of a matrix have no attribute {table!r}; True stands for its entries"
            )
        else:
            return Ground.values(self, table, noun, elements)
        if elements != range(len(self)):
            values = values[numpy.fromiter(elements, int)]
        return values.tolist() if values.dtype == object else values

    def _entries_of(self, matrix: Any, noun: str) -> Any:
        """An undirected edge may have its entry on either side of the diagonal."""
        name = f"the matrix of {noun}s"
        theirs = read_entries(matrix, name)
        if theirs.shape != self.shape:
            raise ValueError(f"{name} must have the shape {self.shape}, not {theirs.shape}")
        rows, columns = numpy.asarray(self.tails), numpy.asarray(self._columns)
        if self.directed or self.is_biadjacency:
            values = theirs.at(rows, columns)
        else:
            once = each_edge_once(theirs, name)
            values = once.at(rows, columns)
            is_zero = ~values.astype(bool)
            values[is_zero] = once.at(columns[is_zero], rows[is_zero])
        if isinstance(matrix, numpy.ndarray):  # what is masked or ``None`` must not pass for zero
            own = matrix[rows, columns].ravel()
            is_missing = numpy.ma.getmaskarray(own) | numpy.equal(
                numpy.asarray(own), cast(Any, None)
            )
            for edge in numpy.flatnonzero(is_missing & ~values.astype(bool))[:1]:
                raise ValueError(f"no {noun} is given for the element {self.labels[edge]!r}")
        return values

    def _arguments(self) -> list[Any]:
        return self.labels


def _write(ground: MatrixGround) -> dict[str, Any]:
    """Numbers are stored as bytes, since numpy 1 cannot open the pickles of numpy 2."""
    values = ground.data
    return {
        "shape": ground.shape,
        "rows": ground.tails,
        "columns": ground._columns,
        "values": values.tolist() if values.dtype == object else values.tobytes(),
        "dtype": values.dtype.str,
        "directed": ground.directed,
        "is_biadjacency": ground.is_biadjacency,
        "noun": ground.noun,
    }


def _read(data: dict[str, Any]) -> MatrixGround:
    read = numpy.fromiter if isinstance(data["values"], list) else numpy.frombuffer
    rows, columns = numpy.asarray(data["rows"]), numpy.asarray(data["columns"])
    entries = Entries(data["shape"], rows, columns, read(data["values"], data["dtype"]))
    ground = MatrixGround(entries, data["directed"], data["is_biadjacency"])
    ground.noun = data["noun"]
    return ground


register("matrix edges", MatrixGround, _write, _read)
