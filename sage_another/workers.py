"""Send tasks to an executor, and bring back their results, errors and query counts."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import Any

from .adapters.pair import Pair

Job = Callable[[Any], Any]

_TASKS_A_WORKER = 16  # the sizes of the tasks differ widely
_PRESUMED_WORKERS = 16


def progress_bar(wanted: bool, **options: Any) -> Any:
    """Return a tqdm bar, for the terminal or for Jupyter, which is hidden unless ``wanted``."""
    return import_module("tqdm.auto" if wanted else "tqdm").tqdm(disable=not wanted, **options)


class Workers:
    """Runs a job on ``pair`` for each of many tasks. Without an executor, it runs them here."""

    def __init__(
        self, executor: Executor | None, pair: Pair, progress: bool, **functions: Job
    ) -> None:
        if executor is not None and not isinstance(executor, Executor):
            hint = "; for Dask, use client.get_executor()" * hasattr(executor, "get_executor")
            raise TypeError(
                f"executor must be a concurrent.futures.Executor, not {executor!r}{hint}"
            )
        self._executor = executor
        self._pair = pair
        self._progress = progress
        self._remote = executor is not None and not isinstance(executor, ThreadPoolExecutor)
        if self._remote:
            parts = {"M": pair.sources[0], "N": pair.sources[1], **functions}
            for name, part in parts.items():
                self._round_trip(name, part)
            if self._round_trip("the ground set", pair.ground).labels != pair.ground.labels:
                raise TypeError(
                    "the ground set cannot be sent to the workers, since its elements are not "
                    "equal to their copies; give their class __eq__ and __hash__, or use threads"
                )

    def _round_trip(self, name: str, part: object) -> Any:
        # What a process pool accepts should not depend on whether cloudpickle is installed.
        dumps = pickle.dumps if isinstance(self._executor, ProcessPoolExecutor) else _dumps
        try:
            return pickle.loads(dumps(part))
        except Exception as error:
            raise TypeError(
                f"{name} cannot be sent to the workers, since it cannot be pickled ({error}); "
                "use functions that are defined at the top level of a module, or threads"
            ) from error

    def task_count(self) -> int:
        # Executors have no public way to tell their size.
        client: Any = getattr(self._executor, "_client", None)
        threads = sum(client.nthreads().values()) if hasattr(client, "nthreads") else None
        workers = getattr(self._executor, "_max_workers", threads)
        return _TASKS_A_WORKER * (workers or _PRESUMED_WORKERS)

    def run(self, job: Job, tasks: Sequence[Any]) -> list[Any]:
        """Return the results in the order of ``tasks``, or raise the first error."""
        with progress_bar(self._progress, total=len(tasks), unit=" pieces") as bar:
            if self._executor is not None:
                return self._run_on(self._executor, job, tasks, bar.update)
            results = []
            for task in tasks:
                results.append(job(task))
                bar.update()
            return results

    def _run_on(
        self, executor: Executor, job: Job, tasks: Sequence[Any], tick: Callable[[], object]
    ) -> list[Any]:
        parcel = _dumps((job, self._pair.oracles())) if self._remote else job
        # Unlike ``as_completed``, a callback also hears of a task that someone else cancelled.
        finished: SimpleQueue[Future[Any]] = SimpleQueue()
        futures: list[Future[Any]] = []
        pending: set[Future[Any]] = set()
        try:
            for task in tasks:
                futures.append(executor.submit(_work, parcel, task))
                pending.add(futures[-1])
                futures[-1].add_done_callback(finished.put)
            while pending:
                future = finished.get()
                pending.remove(future)
                self._add_queries(future)
                future.result()
                for oracle in self._pair.oracles():
                    oracle._check_budget(0)
                tick()
        except BaseException as error:
            running = [future for future in pending if not future.cancel()]
            if isinstance(error, Exception) and self._pair.oracles():
                for future in running:
                    self._add_queries(future)
            raise
        return [future.result()[0] for future in futures]

    def _add_queries(self, future: Future[Any]) -> None:
        if not future.cancelled():
            error = future.exception()
            made = future.result()[1] if error is None else vars(error).pop("_queries_made", ())
            for oracle, queries in zip(self._pair.oracles(), made, strict=False):
                oracle.queries += queries


def _dumps(value: object) -> bytes:
    """Prefer to send ``__main__`` by value: a worker has no such names, or outdated ones."""
    with suppress(Exception):
        return import_module("cloudpickle").dumps(value)
    return pickle.dumps(value)


def _work(parcel: bytes | Job, task: Any) -> tuple[Any, list[int]]:
    """Return the result of one task, and the queries that went to copies of the oracles."""
    job, oracles = pickle.loads(parcel) if isinstance(parcel, bytes) else (parcel, [])
    before = [(oracle, oracle.queries) for oracle in oracles]
    try:
        return job(task), [oracle.queries - start for oracle, start in before]
    except Exception as error:
        vars(error)["_queries_made"] = [oracle.queries - start for oracle, start in before]
        raise
