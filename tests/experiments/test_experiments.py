"""Instances, tables and plots of query counts."""

import subprocess
import sys

import pytest
from support import renders

from sage_another import experiments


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
