"""The numbering of a ground set: labels become integers here, and labels again."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from numbers import Real
from reprlib import repr as brief
from typing import Any

from .containers import (
    as_frozenset,
    as_list,
    as_mapping,
    is_collection,
    is_graph,
    is_hashable,
    is_matrix,
    is_sequence,
    is_unordered,
    is_vector,
    plain,
)
from .guard import guarded
from .notices import warn_user
from .ordering import show


def outside_error(name: str, strangers: Iterable[Hashable], hint: str = "") -> ValueError:
    return ValueError(
        f"{name} has elements that are not in the ground set: {show(strangers)}{hint}"
    )


@dataclass
class Ground:
    """Element number ``e`` is ``labels[e]``."""

    labels: list[Any]

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(len(self)), strict=True))

    @cached_property
    def _plain_numbers(self) -> dict[Hashable, int | None]:
        numbers: dict[Hashable, int | None] = {}
        for number, label in enumerate(map(plain, self.labels)):
            numbers[label] = None if label in numbers else number
        return numbers

    def find(self, label: Any) -> int | None:
        """Return the number of the element that ``label`` names, such as a list for a tuple."""
        try:
            return self._numbers[label]
        except (KeyError, TypeError):
            label = plain(label)
        return self._plain_numbers.get(label) if is_hashable(label) else None

    def names(self, X: Any, name: str) -> list[Any]:
        """Return the names of the elements in what the user gave as the set ``name``."""
        if is_graph(X):
            raise TypeError(f"{name} is a graph; list its elements as the matroids name them")
        listed = as_list(X, name)
        if self._is_indicator(X, listed):
            shape = "matrix" if is_matrix(X) else "vector"
            raise TypeError(
                f"{name} looks like an indicator {shape}; list the elements at which it is 1"
            )
        if hasattr(X, "keys") and not self._holds(listed):
            pairs = self._pairs(as_mapping(X) or {}, name)
            return listed if pairs is None else pairs
        return listed

    def _is_indicator(self, X: Any, listed: list[Any]) -> bool:
        """
        Whether ``X`` is an indicator vector, which would be misread as {0, 1} or as all its keys.
        """
        if is_matrix(X):  # its rows may also be edges, or other tuples
            if len(listed) < 2 or not all(is_sequence(row) and _are_flags(row) for row in listed):
                return not all(map(is_sequence, listed))
            return len(listed[0]) == 2 or not self._holds(listed)
        if len(listed) != len(self) or len(listed) < 2:
            return False
        if isinstance(X, Mapping):
            flags = list(X.values())
            return _are_flags(flags) and any(flags) and not all(flags) and self._holds(listed)
        if all(type(item) is bool for item in listed):
            return type(self.labels[0]) is not bool
        return is_vector(X) and len(listed) > 2 and _are_flags(listed)

    def _holds(self, names: Iterable[Any]) -> bool:
        return None not in map(self.find, names)

    def _pairs(self, partners: Mapping[Any, Any], name: str) -> list[Any] | None:
        """Read a mapping whose keys are not elements as a matching, if elements are pairs."""
        pairs = list(partners.items())
        return pairs if any(self.find(pair) is not None for pair in pairs) else None

    def member(self, X: Any) -> frozenset[int] | None:
        """Translate the left side of ``in``. Return ``None`` if it is no set of elements."""
        if not is_collection(X):
            return None
        listed = self.names(X, "the set")
        found = list(map(self.find, listed))
        if None not in found:
            return frozenset(found)  # type: ignore[arg-type]
        if hint := self._near_miss(listed[found.index(None)]):
            warn_user(f"the set is no member, since {hint}")
        return None

    def _near_miss(self, stranger: Any) -> str:
        """
        Return a hint if ``stranger`` is an edge under another name than the matroid's, or ``""``.
        """
        if type(self) is not Ground or not is_collection(stranger) or isinstance(stranger, str):
            return ""
        items = tuple(islice(stranger, 4))
        for guess in (items[:2], items[1::-1]) if len(items) in (2, 3) else ():
            if (element := self.find(guess)) is not None:
                return f"{stranger!r} is not an element; the matroids have {self.labels[element]!r}"
        return ""

    def numbers(self, elements: Any, name: str) -> frozenset[int]:
        """Translate the argument ``name``, or raise an error that names what is wrong with it."""
        listed = self.names(elements, name)
        found = [number for number in map(self.find, listed) if number is not None]
        if len(found) < len(listed):
            strangers = [element for element in listed if self.find(element) is None]
            single = isinstance(elements, str | tuple) and self.find(elements) is not None
            hint = f"; for the one element {elements!r}, write [{elements!r}]" if single else ""
            if not single and (miss := self._near_miss(strangers[0])):
                hint = f"; {miss}"
            raise outside_error(name, as_frozenset(strangers, name), hint)
        return frozenset(found)

    def labelled(self, numbers: Iterable[int]) -> frozenset[Hashable]:
        return frozenset(map(self.labels.__getitem__, numbers))

    def values(self, table: Any, noun: str, elements: Iterable[int]) -> list[Any]:
        """Look up the ``noun`` of each of ``elements`` in a mapping, a sequence or a function."""
        owner = getattr(table, "__self__", None)
        if isinstance(owner, dict) and table == owner.__getitem__:
            table = owner
        if (mapping := guarded(as_mapping, table)) is not None:
            return guarded(self._look_up, mapping, noun, list(elements))
        if is_sequence(table) and not is_matrix(table):
            listed = self._by_position(table, noun)
            return [listed[element] for element in elements]
        function = table.__getitem__ if hasattr(table, "keys") else table
        if not callable(function) or is_matrix(table) or is_unordered(table):
            raise TypeError(
                f"the {noun} of each element must come from a dict, a list or a callable, "
                f"not {brief(table)}{_advice(table)}"
            )
        arguments = self._arguments()
        return guarded(lambda: [function(arguments[element]) for element in elements])

    def _arguments(self) -> list[Any]:
        """Return the elements as the user's functions get them."""
        return self.labels

    def _by_position(self, table: Any, noun: str) -> list[Any]:
        if self.labels != list(range(len(self))):
            raise TypeError(
                f"a list gives the {noun} of the elements 0, ..., n - 1 only, and these are "
                f"{show(self.labels)}; use a dict or a callable"
            )
        if len(table) != len(self):
            raise ValueError(
                f"there are {len(self)} elements, but the list gives the {noun} of {len(table)}"
            )
        return as_list(table, noun)

    def by_key(self, table: Mapping[Any, Any], noun: str) -> dict[int, Any]:
        """Return the values of ``table`` by the numbers of the elements that its keys name."""
        found: dict[int, Any] = {}
        for key, value in table.items():
            element = self.find(key)
            if element is not None:
                earlier = found.setdefault(element, value)
                if earlier is not value and earlier != value:
                    raise ValueError(
                        f"two different {noun}s are given for {self.labels[element]!r}, "
                        f"which {key!r} and an earlier key both name"
                    )
        return found

    def _look_up(self, table: Mapping[Any, Any], noun: str, elements: list[int]) -> list[Any]:
        labels = [self.labels[element] for element in elements]
        if len(table) == len(labels) and all(map(table.__contains__, labels)):
            return [table[label] for label in labels]
        found = self.by_key(table, noun)
        if table and labels and not found and hasattr(table, "__missing__"):
            warn_user(
                f"every {noun} is the default of the {type(table).__name__}, since none of its "
                f"keys is an element; an element is written as {labels[0]!r}"
            )
        try:
            for element, label in zip(elements, labels, strict=True):
                if element not in found:
                    found[element] = table[label]  # it may have a default
        except KeyError as error:
            raise ValueError(f"no {noun} is given for the element {label!r}") from error
        return [found[element] for element in elements]


def _are_flags(values: Iterable[Any]) -> bool:
    return all(isinstance(value, Real) and value in (0, 1) for value in values)


def _advice(table: Any) -> str:
    if table is True or isinstance(table, str):
        return "; only the edges of the graphs in sage_another.problems carry their own"
    if is_matrix(table):
        return "; for a matrix A, say which entry is meant, as in lambda e: A[e[0], e[1]]"
    return "; a set has no order" if is_unordered(table) else ""
