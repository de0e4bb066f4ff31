"""Plot a ground set as its labels, where there is no graph or matrix to plot."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

from sage.plot.graphics import Graphics
from sage.plot.text import text

from .canvas import HALO, MARK, add, check_options, finish, legible_on, plain
from .marks import Marks

_LARGEST_FIGURE = 40  # inches, which at Sage's 100 dots an inch is wider than any screen


def plot_elements(labels: Sequence[Hashable], marks: Marks, options: dict[str, Any]) -> Graphics:
    """Write the ``labels`` in lines that make a figure somewhat wider than high."""
    check_options(options)
    width = 0.3 + 0.1 * max((len(str(label)) for label in labels), default=1)  # in inches
    across = max(1, min(len(labels), math.ceil(math.sqrt(len(labels) / width)) + 3))
    picture = Graphics()
    for element, label in enumerate(labels):
        line, place = divmod(element, across)
        add(picture, text(plain(label), (place, -line), **_style(element, marks)))
    lines = max(1, math.ceil(len(labels) / across))
    size = [0.5 + width * across, 0.5 + 0.4 * lines]
    if marks.shades is not None:
        picture.add_primitive(marks.shades)
        size = [size[0] + 1, max(size[1], 1.8)]  # room for the colour bar
    picture.set_axes_range(-0.5, across - 0.5, 0.5 - lines, 0.5)
    return finish(picture, {"figsize": [min(_LARGEST_FIGURE, side) for side in size], **options})


def _style(element: int, marks: Marks) -> dict[str, Any]:
    chosen = element in marks.chosen
    if marks.shades is None:
        return {"color": "black", "background_color": HALO} if chosen else {"color": "gray"}
    fill = tuple(marks.shades.color(marks.shades.level(element)))
    box = {"facecolor": fill, "edgecolor": MARK if chosen else fill, "linewidth": 2}
    return {"color": legible_on(fill), "bounding_box": box}
