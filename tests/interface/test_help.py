"""What ``?`` and ``help`` show for every public function, method and class."""

import inspect
import re

from sage.matroids.matroid import Matroid
from sage.misc import sageinspect
from sage_prompt import graphs

import sage_another
from sage_another import RankOracle, partition_matroid

# What Sage puts into IPython: passagemath has its own, and SageMath 9 leaves Python's.
shown_signature = getattr(sageinspect, "sage_signature", inspect.signature)
M = partition_matroid(["ab"])


def public():
    for module in (sage_another, sage_another.problems, sage_another.experiments):
        yield module
        yield from (getattr(module, name) for name in module.__all__)
    F = sage_another.problems.maximum_matchings(graphs.PathGraph(2))
    results = sage_another.experiments.run(["rank"], [4], ["path"], progress=False)
    for owner in (M, F, M.maximal_common_independent_sets(M), RankOracle(M), results):
        methods = [getattr(owner, name, None) for name in dir(type(owner)) if name[0] != "_"]
        for method in filter(inspect.ismethod, methods):
            if (method.__module__ or "").startswith("sage_another"):
                yield method


def arguments(signature):
    return [(item.name, item.default) for item in signature.parameters.values()]


def test_true_signatures_and_no_raw_roles():
    things = list(public())
    assert len(things) > 60
    for thing in things:
        assert not re.search(r":\w+:`", thing.__doc__ or ""), thing
        if inspect.isroutine(thing):
            assert arguments(shown_signature(thing)) == arguments(inspect.signature(thing)), thing


def test_a_matroid_method_and_a_class():
    assert Matroid.another_common_basis is sage_another.another_common_basis
    shown = shown_signature(M.another_common_basis).parameters
    assert [name for name in shown if shown[name].default is inspect.Parameter.empty] == ["N", "S"]
    assert shown["check"].kind is inspect.Parameter.KEYWORD_ONLY
    assert RankOracle.__doc__.startswith("``RankOracle(source, groundset=None, max_queries=None)``")
