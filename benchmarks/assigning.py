"""Assignments with quotas, with many equal costs, and in long series of tiny matrices."""

from collections.abc import Iterator
from itertools import islice
from math import isclose
from typing import Any

import numpy
from optimising import murty
from scipy import sparse
from scipy.optimize import linear_sum_assignment, linprog
from scipy.sparse.csgraph import maximum_bipartite_matching
from timing import Row, timed

from sage_another import problems

REVIEWS, QUOTA = 3, (4, 8)


def best_score(scores: Any) -> float:
    """Solve the linear program, whose optimum is integral."""
    papers, reviewers = scores.shape
    of_paper = sparse.kron(sparse.eye(papers), numpy.ones((1, reviewers)))
    of_reviewer = sparse.kron(numpy.ones((1, papers)), sparse.eye(reviewers))
    limits = numpy.repeat([-QUOTA[0], QUOTA[1]], reviewers)
    both = sparse.vstack([-of_reviewer, of_reviewer])
    return -linprog(-scores.ravel(), both, limits, of_paper, [REVIEWS] * papers, (0, 1)).fun


def reviewers() -> Iterator[Row]:
    rng, shape = numpy.random.default_rng(0), (400, 200)
    for kind, scores in {
        "scores 1 to 5": rng.integers(1, 6, shape),
        "random floats": rng.random(shape),
        "floats, harsh and mild reviewers": rng.random(shape) + rng.random(shape[1]),
    }.items():

        def ten_best(scores: Any = scores) -> Any:
            family = problems.assignments(
                scores, minimize=False, row_capacities=REVIEWS, column_capacities=QUOTA
            )
            family.is_unique()
            return family.ranked()[:10]

        ours, found = timed(ten_best)
        peer, expected = timed(lambda scores=scores: best_score(scores))
        assert len(found) == 10 and isclose(found[0][0], expected)
        job = f"uniqueness and 10 best, 400 papers, 200 reviewers with quotas, {kind}"
        yield Row(job, ours, "HiGHS, the best only", peer)


def equal_costs() -> Iterator[Row]:
    order, entries = 60_000, 300_000
    ends = numpy.random.default_rng(0).integers(0, order, (2, entries))
    costs = sparse.csr_matrix((numpy.ones(entries), ends), shape=(order, order))
    costs.data[:] = -1
    ours, found = timed(lambda: problems.assignments(costs, partial=True).first())
    peer, partners = timed(lambda: maximum_bipartite_matching(costs))
    assert len(found) == (partners >= 0).sum()
    job = "best partial assignment, 60,000 × 60,000, 300,000 equal entries"
    yield Row(job, ours, "scipy.sparse, a maximum matching", peer)


def frames() -> Iterator[Row]:
    series = numpy.random.default_rng(0).random((200, 10, 10))
    ours, found = timed(lambda: [problems.assignments(costs).ranked()[:10] for costs in series])
    single, _ = timed(lambda: [linear_sum_assignment(costs) for costs in series])
    peer, expected = timed(lambda: [list(islice(murty(costs), 10)) for costs in series])
    assert numpy.allclose([[float(total) for total, _ in best] for best in found], expected)
    job = "10 best assignments of each of 200 matrices, 10 × 10, random floats"
    yield Row(job, ours, "Murty's method on scipy", peer)
    yield Row(job, ours, "scipy, the best only", single)


def rows() -> Iterator[Row]:
    for group in (reviewers, equal_costs, frames):
        yield from group()
