"""Pictures of exchange graphs and of solutions."""

import networkx
import numpy
import pytest
import scipy.sparse
from sage.plot.colors import Color
from sage_prompt import QQ, Graph, digraphs, graphs, plot
from support import renders

from sage_another import (
    IndependenceOracle,
    experiments,
    maximum_common_independent_sets,
    partition_matroid,
    plot_exchange,
)
from sage_another.drawing.canvas import MARK
from sage_another.problems import (
    arborescences,
    assignments,
    dulmage_mendelsohn,
    maximum_matchings,
    rainbow_forests,
    spanning_trees,
)


def primitives(picture, kind):
    return [primitive for primitive in picture if type(primitive).__name__ == kind]


@pytest.mark.parametrize("planted", [False, True])
def test_exchange_graph(planted, tmp_path):
    W = experiments.instance("band", 10, planted=planted)
    M, N = W.matroids()
    picture = plot_exchange(M, N, W.solution)
    arrows = primitives(picture, "Arrow")
    assert len(arrows) == M.exchange_graph(N, W.solution).size()
    styles = {(arrow.ytail, arrow.options()["linestyle"]) for arrow in arrows}
    assert styles == {(1, "solid"), (0, "dashed")}
    _, proof = M.another_common_basis(N, W.solution, certificate=True)
    assert len(primitives(picture, "Line")) == planted * len(proof)
    assert planted or all(arrow.xtail < arrow.xhead for arrow in arrows)
    assert renders(picture, tmp_path)


def test_odd_labels_and_nothing_to_plot(tmp_path):
    for labels in ([], [None, "$^$", (1, "a")]):
        M = partition_matroid([labels])
        assert renders(plot_exchange(M, M, labels[:1]), tmp_path)


def test_solutions(tmp_path):
    odd = Graph([(0, "a", 1), (0, "a", 1), (0, 0, 2), ("a", (1,), 3)], loops=True, multiedges=True)
    for F, edges in (
        (maximum_matchings(graphs.Grid2dGraph(2, 3)), 7),
        (maximum_matchings(networkx.path_graph(4)).subfamily([(0, 1)]), 3),
        (arborescences(digraphs.Complete(3), 0), 6),
        (rainbow_forests(odd), 4),
        (maximum_matchings(Graph()), 0),
    ):
        picture = F.plot(F.first(), figsize=2)
        widths = [line.options()["thickness"] for line in primitives(picture, "Line")]
        assert len(widths) == edges and sum(width > 1 for width in widths) == len(F.first())
        assert renders(picture, tmp_path)


def test_layouts_and_edge_labels(tmp_path):
    triangle = [(0, 1, "red"), (1, 2, "red"), (0, 2, "$^$")]
    for G in (Graph(triangle), networkx.Graph([(u, v, {"color": c}) for u, v, c in triangle])):
        F = rainbow_forests(G)
        picture = F.plot(F.first(), layout="circular", edge_labels=True, vertex_labels=False)
        assert [text.string for text in primitives(picture, "Text")].count("red") == 2
        radii = [dot.xdata[0] ** 2 + dot.ydata[0] ** 2 for dot in primitives(picture, "Point")]
        assert radii == pytest.approx([1, 1, 1]) and renders(picture, tmp_path)
        with pytest.raises(TypeError, match="no option 'vertex_size'"):
            F.plot(F.first(), vertex_size=10)


def test_the_first_member_is_plotted_to_scale(tmp_path):
    F = maximum_matchings(graphs.Grid2dGraph(2, 6))
    for picture in (F.plot(), plot(F), plot(F, figsize=3), F.plot(F.first(), title="dominoes")):
        assert [line.options() for line in primitives(picture, "Line")] == [
            line.options() for line in primitives(F.plot(F.first()), "Line")
        ]
        assert picture.aspect_ratio() == 1 and renders(picture, tmp_path)
    for layout in ("sprng", {0: (0, 0)}):
        with pytest.raises(ValueError, match="unknown layout.*'spring'"):
            F.plot(layout=layout)


@pytest.mark.parametrize("names", [["red", "blue"], ["red", "white"], ["rail", 7], range(12)])
def test_a_rainbow_forest_shows_its_colours(names):
    names = list(names)
    F = rainbow_forests(graphs.PathGraph(25), lambda e: names[e[0] % len(names)])
    inks = [Color(line.options()["rgbcolor"]).rgb() for line in primitives(F.plot(), "Line")]
    assert len(set(inks)) == len(names) and inks[len(names) :] == inks[: -len(names)]
    assert (inks[:2] == [(1, 0, 0), (0, 0, 1)]) == (names == ["red", "blue"])


def test_figure_options_of_an_exchange_graph():
    M = partition_matroid(["ab"])
    figure = plot_exchange(M, M, "a", figsize=[2, 1], dpi=50)
    assert figure._extra_kwds["figsize"] == [2, 1]
    with pytest.raises(TypeError, match="no option 'size'"):
        plot_exchange(M, M, "a", size=2)


def test_a_family_without_a_graph(tmp_path):
    M = partition_matroid(["ab", "cd"])
    for F in (M.maximum_common_independent_sets(M, "bc"), M.maximal_common_independent_sets(M)):
        for picture in (F.plot(), plot(F, figsize=2)):
            texts = primitives(picture, "Text")
            marked = {text.string for text in texts if "background_color" in text.options()}
            assert len(texts) == 4 and marked == F.first() and renders(picture, tmp_path)


def colours(picture):
    (pixels,) = primitives(picture, "Pixels")
    return pixels.colors


