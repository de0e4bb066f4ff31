"""Only a request for the count may count."""

import copy
import pickle
from itertools import product

import IPython
import pytest
from IPython.core.oinspect import Inspector
from IPython.lib.pretty import pretty
from sage.misc.latex import latex
from sage.sets.set import Set
from sage.typeset.ascii_art import ascii_art
from support import complete_bipartite

import sage_another
from sage_another import IndependenceOracle

MAKERS = [
    sage_another.maximum_common_independent_sets,
    sage_another.common_independent_sets,
    sage_another.maximal_common_independent_sets,
]


def help_text(F):
    themed = {"theme_name": "nocolor"} if IPython.version_info >= (9,) else {}
    return Inspector(**themed).info(F, "F")["docstring"]


CHEAP = {
    "slice": lambda F: len(F[:5]) == 5 and len(F[2:9:3]) == 3 and F[4::-2] == F[:5][::-2],
    "index": lambda F: F[3] == F.unrank(3) == F.next(F[2]) and F.rank(F[3]) == 3,
    "ranges": lambda F: F.unrank_range(1, 3) == list(F.iterator_range(1, 3)) == F[1:3],
    "open range": lambda F: next(F.iterator_range(start=2, step=2)) == F[2],
    "help": lambda F: "enumerated set" in help_text(F),
    "printing": lambda F: pretty(F) == str(ascii_art(F)) == repr(F) and latex(F),
    "truth": lambda F: F and not F.is_empty() and F.is_finite(),
    "elements": lambda F: F.an_element() in F and next(iter(F.some_elements())) in F,
    "wrapping": lambda F: F.first() in Set(F) and next(iter(F.map(len))) == len(F.first()),
    "copying": lambda F: len({F, F}) == 1 and copy.copy(F) == F and pickle.dumps(F),
    "attributes": lambda F: all(
        hasattr(F, n) or n.startswith("_") or n == "element_class" for n in dir(F)
    ),
}


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("use", CHEAP.values(), ids=list(CHEAP))
def test_nothing_counts_unasked(make, use):
    """Counting the 9! matchings would exhaust the budget."""
    oracles = [IndependenceOracle(M, max_queries=60_000) for M in complete_bipartite(9)]
    assert use(make(*oracles))


def test_slices_are_those_of_the_list():
    F = sage_another.maximum_common_independent_sets(*complete_bipartite(3))
    ranking = F.by_weight(lambda e: e[0] * e[1])
    for lazy, listed in ((F, F.list()), (ranking, list(ranking))):
        for cut in product((None, 0, 2, -2, 10**30), (None, 0, 4, -1, 9), (None, 2, -1, -3)):
            assert lazy[slice(*cut)] == listed[slice(*cut)]
        assert [lazy[i] for i in range(-6, 6)] == listed * 2
        with pytest.raises(IndexError):
            lazy[-7]
    assert list(reversed(F)) == F.list()[::-1]
    with pytest.raises(ValueError, match="no member at position 6"):
        F[6]
