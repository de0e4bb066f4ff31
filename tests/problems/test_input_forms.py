"""
Every argument that takes a set, a mapping, a number or an edge, in every form that there is for it.

A form has a result: that of the plainest form, or an error whose message is given here.
"""

from collections import ChainMap, Counter, OrderedDict, defaultdict, deque
from fractions import Fraction
from types import MappingProxyType

import networkx
import numpy
import pytest
import sage_prompt
from sage.sets.disjoint_set import DisjointSet
from sage.sets.family import Family
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.sets.set import Set
from sage.structure.sequence import Sequence
from sage_prompt import QQ, ZZ, DiGraph, Graph, graphs, matrix, vector

from sage_another import (
    IndependenceOracle,
    RankOracle,
    another_common_basis,
    exchange_graph,
    maximum_common_independent_sets,
    partition_matroid,
    verify_uniqueness,
)
from sage_another.problems import arborescences, maximum_matchings, rainbow_forests, spanning_trees

M, N = partition_matroid([[0, 1], [2, 3], [4]]), partition_matroid([[0, 2], [1, 3], [4]])
F = maximum_common_independent_sets(M, N)  # {0, 3, 4} and {1, 2, 4}
K23, NX23 = graphs.CompleteBipartiteGraph(2, 3), networkx.complete_bipartite_graph(2, 3)
MATCHINGS = maximum_matchings(K23), maximum_matchings(NX23)
EDGES = [(u, v) for u in (0, 1) for v in (2, 3, 4)]


def refused(form, message):
    return form, message


def pairs(family):
    return sorted(sorted(edge[:2] for edge in X) for X in family)


ORDERED = {
    "tuple": tuple,
    "generator": lambda items: (item for item in items),
    "deque": deque,
    "dict values": lambda items: dict(enumerate(items)).values(),
    "Family": Family,
    "FiniteEnumeratedSet": FiniteEnumeratedSet,
    "Sequence": Sequence,
    "array": numpy.array,
}
UNORDERED = {"set": set, "frozenset": frozenset, "Set": Set}
SETS = {
    **ORDERED,
    **UNORDERED,
    "dict keys": lambda items: dict.fromkeys(items).keys(),
    "dict": dict.fromkeys,
    "one element": refused(lambda items: ZZ(3), "iterable"),
    "a rational": refused(lambda items: QQ((3, 4)), "iterable"),
    "infinite": refused(lambda items: ZZ, "finite|iterable"),
}
SETS_OF_INTEGERS = {
    "vector": vector,
    "Integers": lambda items: list(map(ZZ, items)),
    "int32": lambda items: list(numpy.array(items, dtype="int32")),
    "Family by key": lambda items: Family(dict(zip("abcde", items, strict=False))),
}
INDICATORS = {
    "booleans": refused(lambda X: [e in X for e in range(5)], "indicator"),
    "mask": refused(lambda X: numpy.isin(range(5), X), "indicator"),
    "0-1 vector": refused(lambda X: vector([int(e in X) for e in range(5)]), "indicator"),
    "0-1 dict": refused(lambda X: {e: int(e in X) for e in range(5)}, "indicator"),
}
EDGE = {
    "reversed": lambda e: e[::-1],
    "with None": lambda e: (*e, None),
    "frozenset": frozenset,
    "Set": Set,
    "Integers": lambda e: tuple(map(ZZ, e)),
    "int64": lambda e: tuple(numpy.array(e)),
    "immutable vector": lambda e: vector(e, immutable=True),
}
UNHASHABLE_EDGE = {"list": list, "set": set, "array": numpy.array, "vector": vector}
SETS_OF_EDGES = {
    **{f"each {k}": lambda X, f=f: list(map(f, X)) for k, f in (EDGE | UNHASHABLE_EDGE).items()},
    "partners": dict,
    "partners both ways": lambda X: dict(X) | {v: u for u, v in X},
    "partners or None": lambda X: dict(X) | {4: None},
    "lists of partners": lambda X: {u: [v] for u, v in X},
    "Family of partners": lambda X: Family(dict(X)),
    "Set of Sets": lambda X: Set(map(Set, X)),
    "matrix": matrix,
    "Sage graph": Graph,
    "Sage edges": lambda X: Graph(X).edges(sort=False),
    "networkx graph": networkx.Graph,
    "networkx edges": lambda X: networkx.Graph(X).edges,
}
MAPPINGS = {
    "OrderedDict": OrderedDict,
    "ChainMap": ChainMap,
    "proxy": MappingProxyType,
    "defaultdict": lambda table: defaultdict(int, table),
    "Counter": Counter,
    "Family": Family,
    "lazy Family": lambda table: Family(list(table), table.get, lazy=True),
    "__getitem__": lambda table: table.__getitem__,
    "items": refused(dict.items, "a set has no order"),
    "Set of values": refused(lambda table: Set(table.values()), "a set has no order"),
}
BY_POSITION = {
    "list": lambda table: list(table.values()),
    "array": lambda table: numpy.array(list(table.values())),
    "vector": lambda table: vector(table.values()),
    "sparse vector": lambda table: vector(list(table.values()), sparse=True),
    "Family of a list": lambda table: Family(list(table.values())),
    "function": lambda table: lambda key: table[key],
    "Integer keys": lambda table: {ZZ(key): value for key, value in table.items()},
    "short list": refused(lambda table: list(table.values())[1:], "5 elements.* of 4"),
    "matrix": refused(lambda table: matrix([list(table.values())]), "which entry"),
}
BY_EDGE = {
    **{f"keys {k}": lambda t, f=f: {f(e): t[e] for e in t} for k, f in EDGE.items()},
    "function": lambda table: lambda edge: table[edge[:2]],
    "list": refused(lambda table: list(table.values()), "no fixed order"),
    "missing": refused(lambda table: dict(list(table.items())[1:]), r"is given.*\(0, 2"),
    "conflict": refused(lambda table: table | {(2, 0): 99}, "two different"),
}
INTEGERS = {
    "Integer": ZZ,
    "Rational": QQ,
    "int8": numpy.int8,
    "0-d array": numpy.array,
    "float": refused(float, "must be an integer"),
    "Fraction": refused(lambda k: Fraction(2 * k + 1, 2), "must be an integer"),
    "half": refused(lambda k: QQ(2 * k + 1) / 2, "must be an integer"),
    "string": refused(str, "integer|must come from a dict"),
    "negative": refused(lambda k: -k, "at least"),
}


