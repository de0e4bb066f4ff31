"""Read the capacities of vertices, rows or columns. Each is a number, or a quota (low, high)."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any, NamedTuple

from sage.rings.infinity import PlusInfinity

from ..adapters.arguments import whole_number
from ..adapters.containers import as_mapping, is_collection, is_integer, is_matrix, is_sequence
from ..adapters.labels import Ground
from ..adapters.notices import warn_user
from ..adapters.ordering import show


class Capacities(NamedTuple):
    least: list[int]
    #: As given, so ``math.inf`` where there is no upper bound.
    most: list[Any]

    def at_most(self, limit: int) -> list[int]:
        """Return the upper bounds, cut off at ``limit``."""
        if max(self.most, default=0) <= limit:
            return self.most
        return [min(most, limit) for most in self.most]


def is_bare_pair(capacities: Any) -> bool:
    """Whether ``capacities`` reads as one quota for all. A list always gives one item for each."""
    is_pair = isinstance(capacities, tuple) and len(capacities) == 2
    return is_pair and not any(map(is_sequence, capacities))


def read_capacities(
    capacities: Any, labels: Sequence[Hashable], name: str, noun: str, owner: str
) -> Capacities:
    """
    Read the argument ``name``, which gives a capacity to each ``noun`` of ``owner``.

    With exactly two labels, a bare pair is their two capacities.
    """
    count = len(labels)
    if capacities is None or (type(capacities) is int and capacities == 1):
        return Capacities([0] * count, [1] * count)
    is_single = is_integer(capacities) or not (callable(capacities) or is_collection(capacities))
    if is_single or _is_unbounded(capacities) or (is_bare_pair(capacities) and count != 2):
        least, most = _bounds(capacities, name)
        return Capacities([least] * count, [most] * count)
    if isinstance(capacities, list) and len(capacities) == 2 != count:
        raise ValueError(
            f"{name} lists 2 capacities, but there must be {count}; "
            "write one quota for all as a tuple (low, high)"
        )
    values = _one_for_each(capacities, Ground(list(labels)), name, noun, owner)
    bounds = [
        _bounds(value, f"the capacity of {label!r}")
        for label, value in zip(labels, values, strict=True)
    ]
    return Capacities([least for least, _ in bounds], [most for _, most in bounds])


def _one_for_each(capacities: Any, ground: Ground, name: str, noun: str, owner: str) -> list[Any]:
    everyone = range(len(ground))
    table = as_mapping(capacities)
    if table is None:
        if is_matrix(capacities) and all(len(row) == 2 for row in capacities):
            capacities = list(capacities)  # a quota in each row
        return ground.values(capacities, "capacity", everyone)
    strangers = [key for key in table if ground.find(key) is None]
    if strangers:
        raise ValueError(f"{name} are given for {show(strangers)}, which {owner} does not have")
    given = ground.by_key(table, "value")
    if len(given) < len(ground) and hasattr(table, "__missing__"):
        warn_user(
            f"a {noun} that {name} does not list has capacity 1, whatever the default of "
            f"this {type(table).__name__}; pass dict({name}) if you mean that, and "
            f"lambda v: {name}[v] for its default"
        )
    return [given.get(number, 1) for number in everyone]


def _is_unbounded(value: Any) -> bool:
    return isinstance(value, PlusInfinity) or (isinstance(value, Real) and value == math.inf)


def _bounds(value: Any, name: str) -> tuple[int, float]:
    if not is_sequence(value):
        return 0, math.inf if _is_unbounded(value) else whole_number(name, value, 0)
    if len(value) != 2:
        raise ValueError(f"{name} must be an integer or a pair (low, high), not {value!r}")
    low, high = value
    least = whole_number(f"the lower bound in {name}", low, 0)
    if high is None or _is_unbounded(high):
        return least, math.inf
    return least, whole_number(f"the upper bound in {name}", high, least)
