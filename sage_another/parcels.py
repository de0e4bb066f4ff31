"""
Pack a job for another process, and its reply for the way back.

A worker has none of the names in ``__main__``, or outdated ones, so what they stand for travels
by value. If some of it cannot, all of it goes by name. A mixture would give the worker two
copies of a class, whose instances differ, and so wrong answers.
"""

import functools
import pickle
import sys
from collections.abc import Callable
from io import BytesIO
from typing import Any

import cloudpickle

_CACHED_FUNCTION = type(functools.cache(len))


class Parcel:
    """``data`` is for :func:`unpack`. The parcel stays here, to open the replies."""

    def __init__(self, value: object) -> None:
        try:
            self._pack(value, _ByValue)
        except Exception:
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
        if reduction is not NotImplemented:
            if isinstance(part, type):
                self.classes.append(part)
        elif _is_wrapper_in_main(part):
            if not isinstance(part, _CACHED_FUNCTION):
                raise pickle.PicklingError(f"{part!r} goes by its name")
            return _cached, (part.__wrapped__, part.cache_parameters())
        return reduction


def _is_wrapper_in_main(part: Any) -> bool:
    """Whether ``part`` is what a library's decorator made of a function in ``__main__``."""
    if not callable(part) or type(part).__module__ == "__main__":
        return False
    named = getattr(sys.modules["__main__"], str(getattr(part, "__name__", "")), None)
    return named is part and getattr(part, "__module__", None) == "__main__"


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    return functools.lru_cache(**parameters)(function)
