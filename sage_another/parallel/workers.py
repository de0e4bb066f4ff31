"""Send tasks to an executor, and bring back their results, errors and query counts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from functools import partial
from importlib import import_module
from itertools import islice
from queue import SimpleQueue
from time import monotonic
from typing import TYPE_CHECKING, Any

from ..adapters.copies import UnfaithfulCopy
from ..adapters.guard import is_inside_query
from ..adapters.notices import warn_user
from ..adapters.oracles import Oracle
from ..engine.pair import MatroidPair

if TYPE_CHECKING:
    from .payloads import Payload, Shipment

Job = Callable[[Any], Any]

_TASKS_A_WORKER = 16  # tasks differ widely in size, so each worker needs many to even that out
_PRESUMED_WORKERS = 16  # if an executor does not say: too many tasks cost less than too few


@contextmanager
def progress_bar(wanted: bool, pair: MatroidPair | None = None, **options: Any) -> Iterator[Any]:
    """
    Open a tqdm bar, for the terminal or for Jupyter, which is hidden unless ``wanted``.

    If ``pair`` has oracles, the bar's postfix follows their queries, also between its updates.
    """
    oracles = pair.oracles() if wanted and pair is not None else []
    tqdm = import_module("tqdm.auto" if wanted else "tqdm").tqdm
    with tqdm(disable=not wanted, **options) as bar, ExitStack() as listening:
        if oracles:
            bar.postfix = shown = _Queries(oracles, bar)
            for oracle in oracles:
                listening.enter_context(oracle._reporting_to(shown.refresh))
        yield bar


def waiting(wanted: bool, pair: MatroidPair) -> AbstractContextManager[Any]:
    """Show the time and the queries of a search, which cannot tell how far it has come."""
    return progress_bar(True, pair, bar_format="{elapsed}{postfix}") if wanted else nullcontext()


class _Queries:
    """The postfix of a bar: the queries since the bar was opened."""

    def __init__(self, oracles: Sequence[Oracle], bar: Any) -> None:
        self._oracles, self._bar = oracles, bar
        self._before = sum(oracle.queries for oracle in oracles)
        self._shown_at = monotonic()

    def __str__(self) -> str:
        return f", {sum(oracle.queries for oracle in self._oracles) - self._before:,} queries"

    def refresh(self) -> None:
        if monotonic() - self._shown_at >= self._bar.mininterval:
            self._shown_at = monotonic()
            self._bar.refresh()


class WorkerError(RuntimeError):
    """Carries a task's error home. The arguments are a message, the queries and the error."""

    def __str__(self) -> str:
        return self.args[0]


