"""Turn the entries of a cost matrix into its allowed pairs and their exact costs."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

import numpy
from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.element import Element

from ..adapters.packed import as_array
from ..adapters.weights import RATIONALS, Incomparable, Weights, plain_array
from .cells import Cells, Entries, kept, read_cells
from .costs_ground import CostGround
from .frames import frame_labels, is_frame


def read_costs(costs: Any, minimize: bool, labels: bool | None) -> tuple[CostGround, Weights]:
    """Take a snapshot of ``costs``, without the forbidden pairs."""
    cells, values = read_cells(costs, "costs")
    if is_frame(costs):
        cells.rows, cells.columns = frame_labels(costs, labels)
    elif labels is not None and not labels and hasattr(costs, "keys"):
        raise ValueError("labels=False is for data frames; the keys of a dict are always its names")
    plain = plain_array(values)
    if plain is None:
        cells, values = kept(cells, list(values), [value is not None for value in values])
        plain = plain_array(values)
    values = values if plain is None else plain
    cells, values = _without_infinities(cells, values, minimize, is_frame(costs))
    if isinstance(values, list):
        return CostGround(cells, values), _weights_of_objects(cells, values, minimize)
    weights = Weights.of_array(values, minimize)
    if values.dtype.kind != "f":
        return CostGround(cells, weights), weights
    return CostGround(cells, as_array(values, "f" if values.itemsize < 8 else "d")), weights


def _weights_of_objects(cells: Cells, values: list[Any], minimize: bool) -> Weights:
    """Entries with variables cannot be compared, but their products can still be added up."""
    try:
        return Weights.of_values(values, cells, minimize, "cost")
    except (TypeError, ValueError):
        place = next((e for e, value in enumerate(values) if _has_variables(value)), None)
        if place is None:
            raise
    error = (
        f"the cost of {cells[place]!r} is {values[place]!r}, so no assignment is the best; "
        "unweighted() gives the family of all assignments"
    )
    return Weights(Incomparable(values, error), -1 if minimize else 1)


def _has_variables(value: Any) -> bool:
    if isinstance(value, FractionFieldElement):
        return _has_variables(value.numerator()) or _has_variables(value.denominator())
    return isinstance(value, Element) and hasattr(value, "variables") and bool(value.variables())


def _without_infinities(cells: Cells, values: Any, minimize: bool, in_frame: bool) -> Entries:
    if isinstance(values, list) and set(map(type, values)) <= RATIONALS:
        return cells, values
    worst = math.inf if minimize else -math.inf
    floats = numpy.array(list(map(_if_infinite, values))) if isinstance(values, list) else values
    if floats.dtype.kind != "f" or (allowed := numpy.isfinite(floats)).all():
        return cells, values
    for place in numpy.flatnonzero(~allowed & (floats != worst))[:1]:
        hint = f"; pandas turns None into NaN, so write fillna(float('{worst}'))"
        raise ValueError(
            f"the cost of {cells[place]!r} is {values[place]}; a pair is forbidden by None, "
            f"or by {worst} when {'minimizing' if minimize else 'maximizing'}"
            + hint
            * (in_frame and math.isnan(floats[place]))
        )
    return kept(cells, values, allowed)


def _if_infinite(value: Any) -> float:
    """Return an infinity or NaN as a float, and 0 for all else, however large."""
    with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError):
        if not isinstance(value, str | bytes | complex) and not math.isfinite(
            number := float(value)
        ):
            text = str(value).lower() if not hasattr(value, "numerator") else ""
            return number if "inf" in text or "nan" in text else 0.0
    return 0.0
