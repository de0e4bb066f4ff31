r"""
Uniqueness, another solution and all solutions of matroid intersection.

Importing this package gives every Sage matroid the methods ``another_common_basis``,
``maximum_common_independent_sets``, ``common_independent_sets``,
``maximal_common_independent_sets`` and ``exchange_graph``.

EXAMPLES::

    sage: import sage_another
    sage: M, N = matroids.Wheel(3), matroids.Uniform(3, 6)
    sage: S = M.intersection(N)
    sage: M.another_common_basis(N, S) is None
    False
    sage: M.maximum_common_independent_sets(N).cardinality()
    16
"""

from . import adapters  # noqa: F401  (starts Sage, so it comes first)

# isort: split
from . import experiments, helptext, methods, problems, stored  # noqa: F401
from .adapters.oracles import IndependenceOracle, QueryBudgetExceeded, RankOracle
from .adapters.partition_matroid import partition_matroid
from .algorithms.model.errors import InconsistentOracleError
from .another import WeightedOrder, another_common_basis, verify_uniqueness
from .common_sets import common_independent_sets, maximum_common_independent_sets
from .engine.configured import Adaptive, Deterministic, Randomized
from .engine.memory_limit import counting_memory
from .exchange import exchange_graph, plot_exchange
from .family import SolutionFamily
from .kernel import has_kernel
from .maximal import maximal_common_independent_sets
from .storage import format_1

__version__ = "0.2.0"

__all__ = [
    "Adaptive",
    "Deterministic",
    "InconsistentOracleError",
    "IndependenceOracle",
    "QueryBudgetExceeded",
    "Randomized",
    "RankOracle",
    "SolutionFamily",
    "WeightedOrder",
    "another_common_basis",
    "common_independent_sets",
    "counting_memory",
    "exchange_graph",
    "experiments",
    "has_kernel",
    "maximal_common_independent_sets",
    "maximum_common_independent_sets",
    "partition_matroid",
    "plot_exchange",
    "problems",
    "verify_uniqueness",
]

format_1.install()
methods.install(
    another_common_basis,
    common_independent_sets,
    exchange_graph,
    maximal_common_independent_sets,
    maximum_common_independent_sets,
)
helptext.prepare()
