"""
Open pickled families.

A pickle holds :data:`VERSION` and the fields of the data classes behind a family, by name. A
change to any of those must raise the version and migrate the older ones here.
"""

from typing import Any

from ..engine.solutions import Solutions

VERSION = 1


def restore(version: int, family_class: Any, solutions: Solutions) -> Any:
    if version > VERSION:
        raise ValueError(
            f"this family was stored in format {version}, and this release reads formats up to "
            f"{VERSION}; upgrade sage_another"
        )
    return family_class(solutions)
