"""The colours and strokes that all pictures share."""

from collections.abc import Hashable

from sage.plot.graphics import Graphics
from sage.plot.point import point2d
from sage.plot.text import text

Point = tuple[float, float]

MARK, HALO, FAINT = "#c2182b", "#ffe066", "#a9adb3"


def add_vertex(picture: Graphics, position: Point, label: Hashable, fill: str) -> None:
    add(picture, point2d([position], size=420, color=fill, markeredgecolor="black", zorder=5))
    size = 10 if len(str(label)) <= 3 else 7
    add(picture, text(plain(label), position, color="black", fontsize=size, zorder=6))


def plain(label: object) -> str:
    return str(label).replace("$", r"\$")  # or it would be read as a formula


def add(picture: Graphics, part: Graphics) -> None:
    """Adding graphics with ``+`` copies all that is there."""
    for primitive in part:
        picture.add_primitive(primitive)
