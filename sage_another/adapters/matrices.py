"""Read the matrix of one of Sage's linear matroids."""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from itertools import compress
from typing import Any

from sage.matroids.linear_matroid import LinearMatroid, RegularMatroid

from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.linear import Linear, Vectors
from ..algorithms.matroids.realization import may_be_graphic
from ..algorithms.matroids.small_field import Power

#: A table of logarithms of this size takes some milliseconds to make.
_LARGEST_TABLE = 2**12
#: With fewer columns, looking for a graph or making Sage's matrix costs more than it can save.
_FEW_COLUMNS = 24


def read_matrix(matroid: LinearMatroid, labels: Sequence[Hashable]) -> RepresentedMatroid | str:
    field = matroid.base_ring()
    convert: Callable[[Any], Any] | None
    if type(matroid) is RegularMatroid:  # it is the same over every field
        prime, convert = 2, int
    elif field.is_exact() and field.is_field():
        prime, convert = _arithmetic(field)
    else:
        return f"its entries lie in {field}, which is no exact field; give them in one, such as QQ"
    number = {label: index for index, label in enumerate(labels)}
    basis = frozenset(matroid.basis())
    others = [label for label in labels if label not in basis]

    def cycle(label: Hashable) -> dict[int, Any]:
        """The element's own coefficient is left out, since it only scales the vector."""
        if prime == 2:
            return {number[x]: 1 for x in matroid._fundamental_circuit(basis, label) if x in basis}
        entries = matroid.fundamental_cycle(basis, label).items()
        return {number[x]: (convert or field)(c) for x, c in entries if c and x in basis}

    trial = ((number[label], cycle(label)) for label in others)
    may_be_graph = len(labels) >= _FEW_COLUMNS and may_be_graphic(trial, prime)
    if may_be_graph and (graph := _incidence_graph(matroid, labels)) is not None:
        return graph.or_partition()
    if type(matroid) is LinearMatroid and len(labels) >= _FEW_COLUMNS:
        rows, vectors = _columns(matroid, number, convert)
    else:
        rows, vectors = [number[x] for x in basis], {number[e]: cycle(e) for e in others}
    linear = Linear(sorted(rows), vectors, prime, type(matroid) is RegularMatroid)
    return (may_be_graph and linear.graph() or linear).or_partition()


def _columns(
    matroid: LinearMatroid, number: dict[Hashable, int], convert: Callable[[Any], Any] | None
) -> tuple[list[int], Vectors]:
    """Read all fundamental cycles at once. For packed matrices of small fields that is slower."""
    matrix, rows, columns = matroid.representation(reduced=True, labels=True)
    basis, entries = [number[label] for label in rows], matrix.list()
    vectors = {}
    for index in sorted(range(len(columns)), key=lambda index: number[columns[index]]):
        column = entries[index :: len(columns)]
        nonzero = filter(None, column) if convert is None else map(convert, filter(None, column))
        vectors[number[columns[index]]] = dict(zip(compress(basis, column), nonzero, strict=True))
    return basis, vectors


def _incidence_graph(matroid: LinearMatroid, labels: Sequence[Hashable]) -> Graphic | None:
    """Read an oriented incidence matrix, whose columns may be scaled and a row may be left out."""
    matrix = matroid.representation(order=list(labels), labels=False)
    missing = matrix.nrows()
    tails, heads = [], []
    for index in range(len(labels)):
        rows = matrix.nonzero_positions_in_column(index)
        if len(rows) > 2 or len(rows) == 2 and matrix[rows[0], index] + matrix[rows[1], index]:
            return None
        tail, head = [*rows, missing, missing][:2]
        tails.append(tail)
        heads.append(head)
    return Graphic.from_ends(tails, heads)


@lru_cache(maxsize=16)
def _arithmetic(field: Any) -> tuple[Any, Callable[[Any], Any] | None]:
    """Return the prime to reduce by, or ``None``, and the map to coefficients, if one is needed."""
    if not field.is_finite():
        return None, None
    order = int(field.cardinality())
    if order == field.characteristic():
        return order, int
    if order > _LARGEST_TABLE or not hasattr(field, "multiplicative_generator"):
        return None, None
    units = field.multiplicative_generator().powers(order - 1)
    log = {unit: k for k, unit in enumerate(units)}
    zech = [log.get(unit + 1) for unit in units]
    return None, {unit: Power(k, zech, log[field(-1)]) for unit, k in log.items()}.__getitem__