class Workers:
    """Runs a job on ``pair`` for each of many tasks. Without an executor, it runs them here."""

    def __init__(
        self, executor: Executor | None, pair: MatroidPair, progress: bool, **functions: Job
    ) -> None:
        if executor is not None and not isinstance(executor, Executor):
            hint = "; for Dask, use client.get_executor()" * hasattr(executor, "get_executor")
            raise TypeError(
                f"executor must be a concurrent.futures.Executor, not {executor!r}{hint}"
            )
        if isinstance(executor, ThreadPoolExecutor) and is_inside_query():
            executor = None  # its threads would wait for the query that waits for them
        self._executor = executor
        self._pair = pair
        self._progress = progress
        self._remote = executor is not None and not isinstance(executor, ThreadPoolExecutor)
        if self._remote:
            arguments = {"M": pair.matroids[0], "N": pair.matroids[1], **functions}
            for name, value in arguments.items():
                self._trial_copy(name, value)
            if self._trial_copy("the ground set", pair.ground).labels != pair.ground.labels:
                raise TypeError(
                    "the ground set cannot be sent to the workers, since its elements are not "
                    "equal to their copies; give their class __eq__ and __hash__, or use threads"
                )

    def _trial_copy(self, name: str, value: object) -> Any:
        """Refuse what cannot be sent. As is usual, a process pool takes what ``pickle`` takes."""
        from .payloads import Payload, copy_by_name  # only workers need cloudpickle

        refusal = f"{name} cannot be sent to the workers, since"
        try:
            Payload(value)  # not opened: that would overwrite the user's classes
            try:
                return copy_by_name(value)
            except Exception:
                if isinstance(self._executor, ProcessPoolExecutor):
                    raise
                return value
        except UnfaithfulCopy as error:
            raise TypeError(f"{refusal} {error}") from None
        except Exception as error:
            raise TypeError(
                f"{refusal} it cannot be pickled ({error}); "
                "use functions that are defined at the top level of a module, or threads"
            ) from error

    def task_count(self) -> int:
        return _TASKS_A_WORKER * self.width()

    def width(self) -> int:
        """Return the number of workers. Executors have no public way to tell it."""
        client: Any = getattr(self._executor, "_client", None)
        threads = sum(client.nthreads().values()) if hasattr(client, "nthreads") else None
        workers = getattr(self._executor, "_max_workers", threads)
        return workers or _PRESUMED_WORKERS

    def run(self, job: Job, tasks: Sequence[Any]) -> list[Any]:
        """Return the results in the order of ``tasks``, or raise the first error."""
        with progress_bar(self._progress, self._pair, total=len(tasks), unit=" subfamilies") as bar:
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
        oracles = self._pair.oracles()
        payload = _payload((job, oracles)) if self._remote else None
        call = job if payload is None else partial(_work, payload.shipment)
        # A process pool cannot cancel what it has queued, and would run that after Ctrl-C.
        most_pending = getattr(executor, "_max_workers", len(tasks))
        # Unlike ``as_completed``, a callback also hears of a task that someone else cancelled.
        finished: SimpleQueue[Future[Any]] = SimpleQueue()
        pending: dict[Future[Any], int] = {}
        unsent, results = enumerate(tasks), [None] * len(tasks)
        try:
            for _ in tasks:
                for index, task in islice(unsent, most_pending - len(pending)):
                    future = executor.submit(call, task)
                    pending[future] = index
                    future.add_done_callback(finished.put)
                future = finished.get()
                index = pending.pop(future)
                results[index] = self._receive(future, payload)
                for oracle in oracles:
                    oracle._check_budget(0)
                tick()
        except BaseException as error:
            # In older Pythons, such as 3.11.2, a process pool can hang at its shutdown if a task
            # was cancelled just before. It has at most one of ours for each worker, so those run.
            may_cancel = not isinstance(executor, ProcessPoolExecutor)
            running = [future for future in pending if not (may_cancel and future.cancel())]
            if isinstance(error, Exception) and oracles:
                for future in running:
                    with suppress(Exception):
                        self._receive(future, payload)  # for its queries
            raise
        return results

    def _receive(self, future: Future[Any], payload: Payload | None) -> Any:
        if payload is None:
            return future.result()
        try:
            queries, reply = future.result()
        except WorkerError as carrier:
            _, queries, reply = carrier.args
            self._add_queries(queries)
            try:
                error = payload.open_reply(reply)
            except Exception:
                raise carrier from carrier.__cause__
            raise error from carrier
        self._add_queries(queries)
        return payload.open_reply(reply)

    def _add_queries(self, counts: Sequence[int]) -> None:
        for oracle, queries in zip(self._pair.oracles(), counts, strict=True):
            if queries:  # a worker in this process may be counting on the same oracle
                oracle.queries += queries


def _payload(value: object) -> Payload:
    from .payloads import Payload

    payload = Payload(value)
    if payload.obstacle is not None:
        warn_user(
            "your functions and classes go to the workers by name, since they cannot be "
            f"copied ({payload.obstacle}). The result is wrong if a definition or a global "
            "variable that they use is not the same in the workers, which may be older"
        )
    return payload


def _work(shipment: Shipment, task: Any) -> tuple[list[int], bytes]:
    """Return the queries that went to copies of the oracles, and the result of one task."""
    with shipment.opened() as contents:
        job, oracles = contents.value
        before = [(oracle, oracle.queries) for oracle in oracles]

        def queries() -> list[int]:
            return [oracle.queries - start if contents.is_copy else 0 for oracle, start in before]

        try:
            reply = contents.pack_reply(job(task))
        except Exception as error:
            reply = b""
            with suppress(Exception):
                reply = contents.pack_reply(error)
            message = f"a worker raised {error!r:.1000}"  # Dask rewrites errors with long messages
            raise WorkerError(message, queries(), reply) from error
        return queries(), reply
