"""Checks on the parameters of a configured algorithm."""

import operator
from typing import Any


def whole_number(name: str, value: Any, least: int) -> int:
    """Return ``value`` as an ``int``, or raise an error that names the parameter."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def optional_positive(name: str, value: Any) -> int | None:
    return None if value is None else whole_number(name, value, 1)