def disjoint_set(blocks):
    classes = DisjointSet([e for block in blocks for e in block])
    for block in blocks:
        for e in block:
            classes.union(block[0], e)
    return classes


BLOCKS = {k: form for k, form in ORDERED.items() if k != "array"}
BLOCKS |= {f"each {k}": lambda B, f=f: list(map(f, B)) for k, f in (ORDERED | UNORDERED).items()}
UNORDERED_BLOCKS = UNORDERED | {"DisjointSet": disjoint_set}
UNORDERED_BLOCKS["Family by name"] = lambda B: Family(dict(zip("ba", B, strict=True)))
if hasattr(sage_prompt, "SetPartition"):  # not in every passagemath
    UNORDERED_BLOCKS["SetPartition"] = SETS_OF_EDGES["SetPartition"] = sage_prompt.SetPartition


def by_position(forms):
    return {k: refused(form, "go by position") for k, form in forms.items()}


def accepted(forms):
    return {k: form for k, form in forms.items() if callable(form)}


def bases(matroid):
    return sorted(map(sorted, matroid.bases()))


S, X, B = [0, 3, 4], [(0, 2), (1, 3)], [(0, 1, 2), (3, 4)]
ELEMENTS, EDGE_SETS = SETS | SETS_OF_INTEGERS | INDICATORS, SETS | SETS_OF_EDGES
WEIGHTS = {0: 3, 1: 0, 2: 5, 3: 1, 4: 2}
EDGE_WEIGHTS = dict(zip(EDGES, (3, 1, 1, 1, 2, 1), strict=True))
PATH = partition_matroid([[0], [1, 2]]), partition_matroid([[0, 1], [2]])
TREES = arborescences(DiGraph([(0, 1), (0, 2), (1, 2), (2, 3)]), 0)
ARCS = [(0, 1), (1, 2), (2, 3)]

