"""The registry of what can be stored. Each layer enters its own classes."""

import copyreg
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Any

VERSION = 2

Data = dict[str, Any]


@dataclass(frozen=True)
class Kind:
    cls: type
    write: Callable[[Any], Data]
    read: Callable[[Data], Any]


BY_NAME: dict[str, Kind] = {}
#: What :func:`restore` does in each earlier format.
FORMER_READERS: dict[int, Callable[[Any, Any], Any]] = {}


def restore(version: int, kind: Any, data: Any) -> Any:
    if version < VERSION:
        return FORMER_READERS[version](kind, data)
    if version > VERSION:
        raise ValueError(
            f"this object was stored in format {version}, and this release reads formats up to "
            f"{VERSION}; upgrade sage_another"
        )
    if kind not in BY_NAME:
        raise ValueError(
            f"this release does not know the stored kind {kind!r}; upgrade sage_another"
        )
    return BY_NAME[kind].read(data)


def reduce_as(name: str, value: Any) -> tuple[Any, ...]:
    return restore, (VERSION, name, BY_NAME[name].write(value))


def register(
    name: str, cls: type, write: Callable[[Any], Data], read: Callable[[Data], Any]
) -> None:
    """Store instances of ``cls`` as this kind. Those of a user's subclass keep Python's way."""
    BY_NAME[name] = Kind(cls, write, read)
    copyreg.pickle(cls, partial(reduce_as, name))


def register_record(name: str, cls: type, keys: str, **renamed: str) -> None:
    """
    Register a class whose constructor takes its attributes, in the order of ``keys``.

    ``renamed`` maps a key to its attribute, where the two differ. The last keys may be missing
    from older data, and then take their defaults.
    """
    names = keys.split()
    register(
        name,
        cls,
        lambda value: {key: getattr(value, renamed.get(key, key)) for key in names},
        lambda data: cls(*(data[key] for key in takewhile(data.__contains__, names))),
    )
