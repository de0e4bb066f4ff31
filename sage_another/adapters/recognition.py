"""
Read a Sage matroid as a represented one, or say why it must be queried.

A matroid is recognised by its exact type, so a subclass that overrides ``_rank`` is asked
like any other oracle.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress

from sage.matroids.matroid import Matroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion

from .. import kernel
from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.partition import Partition
from ..algorithms.matroids.transversal import transversal
from ..algorithms.matroids.union import union
from .derivation import derivation
from .gammoid import read_gammoid
from .guard import guarded
from .hidden import bases_of, blocks_of, original_of, summands_of
from .lists import read_circuits, read_closures, read_flats
from .matrices import read_matrix
from .ordering import canonical_order
from .wrapped import read_wrapped

Labels = list[Hashable]

#: A represented matroid, or else a phrase for users that says why there is none, and what to do.
Reading = RepresentedMatroid | str

#: Sides of sums and unions call those of their summands, so the nesting bounds the depth of calls.
#: Unions of unions are flattened, and do not count.
_DEEPEST_NESTING = 16

#: A sweep meets the same matroids again and again, and reading one takes longer than the search.
#: Sage's matroids take no weak references, so they are kept alive, and only small ones may be.
#: There is room for all 1,724 matroids on eight elements, and their duals.
_SMALL_SIZE, _MOST_KEPT = 16, 4096
_small: dict[int, tuple[Matroid, Labels, RepresentedMatroid]] = {}

_UNKNOWN_LAYOUT = "this version of Sage keeps its data in an unknown way"


def read_matroid(matroid: Matroid, labels: Labels) -> RepresentedMatroid | None:
    """Return ``matroid`` as plain data in which ``labels[e]`` is ``e``, or ``None``."""
    known = _small.get(id(matroid))
    if known is not None and known[1] == labels:
        return known[2]
    reading = guarded(_read, matroid, labels, 0)
    if isinstance(reading, str):
        return None
    if len(labels) <= _SMALL_SIZE:
        if len(_small) >= _MOST_KEPT:
            _small.clear()
        _small[id(matroid)] = matroid, list(labels), reading
    return reading


def why_queried(matroid: Matroid) -> str:
    """Return why ``matroid`` cannot be read, or ``""`` if it can. No rank function is called."""
    reading = guarded(_read, matroid, canonical_order(matroid.groundset()), 0)
    return reading if isinstance(reading, str) else ""


def _read(matroid: Matroid, labels: Labels, depth: int) -> Reading:
    """Go down through duals, minors and relabellings, read what is there, and come back up."""
    way_down = []
    while True:
        steps = derivation(matroid)
        way_down.append((len(labels), steps))
        if steps.contracted or steps.deleted:
            labels = labels + canonical_order(steps.contracted) + canonical_order(steps.deleted)
        if (relabelled := original_of(steps.base)) is None:
            break
        matroid, former = relabelled
        labels = [former[label] for label in labels]
    reading = _read_base(steps.base, labels, depth)
    if isinstance(reading, str):
        return reading
    for size, steps in reversed(way_down):
        if size < len(reading):
            reading = reading.minor(range(size), range(size, size + len(steps.contracted)))
        reading = reading.dual() if steps.is_dual else reading
    return reading


def _read_base(matroid: Matroid, labels: Labels, depth: int) -> Reading:
    if (reader := _reader_of(type(matroid))) is not None:
        return reader(matroid, labels)
    if type(matroid) in (MatroidSum, MatroidUnion):
        if depth == _DEEPEST_NESTING:
            return f"its sums and unions are nested more than {depth} deep; make them one sum"
        return _read_union(matroid, labels, depth + 1)
    name = type(matroid).__name__
    if name == "RankMatroid":
        return "it rests on a rank function; give a graph, a matrix, blocks or sets in its place"
    for parent in filter(_reader_of, type(matroid).__mro__):
        return f"the class {name} may change what it inherits; use a plain {parent.__name__}"
    return f"nothing is known of the class {name}; give a graph, a matrix, blocks or sets"


def _reader_of(cls: type) -> Callable[[Matroid, Labels], Reading] | None:
    return _READERS.get(f"{cls.__module__}.{cls.__name__}")


def _read_union(matroid: Matroid, labels: Labels, depth: int) -> Reading:
    is_sum = type(matroid) is MatroidSum
    given = summands_of(matroid, is_sum=True) if is_sum else _flattened(matroid)
    if given is None:
        return _UNKNOWN_LAYOUT
    number = {label: index for index, label in enumerate(labels)}
    known: dict[int, tuple[Labels, Reading]] = {}
    summands, elements = [], []
    for index, inner in enumerate(given):
        if id(inner) not in known:
            own = canonical_order(inner.groundset())
            known[id(inner)] = own, _read(inner, own, depth)
        own, summand = known[id(inner)]
        if isinstance(summand, str):
            return f"one of its summands cannot be read: {summand}"
        summands.append(summand)
        elements.append([number[(index, label) if is_sum else label] for label in own])
    return union(len(labels), summands, elements)


def _flattened(matroid: Matroid) -> list[Matroid] | None:
    found, pending = [], [matroid]
    while pending:
        inner = pending.pop()
        if type(inner) is not MatroidUnion:
            found.append(inner)
        elif (summands := summands_of(inner, is_sum=False)) is not None:
            pending += reversed(summands)
        else:
            return None
    return found


def _read_graph(matroid: Matroid, labels: Labels) -> RepresentedMatroid:
    ends = {edge[2]: edge for edge in matroid.groundset_to_edges(labels)}
    graph = Graphic.from_ends([ends[e][0] for e in labels], [ends[e][1] for e in labels])
    return graph.or_partition()


def _read_partition(matroid: Matroid, labels: Labels) -> Partition:
    return Partition(_look_up(matroid._block_of, labels), matroid._capacities)


def _read_sage_partition(matroid: Matroid, labels: Labels) -> Reading:
    if not labels:
        return Partition([], [])
    if (table := blocks_of(matroid)) is not None:
        with suppress(KeyError):
            return Partition(_look_up(table, labels), [1] * (max(table.values()) + 1))
    return f"{_UNKNOWN_LAYOUT}; use partition_matroid"


def _look_up(table: dict[Hashable, int], labels: Labels) -> list[int]:
    if kernel.has_kernel():
        return kernel.labels.look_up(table, labels)
    return [table[label] for label in labels]


def _read_sets(matroid: Matroid, labels: Labels) -> RepresentedMatroid:
    sets_of: dict[Hashable, list[int]] = {label: [] for label in labels}
    for index, members in enumerate(matroid.sets()):
        for label in members:
            sets_of[label].append(index)
    return transversal(list(sets_of.values()))


def _read_bases(matroid: Matroid, labels: Labels) -> Reading:
    bases = bases_of(matroid, labels)
    return _UNKNOWN_LAYOUT if bases is None else bases


#: Classes go by their names, since not every Sage has them all.
_READERS: dict[str, Callable[[Matroid, Labels], Reading]] = {
    "sage.matroids.basis_matroid.BasisMatroid": _read_bases,
    "sage.matroids.circuit_closures_matroid.CircuitClosuresMatroid": read_closures,
    "sage.matroids.circuits_matroid.CircuitsMatroid": read_circuits,
    "sage.matroids.flats_matroid.FlatsMatroid": read_flats,
    "sage.matroids.gammoid.Gammoid": read_gammoid,
    "sage.matroids.graphic_matroid.GraphicMatroid": _read_graph,
    "sage.matroids.linear_matroid.BinaryMatroid": read_matrix,
    "sage.matroids.linear_matroid.LinearMatroid": read_matrix,
    "sage.matroids.linear_matroid.QuaternaryMatroid": read_matrix,
    "sage.matroids.linear_matroid.RegularMatroid": read_matrix,
    "sage.matroids.linear_matroid.TernaryMatroid": read_matrix,
    "sage.matroids.transversal_matroid.TransversalMatroid": _read_sets,
    "sage.matroids.union_matroid.PartitionMatroid": _read_sage_partition,
    "sage_another.adapters.partition_matroid.CapacitatedPartitionMatroid": _read_partition,
    "sage_another.adapters.wrapped.WrappedMatroid": read_wrapped,
}
