"""
Search random pairs of all kinds for a count that is slower than a listing, or that overruns memory.

Prints the worst ratios. A pair is named by its seed, so that ``--first SEED --pairs 1`` repeats it.
"""

import argparse
import gc
import itertools
import os
import resource
import signal
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Any

from passagemath_graphs import Graph
from passagemath_modules import GF, QQ, Matroid, matrix, matroids
from sage.matroids.basis_matroid import BasisMatroid
from sage.matroids.circuit_closures_matroid import CircuitClosuresMatroid
from sage.matroids.transversal_matroid import TransversalMatroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion
from tables import write_csv

from sage_another import counting_memory, maximum_common_independent_sets, partition_matroid

QUESTIONS = ("cardinality", "element_counts", "random_element")
#: A listing is given up after so many seconds, and then only shows that the memory limit holds.
LISTING_SECONDS = 0.5
#: Shorter listings are counted as this long: below it, all that is measured is the set-up.
SHORTEST = 0.005
#: A shorter job runs three times, since one pause of a shared machine can double its time.
REPEATED_BELOW = 0.05
MEMORY_LIMIT = 10**7


def graphic(rng: Random, n: int, rank: int) -> Matroid:
    reach = rng.choice((2, 4, rank))
    tails = [rng.randrange(rank + 1) for _ in range(n)]
    edges = [(u, (u + rng.randint(1, reach)) % (rank + 1), e) for e, u in enumerate(tails)]
    return Matroid(Graph(edges, loops=True, multiedges=True))


def linear(rng: Random, n: int, rank: int) -> Matroid:
    field = rng.choice((GF(2), GF(3), GF(4, "a"), GF(101), GF(65537), QQ))
    values = list(field)[1:] if field.is_finite() and field.order() < 200 else range(1, 50)
    density = rng.choice((1, 0.5, 2.5 / rank))
    entries = [rng.choice(values) * (rng.random() < density) for _ in range(rank * n)]
    return Matroid(matrix(field, rank, n, entries))


