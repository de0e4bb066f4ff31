"""Run algorithms over families and sizes."""

from collections.abc import Iterable
from itertools import product

from ..adapters.arguments import whole_number
from ..adapters.labels import as_list
from ..engine.choice import AlgorithmChoice, check_choice
from ..parallel.workers import progress_bar
from .arcs import FAMILIES
from .graphs import GRAPHS
from .instances import check_family, instance
from .jobs import JOBS
from .results import Measurement, Results


def run(
    algorithms: Iterable[AlgorithmChoice] = ("deterministic", "randomized", "adaptive", "rank"),
    sizes: Iterable[int] = (125, 250, 500),
    families: Iterable[str] = FAMILIES,
    *,
    job: str = "another",
    check: bool = False,
    ratio: float = 0.5,
    planted: bool = False,
    seed: int = 0,
    seeds: int = 1,
    progress: bool = True,
) -> Results:
    r"""
    Count the queries of one job on each instance.

    INPUT:

    - ``algorithms`` -- names or configured objects; ``'rank'`` gets rank oracles, and the
      others independence oracles
    - ``sizes`` -- the values of `n`
    - ``families``, ``planted``, ``seed`` -- as for :func:`instance`; ``seed`` also goes to the
      algorithms
    - ``seeds`` -- (default: 1) how many seeds to run, from ``seed`` upward. With several, the
      table gives the median and the worst.
    - ``job`` -- (default: ``'another'``) one of:

      - ``'another'`` -- another solution, from the instance's own
      - ``'first'`` -- a first solution
      - ``'listing'`` -- the first 100 solutions, from the instance's own
      - ``'classify'`` -- the elements that are in all, some and no solutions
      - ``'tie'`` -- another heaviest solution for :meth:`Workload.weights`, from a given one
      - ``'heaviest'`` -- a first heaviest solution for those weights

    - ``check`` -- (default: ``False``) as for :func:`~sage_another.another_common_basis`
    - ``ratio`` -- (default: 1/2) `r / n`, in the families that take ``r``
    - ``progress`` -- (default: ``True``) whether to show a progress bar

    EXAMPLES::

        sage: from sage_another import experiments
        sage: experiments.run(['textbook'], [20, 40], ['stair'], progress=False)
        algorithm  family       n = 20       n = 40  exponent
        textbook   stair   200 (1.000)  800 (1.000)      2.00

    Ten shuffles of one graph::

        sage: results = experiments.run('adaptive', [55], 'paths', seeds=10, progress=False)
        sage: counts = results.counts('adaptive', 'paths', 55)
        sage: len(counts), max(counts) < 2 * sorted(counts)[5]
        (10, True)

    A hundred rainbow forests cost less than one exchange graph::

        sage: results = experiments.run('adaptive', [400], 'rainbow', job='listing', progress=False)
        sage: results.measurements[0].share < 0.25
        True
    """
    algorithms = [algorithms] if isinstance(algorithms, str) else as_list(algorithms, "algorithms")
    families = [families] if isinstance(families, str) else as_list(families, "families")
    sizes = [whole_number("a size", n, 2) for n in as_list(sizes, "sizes")]
    start = whole_number("seed", seed, 0)
    all_seeds = range(start, start + whole_number("seeds", seeds, 1))
    if not 0 < ratio < 1:
        raise ValueError(f"ratio must lie strictly between 0 and 1, not {ratio}")
    if not isinstance(job, str) or job not in JOBS:
        raise ValueError(f"unknown job {job!r}; choose from {tuple(JOBS)}")
    for family in families:
        check_family(family)
    for algorithm in algorithms:
        check_choice(algorithm, instance("path", 0).oracles(rank=True))
    measurements = []
    total = len(algorithms) * len(families) * len(sizes) * len(all_seeds)
    with progress_bar(progress, total=total, unit=" runs") as bar:
        for n, family, seed in product(sizes, families, all_seeds):
            r = min(max(1, round(float(ratio) * n)), n - 1)
            workload = instance(
                family, n, None if family in GRAPHS else r, planted=planted, seed=seed
            )
            r = len(workload.solution)
            for algorithm in algorithms:
                M, N = workload.oracles(rank=algorithm == "rank")
                JOBS[job](workload, M, N, algorithm=algorithm, check=check, seed=seed)
                measurements.append(
                    Measurement(str(algorithm), family, n, r, M.queries + N.queries)
                )
                bar.update()
    return Results(measurements)
