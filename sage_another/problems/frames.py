"""The entries and the labels of a pandas data frame. pandas is not imported."""

import sys
from collections.abc import Hashable
from typing import Any

import numpy

from ..adapters.notices import warn_user
from ..adapters.ordering import show


def is_frame(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def frame_entries(frame: Any) -> Any:
    """Return a two-dimensional array, with ``None`` for ``pandas.NA``."""
    kinds = set(frame.dtypes)
    if len(kinds) == 1 and all(isinstance(k, numpy.dtype) and k.kind != "O" for k in kinds):
        return frame.to_numpy()
    # One type for all columns would round long integers, and lengthen short floats.
    missing = sys.modules["pandas"].NA
    entries = numpy.empty(frame.shape, object)
    for place, (_, column) in enumerate(frame.items()):
        values = column.to_numpy() if isinstance(column.dtype, numpy.dtype) else column.array
        listed = (None if value is missing else value for value in values)
        entries[:, place] = numpy.fromiter(listed, object, len(column))
    return entries


def frame_labels(frame: Any, labels: bool | None) -> list[list[Hashable]]:
    """Return the names of the rows and of the columns: their own if ``labels``, else positions."""
    own = [frame.index.tolist(), frame.columns.tolist()]
    if labels:
        for noun, names in zip(("row", "column"), frame.axes, strict=True):
            if repeated := names[names.duplicated()].unique().tolist():  # NaN repeats NaN too
                raise ValueError(
                    f"labels=True needs distinct labels, but {show(repeated)} are repeated "
                    f"among the {noun}s; labels=False answers in positions"
                )
        return own
    if labels is None and not all(map(_are_positions, own)):
        warn_user(
            "the answers name rows and columns by their positions, not by the labels of the data "
            "frame; pass labels=True for the labels, or labels=False to keep the positions"
        )
    return [list(range(len(names))) for names in own]


def aligned(values: Any, axis: Any) -> Any:
    """
    Return a series with the labels of ``axis`` as a list in that order, and all else as it is.

    Labels that are integers would otherwise be mistaken for positions.
    """
    if not isinstance(values, sys.modules["pandas"].Series):
        return values
    if values.index.equals(axis):
        return values.tolist()
    if axis.is_unique and values.index.is_unique and values.index.isin(axis).all():
        return [values.loc[label] if label in values.index else 1 for label in axis]
    return values


def _are_positions(names: list[Any]) -> bool:
    return all(isinstance(name, int) and name == place for place, name in enumerate(names))