def partition(rng: Random, n: int, rank: int) -> Matroid:
    capacity = rng.choice((1, 1, 2, 3))
    colours = [rng.randrange(-(-rank // capacity)) for _ in range(n)]
    blocks = [[e for e in range(n) if colours[e] == colour] for colour in set(colours)]
    return partition_matroid(blocks, capacity)


def uniform(rng: Random, n: int, rank: int) -> Matroid:
    return matroids.Uniform(rank, n)


def transversal(rng: Random, n: int, rank: int) -> Matroid:
    density = rng.choice((0.95, 0.5, 2 / rank))
    sets = [[e for e in range(n) if rng.random() < density] for _ in range(rank)]
    return TransversalMatroid(sets, groundset=list(range(n)))


def dual(rng: Random, n: int, rank: int) -> Matroid:
    return rng.choice((graphic, linear, transversal))(rng, n, n - rank).dual()


def union(rng: Random, n: int, rank: int) -> Matroid:
    kinds = rng.choices((graphic, partition, linear), k=2)
    return MatroidUnion([kind(rng, n, max(1, rank // 2)) for kind in kinds])


def direct_sum(rng: Random, n: int, rank: int) -> Matroid:
    """A small summand is given by its bases or its circuit closures."""
    small = rng.choice((BasisMatroid, CircuitClosuresMatroid))(linear(rng, 6, 2))
    large = rng.choice((graphic, partition, linear))(rng, n - 6, min(max(1, rank - 2), n - 7))
    whole = MatroidSum([small, large])
    return whole.relabel(dict(zip(sorted(whole.groundset()), range(n), strict=True)))


KINDS = graphic, linear, partition, uniform, transversal, dual, union, direct_sum


def random_pair(seed: int) -> tuple[str, Matroid, Matroid]:
    rng = Random(seed)
    n = rng.randint(15, 60)
    rank = rng.choice((rng.randint(2, 6), rng.randint(2, n - 2), n - rng.randint(2, 6)))
    kinds = rng.choices(KINDS, k=2)
    ranks = rank, min(n - 1, rank + rng.choice((0, 0, 1, 3)))
    name = f"seed {seed}: {kinds[0].__name__} and {kinds[1].__name__}, n = {n}, rank {rank}"
    return name, *(kind(rng, n, own) for kind, own in zip(kinds, ranks, strict=True))


class _OutOfTime(BaseException):
    pass


def _stop(*_: Any) -> None:
    raise _OutOfTime


def timed(job: Callable[[], Any], seconds: float) -> tuple[float, Any]:
    """Return the CPU time, and the result or ``None`` if the job was stopped."""
    signal.signal(signal.SIGVTALRM, _stop)
    # While this timer is set, Linux moves the clock of the process in steps of milliseconds.
    start, result = time.thread_time(), None
    with suppress(_OutOfTime):
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        result = job()
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return time.thread_time() - start, result


def least_time(job: Callable[[], Any], seconds: float) -> tuple[float, Any]:
    elapsed, result = timed(job, seconds)
    if elapsed < REPEATED_BELOW:
        elapsed = min(elapsed, timed(job, seconds)[0], timed(job, seconds)[0])
    return elapsed, result


def peak_growth(job: Callable[[], Any]) -> int:
    """Return by how many bytes the peak memory of a child process grows while it runs ``job``."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            counting_memory(MEMORY_LIMIT)
            before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            timed(job, LISTING_SECONDS)
            os.write(writer, b"%d" % (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before))
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader, "rb") as pipe:
        kilobytes = int(pipe.read())
    os.waitpid(child, 0)
    return 1024 * kilobytes


def is_right(question: str, answer: Any, members: list[frozenset]) -> bool:
    if question == "element_counts":
        return +Counter(answer) == Counter(itertools.chain.from_iterable(members))
    return answer == len(members) if question == "cardinality" else answer in members


def ratios(M: Matroid, N: Matroid) -> tuple[dict[str, float], float]:
    """Return each question's time over that of a listing, or else the memory over its limit."""

    def asking(question: str) -> Callable[[], Any]:
        return lambda: getattr(maximum_common_independent_sets(M, N), question)()

    listing, members = least_time(asking("list"), LISTING_SECONDS)
    if members is None:
        baseline = peak_growth(asking("first"))
        return {}, max(
            peak_growth(asking(each)) - baseline for each in QUESTIONS[1:]
        ) / MEMORY_LIMIT
    listing, times = max(listing, SHORTEST), {}
    for question in QUESTIONS:
        elapsed, answer = least_time(asking(question), 30 * listing)
        assert answer is None or is_right(question, answer, members), question
        times[question] = elapsed / listing
    return times, 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=300)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first pair")
    parser.add_argument("--shown", type=int, default=5)
    parser.add_argument("--folder", type=Path, help="where the table goes")
    arguments = parser.parse_args()
    # Imports are paid for here. A collection of garbage would be charged to whoever set it off.
    gc.disable()
    warm = maximum_common_independent_sets(*[graphic(Random(0), 40, 12)] * 2)
    for question in QUESTIONS:
        getattr(warm, question)()
    found: dict[str, list[tuple[float, str]]] = {name: [] for name in (*QUESTIONS, "memory")}
    for seed in itertools.islice(itertools.count(arguments.first), arguments.pairs):
        name, M, N = random_pair(seed)
        gc.collect(0)
        times, memory = ratios(M, N)
        for question, ratio in (times or {"memory": memory}).items():
            found[question].append((ratio, name))
    table = [["ratio", "pairs", "median", "worst"]]
    for question, rows in found.items():
        unit = "its limit" if question == "memory" else "a listing"
        rows.sort(reverse=True)
        if rows:
            figures = str(len(rows)), f"{rows[len(rows) // 2][0]:.2f}", f"{rows[0][0]:.2f}"
            table.append([f"{question} / {unit}", *figures])
            print("{}: {} pairs, median {}, worst {}".format(*table[-1]))
        for ratio, name in rows[: arguments.shown]:
            print(f"  {ratio:6.2f}  {name}")
    if arguments.folder is not None:
        write_csv(arguments.folder / "dependability.csv", table)


if __name__ == "__main__":
    main()
