"""Measure one job, and report it against its target."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Row:
    """One line of the table: ``figure`` is held against ``target``."""

    job: str
    ours: str
    peer: str
    figure: str
    target: str
    met: bool


def timed(job: Callable[..., Any], prepare: Callable[[], tuple] = tuple) -> tuple[float, Any]:
    """Return the best time of up to nine runs, each on new arguments, and the last result."""
    times: list[float] = []
    while len(times) < 9 and sum(times) < 5:
        result = None
        arguments = prepare()
        gc.collect()
        start = time.perf_counter()
        result = job(*arguments)
        times.append(time.perf_counter() - start)
    return min(times), result


def seconds(value: float) -> str:
    text = f"{value:.3g} s" if value >= 1 else f"{1000 * value:.3g} ms"
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def speedup(job: str, ours: float, peer_name: str, peer: float, target: float) -> Row:
    ratio = peer / ours
    figure = f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×"
    peer_text = f"{peer_name} {seconds(peer)}"
    return Row(job, seconds(ours), peer_text, f"{figure} as fast", f"{target}×", ratio >= target)
