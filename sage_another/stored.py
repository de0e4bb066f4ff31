"""The stored kinds of the top level."""

from typing import Any

from .adapters.containers import is_array
from .adapters.factors import FactorTable
from .adapters.wrapped import WrappedMatroid
from .another import WeightedOrder
from .covers import Decomposition
from .distribution import ProbabilityDistribution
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


def _write_distribution(distribution: ProbabilityDistribution) -> dict[str, Any]:
    factors: Any = distribution._table and distribution._table.values
    listed = factors.tolist() if is_array(factors) else factors
    return {"family": distribution._family, "factors": listed, "log": distribution._log}


def _read_distribution(data: dict[str, Any]) -> ProbabilityDistribution:
    family, factors = data["family"], data["factors"]
    elements = sorted(family._solutions.elements())
    table = None if factors is None else FactorTable(family._ground, elements, factors)
    return ProbabilityDistribution(family, table, data["log"])


register("distribution", ProbabilityDistribution, _write_distribution, _read_distribution)
register("weighted order", WeightedOrder, _write_order, _read_order)
register_record("classification", Classification, "always sometimes never")
register_record("decomposition", Decomposition, "always blocks never")
register_record(
    "wrapped matroid", WrappedMatroid, "labels matroid", labels="_labels", matroid="_represented"
)
register_family("family", SolutionFamily)
register_family("maximal sets", MaximalSets)
