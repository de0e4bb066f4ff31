"""
Pack a job for another process, and its reply for the way back.

A worker has none of the names in ``__main__``, or outdated ones, so what they stand for travels
by value. If some of it cannot, all of it goes by name. A mixture would give the worker two
copies of a class, whose instances differ, and so wrong answers.
"""

import functools
import pickle
from collections.abc import Callable
from io import BytesIO
from typing import Any

import cloudpickle
from sage.misc.cachefunc import (
    CachedFunction,
    CachedMethod,
    CachedMethodCaller,
    CachedMethodCallerNoArgs,
)

_LRU_CACHED = type(functools.cache(len))


class Parcel:
    """``data`` is for :func:`unpack`. The parcel stays here, to open the replies."""

    def __init__(self, value: object) -> None:
        #: Why the parcel goes by name, if it does.
        self.obstacle: str | None = None
        try:
            self._pack(value, _ByValue)
        except Exception as error:
            self.obstacle = str(error)
            self._pack(value, pickle.Pickler)

    def _pack(self, value: object, pickler_class: type[pickle.Pickler]) -> None:
        file = BytesIO()
        pickler = pickler_class(file)
        pickler.dump(value)
        self._classes = list(getattr(pickler, "classes", ()))
        pickler.dump(self._classes)
        self.data = file.getvalue()

    def open_reply(self, reply: bytes) -> Any:
        """Instances of a class that travelled come back as instances of the original."""
        classes = self._classes

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, index: int) -> type:
                return classes[index]

        return Unpickler(BytesIO(reply)).load()


def unpack(data: bytes) -> tuple[Any, Callable[[object], bytes]]:
    """Return the value in a parcel, and the function that packs a reply to it."""
    unpickler = pickle.Unpickler(BytesIO(data))
    value, classes = unpickler.load(), unpickler.load()
    index_of = {id(copy): index for index, copy in enumerate(classes)}

    class Pickler(pickle.Pickler):
        def persistent_id(self, part: object) -> int | None:
            return index_of.get(id(part))

    def pack_reply(reply: object) -> bytes:
        file = BytesIO()
        Pickler(file).dump(reply)
        return file.getvalue()

    return value, pack_reply


class _ByValue(cloudpickle.Pickler):
    """Notes the classes that it copies, and refuses what would go by a name in ``__main__``."""

    def __init__(self, file: BytesIO) -> None:
        super().__init__(file)
        self.classes: list[type] = []

    def reducer_override(self, part: Any) -> Any:
        reduction = super().reducer_override(part)
        if reduction is NotImplemented:
            return NotImplemented if type(part) in self.dispatch_table else _reduce_wrapper(part)
        if reduction[0].__name__ not in ("_make_skeleton_class", "_make_skeleton_enum"):
            return reduction
        self.classes.append(part)
        # Given a tracking id, cloudpickle rewrites the class that the process has, which in a
        # worker that is a thread is the user's own.
        make, (*arguments, _, extra), *state = reduction
        return make, (*arguments, None, extra), *state


def _reduce_wrapper(part: Any) -> Any:
    """Reduce what a library's decorator has made of a function in ``__main__``."""
    if type(part) is CachedMethod:
        return CachedMethod, (part.__get__(None, object).f,)
    if not callable(part) or getattr(part, "__module__", None) != "__main__":
        return NotImplemented
    if type(part) is CachedFunction:
        return CachedFunction, (part.f,)
    if isinstance(part, _LRU_CACHED):
        return _lru_cached, (part.__wrapped__, part.cache_parameters())
    if type(part).__module__ == "__main__" or isinstance(
        part, CachedMethodCaller | CachedMethodCallerNoArgs
    ):
        return NotImplemented  # an instance of the user's class, or its cached method
    raise pickle.PicklingError(f"{part!r} may go by its name")


def _lru_cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    return functools.lru_cache(**parameters)(function)
