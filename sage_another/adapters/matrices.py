"""Read the matrix of one of Sage's linear matroids."""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any

from sage.matroids.linear_matroid import LinearMatroid, RegularMatroid

from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.linear import Linear
from ..algorithms.matroids.small_field import Power

_LARGEST_TABLE = 2**12
#: With fewer columns, looking for a graph costs more than it can save.
_FEW_COLUMNS = 24


def read_matrix(matroid: LinearMatroid, labels: Sequence[Hashable]) -> RepresentedMatroid | str:
    field = matroid.base_ring()
    convert: Callable[[Any], Any]
    if type(matroid) is RegularMatroid:  # it is the same over every field
        prime, convert = 2, int
    elif field.is_exact() and field.is_field():
        prime, convert = _arithmetic(field)
    else:
        return f"its entries lie in {field}, which is no exact field; give them in one, such as QQ"
    if len(labels) >= _FEW_COLUMNS and (graph := _graph_of(matroid, labels)) is not None:
        return graph.or_partition()
    number = {label: index for index, label in enumerate(labels)}
    basis = frozenset(matroid.basis())
    vectors = {}
    for label in labels:
        if label in basis:
            continue
        if prime == 2:
            cycle = dict.fromkeys(matroid._fundamental_circuit(basis, label), 1)
        else:
            cycle = matroid.fundamental_cycle(basis, label)
        del cycle[label]  # its coefficient only scales the vector
        vectors[number[label]] = {number[x]: convert(c) for x, c in cycle.items() if c}
    regular = type(matroid) is RegularMatroid
    return Linear(sorted(number[x] for x in basis), vectors, prime, regular).or_partition()


def _graph_of(matroid: LinearMatroid, labels: Sequence[Hashable]) -> Graphic | None:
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
def _arithmetic(field: Any) -> tuple[Any, Callable[[Any], Any]]:
    """Return the prime to reduce by, or ``None``, and the map from entries to coefficients."""
    if not field.is_finite():
        return None, field
    order = int(field.cardinality())
    if order == field.characteristic():
        return order, int
    if order > _LARGEST_TABLE or not hasattr(field, "multiplicative_generator"):
        return None, field
    units = field.multiplicative_generator().powers(order - 1)
    log = {unit: k for k, unit in enumerate(units)}
    zech = [log.get(unit + 1) for unit in units]
    return None, {unit: Power(k, zech, log[field(-1)]) for unit, k in log.items()}.__getitem__
