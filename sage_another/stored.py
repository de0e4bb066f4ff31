"""The stored kinds of the top level."""

from typing import Any

from .adapters.wrapped import WrappedMatroid
from .another import WeightedOrder
from .covers import Decomposition
from .family import Classification, SolutionFamily
from .lazy_set import register_family
from .maximal import MaximalSets
from .storage import register, register_record


def _write_order(order: WeightedOrder) -> dict[str, Any]:
    return {"order": list(order), "attributes": vars(order)}


def _read_order(data: dict[str, Any]) -> WeightedOrder:
    order = WeightedOrder(data["order"])
    vars(order).update(data["attributes"])
    return order


register("weighted order", WeightedOrder, _write_order, _read_order)
register_record("classification", Classification, "always sometimes never")
register_record("decomposition", Decomposition, "always blocks never")
register_record(
    "wrapped matroid", WrappedMatroid, "labels matroid", labels="_labels", matroid="_represented"
)
register_family("family", SolutionFamily)
register_family("maximal sets", MaximalSets)
