"""Pictures, and the experiments that end in one."""

import networkx
import pytest
from sage_prompt import Graph, digraphs, graphs

from sage_another import experiments, partition_matroid, plot_exchange
from sage_another.problems import arborescences, maximum_matchings, rainbow_forests


def primitives(picture, kind):
    return [primitive for primitive in picture if type(primitive).__name__ == kind]


def renders(picture, folder):
    picture.save(str(folder / "picture.png"))
    return (folder / "picture.png").read_bytes().startswith(b"\x89PNG")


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


def test_an_experiment(tmp_path, capfd):
    results = experiments.run(["textbook", "adaptive"], [40, 80, 160], ["path", "half"])
    assert "12/12" in capfd.readouterr().err
    assert results.exponent("textbook") == pytest.approx(2) and results.exponent("adaptive") < 1.6
    assert len(results.table().splitlines()) == 5 and renders(results.plot(), tmp_path)


@pytest.mark.parametrize("family", experiments.FAMILIES)
def test_instances_are_what_they_claim(family):
    for planted in (False, True):
        W = experiments.instance(family, 10, 4, planted=planted, seed=2)
        M, N = W.matroids()
        common = [B for B in M.bases() if N.is_basis(B)]
        assert W.solution in common and (len(common) > 1) == planted
        for matroid, oracle in zip((M, N), W.oracles(rank=True), strict=True):
            subsets = [{e for e in range(10) if bits >> e & 1} for bits in range(0, 1024, 7)]
            assert all(oracle.rank(X) == matroid.rank(X) for X in subsets)
