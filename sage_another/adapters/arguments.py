"""Checks on the numbers that users give as arguments."""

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
