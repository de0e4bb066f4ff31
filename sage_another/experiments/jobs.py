"""The jobs whose queries an experiment counts."""

from collections.abc import Callable
from itertools import islice
from typing import Any

from ..adapters.oracles import Oracle
from ..another import another_common_basis
from ..common_sets import maximum_common_independent_sets
from .instances import Workload

#: The job ``'listing'`` stops after so many solutions.
_LISTED = 100


def _another(workload: Workload, M: Oracle, N: Oracle, **options: Any) -> object:
    return another_common_basis(M, N, workload.solution, **options)


def _first(workload: Workload, M: Oracle, N: Oracle, **options: Any) -> object:
    return maximum_common_independent_sets(M, N, **options).first()


def _listing(workload: Workload, M: Oracle, N: Oracle, **options: Any) -> object:
    family = maximum_common_independent_sets(M, N, workload.solution, **options)
    return list(islice(family, _LISTED))


def _classify(workload: Workload, M: Oracle, N: Oracle, **options: Any) -> object:
    return maximum_common_independent_sets(M, N, workload.solution, **options).classify_elements()


def _tie(workload: Workload, M: Oracle, N: Oracle, **options: Any) -> object:
    (first, second), weights = workload.matroids(), workload.weights()
    heaviest = maximum_common_independent_sets(first, second, weights=weights).first()
    return another_common_basis(M, N, heaviest, weights=weights, **options)


def _heaviest(workload: Workload, M: Oracle, N: Oracle, **options: Any) -> object:
    return _first(workload, M, N, weights=workload.weights(), **options)


#: Each takes a workload, its two oracles, and the keywords of a public function.
JOBS: dict[str, Callable[..., object]] = {
    "another": _another,
    "first": _first,
    "listing": _listing,
    "classify": _classify,
    "tie": _tie,
    "heaviest": _heaviest,
}
