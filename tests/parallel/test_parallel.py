"""Executors and progress bars."""

import os
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from importlib import import_module
from operator import add
from pathlib import Path
from random import Random

import pytest
from sage.matroids.union_matroid import PartitionMatroid
from sage_prompt import GF, graphs
from support import complete_bipartite, linear, same_members

from sage_another import (
    IndependenceOracle,
    QueryBudgetExceeded,
    maximum_common_independent_sets,
    partition_matroid,
)
from sage_another.problems import maximum_matchings

TESTS = Path(__file__).parent.parent
EDGES = [(i, j) for i in range(5) for j in range(5)]
M, N = complete_bipartite(5)


@pytest.fixture(scope="module", params=["processes", "threads", "dask"])
def executor(request):
    if request.param != "dask":
        with (ThreadPoolExecutor if request.param == "threads" else ProcessPoolExecutor)(2) as pool:
            yield pool
        return
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        # The helpers of these tests use PARI, so the workers' main threads must import them.
        for module in ("sage_prompt", "support"):
            client.run(import_module, module)
        yield client.get_executor()


def in_a_list(X):
    return [X]


def logged_test(path, X):
    with open(path, "a") as log:
        log.write(".")
    return M.is_independent(X)


def failing_in_workers(parent, fail, X):
    if os.getpid() != parent:
        fail(1)
    return M.is_independent(X)


def complain(_):
    raise ZeroDivisionError("from a worker")


def test_counts_and_folds(executor):
    rows = PartitionMatroid([EDGES[5 * i : 5 * i + 5] for i in range(5)])
    for first in (rows, IndependenceOracle(rows.dual().dual())):
        F = maximum_common_independent_sets(first, N)
        assert F.cardinality(executor=executor) == 120
        folded = F.map_reduce(in_a_list, add, ["initial"], executor=executor)
        assert folded[0] == "initial" and same_members(folded[1:], F.list())
    graph = 200 * graphs.CycleGraph(4) + graphs.CompleteBipartiteGraph(6, 6)
    F = maximum_matchings(graph, weights=lambda e: int(e[0] % 6 == e[1] % 6 == 2))
    assert F.cardinality(executor=executor) == 2**200 * 120
    assert F.components()[-1].map_reduce(len, add, 0, executor=executor) == 600


def test_empty_and_single_families(executor):
    F = maximum_common_independent_sets(M, N)
    for sub, size in ((F.subfamily(EDGES[:2]), 0), (F.subfamily(EDGES[::6]), 1)):
        assert sub.cardinality(executor=executor) == size
        assert sub.map_reduce(len, add, 7, executor=executor) == 7 + 5 * size


def test_queries_in_workers_are_added(executor, tmp_path):
    oracle = IndependenceOracle(partial(logged_test, tmp_path / "log"), EDGES)
    F = maximum_common_independent_sets(oracle, N)
    assert F.cardinality(executor=executor) == 120
    assert oracle.queries == len((tmp_path / "log").read_text())
    with pytest.raises(ZeroDivisionError, match="from a worker"):
        F.map_reduce(complain, add, 0, executor=executor)


def needs_file(path, X):
    return int(path.read_text())


def test_a_retry_runs_again(executor, tmp_path):
    F, reader = maximum_common_independent_sets(M, N), partial(needs_file, tmp_path / "file")
    with pytest.raises(FileNotFoundError) as kept:  # its traceback keeps Dask's futures alive
        F.map_reduce(reader, add, 0, executor=executor)
    (tmp_path / "file").write_text("2")
    assert F.map_reduce(reader, add, 0, executor=executor) == 240 and kept


def test_the_budget_covers_the_workers(executor):
    oracle = IndependenceOracle(M)
    maximum_common_independent_sets(oracle, N).cardinality(executor=executor)
    oracle = IndependenceOracle(M, max_queries=oracle.queries - 20)
    with pytest.raises(QueryBudgetExceeded):
        maximum_common_independent_sets(oracle, N).cardinality(executor=executor)


