"""Former names, until their users have switched."""

from ..matroids.base import RepresentedMatroid as Form
from ..matroids.graphic import Graphic as Edges
from ..matroids.linear import Linear as Vectors
from ..matroids.partition import Partition as Blocks
from .minors import Table

__all__ = ["Blocks", "Edges", "Form", "Table", "Vectors", "form_of"]


def form_of(matroid: object, regular: bool = False) -> Form | None:
    return matroid if isinstance(matroid, Form) else None
