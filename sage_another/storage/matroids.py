"""Store each kind of represented matroid under its ``kind``, with its fields as the keys."""

from dataclasses import fields
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from ..algorithms import matroids
from ..algorithms.matroids.base import Minor, RepresentedMatroid
from .kinds import Data, register, register_record


def all_kinds() -> list[Any]:
    """Return the classes in all modules of ``algorithms/matroids``."""
    for module in iter_modules(matroids.__path__):
        import_module(f"{matroids.__name__}.{module.name}")
    classes: list[Any] = [RepresentedMatroid]
    for cls in classes:
        classes += cls.__subclasses__()
    return [cls for cls in classes if "kind" in vars(cls)]


def _minor_by_counts(data: Data) -> Minor:
    kept, contracted = data["kept"], data["contracted"]
    return Minor(data["whole"], range(kept), range(kept, kept + contracted))


class MinorByCounts(Minor):
    """Earlier releases kept the first elements and contracted the next, and stored how many."""

    def __setstate__(self, data: Data) -> None:
        vars(self).update(vars(_minor_by_counts(data)))
        object.__setattr__(self, "__class__", Minor)


for _cls in all_kinds():
    register_record(_cls.kind, _cls, " ".join(field.name for field in fields(_cls)))
register("minor", MinorByCounts, vars, _minor_by_counts)
