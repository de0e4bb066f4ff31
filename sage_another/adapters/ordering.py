"""Put any hashable labels in an order that is the same in every process."""

import operator
import re
from collections.abc import Collection, Hashable, Iterable
from dataclasses import fields, is_dataclass
from numbers import Integral
from typing import Any

from sage.rings.integer import Integer
from sage.sets.set import Set_object_enumerated

from .. import kernel

_ADDRESS = re.compile(r" at 0x[0-9a-f]+")
#: Deeper than this, a label goes by its ``repr``, so that the recursion is bounded.
_MAX_DEPTH = 12
#: An object's attributes may lead to all of Sage, so they are followed only this far.
_ATTRIBUTE_DEPTH = 4
#: So many labels fit on a line or two of an error message.
MOST_SHOWN = 10


def canonical_order(labels: Collection[Any]) -> list[Hashable]:
    """Sort distinct labels. Those that ``<`` does not rank go by their structure."""
    if kernel.has_kernel() and (tuples := kernel.labels.sort_integer_tuples([*labels], Integer)):
        return tuples
    types = set(map(type, labels))
    if types <= {int, Integer} or types == {str}:
        return sorted(labels)
    if types == {tuple}:
        try:
            # Sorting by the first items first spares most of the slow comparisons of tuples.
            ordered = sorted(labels, key=operator.itemgetter(0))
            ordered.sort()
            # Sets inside tuples are only partially ordered, and ``sorted`` does not say so.
            if all(map(operator.lt, ordered, ordered[1:])):
                return ordered
        except (TypeError, ValueError, IndexError, ArithmeticError, NotImplementedError):
            pass
    return sorted(labels, key=_structure)


def _structure(label: Any, depth: int = 0) -> tuple[Any, ...]:
    if isinstance(label, int | Integer | Integral):
        return 0, int(label)
    if isinstance(label, str):
        return 1, label
    kind = type(label).__qualname__
    if depth < _MAX_DEPTH:
        if isinstance(label, tuple | list):
            return 2, [_structure(item, depth + 1) for item in label]
        if isinstance(label, frozenset | set | Set_object_enumerated):
            return 3, kind, sorted(_structure(item, depth + 1) for item in label)
        if is_dataclass(label):
            return 4, kind, _structure([getattr(label, f.name) for f in fields(label)], depth + 1)
    text, addresses = _ADDRESS.subn("", repr(label))
    if addresses and depth == 0:
        attributes = list(getattr(label, "__dict__", {}).items())
        return 5, kind, text, _structure(attributes, _MAX_DEPTH - _ATTRIBUTE_DEPTH)
    return 5, kind, text


def show(labels: Iterable[Hashable]) -> str:
    """Format a set for an error message."""
    ordered = canonical_order(set(labels))
    more = f", ... ({len(ordered)} in all)" if len(ordered) > MOST_SHOWN else ""
    return "{" + ", ".join(map(repr, ordered[:MOST_SHOWN])) + more + "}"
