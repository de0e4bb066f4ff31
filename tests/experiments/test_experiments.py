"""Instances, tables and plots of query counts."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest
from sage.misc.latex import latex
from support import renders

from sage_another import experiments, maximum_common_independent_sets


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


def test_a_script_needs_no_import_of_sage():
    script = "from sage_another import experiments as e; print(e.instance('path', 9).matroids())"
    assert b"Binary matroid" in subprocess.check_output([sys.executable, "-c", script])


def test_paths_are_paths():
    W = experiments.instance("paths", 21, seed=4)
    F = maximum_common_independent_sets(*W.matroids())
    # A path with 2j edges has j + 1 maximum matchings, and one with 2j - 1 edges has one.
    assert F.solution_size() == 1 + 1 + 2 + 2 + 3 + 3 and F.cardinality() == 2 * 3 * 4
    assert [len(experiments.instance("paths", n).solution) for n in range(5)] == [0, 1, 2, 2, 3]


def test_many_seeds_are_so_many_runs():
    options = {"sizes": [28], "families": "paths", "job": "classify", "progress": False}
    results = experiments.run("adaptive", seed=2, seeds=3, **options)
    counts = [experiments.run("adaptive", seed=s, **options).measurements[0][-1] for s in (2, 3, 4)]
    assert results.counts("adaptive", "paths", 28) == counts
    assert f" {sorted(counts)[1]} / {max(counts)} (" in repr(results)
    with pytest.raises(ValueError, match="no measurements of 'rank'"):
        results.counts("rank", "paths", 28)
    with pytest.raises(ValueError, match="seeds must be at least 1"):
        experiments.run(seeds=0)


def test_a_table_in_html_and_latex():
    results = experiments.Results([experiments.Measurement("a<b_c", "path", 10, 5, 25)])
    cells = [cell.text for cell in ElementTree.fromstring(results._repr_html_()).iter("td")]
    assert cells == ["a<b_c", "path", "25 (0.500)", None]
    assert r"\text{a<b\_c} & \text{path} & \text{25 (0.500)} & \text{}" in latex(results)
