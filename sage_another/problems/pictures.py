"""Draw a solution on the user's graph."""

import colorsys
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from sage.graphs.graph import Graph
from sage.plot.arrow import arrow2d
from sage.plot.colors import Color
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.text import text

from ..drawing.canvas import FAINT, MARK, Point, add, add_vertex, check_options, finish, plain
from .edges import EdgeGround

_LAYOUTS = "spring", "circular", "planar", "tree"
_PALETTE = "#d62728 #1f77b4 #2ca02c #ff7f0e #9467bd #17becf #8c564b #e377c2 #bcbd22 #333333"


def draw_solution(
    graph: EdgeGround,
    chosen: Collection[int],
    layout: str | None,
    vertex_labels: bool,
    edge_labels: bool,
    options: dict[str, Any],
) -> Graphics:
    """Sage cannot colour one of two equal parallel edges, so the edges are drawn here."""
    check_options(options)
    place = _positions(graph, layout)
    copies = Counter(map(frozenset, zip(graph.tails, graph.heads, strict=True)))
    drawn: Counter[frozenset[int]] = Counter()
    xs, ys = ([position[axis] for position in place] or [0] for axis in (0, 1))
    extent = max(max(xs) - min(xs), max(ys) - min(ys)) or 1
    picture, inks, corners = Graphics(), _inks(graph.colors or []), list(place)
    for edge, (u, v) in enumerate(zip(graph.tails, graph.heads, strict=True)):
        ends = frozenset((u, v))
        if u == v:
            path = _loop(place[u], extent * (0.2 + 0.07 * drawn[ends]))
        else:
            bend = 0.35 * (drawn[ends] - (copies[ends] - 1) / 2) * (1 if u < v else -1)
            path = _arc(place[u], place[v], bend)
        drawn[ends] += 1
        corners += path if u == v or copies[ends] > 1 else []
        color, width, layer = (MARK, 3.5, 3) if edge in chosen else (FAINT, 1, 2)
        color = inks[graph.colors[edge]] if graph.colors else color
        add(picture, line2d(path, color=color, thickness=width, zorder=layer))
        if graph.directed:
            tip = {"color": color, "width": width, "arrowsize": 4, "zorder": layer}
            add(picture, arrow2d(path[13], path[15], **tip))
        if edge_labels and (label := _caption(graph, edge)) is not None:
            caption = {"color": "black", "background_color": "white", "fontsize": 8, "zorder": 4}
            add(picture, text(plain(label), path[8], **caption))
    for vertex, position in zip(graph.vertices, place, strict=True):
        if vertex_labels:
            add_vertex(picture, position, vertex, "white")
        else:
            add(picture, point2d([position], size=40, color="black", zorder=5))
    xs, ys = ([point[axis] for point in corners] or [0] for axis in (0, 1))
    margin = 0.08 * extent  # Sage's ``plot`` would drop the option ``axes_pad``
    picture.set_axes_range(min(xs) - margin, max(xs) + margin, min(ys) - margin, max(ys) + margin)
    return finish(picture, {"aspect_ratio": 1, **options})


def _caption(graph: EdgeGround, edge: int) -> object:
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
    simple = Graph(len(graph.vertices))
    simple.add_edges((u, v) for u, v in zip(graph.tails, graph.heads, strict=True) if u != v)
    options = {"by_component": True} if layout in (None, "spring") else {"layout": layout}
    place = simple.layout(**options) if graph.vertices else {}
    return [(float(place[v][0]), float(place[v][1])) for v in range(len(graph.vertices))]


def _arc(start: Point, end: Point, bend: float) -> list[Point]:
    """Return points along a parabola that leaves the straight line by ``bend``."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    steps = [(t / 20, bend * t / 20 * (1 - t / 20) * 2) for t in range(21)]
    return [(start[0] + t * dx - off * dy, start[1] + t * dy + off * dx) for t, off in steps]


def _loop(at: Point, size: float) -> list[Point]:
    steps = [t / 20 for t in range(21)]
    return [
        (at[0] + 4 * size * t * (1 - t) * (1 - 2 * t), at[1] + 3 * size * t * (1 - t))
        for t in steps
    ]
