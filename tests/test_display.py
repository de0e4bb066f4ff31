"""What iterators and rankings show of themselves."""

import pytest
from IPython.core.formatters import DisplayFormatter
from sage.misc.latex import latex

from sage_another import IndependenceOracle, maximum_common_independent_sets, partition_matroid
from sage_another.problems import assignments


def test_showing_starts_no_search():
    M = IndependenceOracle(partition_matroid(["ab", "cd"]))
    weights = dict(zip("abcd", [1, 2, 4, 8], strict=True))
    F = maximum_common_independent_sets(M, M, weights=weights)
    for shown in (
        F,
        iter(F),
        F.ranked(),
        F.by_weight(weights),
        M.maximal_common_independent_sets(M),
    ):
        forms, _ = DisplayFormatter().format(shown)
        assert "two matroids on 4 elements" in forms["text/plain"] and "0x" not in latex(shown)
    assert M.queries == 0


def test_a_ranking_shows_what_it_has_found_and_goes_on():
    ranking = assignments({"<a>": {j: j for j in range(30)}}).ranked()
    assert "<table" not in ranking._repr_html_()
    assert [next(ranking)[0] for _ in range(2)] == [0, 1] and repr(ranking).endswith(": 0, 1, ...")
    assert ranking[0][0] == 0 and repr(ranking).endswith(": 0, 1, ...")
    assert [weight for weight, _ in ranking] == list(range(2, 30))
    table = ranking._repr_html_()
    assert table.count("&lt;a&gt;") == table.count("<tr>") - 1 == 10 and "<a>" not in table


def test_a_ranking_that_has_ended_promises_no_more():
    ranking, empty = assignments([[1, 2]]).ranked(), assignments([[None]]).ranked()
    assert len(list(ranking)) == 2 and list(empty) == []
    assert repr(ranking).endswith(": 1, 2") and "These are all" in ranking._repr_html_()
    assert repr(empty).endswith(": none") and "empty" in empty._repr_html_()


def test_long_members_show_how_they_differ_from_the_best():
    costs = {(i, i): 0 for i in range(20)} | {(18, 19): 1, (19, 18): 1}
    ranking = assignments(costs).ranked()
    assert len(list(ranking)) == 2
    assert "without {(18, 18), (19, 19)}, with {(18, 19), (19, 18)}" in ranking._repr_html_()


@pytest.mark.parametrize("cost, shown", [(0.5, "1/2"), (2 / 3, "≈0.66666667"), (10**30, 10**30)])
def test_long_fractions_are_shown_rounded(cost, shown):
    ranking = assignments([[cost]]).ranked()
    assert len(ranking[:]) == 1 and repr(ranking).endswith(f": {shown}")
