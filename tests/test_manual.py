"""The manual's examples are doctests. This checks what they cannot."""

import re
from inspect import isfunction
from pathlib import Path

import pytest

import sage_another
from sage_another import SolutionFamily, problems
from sage_another.counted_set import CountedSet
from sage_another.distribution import ProbabilityDistribution

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("page", ["paper", "contributing"])
def test_the_files_that_a_page_names_exist(page):
    text = (ROOT / "doc" / f"{page}.rst").read_text(encoding="utf-8")
    names = set(re.findall(r"``(?:\.\./)?([\w./]+(?:/|\.py|\.pyx|\.pxi))``", text))
    paths = [path for top in ("sage_another", "tests", "doc") for path in (ROOT / top).rglob("*")]
    paths += ROOT.iterdir()
    assert len(names) > 10
    assert [name for name in names if not any(path.match(name) for path in paths)] == []


def test_the_reference_summarises_every_public_function_and_method():
    summary = (ROOT / "doc" / "reference.rst").read_text(encoding="utf-8")
    named = set(re.findall(r"^    (?:~?\w+\.)*(\w+)$", summary, re.MULTILINE))
    public = [getattr(room, name) for room in (sage_another, problems) for name in room.__all__]
    for cls in (CountedSet, SolutionFamily, ProbabilityDistribution):
        public += vars(cls).values()
    names = {
        function.__name__
        for function in filter(isfunction, public)
        if not function.__name__.startswith("_")
    }
    assert len(names) > 25 and names - named == set()


def test_every_benchmark_has_its_table_and_every_page_its_line_in_the_readme():
    def text(name):
        return (ROOT / name).read_text(encoding="utf-8")

    modules = [path.stem for path in ROOT.glob("benchmarks/*.py") if "\ndef rows(" in text(path)]
    assert len(modules) > 3
    assert [name for name in modules if f'"{name}":' not in text("benchmarks/speed.py")] == []
    assert [name for name in modules if f"figures/{name}.csv" not in text("doc/figures.rst")] == []
    pages = {path.name for path in ROOT.glob("doc/*.rst")} - {"index.rst"}
    assert pages - set(re.findall(r"<doc/(\w+\.rst)>", text("README.rst"))) == set()
