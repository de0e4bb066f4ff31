"""Draw exchange graphs, and solutions on the user's graph. Only this module needs Sage's plots."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from inspect import signature
from typing import Any

from sage.graphs.graph import Graph
from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.text import text

from .adapters.edges import EdgeGround
from .algorithms.algorithm import Finding

Point = tuple[float, float]

_STYLES = {"M": ("#1f62b0", "solid"), "N": ("#d9730d", "dashed")}
_MARK, _HALO, _FAINT = "#c2182b", "#ffe066", "#a9adb3"


def draw_exchange_graph(
    labels: Sequence[Hashable],
    members: frozenset[int],
    arcs: Sequence[tuple[int, int]],
    finding: Finding,
) -> Graphics:
    cycle = finding.cycle or []
    place = _two_rows(len(labels), members, finding)
    marked = set(zip(cycle, cycle[1:] + cycle[:1], strict=True))
    both_ways = set(arcs).intersection((head, tail) for tail, head in arcs)
    picture = Graphics()
    for arc in arcs:
        color, style = _STYLES["M" if arc[0] in members else "N"]
        shift = (-0.06 if arc[0] in members else 0.06) if arc in both_ways else 0
        tail, head = ((place[end][0] + shift, place[end][1]) for end in arc)
        if arc in marked:
            _add(picture, line2d([tail, head], color=_HALO, thickness=8, zorder=1))
        width, layer = (2, 3) if arc in marked else (0.8, 2)
        options = {"color": color, "linestyle": style, "width": width, "zorder": layer}
        _add(picture, arrow2d(tail, head, arrowsize=3, arrowshorten=22, **options))
    for element, position in place.items():
        _add_vertex(picture, position, labels[element], _HALO if element in cycle else "white")
    right = max((x for x, _ in place.values()), default=0)
    _add_captions(picture, right, "another solution: the marked cycle" if cycle else "S is unique")
    picture.axes(False)
    picture.set_axes_range(-1.2, right + 0.7, -0.45, 1.3)
    picture._set_extra_kwds({"figsize": [min(16, max(6, 2 + 0.65 * right)), 3.6]})
    return picture


def _two_rows(size: int, members: frozenset[int], finding: Finding) -> dict[int, Point]:
    if finding.cycle is None:
        order = [e for component in finding.components or () for e in component]
        return {e: (x, float(e in members)) for x, e in enumerate(order)}
    order = list(dict.fromkeys([*finding.cycle, *range(size)]))
    rows = [[e for e in order if (e in members) == upper] for upper in (False, True)]
    width = 1.5 * max(map(len, rows))
    return {
        e: (width * (index + 0.5) / len(row) - 0.75, float(y))
        for y, row in enumerate(rows)
        for index, e in enumerate(row)
    }


def _add_captions(picture: Graphics, right: float, verdict: str) -> None:
    _add(picture, text("S", (-0.9, 1), color="black", fontsize=12))
    _add(picture, text("E − S", (-0.9, 0), color="black", fontsize=12))
    _add(picture, text(verdict, (right / 2, 1.25), color="black", fontsize=11))
    for (name, (color, style)), x in zip(_STYLES.items(), (0.2, 0.8), strict=True):
        caption = f"{style}: arcs of {name}"
        _add(picture, text(caption, ((right + 1) * x - 0.5, -0.33), color=color, fontsize=10))


def _add_vertex(picture: Graphics, position: Point, label: Hashable, fill: str) -> None:
    _add(picture, point2d([position], size=420, color=fill, markeredgecolor="black", zorder=5))
    size = 10 if len(str(label)) <= 3 else 7
    _add(picture, text(_plain(label), position, color="black", fontsize=size, zorder=6))


def _plain(label: object) -> str:
    return str(label).replace("$", r"\$")  # or it would be read as a formula


def _add(picture: Graphics, part: Graphics) -> None:
    """Adding graphics with ``+`` copies all that is there."""
    for primitive in part:
        picture.add_primitive(primitive)


def draw_solution(
    graph: EdgeGround,
    chosen: Collection[int],
    layout: str | None,
    vertex_labels: bool,
    edge_labels: bool,
    options: dict[str, Any],
) -> Graphics:
    """Sage cannot colour one of two equal parallel edges, so the edges are drawn here."""
    known = {*signature(Graphics.matplotlib).parameters, *Graphics.SHOW_OPTIONS}
    unknown = [name for name in options if name not in known and not name.startswith("legend_")]
    if unknown:
        raise TypeError(f"plot() has no option {unknown[0]!r}, and neither has Sage's show()")
    place = _positions(graph, layout)
    copies = Counter(map(frozenset, zip(graph.tails, graph.heads, strict=True)))
    drawn: Counter[frozenset[int]] = Counter()
    xs, ys = ([position[axis] for position in place] or [0] for axis in (0, 1))
    extent = max(max(xs) - min(xs), max(ys) - min(ys)) or 1
    picture = Graphics()
    for edge, (u, v) in enumerate(zip(graph.tails, graph.heads, strict=True)):
        ends = frozenset((u, v))
        if u == v:
            path = _loop(place[u], extent * (0.2 + 0.07 * drawn[ends]))
        else:
            bend = 0.35 * (drawn[ends] - (copies[ends] - 1) / 2) * (1 if u < v else -1)
            path = _arc(place[u], place[v], bend)
        drawn[ends] += 1
        color, width, layer = (_MARK, 3.5, 3) if edge in chosen else (_FAINT, 1, 2)
        _add(picture, line2d(path, color=color, thickness=width, zorder=layer))
        if graph.directed:
            tip = {"color": color, "width": width, "arrowsize": 4, "zorder": layer}
            _add(picture, arrow2d(path[13], path[15], **tip))
        label = graph.data[edge]
        if graph.from_networkx:
            label = label.get("color", label.get("label"))
        if edge_labels and label is not None:
            caption = {"color": "black", "background_color": "white", "fontsize": 8, "zorder": 4}
            _add(picture, text(_plain(label), path[8], **caption))
    for vertex, position in zip(graph.vertices, place, strict=True):
        if vertex_labels:
            _add_vertex(picture, position, vertex, "white")
        else:
            _add(picture, point2d([position], size=40, color="black", zorder=5))
    picture.axes(False)
    picture.set_aspect_ratio(1)
    picture._set_extra_kwds({"axes_pad": 0.08, **options})
    return picture


def _positions(graph: EdgeGround, layout: str | None) -> list[Point]:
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
