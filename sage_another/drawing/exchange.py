"""Plot an exchange graph on two lines: the solution above, and the other elements below."""

from collections.abc import Hashable, Sequence
from typing import Any

from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.text import text

from ..algorithms.search.algorithm import Finding
from .canvas import HALO, Point, add, add_vertex, finish

_STYLES = {"M": ("#1f62b0", "solid"), "N": ("#d9730d", "dashed")}


def plot_exchange_graph(
    labels: Sequence[Hashable],
    members: frozenset[int],
    arcs: Sequence[tuple[int, int]],
    finding: Finding,
    options: dict[str, Any],
) -> Graphics:
    cycle = finding.cycle or []
    place = _two_lines(len(labels), members, finding)
    marked = set(zip(cycle, cycle[1:] + cycle[:1], strict=True))
    both_ways = set(arcs).intersection((head, tail) for tail, head in arcs)
    picture = Graphics()
    for arc in arcs:
        color, style = _STYLES["M" if arc[0] in members else "N"]
        shift = (-0.06 if arc[0] in members else 0.06) if arc in both_ways else 0
        tail, head = ((place[end][0] + shift, place[end][1]) for end in arc)
        if arc in marked:
            add(picture, line2d([tail, head], color=HALO, thickness=8, zorder=1))
        width, layer = (2, 3) if arc in marked else (0.8, 2)
        stroke = {"color": color, "linestyle": style, "width": width, "zorder": layer}
        add(picture, arrow2d(tail, head, arrowsize=3, arrowshorten=22, **stroke))
    for element, position in place.items():
        add_vertex(picture, position, labels[element], HALO if element in cycle else "white")
    right = max((x for x, _ in place.values()), default=0)
    _add_captions(picture, right, "another solution: the marked cycle" if cycle else "S is unique")
    picture.set_axes_range(-1.2, right + 0.7, -0.45, 1.3)
    return finish(picture, {"figsize": [min(16, max(6, 2 + 0.65 * right)), 3.6], **options})


def _two_lines(size: int, members: frozenset[int], finding: Finding) -> dict[int, Point]:
    """Go from left to right in topological order if there is no cycle, and else start with it."""
    if finding.cycle is None:
        order = [e for component in finding.components or () for e in component]
        return {e: (x, float(e in members)) for x, e in enumerate(order)}
    order = list(dict.fromkeys([*finding.cycle, *range(size)]))
    lines = [[e for e in order if (e in members) == upper] for upper in (False, True)]
    width = 1.5 * max(map(len, lines))
    return {
        e: (width * (index + 0.5) / len(line) - 0.75, float(y))
        for y, line in enumerate(lines)
        for index, e in enumerate(line)
    }


def _add_captions(picture: Graphics, right: float, verdict: str) -> None:
    add(picture, text("S", (-0.9, 1), color="black", fontsize=12))
    add(picture, text("E − S", (-0.9, 0), color="black", fontsize=12))
    add(picture, text(verdict, (right / 2, 1.25), color="black", fontsize=11))
    for (name, (color, style)), x in zip(_STYLES.items(), (0.2, 0.8), strict=True):
        caption = f"{style}: arcs of {name}"
        add(picture, text(caption, ((right + 1) * x - 0.5, -0.33), color=color, fontsize=10))
