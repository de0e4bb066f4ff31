"""Run algorithms over families and sizes."""

from collections.abc import Iterable
from itertools import product

from ..adapters.labels import as_list
from ..algorithms.model.parameters import whole_number
from ..another import another_common_basis
from ..engine.choice import Choice, check_choice
from ..parallel.workers import progress_bar
from .arcs import FAMILIES
from .instances import check_family, instance
from .results import Measurement, Results


def run(
    algorithms: Iterable[Choice] = ("deterministic", "randomized", "adaptive", "rank"),
    sizes: Iterable[int] = (125, 250, 500),
    families: Iterable[str] = FAMILIES,
    *,
    ratio: float = 0.5,
    planted: bool = False,
    seed: int = 0,
    progress: bool = True,
) -> Results:
    r"""
    Count the queries of one another-solution call, with ``check=False``, on each instance.

    INPUT:

    - ``algorithms`` -- names or configured objects; ``'rank'`` gets rank oracles, and the
      others independence oracles
    - ``sizes`` -- the values of `n`
    - ``families``, ``planted``, ``seed`` -- as for :func:`instance`; ``seed`` also goes to the
      algorithms
    - ``ratio`` -- (default: 1/2) `r / n`
    - ``progress`` -- (default: ``True``) whether to show a progress bar

    EXAMPLES::

        sage: from sage_another import experiments
        sage: experiments.run(['textbook'], [20, 40], ['stair'], progress=False)
        algorithm  family       n = 20       n = 40  exponent
        textbook   stair   200 (1.000)  800 (1.000)      2.00
    """
    algorithms = [algorithms] if isinstance(algorithms, str) else as_list(algorithms, "algorithms")
    families = [families] if isinstance(families, str) else as_list(families, "families")
    sizes = [whole_number("a size", n, 2) for n in as_list(sizes, "sizes")]
    if not 0 < ratio < 1:
        raise ValueError(f"ratio must lie strictly between 0 and 1, not {ratio}")
    for family in families:
        check_family(family)
    for algorithm in algorithms:
        check_choice(algorithm, instance("path", 0).oracles(rank=True))
    measurements = []
    total = len(algorithms) * len(families) * len(sizes)
    with progress_bar(progress, total=total, unit=" runs") as bar:
        for n, family in product(sizes, families):
            r = min(max(1, round(float(ratio) * n)), n - 1)
            workload = instance(family, n, r, planted=planted, seed=seed)
            for algorithm in algorithms:
                M, N = workload.oracles(rank=algorithm == "rank")
                S = workload.solution
                another_common_basis(M, N, S, algorithm=algorithm, check=False, seed=seed)
                measurements.append(
                    Measurement(str(algorithm), family, n, r, M.queries + N.queries)
                )
                bar.update()
    return Results(measurements)
