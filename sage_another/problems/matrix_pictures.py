"""Plot a member or shades on the user's matrix, and a pattern in its block triangular form."""

import textwrap
from collections.abc import Hashable, Sequence
from typing import Any

import numpy
from sage.plot.graphics import Graphics

from ..drawing.canvas import MARK, check_options, plain
from ..drawing.marks import Marks
from ..drawing.matrices import MatrixPlot
from .costs_ground import Cells

_ALLOWED, _ENTRY = "#e4e6e9", "#22313f"
_KINDS = {"overdetermined": "#f6c1bb", "square": "#c3dcf2", "underdetermined": "#fbe7a1"}

Block = tuple[Sequence[Hashable], Sequence[Hashable]]


def plot_on_matrix(ground: Any, marks: Marks, options: dict[str, Any]) -> Graphics:
    """
    Plot a ground set whose labels are ``Cells``. The other cells stay white.

    A small matrix shows its entries, or else the numbers of the shades.
    """
    check_options(options)
    cells = ground.labels
    rows, columns = numpy.asarray(cells.row_of, int), numpy.asarray(cells.column_of, int)
    chosen = sorted(marks.chosen)
    plot = MatrixPlot(cells.rows, cells.columns)
    if marks.shades is None:
        plot.paint(rows, columns, _ALLOWED)
    else:
        levels = numpy.array([marks.shades.level(e) for e in range(len(cells))], float)
        order = numpy.argsort(levels)  # of the cells in one pixel, the darkest shows
        plot.paint(rows[order], columns[order], marks.shades.color(levels[order]))
        plot.picture.add_primitive(marks.shades)
    if marks.shades is not None and plot.is_labelled:
        for i, j in zip(rows[chosen], columns[chosen], strict=True):
            plot.outline(range(i, i + 1), range(j, j + 1), MARK, 2.5)
    else:
        plot.paint(rows[chosen], columns[chosen], MARK)
    if plot.is_labelled:
        plot.write(rows, columns, _entries(ground, marks))
    return plot.finish(options)


def _entries(ground: Any, marks: Marks) -> list[str]:
    if marks.shades is None:
        return [_short(number, 3) for number in ground.own_numbers()]
    return [_short(round(marks.shades.values.get(e, 0), 4), 2) for e in range(len(ground))]


def _short(entry: Any, digits: int) -> str:
    """Round a number to so many digits, but keep the whole part of one below a million."""
    try:
        value = float(entry)
    except (OverflowError, TypeError):
        return textwrap.shorten(plain(entry), 8, placeholder="…")
    return f"{value:.0f}" if 10**digits <= abs(value) + 0.5 < 1e6 else f"{value:.{digits}g}"


def plot_block_triangular(
    cells: Cells,
    underdetermined: Block,
    square: Sequence[Block],
    overdetermined: Block,
    options: dict[str, Any],
) -> Graphics:
    """Put the rows and columns in the order of solving, in which the form is lower triangular."""
    check_options(options)
    blocks = [overdetermined, *square, underdetermined]
    kinds = ["overdetermined", *["square"] * len(square), "underdetermined"]
    rows, columns = ([name for block in blocks for name in block[axis]] for axis in (0, 1))
    plot = MatrixPlot(rows, columns)
    down = across = range(0)
    for block, kind in zip(blocks, kinds, strict=True):
        down = range(down.stop, down.stop + len(block[0]))
        across = range(across.stop, across.stop + len(block[1]))
        plot.paint_block(down, across, _KINDS[kind])
        if plot.is_labelled and (down or across):
            plot.outline(down, across, _ENTRY, 1.2)
    i, j = _moved(cells.row_of, cells.rows, rows), _moved(cells.column_of, cells.columns, columns)
    if plot.is_labelled:
        plot.write(i, j, ["●"] * len(i))
    else:
        plot.paint(i, j, _ENTRY)
    plot.explain_colors(
        {k: _KINDS[k] for k, block in zip(kinds, blocks, strict=True) if any(block)}
    )
    return plot.finish(options)


def _moved(positions: Any, names: Sequence[Hashable], reordered: Sequence[Hashable]) -> Any:
    """Turn ``positions`` in the list ``names`` into those in the list ``reordered``."""
    new = {name: position for position, name in enumerate(reordered)}
    return numpy.array([new[name] for name in names], int)[numpy.asarray(positions, int)]