@pytest.mark.parametrize("fail, error", [(complain, ZeroDivisionError), (os._exit, BrokenExecutor)])
def test_a_workers_error_or_death_is_raised(fail, error):
    oracle = IndependenceOracle(partial(failing_in_workers, os.getpid(), fail), EDGES)
    F = maximum_common_independent_sets(oracle, N)
    with ProcessPoolExecutor(2) as pool, pytest.raises(error):
        F.cardinality(executor=pool)
    assert F.cardinality() == 120


def test_what_cannot_be_sent_is_refused_before_any_work():
    oracle = IndependenceOracle(lambda X: N.is_independent(X), EDGES)
    F = maximum_common_independent_sets(M, oracle)
    with ProcessPoolExecutor(1) as pool:
        with pytest.raises(TypeError, match="N cannot be sent"):
            F.cardinality(executor=pool)
        with pytest.raises(TypeError, match="map_function cannot be sent"):
            maximum_common_independent_sets(M, N).map_reduce(lambda X: 1, add, 0, executor=pool)
    with pytest.raises(TypeError, match="must be a concurrent.futures.Executor"):
        F.cardinality(executor=2)
    assert oracle.queries == 0
    with ThreadPoolExecutor(2) as pool:
        assert F.cardinality(executor=pool) == 120


@pytest.mark.parametrize("progress", [False, True])
def test_progress(progress, capfd):
    F = maximum_common_independent_sets(M, N)
    assert F.cardinality(progress=progress) == 120
    assert F.map_reduce(in_a_list, add, [], progress=progress) == F.list()
    out, err = capfd.readouterr()
    assert out == "" and (err.count("100%") >= 2 if progress else err == "")


def test_a_field_that_sage_builds_on_pari(executor):
    matroid = linear(GF(9, "a"))(Random(0), 9, 4, 0.9)
    F = maximum_common_independent_sets(matroid, matroid)
    assert F.cardinality(executor=executor) == len(list(matroid.bases()))


def test_labels_that_differ_from_their_copies_are_refused():
    matroid = partition_matroid([[object(), object()]])
    with ProcessPoolExecutor(1) as pool, pytest.raises(TypeError, match="equal to their copies"):
        maximum_common_independent_sets(matroid, matroid).cardinality(executor=pool)


def test_an_error_cancels_no_task_of_a_process_pool():
    """That could hang the shutdown of the pool in Debian's Python."""
    cancelled = []

    class Watching(ProcessPoolExecutor):
        def submit(self, *arguments):
            future = super().submit(*arguments)
            future.cancel = lambda: cancelled.append(future)
            return future

    with Watching(2) as pool, pytest.raises(ZeroDivisionError, match="from a worker"):
        maximum_common_independent_sets(M, M).map_reduce(complain, max, 0, executor=pool)
    assert cancelled == []


def test_definitions_in_a_users_script():
    script = Path(__file__).with_name("script_with_workers.py")
    path = os.pathsep.join([str(TESTS), *sys.path])
    options = {"capture_output": True, "text": True, "env": {**os.environ, "PYTHONPATH": path}}
    run = subprocess.run([sys.executable, script], timeout=400, **options)
    assert run.returncode == 0, run.stderr[-3000:]


ENDLESS = """
import sage_another, sage_prompt
from concurrent.futures import ProcessPoolExecutor
F = sage_another.problems.maximum_matchings(sage_prompt.graphs.CompleteBipartiteGraph(20, 20))
announced = []
def announce(X):
    if not announced:
        announced.append(print(flush=True))
    return 0
try:
    with ProcessPoolExecutor(1) as pool:
        F.map_reduce(announce, max, 0, executor=pool)
except KeyboardInterrupt:
    print("stopped")
"""


def test_one_ctrl_c_stops_a_process_pool():
    options = {"cwd": TESTS, "stdout": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen([sys.executable, "-c", ENDLESS], text=True, **options) as child:
        try:
            child.stdout.readline()
            os.killpg(child.pid, signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "stopped\n"
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