# For each argument: the call, the plainest form, its result, and the other forms.
ARGUMENTS = {
    "S": (lambda S: another_common_basis(M, N, S), S, {1, 2, 4}, ELEMENTS),
    "S of a family": (
        lambda S: maximum_common_independent_sets(M, N, S).first(),
        [1, 2, 4],
        {1, 2, 4},
        ELEMENTS,
    ),
    "S of a graph": (lambda S: exchange_graph(M, N, S).size(), S, 4, ELEMENTS),
    "in": (F.__contains__, S, True, accepted(ELEMENTS) | INDICATORS),
    "not in": (F.__contains__, [0, 2, 4], False, accepted(ELEMENTS)),
    "call": (F, S, set(S), ELEMENTS),
    "rank": (lambda S: F[F.rank(S)], S, set(S), ELEMENTS),
    "include": (lambda X: F.subfamily(X).list(), [3, 4], [set(S)], ELEMENTS),
    "exclude": (lambda X: F.subfamily(exclude=X).list(), [1, 2], [set(S)], ELEMENTS),
    "query": (RankOracle(M).rank, [2, 3, 4], 2, ELEMENTS),
    "groundset": (lambda E: RankOracle(len, E).groundset(), S, set(S), SETS | SETS_OF_INTEGERS),
    "order": (
        lambda order: verify_uniqueness(*PATH, [0, 2], order),
        [2, 1, 0],
        True,
        ORDERED | {k: refused(form, "no order") for k, form in UNORDERED.items()},
    ),
    "blocks": (lambda B: len(bases(partition_matroid(B))), B, 6, BLOCKS | UNORDERED_BLOCKS),
    "blocks with capacities": (
        lambda B: bases(partition_matroid(B, [3, 1])),
        B,
        [[0, 1, 2, 3], [0, 1, 2, 4]],
        BLOCKS | by_position(UNORDERED_BLOCKS),
    ),
    "capacities of blocks": (
        lambda capacities: bases(partition_matroid(B, capacities)),
        [3, 1],
        [[0, 1, 2, 3], [0, 1, 2, 4]],
        ORDERED | {"vector": vector} | by_position(UNORDERED | {"dict": dict.fromkeys}),
    ),
    "capacity of blocks": (lambda k: partition_matroid(B, k).rank(), 2, 4, INTEGERS),
    "max_queries": (lambda k: IndependenceOracle(M, max_queries=k).max_queries, 2, 2, INTEGERS),
    "split": (lambda k: len(F.split(k)), 2, 2, INTEGERS),
    "weights": (
        lambda w: maximum_common_independent_sets(M, N, weights=w).list(),
        WEIGHTS,
        [{1, 2, 4}],
        MAPPINGS | BY_POSITION | {"True": refused(bool, "only the edges")},
    ),
    "by_weight": (
        lambda w: [weight for weight, _ in F.by_weight(w)],
        WEIGHTS,
        [7, 6],
        MAPPINGS | BY_POSITION,
    ),
    "arcs": (
        TREES.__contains__,
        ARCS,
        True,
        {
            "parents": lambda X: {v: u for u, v in X} | {0: None},
            "children": lambda X: {u: [v] for u, v in X},
            "digraph": DiGraph,
            "networkx digraph": networkx.DiGraph,
            "lists": lambda X: list(map(list, X)),
            "sets": refused(lambda X: list(map(set, X)), "no direction"),
        },
    ),
    "root": (
        lambda root: arborescences(DiGraph([((0, 1), (2, 3))]), root).cardinality(),
        (0, 1),
        1,
        {"list": list, "vector": vector, "array": numpy.array, "set": refused(set, "not a vertex")},
    ),
}
for name, G, family in zip(("Sage", "networkx"), (K23, NX23), MATCHINGS, strict=True):
    ARGUMENTS |= {
        f"in, {name}": (family.__contains__, X, True, accepted(EDGE_SETS)),
        f"not in, {name}": (family.__contains__, [(0, 2)], False, accepted(EDGE_SETS)),
        f"rank, {name}": (lambda X, F=family: pairs([F[F.rank(X)]]), X, [X], EDGE_SETS),
        f"include, {name}": (lambda X, F=family: pairs(F.subfamily(X)), X, [X], EDGE_SETS),
        f"capacity, {name}": (lambda k, G=G: len(maximum_matchings(G, k)), 2, 9, INTEGERS),
        f"capacities, {name}": (
            lambda capacities, G=G: len(maximum_matchings(G, capacities)),
            {0: 2, 1: 1, 2: 1, 3: 1, 4: 1},
            3,
            MAPPINGS | BY_POSITION,
        ),
        f"weights, {name}": (
            lambda w, G=G: pairs(maximum_matchings(G, weights=w)),
            EDGE_WEIGHTS,
            [X],
            MAPPINGS | BY_EDGE,
        ),
        f"colors, {name}": (
            lambda colors, G=G: len(rainbow_forests(G, colors)),
            EDGE_WEIGHTS,
            4,
            MAPPINGS | BY_EDGE,
        ),
    }


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("argument", ARGUMENTS)
def test_every_form(argument):
    call, plainest, result, forms = ARGUMENTS[argument]
    assert call(plainest) == result
    for name, form in forms.items():
        print(name)  # shown if this form fails
        if callable(form):
            assert call(form(plainest)) == result
        else:
            given = form[0](plainest)
            with pytest.raises((TypeError, ValueError), match=form[1]):
                call(given)


