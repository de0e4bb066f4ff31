"""Plot a solution, or a shade for each edge, on the user's graph."""

import colorsys
import math
from collections import Counter
from contextlib import suppress
from typing import Any, cast

from sage.graphs.graph import Graph
from sage.plot.arrow import arrow2d
from sage.plot.colors import Color
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text

from ..adapters.containers import is_integer
from ..drawing.canvas import FAINT, MARK, Point, add, add_vertex, check_options, finish, plain
from ..drawing.marks import Marks
from .edges import EdgeGround
from .matrix_ground import MatrixGround
from .matrix_pictures import plot_on_matrix

_LAYOUTS = "spring", "circular", "planar", "tree"
_PALETTE = "#d62728 #1f77b4 #2ca02c #ff7f0e #9467bd #17becf #8c564b #e377c2 #bcbd22 #333333"
#: By the step from a domino's black square to its white one.
_DOMINOES = {(1, 0): "#d1495b", (-1, 0): "#edae49", (0, 1): "#30638e", (0, -1): "#66b8a5"}
#: Dots and strokes have their full size up to this many vertices, and then shrink with the spacing.
_UNCROWDED = 64
#: An adjacency matrix has no positions, and a spring layout of more vertices shows only a tangle.
_TANGLED = 100
_STEPS = [t / 20 for t in range(21)]  # along an edge: enough for a curve to look smooth


def plot_graph(
    graph: EdgeGround,
    marks: Marks,
    layout: str | None,
    vertex_labels: bool,
    edge_labels: bool,
    dominoes: bool,
    options: dict[str, Any],
) -> Graphics:
    """Take the arguments of ``GraphFamily.plot``."""
    is_matrix = isinstance(graph, MatrixGround) and (graph.is_biadjacency or graph.order > _TANGLED)
    if is_matrix and layout is None and not dominoes:
        return plot_on_matrix(graph, marks, options)
    check_options(options)
    picture, place = Graphics(), _positions(graph, layout)
    if dominoes:
        corners = _add_dominoes(picture, graph, place, marks)
    else:
        scale = min(1, math.sqrt(_UNCROWDED / max(1, len(place))))
        corners = _add_edges(picture, graph, place, marks, scale, edge_labels)
        for vertex, position in zip(graph.vertices, place, strict=True):
            if vertex_labels:
                add_vertex(picture, position, vertex, "white")
            else:
                add(picture, point2d([position], size=40 * scale**3, color="black", zorder=5))
    if marks.shades is not None:
        picture.add_primitive(marks.shades)
    xs, ys = ([point[axis] for point in corners] or [0] for axis in (0, 1))
    margin = (0.01 if dominoes else 0.08) * _extent(place)  # Sage's ``plot`` drops ``axes_pad``
    picture.set_axes_range(min(xs) - margin, max(xs) + margin, min(ys) - margin, max(ys) + margin)
    return finish(picture, {"aspect_ratio": 1, **options})


def _add_edges(
    picture: Graphics,
    graph: EdgeGround,
    place: list[Point],
    marks: Marks,
    scale: float,
    edge_labels: bool,
) -> list[Point]:
    """
    Return the points that the picture must reach.

    Sage's own plot of a graph cannot colour one of two equal parallel edges.
    """
    copies = Counter(map(frozenset, zip(graph.tails, graph.heads, strict=True)))
    earlier: Counter[frozenset[int]] = Counter()
    extent, inks, corners = _extent(place), _inks(graph.colors or []), list(place)
    for edge, (u, v) in enumerate(zip(graph.tails, graph.heads, strict=True)):
        ends = frozenset((u, v))
        if u == v:
            path = _loop(place[u], extent * (0.2 + 0.07 * earlier[ends]))
        else:
            bend = 0.35 * (earlier[ends] - (copies[ends] - 1) / 2) * (1 if u < v else -1)
            path = _arc(place[u], place[v], bend)
        earlier[ends] += 1
        corners += path if u == v or copies[ends] > 1 else []
        chosen = edge in marks.chosen
        color: Any
        if marks.shades is None:
            color, width, layer = (MARK, 3.5, 3.0) if chosen else (FAINT, 1, 2)
            color = inks[graph.colors[edge]] if graph.colors else color
        else:
            level = marks.shades.level(edge)
            color, width, layer = tuple(marks.shades.color(level)), 1.5 + 3 * level, 2 + level
            if chosen:
                add(picture, line2d(path, color=MARK, thickness=(width + 3) * scale, zorder=1))
        add(picture, line2d(path, color=color, thickness=width * scale, zorder=layer))
        if graph.directed:  # the tip stands past the middle, clear of the label and the vertex
            tip = {"color": color, "width": width * scale, "arrowsize": 4 * scale, "zorder": layer}
            add(picture, arrow2d(path[13], path[15], **tip))
        if edge_labels and (label := _caption(graph, edge, marks)) is not None:
            caption = {"color": "black", "background_color": "white", "fontsize": 8, "zorder": 4}
            add(picture, text(plain(label), path[8], **caption))
    return corners


