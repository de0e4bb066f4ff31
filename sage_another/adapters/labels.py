"""The numbering of a ground set: labels become integers here, and labels again."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from .guard import guarded
from .ordering import show


def as_list(elements: Any, name: str) -> list[Any]:
    try:
        iterator = iter(elements)
    except TypeError:
        raise TypeError(f"{name} must be an iterable of elements, not {elements!r}") from None
    return list(iterator)


def as_frozenset(elements: Any, name: str) -> frozenset[Hashable]:
    if isinstance(elements, frozenset):
        return elements
    listed = as_list(elements, name)
    try:
        return frozenset(listed)
    except TypeError:
        culprit = next(element for element in listed if not is_hashable(element))
        raise TypeError(f"{name} holds {culprit!r}, which is not hashable") from None


def is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def outside_error(name: str, strangers: Iterable[Hashable]) -> ValueError:
    return ValueError(f"{name} has elements that are not in the ground set: {show(strangers)}")


@dataclass
class Ground:
    """Element number ``e`` is ``labels[e]``."""

    labels: list[Any]

    def __len__(self) -> int:
        return len(self.labels)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))  # no caches

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def find(self, label: Any) -> int | None:
        """Return the number of the element that ``label`` names, if there is one."""
        try:
            return self._numbers.get(label)
        except TypeError:
            return None

    def numbers(self, elements: Any, name: str) -> frozenset[int]:
        """Translate the argument ``name``, or raise an error that names what is wrong with it."""
        listed = as_list(elements, name)
        found = [number for number in map(self.find, listed) if number is not None]
        if len(found) < len(listed):
            strangers = [element for element in listed if self.find(element) is None]
            raise outside_error(name, as_frozenset(strangers, name))
        return frozenset(found)

    def labelled(self, numbers: Iterable[int]) -> frozenset[Hashable]:
        return frozenset(map(self.labels.__getitem__, numbers))

    def values(self, table: Any, noun: str, elements: Iterable[int]) -> list[Any]:
        """Look up the ``noun`` of each of ``elements`` in a dict or a callable."""
        if hasattr(table, "keys"):
            lookup = self._lookup_in(table, noun)
        elif callable(table):
            lookup = self._lookup_by(table)
        else:
            raise TypeError(f"the {noun}s must be a dict or a callable, not {table!r}")
        values = []

        def read() -> None:
            for element in elements:
                label = self.labels[element]
                try:
                    values.append(lookup(label))
                except LookupError as error:
                    raise ValueError(f"no {noun} is given for the element {label!r}") from error

        guarded(read)
        return values

    def _lookup_in(self, table: Any, noun: str) -> Callable[[Hashable], Any]:
        return table.__getitem__

    def _lookup_by(self, function: Callable[[Any], Any]) -> Callable[[Any], Any]:
        return function
