"""The stored kinds of the engine and of the layers below it."""

from functools import partial

from ..adapters.labels import Ground
from ..adapters.oracles import IndependenceOracle, Oracle, QueryBudgetExceeded, RankOracle
from ..adapters.packed import Packed, from_bytes
from ..adapters.partition_matroid import CapacitatedPartitionMatroid
from ..adapters.weights import Weights
from ..algorithms.matroids.small_field import Power
from ..algorithms.model.cursor import Region
from ..algorithms.model.errors import InconsistentOracleError
from ..algorithms.optimum.splitting import Splitting
from ..engine.configured import Adaptive, Deterministic, Randomized
from ..engine.instance import Instance
from ..engine.maximal import Maximal
from ..engine.optimum import Optimum
from ..engine.pair import MatroidPair
from ..engine.solutions import Solutions
from ..engine.truncation import TruncatedPair
from ..engine.union import Sizes, SizeUnion
from .kinds import Data, register, register_record

register_record("power", Power, "k zech log_of_minus_one")

register_record("adaptive", Adaptive, "cap")
register_record("deterministic", Deterministic, "h tau")
register_record("randomized", Randomized, "h1 h2 delta L cap")

register_record("ground", Ground, "labels")
register_record("weights", Weights, "scaled denominator")
register(
    "packed integers",
    Packed,
    lambda packed: {"words": packed.words.tobytes(), "width": packed.words.shape[1]},
    lambda data: from_bytes(data["words"], data["width"]),
)
register_record(
    "partition matroid",
    CapacitatedPartitionMatroid,
    "blocks capacities",
    blocks="_blocks",
    capacities="_capacities",
)

register_record("pair", MatroidPair, "ground sources", sources="matroids")
register_record("truncated pair", TruncatedPair, "whole rank")
register_record("splitting", Splitting, "first second tight")
register_record("optimum", Optimum, "members splitting cover live")
register_record(
    "instance",
    Instance,
    "pair given algorithm weights check seed required_size optimum",
    optimum="_optimum",
)
register_record("region", Region, "members live")
register_record("solutions", Solutions, "instance base include exclude support")
register_record("sizes", Sizes, "instance")
register_record("size union", SizeUnion, "sizes include exclude within")
register_record("maximal", Maximal, "instance at_least")


def _write_oracle(oracle: Oracle) -> Data:
    state = oracle.__getstate__()
    data = {key.lstrip("_"): state.pop(key) for key in ("_source", "_groundset")}
    return data | {"attributes": state}  # ``queries``, ``max_queries`` and the user's own


def _read_oracle(cls: type[Oracle], data: Data) -> Oracle:
    oracle = cls.__new__(cls)  # the constructor would check, and warn, a second time
    oracle.__setstate__(
        {"_source": data["source"], "_groundset": data["groundset"]} | data["attributes"]
    )
    return oracle


for _name, _cls in ("independence oracle", IndependenceOracle), ("rank oracle", RankOracle):
    register(_name, _cls, _write_oracle, partial(_read_oracle, _cls))

# Dask takes over the pickling of all errors, so these two go by their public names instead.
QueryBudgetExceeded.__module__ = InconsistentOracleError.__module__ = "sage_another"
