"""
What is stored or sent is a faithful copy, or is refused.

Pickles of Sage's objects can differ from the originals without an error: a subclass of a matroid
comes back as its base class, and a cached function as whatever bears its name. The picklers here
look at every object on their way, however deep it lies in an oracle, a minor or a closure.
"""

import copyreg
import pickle
import sys
from contextvars import ContextVar
from functools import cache
from io import BytesIO
from typing import Any

from sage.matroids.matroid import Matroid
from sage.matroids.union_matroid import PartitionMatroid
from sage.misc.cachefunc import CachedFunction

from ..algorithms.matroids.partition import Partition
from .derivation import derivation
from .ordering import canonical_order
from .partition_matroid import CapacitatedPartitionMatroid
from .recognition import read_matroid

#: A subclass may define these, and still be the same matroid as its base class.
_HARMLESS = {"__doc__", "__module__", "__init__", "__dict__", "__weakref__", "__slots__"}
_HARMLESS |= {"__annotations__", "__firstlineno__", "__static_attributes__", "__repr__", "_repr_"}

_being_checked = ContextVar("being_checked", default=False)


class UnfaithfulCopy(TypeError):
    """The object can be pickled, but would come back as something else."""


def portable(value: Any) -> Any:
    """
    Return ``value`` or its equal, whose pickle is a faithful copy, or raise ``TypeError``.

    What only cloudpickle can take, such as a lambda, is left for the caller's pickler to refuse.
    """
    if _being_checked.get():
        return value
    if isinstance(value, Matroid) and type((steps := derivation(value)).base) is PartitionMatroid:
        value = steps.applied_to(with_visible_blocks(steps.base))
    failures = []
    for pickler in _checking_picklers():
        try:
            pickler(BytesIO()).dump(value)
        except UnfaithfulCopy as error:
            raise TypeError(str(error)) from None
        except Exception as error:
            failures.append(error)
    if len(failures) == len(_checking_picklers()):
        name = getattr(value, "__name__", None) or f"a {type(value).__name__}"
        raise TypeError(f"{name} cannot be pickled: {failures[0]}") from failures[0]
    return value


class Checking:
    """Makes a pickler refuse what would come back changed."""

    def dump(self, value: object) -> None:
        token = _being_checked.set(True)
        try:
            super().dump(value)  # type: ignore[misc]
        finally:
            _being_checked.reset(token)

    def reducer_override(self, item: Any) -> Any:
        if isinstance(item, Matroid):
            _check_subclass(item)
        elif isinstance(item, CachedFunction) and type(item).__reduce__ is _BY_NAME:
            _check_name(item)
        inherited = getattr(super(), "reducer_override", None)
        return NotImplemented if inherited is None else inherited(item)


_BY_NAME = CachedFunction.__reduce__


@cache
def _checking_picklers() -> list[Any]:
    import cloudpickle  # only copies need it

    return [type("Checker", (Checking, base), {}) for base in (pickle.Pickler, cloudpickle.Pickler)]


def _check_subclass(matroid: Matroid) -> None:
    kind = type(matroid)
    depth, owner = next(
        (depth, ancestor)
        for depth, ancestor in enumerate(kind.__mro__)
        if not vars(ancestor).keys().isdisjoint(("__reduce__", "__reduce_ex__"))
    )
    if owner is object or kind in copyreg.dispatch_table:
        return
    added = {name for ancestor in kind.__mro__[:depth] for name in vars(ancestor)}
    changed = sorted(name for name in added - _HARMLESS if hasattr(owner, name))
    if changed and (is_from_library(owner) or kind not in _makers(matroid.__reduce_ex__(2))):
        raise UnfaithfulCopy(
            f"a {kind.__name__} would be copied as a plain {owner.__name__}, without its own "
            f"{changed[0]}; give the class a __reduce__ method"
        )


def _makers(reduction: Any) -> list[type]:
    return [item for item in (reduction[0], *reduction[1]) if isinstance(item, type)]


def _check_name(function: CachedFunction) -> None:
    if not goes_by_name(function):
        raise UnfaithfulCopy(
            f"the cached function {function.__name__} would be copied by its name, which stands "
            "for something else; define it with @cached_function at the top level"
        )


def goes_by_name(function: Any) -> bool:
    """Whether a decorated function is what its name stands for in its module."""
    found = sys.modules.get(function.__module__)
    for name in getattr(function, "__qualname__", function.__name__).split("."):
        found = getattr(found, name, None)
    return found is function


def is_from_library(definition: Any) -> bool:
    module = getattr(definition, "__module__", None) or "sage"
    return module.partition(".")[0] in ("sage", "sage_another")


def with_visible_blocks(matroid: PartitionMatroid) -> Matroid:
    """Return the equal of Sage's ``PartitionMatroid`` that can be pickled."""
    labels = canonical_order(matroid.groundset())
    partition = read_matroid(matroid, labels)
    if not isinstance(partition, Partition):
        raise TypeError("this PartitionMatroid cannot be pickled; use partition_matroid")
    blocks = [frozenset(labels[e] for e in block) for block in partition.blocks()]
    return CapacitatedPartitionMatroid(blocks, list(partition.capacities))