def _add_dominoes(
    picture: Graphics, graph: EdgeGround, place: list[Point], marks: Marks
) -> list[Point]:
    """Cover the squares at the ends of each chosen edge. Return the corners of the board."""
    if marks.shades is not None:
        raise ValueError("dominoes=True shows one member, so it takes no shades")
    if not _is_square_grid(graph, place):
        raise ValueError(
            "dominoes=True needs a part of the square grid: vertices at integer positions, "
            "and edges of length 1"
        )
    covered: set[int] = set()
    for edge in sorted(marks.chosen):
        ends = graph.tails[edge], graph.heads[edge]
        if covered.intersection(ends):
            raise ValueError("dominoes=True needs a matching, but two of these edges meet")
        covered.update(ends)
        black, white = sorted((place[end] for end in ends), key=lambda at: sum(at) % 2)
        color = _DOMINOES[round(white[0] - black[0]), round(white[1] - black[1])]
        add(picture, polygon2d(_around([black, white]), color=color, edgecolor="white"))
    for vertex, position in enumerate(place):
        if vertex not in covered:
            add(picture, polygon2d(_around([position]), color="#e4e6e9", edgecolor="white"))
    return _around(place or [(0, 0)])


def _around(centres: list[Point]) -> list[Point]:
    """Return the least rectangle that holds the unit squares with these centres."""
    xs, ys = zip(*centres, strict=True)
    left, right, bottom, top = min(xs) - 0.5, max(xs) + 0.5, min(ys) - 0.5, max(ys) + 0.5
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _is_square_grid(graph: EdgeGround, place: list[Point]) -> bool:
    ends = zip(graph.tails, graph.heads, strict=True)
    whole = all(x % 1 == 0 == y % 1 for x, y in place) and len(set(place)) == len(place)
    return whole and all(math.dist(place[u], place[v]) == 1 for u, v in ends)


def _extent(place: list[Point]) -> float:
    return max((max(axis) - min(axis) for axis in zip(*place, strict=True)), default=0) or 1


def _caption(graph: EdgeGround, edge: int, marks: Marks) -> object:
    if marks.shades is not None:
        return f"{marks.shades.values.get(edge, 0):.3g}"
    if graph.colors:
        return graph.colors[edge]
    data = graph.data[edge]
    if graph.from_networkx:
        return next((data[key] for key in ("color", "label", "weight") if key in data), None)
    return data


def _inks(names: list[str]) -> dict[str, Any]:
    """Take names such as ``'red'`` at their word, if all can be seen and told apart."""
    distinct = list(dict.fromkeys(names))
    with suppress(ValueError):
        named = [Color(name.lower()).rgb() for name in distinct]
        if len(set(named)) == len(named) and all(min(ink) < 0.85 for ink in named):
            return dict(zip(distinct, named, strict=True))
    inks: list[Any] = _PALETTE.split()
    if len(distinct) > len(inks):
        count = len(distinct)
        inks = [colorsys.hsv_to_rgb(i / count, 1, (0.9, 0.6)[i % 2]) for i in range(count)]
    return dict(zip(distinct, inks, strict=False))


def _positions(graph: EdgeGround, layout: str | None) -> list[Point]:
    if layout is not None and not (isinstance(layout, str) and hasattr(Graph, f"layout_{layout}")):
        raise ValueError(
            f"unknown layout {layout!r}; choose one of Sage's, such as "
            f"{', '.join(map(repr, _LAYOUTS))}, or set the positions on the graph"
        )
    if layout is None and graph.positions is not None:
        return graph.positions
    if layout is None and all(map(_is_pair_of_integers, graph.vertices)):
        squares = [(float(j), -float(i)) for i, j in cast(Any, graph.vertices)]
        if _is_square_grid(graph, squares):  # as networkx's grids are, which have no positions
            return squares
    simple = Graph(len(graph.vertices))
    simple.add_edges((u, v) for u, v in zip(graph.tails, graph.heads, strict=True) if u != v)
    options = {"by_component": True} if layout in (None, "spring") else {"layout": layout}
    place = simple.layout(**options) if graph.vertices else {}
    return [(float(place[v][0]), float(place[v][1])) for v in range(len(graph.vertices))]


def _is_pair_of_integers(vertex: Any) -> bool:
    return isinstance(vertex, tuple) and len(vertex) == 2 and all(map(is_integer, vertex))


def _arc(start: Point, end: Point, bend: float) -> list[Point]:
    """Return points along a parabola that leaves the straight line by ``bend``."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    steps = [(t, 2 * bend * t * (1 - t)) for t in _STEPS]
    return [(start[0] + t * dx - off * dy, start[1] + t * dy + off * dx) for t, off in steps]


def _loop(at: Point, size: float) -> list[Point]:
    return [
        (at[0] + 4 * size * t * (1 - t) * (1 - 2 * t), at[1] + 3 * size * t * (1 - t))
        for t in _STEPS
    ]
