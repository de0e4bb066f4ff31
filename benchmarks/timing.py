"""Time one job beside a peer."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Row:
    """One job on one input: our seconds, and those of the strongest other tool."""

    job: str
    ours: float
    peer_name: str
    peer: float


def timed(job: Callable[..., Any], prepare: Callable[[], tuple] = tuple) -> tuple[float, Any]:
    """Return the least CPU time of up to nine runs, each on new arguments, and the last result."""
    times: list[float] = []
    while len(times) < 9 and sum(times) < 3:
        result = None
        arguments = prepare()
        gc.collect()
        start = time.process_time()
        result = job(*arguments)
        times.append(time.process_time() - start)
    return min(times), result


def seconds(time: float) -> str:
    return f"{time:.3g} s" if time >= 0.9995 else f"{1000 * time:.3g} ms"
