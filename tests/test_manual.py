"""The manual's examples are doctests. This checks what they cannot."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    "page, folder",
    [("paper", "sage_another/algorithms"), ("contributing", "sage_another")],
)
def test_the_files_that_a_page_names_exist(page, folder):
    text = (ROOT / "doc" / f"{page}.rst").read_text(encoding="utf-8")
    names = set(re.findall(r"``([\w./]+(?:/|\.py|\.pyx|\.pxi))``", text))
    assert len(names) > 10
    assert [n for n in names if not (ROOT / folder / n).exists() and not (ROOT / n).exists()] == []
