"""The lines of ``explain()`` on counting and sampling two represented matroids."""

from __future__ import annotations

import math
from collections.abc import Iterator
from importlib.util import find_spec

from .engine.counting.forecast import SLOW, Forecast, forecasts
from .engine.counting.runner import BRANCHING
from .engine.memory_limit import counting_memory
from .engine.solutions import Solutions
from .engine.union import SizeUnion

#: The seconds from which nobody waits: a day.
_ENDLESS = 86_400
#: The bytes that a state of a diagram typically takes in two layers.
_STATE_BYTES = 100
#: Branching finds about so many solutions a second.
_SOLUTIONS_A_SECOND = 10**7
#: The estimates are too rough for more than a unit of time.
_UNITS = ((3600, "hours"), (60, "minutes"), (SLOW, "seconds"))


def count_lines(solutions: Solutions | SizeUnion) -> Iterator[tuple[str, str]]:
    """Describe the slow ones among the largest components, or else the very largest."""
    found = list(forecasts(solutions))
    if isinstance(solutions, SizeUnion):
        yield "Count", _over_sizes(found[0] if found else None)
        return
    slow = [forecast for forecast in found if forecast.is_slow()]
    for forecast in slow or found[:1]:
        where = f"for a component of size {forecast.elements}, " * (len(solutions.components) > 1)
        yield "Count", where + _count(forecast)
        if forecast.is_slow() and forecast.method is not None:
            yield "Limit", _limit(forecast)
            yield "Sample", _sample(forecast)
    if cures := dict.fromkeys(cure for forecast in slow for cure in _cures(forecast)):
        yield "Cure", "; ".join(cures)


def _over_sizes(at_once: Forecast | None) -> str:
    if at_once is not None and not at_once.is_slow():
        return f"all sizes at once {_count(at_once)}"
    text = "size by size; to see the method for one size, fix it and ask again"
    return text if at_once is None else f"{text}. For all sizes at once: {_count(at_once)}"


def _time(seconds: float) -> str:
    return next((name for unit, name in _UNITS if seconds > unit), "a moment")


def _count(forecast: Forecast) -> str:
    method, seconds = forecast.method, forecast.seconds
    if method is None:
        return "by a method that takes a while to choose at this size; progress=True will name it"
    if seconds is None:
        return f"by {method}"
    if not forecast.is_slow():
        return f"by {method}, in a moment"
    are_many = 2**forecast.bits > _SOLUTIONS_A_SECOND * SLOW
    if are_many and seconds > _ENDLESS:
        return f"no exact method is expected to end; the best is {method}"
    time = "is not expected to end" if seconds > _ENDLESS else f"takes {_time(seconds)} or longer"
    return f"by {method}, which {time}" + f", or by {BRANCHING} if members are few" * (not are_many)


def _limit(forecast: Forecast) -> str:
    members = f"more than 10^{forecast.bits * math.log10(2):.0f} members"
    branching = f"{BRANCHING} takes time for each of probably {members}"
    if forecast.bits < math.log2(_SOLUTIONS_A_SECOND):
        branching = f"{BRANCHING} takes time for each member"
    if forecast.method == BRANCHING:
        return f"these matroids have no formula and no decision diagram, and {branching}"
    if forecast.width is None:
        return f"that method's time grows with the component, and {branching}"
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
    return f"by {name}, at best in {_time(seconds)}; or after a count, if that is quicker"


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
