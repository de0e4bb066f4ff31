"""
Tell sets, sequences and mappings apart, in the types of Python, Sage, numpy and networkx.

``collections.abc`` does not suffice. A Sage ``Set`` is no ``Set`` and is callable, a ``Family``
iterates over its values, a vector is no ``Iterable``, and a rational number can be iterated.
"""

import operator
import sys
from collections.abc import Hashable, Mapping, Sequence, Set
from contextlib import suppress
from fractions import Fraction
from typing import Any

from sage.rings.rational import Rational
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.sets.integer_range import IntegerRangeFinite
from sage.sets.set import Set_object
from sage.structure.element import Matrix, RingElement, Vector
from sage.structure.parent import Parent


def _is_instance(value: object, module: str, name: str) -> bool:
    """Nothing is an instance of a class whose module has not been imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_array(value: object) -> bool:
    return _is_instance(value, "numpy", "ndarray")


def is_networkx_graph(value: object) -> bool:
    return _is_instance(value, "networkx", "Graph")


def is_graph(value: object) -> bool:
    return is_networkx_graph(value) or _is_instance(
        value, "sage.graphs.generic_graph", "GenericGraph"
    )


def is_matrix(value: Any) -> bool:
    return isinstance(value, Matrix) or getattr(value, "ndim", 0) == 2


def is_vector(value: Any) -> bool:
    return isinstance(value, Vector) or (is_array(value) and value.ndim > 0)


def is_sequence(value: object) -> bool:
    """Whether the items of ``value`` go by position. A string counts as one thing."""
    if isinstance(value, Sequence):
        return not isinstance(value, str | bytes)
    return is_vector(value) or isinstance(value, FiniteEnumeratedSet | IntegerRangeFinite)


def is_unordered(value: object) -> bool:
    """Whether ``value`` may have forgotten the order in which its items were typed."""
    return (
        isinstance(value, Set | Set_object)
        or _is_instance(value, "sage.combinat.set_partition", "AbstractSetPartition")
        or _is_instance(value, "sage.sets.disjoint_set", "DisjointSet_class")
    )


def is_infinite(value: object) -> bool:
    if isinstance(value, Parent):
        with suppress(AttributeError, NotImplementedError):
            return not value.is_finite()
    return False


def is_collection(value: Any) -> bool:
    """Whether ``value`` can be listed. This uses up nothing of an iterator."""
    if isinstance(value, RingElement) or is_infinite(value):
        return False
    try:
        iter(value)
    except (TypeError, NotImplementedError):
        return False
    return True


def is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def as_list(elements: Any, name: str) -> list[Any]:
    if type(elements) in (list, tuple, set, frozenset):
        return list(elements)
    if not is_collection(elements):
        fault = "finite" if is_infinite(elements) else "an iterable of elements"
        raise TypeError(f"{name} must be {fault}, not {elements!r}")
    # Python's scalars are quicker, but a shorter float would print as another decimal.
    if is_array(elements) and (elements.dtype.kind in "biuU" or elements.dtype == float):
        return elements.tolist()
    return list(elements)


def as_frozenset(elements: Any, name: str) -> frozenset[Hashable]:
    if isinstance(elements, frozenset):
        return elements
    listed = as_list(elements, name)
    try:
        return frozenset(listed)
    except TypeError:
        culprit = next(element for element in listed if not is_hashable(element))
        raise TypeError(f"{name} holds {culprit!r}, which is not hashable") from None


def in_order(items: Any, name: str) -> list[Any]:
    """List an argument whose items go by position."""
    keyed = hasattr(items, "keys") and not is_infinite(items)
    if keyed and not isinstance(items, Mapping) and set(items.keys()) == set(range(len(items))):
        return [items[index] for index in range(len(items))]
    if keyed or is_unordered(items):
        raise TypeError(f"{name} go by position: give a list, not a set or a dict")
    return as_list(items, name)


def is_integer(value: Any) -> bool:
    """Some of Sage's integers can be called or iterated too, so ask this first."""
    try:
        operator.index(value)
    except (TypeError, ValueError):
        return False
    return True


def as_mapping(table: Any) -> Mapping[Any, Any] | None:
    """Return ``table`` as a mapping, if it has finitely many keys."""
    if isinstance(table, Mapping):
        return table
    if not hasattr(table, "keys") or is_infinite(table):
        return None
    return {key: table[key] for key in table.keys()}  # noqa: SIM118


def plain(label: Any) -> Any:
    """Return ``label`` in Python's hashable types, in which equal values have equal hashes."""
    if type(label) in (int, str):
        return label
    if isinstance(label, Rational):
        return Fraction(int(label.numerator()), int(label.denominator()))
    if is_sequence(label):
        return tuple(map(plain, label))
    if isinstance(label, Set | Set_object) and not is_infinite(label):
        with suppress(TypeError):
            return frozenset(map(plain, label))
    return label
