"""The lines of ``explain()`` on counting and sampling two represented matroids."""

from __future__ import annotations

import math
from collections.abc import Iterator
from importlib.util import find_spec

from .engine.counting.forecast import Forecast, forecasts
from .engine.counting.runner import BRANCHING
from .engine.memory_limit import counting_memory
from .engine.solutions import Solutions
from .engine.union import SizeUnion

#: The seconds from which a time is worth explaining, and from which nobody waits.
_SLOW, _ENDLESS = 1, 86_400
#: The bytes that a state of a diagram typically takes in two layers.
_STATE_BYTES = 100
#: Branching finds about so many solutions a second.
_SOLUTIONS_A_SECOND = 10**7
_UNITS = ((3600, "hours"), (60, "minutes"), (1, "seconds"))


def count_lines(solutions: Solutions | SizeUnion) -> Iterator[tuple[str, str]]:
    found = list(forecasts(solutions))
    if isinstance(solutions, SizeUnion):
        if not found or (found[0].seconds or 0) > _SLOW:
            text = "size by size; for the method of one, fix its size and ask again"
            yield "Count", text + "".join(f". For all sizes at once: {_count(f)}" for f in found)
        else:
            yield "Count", f"all sizes at once {_count(found[0])}"
        return
    dear = [forecast for forecast in found if forecast.seconds != 0] or found[:1]
    for forecast in dear:
        where = f"the component of {forecast.elements:,} " * (len(solutions.components) > 1)
        yield "Count", where + _count(forecast)
        if _is_slow(forecast) and forecast.method is not None:
            yield "Limit", _limit(forecast)
            yield "Sample", where + _sample(forecast)
    if cures := dict.fromkeys(cure for each in filter(_is_slow, dear) for cure in _cures(each)):
        yield "Cure", "; ".join(cures)


def _is_slow(forecast: Forecast) -> bool:
    return forecast.seconds is None or forecast.seconds > _SLOW


def _time(seconds: float) -> str:
    if seconds > _ENDLESS:
        return "more than a day"
    return next((f"some {name}" for unit, name in _UNITS if seconds > 2 * unit), "a moment")


def _count(forecast: Forecast) -> str:
    if forecast.method is None:
        return "by a method that takes a while to choose at this size; progress=True will name it"
    if forecast.seconds is None:
        return f"by {forecast.method}"
    if forecast.seconds <= _ENDLESS:
        return (
            f"by {forecast.method}, in {_time(forecast.seconds)}"
            + " by a rough estimate" * _is_slow(forecast)
        )
    if 2**forecast.bits > _SOLUTIONS_A_SECOND * _SLOW:
        return f"no exact method is expected to end; the best is {forecast.method}"
    return (
        f"by {forecast.method}, which is not expected to end, or by {BRANCHING} if members are few"
    )


def _limit(forecast: Forecast) -> str:
    members = f"more than 10^{forecast.bits * math.log10(2):.0f} members"
    branching = f"{BRANCHING} takes time for each of probably {members}"
    if forecast.bits < math.log2(_SOLUTIONS_A_SECOND):
        branching = f"{BRANCHING} takes time for each member"
    if forecast.method == BRANCHING:
        return f"these matroids have no formula and no decision diagram, and {branching}"
    if forecast.width is None:
        return f"the time of {forecast.method} grows with the component, and {branching}"
    formula = "no quicker formula is known for these two matroids"
    if forecast.is_perfect is not None:
        fault = "it is not known to be planar" if forecast.is_perfect else "these are not perfect"
        formula = f"a determinant counts only the perfect matchings of a planar graph, and {fault}"
    states = f"10^{math.log10(forecast.width):.0f}"
    return f"the widest layer of the diagram may have {states} states; {formula}; {branching}"


def _sample(forecast: Forecast) -> str:
    if forecast.sampler is None:
        return "needs a count first"
    name, seconds = forecast.sampler
    if seconds > _ENDLESS:
        return f"by {name}, which is not expected to end, or after a count"
    return f"by {name} in {_time(seconds)} at best, or after a count if that is quicker"


def _cures(forecast: Forecast) -> Iterator[str]:
    if forecast.is_perfect and find_spec("sage.graphs.planarity") is None:
        yield "if the graph is planar, install passagemath-planarity"
    if forecast.is_perfect is False:
        yield "if the graph is planar, delete the vertices that are to stay unmatched"
    if forecast.seconds is not None and forecast.seconds <= _ENDLESS:
        if (forecast.width or 0) * _STATE_BYTES > counting_memory():
            yield "raise counting_memory(), so that the diagram need not be cut up"
        yield "executor= spreads the work over processes"
    elif forecast.method is not None:
        yield "fix some elements with subfamily(); first(), is_unique() and slices need no count"