@pytest.mark.parametrize("stranger", [3, None, QQ((1, 2)), ZZ, "ab", [[0]], [{}], {0: 9}])
def test_what_is_no_set_of_elements_is_no_member(stranger):
    assert all(stranger not in family for family in (F, *MATCHINGS))


def test_labels_that_are_sets_or_fractions():
    for label, name in ((Set([0, 1]), frozenset({0, 1})), (QQ((1, 2)), Fraction(1, 2))):
        matroid = partition_matroid([[label, 7]])
        family = maximum_common_independent_sets(matroid, matroid, weights=Counter({name: 1}))
        assert family.list() == [{label}] and [name] in family


def test_an_indicator_matrix_is_not_read_as_a_list_of_pairs():
    square = maximum_matchings(Graph([(0, 1), (1, 2), (2, 3), (3, 0)]))
    for A in (matrix.identity(2), numpy.eye(2), Graph([(0, 1), (2, 3)]).adjacency_matrix()):
        with pytest.raises(TypeError, match="indicator matrix"):
            square.__contains__(A)


@pytest.mark.parametrize("name", [(1, 0), (0, 1, None), (1, 0, 5), Set([0, 1])])
def test_another_name_for_an_element_of_a_bare_matroid(name):
    matroid = partition_matroid([[(0, 1), (1, 2)]])
    family = maximum_common_independent_sets(matroid, matroid)
    with pytest.warns(UserWarning, match=r"the matroids have \(0, 1\)"):
        assert [name] not in family
    with pytest.raises(ValueError, match=r"the matroids have \(0, 1\)"):
        family.subfamily([name])


def test_a_counter_whose_keys_are_no_elements():
    with pytest.warns(UserWarning, match=r"default of the Counter.*written as \(0, 1, 'a'\)"):
        maximum_matchings(Graph([(0, 1, "a"), (1, 2, "b")]), weights=Counter("abb"))


def test_a_block_that_repeats_an_element():
    with pytest.warns(UserWarning) as caught:
        assert partition_matroid(["ann", "bob", [1, 1]]).groundset() == {*"anbo", 1}
    assert "'ann' repeats {'n'}" in str(caught[0].message) and "['ann']" in str(caught[0].message)
    assert [warning.filename for warning in caught] == [__file__] * 3


def test_capacities_with_a_default_of_their_own():
    with pytest.warns(UserWarning, match="has capacity 1, whatever the default"):
        assert len(maximum_matchings(K23, defaultdict(lambda: 5, {0: 2}))) == 3


def test_an_error_in_a_weight_function_is_raised_as_itself():
    for error in (KeyError, IndexError, AttributeError, TypeError):

        def weight(edge, error=error):
            raise error("mine")

        with pytest.raises(error, match="mine"):
            maximum_matchings(K23, weights=weight)


def test_a_table_of_pairs_is_as_strict_as_any_other():
    weights = {(1, 0): 1, (1, 2): 2, (2, 0): 4}
    assert spanning_trees(graphs.CycleGraph(3), weights=weights).weight() == 6
    with pytest.raises(ValueError, match="ambiguous"):
        spanning_trees(Graph([(0, 1), (0, 1), (1, 2)], multiedges=True), weights=weights)
    with pytest.raises(ValueError, match="no weight is given"):
        arborescences(DiGraph([(0, 1), (1, 2), (2, 0)]), weights=weights)


def test_the_attributes_of_a_networkx_graph_are_a_snapshot():
    for extra in {}, {"note": "only here"}:
        graph = networkx.Graph([(2, 1, {"cost": 1, **extra}), (1, 0, {"cost": 2})])
        F = spanning_trees(graph)
        graph[1][0]["cost"] = 9
        assert F.by_weight("cost")[0] == (3, {(2, 1), (1, 0)})
