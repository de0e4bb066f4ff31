"""Plot a matrix as coloured cells, with its first row on top."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy
from matplotlib.colors import to_rgb
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.primitive import GraphicPrimitive
from sage.plot.text import text

from .canvas import FAINT, add, finish, legible_on, plain

#: With more rows or columns than this, their names and entries would be too small to read.
_MOST_LABELLED = 25
#: With more rows or columns than this, one pixel stands for several, so that a screen drops no
#: pixel.
_MOST_PIXELS = 400
_CELL, _LARGEST_SIDE = 0.5, 6.5  # inches
_LEAST_FONT, _NAME_FONT, _LARGEST_FONT = 5, 9, 11  # points
_LETTER = 0.0095  # the inches that a letter takes, for each point of its font


class Pixels(GraphicPrimitive):
    """An array of colours that fills a rectangle of the given ``shape`` below the origin."""

    def __init__(self, colors: Any, shape: tuple[int, int]) -> None:
        super().__init__({})
        self.colors, self._shape = colors, shape

    def get_minmax_data(self) -> dict[str, float]:
        return {"xmin": 0, "xmax": self._shape[1], "ymin": -self._shape[0], "ymax": 0}

    def _render_on_subplot(self, subplot: Any) -> None:
        height, width = self._shape
        extent = 0, width, -height, 0
        subplot.imshow(self.colors, extent=extent, interpolation="nearest", aspect="auto")


class MatrixPlot:
    """A white matrix to paint on. Rows and columns are given by position; later paint wins."""

    def __init__(self, rows: Sequence[Hashable], columns: Sequence[Hashable]) -> None:
        self._names = rows, columns
        self._shape = max(1, len(rows)), max(1, len(columns))
        self._colors = numpy.ones((*(min(side, _MOST_PIXELS) for side in self._shape), 3))
        self.is_labelled = max(self._shape) <= _MOST_LABELLED
        self._margins = [1.2, 0.5]  # in inches; the first leaves room for a colour bar
        self.picture = Graphics()
        self.picture.add_primitive(Pixels(self._colors, self._shape))

    def _pixel(self, axis: int, position: Any) -> Any:
        return position * self._colors.shape[axis] // self._shape[axis]

    def paint(self, rows: Any, columns: Any, color: Any) -> None:
        """Give the cells ``(rows[k], columns[k])`` one named colour, or an array of colours."""
        i, j = (self._pixel(k, numpy.asarray(at, int)) for k, at in enumerate((rows, columns)))
        self._colors[i, j] = to_rgb(color) if isinstance(color, str) else color

    def paint_block(self, rows: range, columns: range, color: str) -> None:
        if rows and columns:
            top, left = self._pixel(0, rows[0]), self._pixel(1, columns[0])
            bottom, right = self._pixel(0, rows[-1]), self._pixel(1, columns[-1])
            self._colors[top : bottom + 1, left : right + 1] = to_rgb(color)

    def outline(self, rows: range, columns: range, color: str, thickness: float) -> None:
        top, bottom, left, right = -rows.start, -rows.stop, columns.start, columns.stop
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        add(self.picture, line2d(corners, color=color, thickness=thickness, zorder=3))

    def write(self, rows: Any, columns: Any, entries: Sequence[str]) -> None:
        """Write in painted cells of a labelled matrix, if the longest entry fits one legibly."""
        longest = max(map(len, entries), default=1)
        size = min(_LARGEST_FONT, self._cell_size() / (longest * _LETTER))
        for i, j, entry in zip(rows, columns, entries, strict=True) if size >= _LEAST_FONT else ():
            style = {"color": legible_on(self._colors[i, j]), "fontsize": size, "zorder": 4}
            add(self.picture, text(entry, (j + 0.5, -i - 0.5), **style))

    def explain_colors(self, meanings: dict[str, str]) -> None:
        """Write the meaning of each colour on that colour, beside the matrix."""
        style = {"color": "black", "fontsize": _NAME_FONT, "horizontal_alignment": "left"}
        for index, (meaning, color) in enumerate(meanings.items()):
            place = 1.05, 1 - (index + 0.5) / max(len(meanings), self._inches()[1] / 0.35)
            add(
                self.picture,
                text(meaning, place, axis_coords=True, background_color=color, **style),
            )
            self._margins[0] += 0 if index else _NAME_FONT * _LETTER * max(map(len, meanings))

    def _inches(self) -> list[float]:
        """Cells are square, unless the matrix is so narrow that it would be a mere line."""
        return [max(self._cell_size() * side, min(1.5, 0.25 * side)) for side in self._shape[::-1]]

    def _cell_size(self) -> float:
        return min(_CELL, _LARGEST_SIDE / max(self._shape))

    def finish(self, options: dict[str, Any]) -> Graphics:
        height, width = self._shape
        self.outline(range(height), range(width), FAINT, 1)
        inches = self._inches()
        if self.is_labelled:
            self._label()
        self.picture.set_axes_range(0, width, -height, 0)
        aspect = inches[1] / height / (inches[0] / width)
        size = [side + margin for side, margin in zip(inches, self._margins, strict=True)]
        return finish(self.picture, {"aspect_ratio": aspect, "figsize": size, **options})

    def _label(self) -> None:
        height, width = self._shape
        borders = [[(0, -i), (width, -i)] for i in range(1, height)]
        borders += [[(j, 0), (j, -height)] for j in range(1, width)]
        for border in borders:
            add(self.picture, line2d(border, color="white", thickness=1.5, zorder=2))
        rows, columns = ([plain(name) for name in names] for names in self._names)
        style = {"color": "black", "fontsize": _NAME_FONT}
        for i, name in enumerate(rows):
            add(self.picture, text(name, (-0.15, -i - 0.5), horizontal_alignment="right", **style))
        widest = _NAME_FONT * _LETTER * max(map(len, columns), default=0)
        turn = 90 if widest > self._cell_size() else 0
        for axis, names in enumerate((rows, columns if turn else [])):
            self._margins[axis] += _NAME_FONT * _LETTER * max(map(len, names), default=0)
        for j, name in enumerate(columns):
            place = j + 0.5, 0.15
            add(
                self.picture, text(name, place, vertical_alignment="bottom", rotation=turn, **style)
            )
