"""The stored kinds of the experiments."""

from functools import partial
from typing import Any

from ..storage import register, register_record
from .binary import BinaryMatrix, FastIndependenceOracle, FastRankOracle
from .graphs import EdgeMatroid
from .instances import Workload
from .results import Measurement, Results


def _write_oracle(oracle: FastIndependenceOracle | FastRankOracle) -> dict[str, Any]:
    public = {name: value for name, value in vars(oracle).items() if not name.startswith("_")}
    return {"matrix": oracle._matrix, "size": len(oracle.groundset()), "attributes": public}


def _read_oracle(cls: type, data: dict[str, Any]) -> Any:
    oracle = cls(data["matrix"], data["size"])
    vars(oracle).update(data["attributes"])
    return oracle


def _write_workload(workload: Workload) -> dict[str, Any]:
    return {name.lstrip("_"): value for name, value in vars(workload).items()}


def _read_workload(data: dict[str, Any]) -> Workload:
    workload = Workload.__new__(Workload)
    vars(workload).update({k if k == "solution" else f"_{k}": v for k, v in data.items()})
    return workload


register_record("measurement", Measurement, "algorithm family n r queries")
register_record("results", Results, "measurements")
register_record("binary matrix", BinaryMatrix, "columns neighbours")
register_record("edge matroid", EdgeMatroid, "ends")
register("workload", Workload, _write_workload, _read_workload)
for _name, _cls in ("independence", FastIndependenceOracle), ("rank", FastRankOracle):
    register(f"workload {_name} oracle", _cls, _write_oracle, partial(_read_oracle, _cls))
