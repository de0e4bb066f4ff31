"""The colours and strokes of all pictures."""

from collections.abc import Hashable, Sequence
from inspect import signature
from typing import Any

from sage.plot.graphics import Graphics
from sage.plot.point import point2d
from sage.plot.text import text

Point = tuple[float, float]

MARK, HALO, FAINT = "#c2182b", "#ffe066", "#a9adb3"


def check_options(options: dict[str, Any]) -> None:
    """Sage would find a wrong option only when it shows the picture."""
    known = {*signature(Graphics.matplotlib).parameters, *Graphics.SHOW_OPTIONS}
    unknown = [name for name in options if name not in known and not name.startswith("legend_")]
    if unknown:
        raise TypeError(f"this plot has no option {unknown[0]!r}, and neither has Sage's show()")


def finish(picture: Graphics, options: dict[str, Any]) -> Graphics:
    """Set the options for ``show``. They replace all earlier ones, the aspect ratio too."""
    picture.axes(False)
    picture._set_extra_kwds(options)
    return picture


def add_vertex(picture: Graphics, position: Point, label: Hashable, fill: str) -> None:
    add(picture, point2d([position], size=420, color=fill, markeredgecolor="black", zorder=5))
    size = 10 if len(str(label)) <= 3 else 7  # a longer label must shrink to fit the disc
    add(picture, text(plain(label), position, color="black", fontsize=size, zorder=6))


def plain(label: object) -> str:
    """Return the label as text, in which matplotlib finds no formula."""
    return str(label).replace("$", r"\$")


def legible_on(fill: Sequence[float]) -> str:
    """Return the colour for text on a background of this red, green and blue."""
    return "black" if sum(fill) > 1.5 else "white"


def add(picture: Graphics, more: Graphics) -> None:
    """Add in place, since ``+`` copies all that is there and so takes quadratic time."""
    for primitive in more:
        picture.add_primitive(primitive)
