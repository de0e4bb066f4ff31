"""The stored kinds of the problems."""

from ..adapters.weights import Incomparable
from ..engine.quotas import QuotaPair
from ..lazy_set import register_family
from ..storage import register, register_record
from .assignments import AssignmentFamily
from .cells import Cells
from .costs_ground import CostGround
from .edges import EdgeGround
from .graph_family import GraphFamily

register_family("graph family", GraphFamily)
register_record(
    "edges",
    EdgeGround,
    "labels vertices tails heads data directed from_networkx positions noun colors",
)
register_family("assignment family", AssignmentFamily)
register_record("cells", Cells, "rows columns row_of column_of by_column")
register("cost ground", CostGround, vars, lambda data: CostGround(data["labels"]))  # only read
register_record("cost matrix", CostGround, "labels entries")
register_record("incomparable weights", Incomparable, "values error")
register_record("quota pair", QuotaPair, "whole least rank")
