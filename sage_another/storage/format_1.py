"""
Open pickles of format 1, which name our classes by the modules that they had then.

Their fields are still those of today's classes. A module that has gone is served from here, and
one that has only lost a class gets its name back.
"""

import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

from ..adapters.oracles import QueryBudgetExceeded
from ..algorithms.model.errors import InconsistentOracleError
from ..engine.solutions import Solutions
from .kinds import BY_NAME, FORMER_READERS

#: For each module, its classes and their kinds.
_CLASSES: dict[str, dict[str, str | type]] = {
    "adapters.edges": {"EdgeGround": "edges"},
    "adapters.ground": {"Ground": "ground"},
    "adapters.instance": {"Instance": "instance", "Optimum": "optimum"},
    "adapters.oracles": {
        "IndependenceOracle": "independence oracle",
        "QueryBudgetExceeded": QueryBudgetExceeded,
        "RankOracle": "rank oracle",
    },
    "adapters.pair": {"Pair": "pair"},
    "adapters.partition_matroid": {"CapacitatedPartitionMatroid": "partition matroid"},
    "adapters.solutions": {"Region": "region", "Solutions": "solutions"},
    "adapters.weights": {"Weights": "weights"},
    "algorithms.adaptive": {},
    "algorithms.adaptive.search": {"Adaptive": "adaptive"},
    "algorithms.errors": {"InconsistentOracleError": InconsistentOracleError},
    "algorithms.paper": {},
    "algorithms.paper.deterministic": {"Deterministic": "deterministic"},
    "algorithms.paper.randomized": {"Randomized": "randomized"},
    "algorithms.splitting": {"Splitting": "splitting"},
    "algorithms.structures": {},
    "algorithms.structures.derived": {"Dual": "dual", "Minor": "minor"},
    "algorithms.structures.graphic": {"Graphic": "graphic"},
    "algorithms.structures.linear": {"Linear": "linear"},
    "algorithms.structures.partition": {"Partition": "partition"},
    "algorithms.structures.small_field": {"Power": "power"},
    "algorithms.structures.transversal": {"Transversal": "transversal"},
    "another": {"WeightedOrder": "weighted order"},
    "experiments.binary": {
        "BinaryMatrix": "binary matrix",
        "FastIndependenceOracle": "workload independence oracle",
        "FastRankOracle": "workload rank oracle",
    },
    "experiments.instances": {"Workload": "workload"},
    "experiments.results": {"Measurement": "measurement", "Results": "results"},
    "family": {"Classification": "classification", "SolutionFamily": "family"},
    "problems": {"GraphFamily": "graph family"},
}
_MODULES = {f"sage_another.{name}": classes for name, classes in _CLASSES.items()}


class _FormerModules(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _MODULES:
            return None
        return ModuleSpec(name, self, is_package=not _MODULES[name])

    def exec_module(self, module: ModuleType) -> None:
        for name, kind in _MODULES[module.__name__].items():
            vars(module).setdefault(name, BY_NAME[kind].cls if isinstance(kind, str) else kind)


def _read_family(cls: type, solutions: Solutions) -> object:
    """A subfamily from ``split`` was stored without constraints, so add what it has fixed."""
    if solutions.base is not None:
        fixed = solutions.elements().difference(solutions.base.live)
        inside = fixed & solutions.base.members
        solutions = solutions.narrowed(inside, fixed - inside)
    return cls(solutions)


def install() -> None:
    """Call this once all kinds are registered."""
    FORMER_READERS[1] = _read_family  # nothing else went through ``restore``
    finder = _FormerModules()
    sys.meta_path.append(finder)  # the last, so that it is asked only for modules that have gone
    for name in _MODULES.keys() & sys.modules.keys():
        finder.exec_module(sys.modules[name])