def cells(picture, colour):
    found = numpy.isclose(colours(picture), Color(colour).rgb(), atol=0.01).all(axis=2)
    return {(int(i), int(j)) for i, j in numpy.argwhere(found)}


def written(picture):
    return {(int(-t.y), int(t.x)): t.string for t in primitives(picture, "Text") if t.x > 0 > t.y}


@pytest.mark.parametrize("turned", [False, True])
def test_an_assignment_on_its_matrix(turned, tmp_path):
    costs = numpy.array([[4, 1, numpy.inf], [2.5, 0, 1234]])
    costs = costs.T if turned else costs
    F = assignments(costs)
    for picture in (F.plot(), plot(F)):
        assert cells(picture, MARK) == {(0, 1), (1, 0)}
        assert cells(picture, "white") == {(2, 0) if turned else (0, 2)}
        finite = {at: cost for at, cost in numpy.ndenumerate(costs) if cost < numpy.inf}
        assert {at: float(entry) for at, entry in written(picture).items()} == finite
    assert renders(picture, tmp_path)


def test_graphs_that_are_matrices(tmp_path):
    size = 4000
    F = maximum_matchings(scipy.sparse.identity(size, format="csr"))
    picture = F.plot()
    assert cells(picture, MARK) == {(i, i) for i in range(len(colours(picture)))}
    assert renders(picture, tmp_path)
    small = maximum_matchings(numpy.eye(2))
    assert len(primitives(small.plot(layout="circular"), "Point")) == 4
    tree = spanning_trees(numpy.ones((4, 4)) - numpy.eye(4)).plot()
    assert sum(line.options()["thickness"] > 1 for line in primitives(tree, "Line")) == 3


@pytest.mark.parametrize("unit", [1, 0.25, QQ(1) / 3, 10**400, QQ(1) / 10**400], ids=type)
def test_larger_numbers_have_darker_shades(unit, tmp_path):
    def is_darkening(inks):
        lightness = [sum(ink) for ink in inks]
        return len(inks) == 3 and lightness[0] > lightness[1] > lightness[2]

    on_cells = assignments([[0, 0, 0]]).plot(shades={(0, 1): unit, (0, 2): 2 * unit})
    assert is_darkening(colours(on_cells)[0])
    path = spanning_trees(graphs.PathGraph(4))
    on_edges = path.plot(shades={(1, 0): -unit, (2, 3): unit}, edge_labels=True)
    assert is_darkening([line.options()["rgbcolor"] for line in primitives(on_edges, "Line")])
    M = partition_matroid(["abc"])
    on_labels = M.maximal_common_independent_sets(M).plot("a", shades={"b": unit, "c": 3 * unit})
    boxes = [text.options()["bounding_box"] for text in primitives(on_labels, "Text")]
    assert is_darkening([box["facecolor"] for box in boxes])
    assert [box["edgecolor"] == MARK for box in boxes] == [True, False, False]
    if unit == 10**400:
        assert all(renders(picture, tmp_path) for picture in (on_cells, on_edges, on_labels))


def test_shades_start_no_search_and_are_checked(tmp_path):
    M = IndependenceOracle(partition_matroid(["abc"]))
    F = maximum_common_independent_sets(M, M)
    assert renders(F.plot(shades={}), tmp_path) and M.queries == 0
    assert renders(maximum_matchings(Graph()).plot(shades={}), tmp_path)
    for shades, cause in (({"z": 1}, "'z'"), ({"a": "dark"}, "shade"), ([1, 2, 3], "a dict")):
        with pytest.raises((TypeError, ValueError), match=cause):
            F.plot(shades=shades)


@pytest.mark.parametrize("grid", [graphs.Grid2dGraph, networkx.grid_2d_graph])
def test_dominoes_have_one_colour_for_each_direction(grid, tmp_path):
    F, inks = maximum_matchings(grid(4, 4)), {}
    for X in F:
        picture = F.plot(X, dominoes=True)
        assert len(primitives(picture, "Polygon")) == 8
        for tile in primitives(picture, "Polygon"):
            left, bottom = min(tile.xdata), min(tile.ydata)
            direction = max(tile.xdata) - left, max(tile.ydata) - bottom, (left + bottom) % 2
            inks.setdefault(direction, set()).add(str(tile.options()["rgbcolor"]))
    assert {direction[:2] for direction in inks} == {(1, 2), (2, 1)}
    assert sorted(map(len, inks.values())) == [1] * 4 and len(set.union(*inks.values())) == 4
    assert renders(picture, tmp_path)


def test_what_is_no_tiling_is_refused():
    with pytest.raises(ValueError, match="square grid"):
        maximum_matchings(graphs.CycleGraph(6)).plot(dominoes=True)
    with pytest.raises(ValueError, match="edges meet"):
        spanning_trees(graphs.Grid2dGraph(2, 2)).plot(dominoes=True)


def test_a_block_triangular_form(tmp_path):
    chain = {f"e{i}": [f"x{j}" for j in range(i, 30)] for i in range(30)}
    dark = colours(dulmage_mendelsohn(chain).plot()).sum(axis=2) < 1
    assert (dark == numpy.tri(30, dtype=bool)).all()
    picture = dulmage_mendelsohn({"a": ["y", "z"], "b": ["x"], "c": ["x"]}).plot()
    dots = {at for at, entry in written(picture).items() if entry == "●"}
    assert dots == {(0, 0), (1, 0), (2, 1), (2, 2)} and renders(picture, tmp_path)
