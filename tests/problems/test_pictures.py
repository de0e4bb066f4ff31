"""Pictures of exchange graphs and of solutions."""

import networkx
import pytest
from sage.plot.colors import Color
from sage_prompt import Graph, digraphs, graphs, plot
from support import renders

from sage_another import experiments, partition_matroid, plot_exchange
from sage_another.problems import arborescences, maximum_matchings, rainbow_forests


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


def test_odd_labels_and_nothing_to_draw(tmp_path):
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


def test_the_first_member_is_drawn_to_scale(tmp_path):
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
