"""
Pack a job for another process, and its reply for the way back.

A worker has none of the names in ``__main__``, or outdated ones, so what they stand for travels
by value. If some of it cannot, all of it goes by name. A mixture would give the worker two
copies of a class, whose instances differ, and so wrong answers.

cloudpickle keeps one copy of a class in each process, and overwrites it whenever the class
arrives again. So a payload is never opened in the process that packed it, a worker has one payload
with classes open at a time, and a reply refers to what has travelled by its number.
"""

import os
import pickle
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from io import BytesIO
from operator import getitem
from threading import RLock
from typing import Any
from uuid import uuid4
from weakref import WeakValueDictionary

import cloudpickle
from sage.matroids.union_matroid import PartitionMatroid
from sage.misc.cachefunc import CachedMethodCaller, CachedMethodCallerNoArgs

from ..adapters.copies import Checking, UnfaithfulCopy, with_visible_blocks
from .cached import reduce_cached

_BOUND_AND_CACHED = CachedMethodCaller, CachedMethodCallerNoArgs


class _Process:
    """What a forked child must not inherit."""

    def __init__(self) -> None:
        self.name = uuid4().hex
        self.payloads: WeakValueDictionary[str, Payload] = WeakValueDictionary()
        self.classes_in_use = RLock()


_process = _Process()
os.register_at_fork(after_in_child=_process.__init__)  # type: ignore[misc]


@dataclass(frozen=True)
class Contents:
    """A payload as a worker sees it."""

    value: Any
    #: The functions and classes that went by value.
    definitions: list[Any]
    by_value: bool
    is_copy: bool

    def pack_reply(self, reply: object) -> bytes:
        numbers = {id(item): number for number, item in enumerate(self.definitions)}
        try:
            return _dumps(_ByName, reply, numbers)
        except Exception:
            if not self.by_value:
                raise
        return _dumps(_ByValue, reply, numbers)  # it may hold a function that the task made


@dataclass(frozen=True)
class Shipment:
    """What travels of a payload. Its ``name`` is new, so Dask reuses no old result."""

    sender: str
    name: str
    data: bytes
    by_value: bool
    has_classes: bool

    @contextmanager
    def opened(self) -> Iterator[Contents]:
        if self.sender == _process.name:
            payload = _process.payloads.get(self.name)
            if payload is None:
                raise CancelledError
            yield payload.contents
            return
        with _process.classes_in_use if self.has_classes else nullcontext():
            unpickler = pickle.Unpickler(BytesIO(self.data))
            yield Contents(unpickler.load(), unpickler.load(), self.by_value, is_copy=True)


class Payload:
    """Stays here, to open the replies to its ``shipment``."""

    def __init__(self, value: object) -> None:
        #: Why the payload goes by name, if it does.
        self.obstacle: str | None = None
        try:
            self._pack(value, _ByValue)
        except UnfaithfulCopy:
            raise
        except Exception as error:
            self.obstacle = str(error)
            self._pack(value, _ByName)
        _process.payloads[self.shipment.name] = self

    def _pack(self, value: object, pickler_class: Any) -> None:
        file = BytesIO()
        pickler = pickler_class(file)
        pickler.dump(value)
        definitions = list(pickler.definitions)
        pickler.dump(definitions)
        has_classes = any(isinstance(item, type) for item in definitions)
        self.contents = Contents(value, definitions, pickler.by_value, is_copy=False)
        self.shipment = Shipment(
            _process.name, uuid4().hex, file.getvalue(), pickler.by_value, has_classes
        )

    def open_reply(self, reply: bytes) -> Any:
        """A function or class that has travelled comes back as the original."""
        definitions = self.contents.definitions

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, number: int) -> Any:
                return definitions[number]

        return Unpickler(BytesIO(reply)).load()


def copy_by_name(value: Any) -> Any:
    """Return what ``value`` becomes in a plain pickle."""
    return pickle.loads(_dumps(_ByName, value, {}))


def _dumps(pickler_class: Any, value: object, numbers: dict[int, int]) -> bytes:
    class Numbering(pickler_class):
        def persistent_id(self, item: object) -> int | None:
            return numbers.get(id(item))

    file = BytesIO()
    (Numbering if numbers else pickler_class)(file).dump(value)
    return file.getvalue()


class _Mending(Checking):
    """Copies what Sage's own pickles lose, and notes the definitions that go by value."""

    by_value: bool

    def __init__(self, file: BytesIO) -> None:
        super().__init__(file)  # type: ignore[call-arg]
        self.definitions: list[Any] = []

    def reducer_override(self, item: Any) -> Any:
        if type(item) is PartitionMatroid:
            return getitem, ([with_visible_blocks(item)], 0)
        reduction = reduce_cached(item, self.by_value)
        if reduction is NotImplemented:
            reduction = super().reducer_override(item)
        if reduction is not NotImplemented and not isinstance(item, _BOUND_AND_CACHED):
            self.definitions.append(item)
        return reduction


class _ByName(_Mending, pickle.Pickler):
    by_value = False


class _ByValue(_Mending, cloudpickle.Pickler):
    by_value = True

    def reducer_override(self, item: Any) -> Any:
        reduction = super().reducer_override(item)
        if reduction is NotImplemented and self._may_go_by_name(item):
            raise pickle.PicklingError(f"{item!r} may go by its name")
        return reduction

    def _may_go_by_name(self, item: Any) -> bool:
        """Whether ``item`` is what some library's decorator made of a function in ``__main__``."""
        return (
            callable(item)
            and getattr(item, "__module__", None) == "__main__"
            and type(item).__module__ != "__main__"
            and type(item) not in self.dispatch_table
            and not isinstance(item, _BOUND_AND_CACHED)
        )
