"""An empty family says why, and what it says is so."""

import pickle
import re
from itertools import combinations
from random import Random

import numpy
import pytest
from sage.categories.sets_cat import EmptySetError
from sage_prompt import DiGraph, Graph, graphs
from stated import SET, Bipartite, check_constraints, check_matroids, parse, read_set, reason_of
from support import Watched, complete_bipartite, independent_sets, random_case

from sage_another import (
    IndependenceOracle,
    RankOracle,
    common_independent_sets,
    maximal_common_independent_sets,
    maximum_common_independent_sets,
    problems,
)

SEEDS = range(6)
ROUNDS = 8
NOTHING = frozenset()
WORSE = "it holds only the best solutions"


def empty_subfamilies(rng, family, elements):
    """Yield the reason and the constraints, for the family itself and for some subfamilies."""
    elements = sorted(elements)
    if family.is_empty():
        yield reason_of(family), NOTHING, NOTHING
    for _ in range(4):
        include, exclude = (
            frozenset(rng.sample(elements, min(len(elements), rng.randint(0, 3)))) for _ in (0, 1)
        )
        exclude -= include if rng.random() < 0.9 else NOTHING
        subfamily = family.subfamily(include, exclude)
        if subfamily.is_empty():
            yield reason_of(subfamily), include, exclude


def members_line(family):
    return dict(family.explain().lines)["Members"].partition("; ")[2]


@pytest.mark.parametrize("seed", range(25))
def test_two_matroids(seed, either_path):
    rng = Random(seed)
    M, N, solutions = random_case(seed)
    rank = len(next(iter(solutions)))
    first, second = (rng.choice((X, X, RankOracle(X), IndependenceOracle(X))) for X in (M, N))
    weights = rng.choice((None, lambda e: e % 3))
    size = rng.randint(0, rank + 1)
    levels = [*independent_sets(M, N), set()]
    for family, least, most in (
        (maximum_common_independent_sets(first, second, weights=weights), rank, rank),
        (common_independent_sets(first, second, size, weights=weights), size, size),
        (common_independent_sets(first, second, weights=weights), 0, rank + 1),
    ):
        for reason, include, exclude in empty_subfamilies(rng, family, M.groundset()):
            if reason.startswith(WORSE):
                sets = set().union(*levels[least : most + 1])
                assert weights and any(include <= X and not X & exclude for X in sets)
            else:
                check_matroids(reason, M, N, least, most, include, exclude)
    reason = reason_of(maximal_common_independent_sets(first, second, rank + 1))
    check_matroids(reason, M, N, rank + 1, None, NOTHING, NOTHING)


@pytest.mark.parametrize("seed", range(30))
def test_two_matroids_without_a_common_basis(seed):
    M, N, solutions = random_case(seed)
    rank, family = len(next(iter(solutions))), maximum_common_independent_sets(M, N)
    family.first()
    text = members_line(family)
    if family._solutions.instance.pair.oracles() or M.rank() == N.rank() == rank:
        assert text == ""
    elif rank in (M.rank(), N.rank()):
        assert f"are bases of {'M' if M.rank() == rank else 'N'}," in text
    else:
        A, a, B, b = parse(
            rf".*neither.*: {SET} has rank (\d+) .* {SET}, has rank (\d+) in N", text
        )
        assert (M.rank(A), N.rank(B), A | B, a + b) == (a, b, M.groundset(), rank)


def random_bounds(rng, kind):
    if kind == "covering":
        return rng.choice((1, 1, 1, 1, 2)), 4
    low = rng.choice((0, 0, 1, 1, 2)) if kind == "quotas" else 0
    return (0, 1) if kind == "plain" else (low, low + rng.choice((0, 1, 1, 2, 9)))


@pytest.mark.parametrize("kind", ["plain", "capacities", "quotas", "covering"])
@pytest.mark.parametrize("seed", SEEDS)
def test_assignments(seed, kind):
    rng = Random(seed)
    for _ in range(ROUNDS):
        rows, columns = "abcd"[: rng.randint(1, 4)], range(rng.randint(1, 4))
        density = rng.choice((0.4, 0.7, 0.9))
        costs = {r: {c: 0 if rng.random() < density else None for c in columns} for r in rows}
        shores = [{("row", r) for r in rows}, {("column", c) for c in columns}]
        ends = {(r, c): (("row", r), ("column", c)) for r in rows for c in columns}
        graph = Bipartite(
            {(r, c): pair for (r, c), pair in ends.items() if costs[r][c] == 0},
            {v: random_bounds(rng, kind) for shore in shores for v in sorted(shore)},
        )
        options = rng.choice(({}, {"size": "largest"}, {"size": rng.randint(0, 4)}, {"partial": 1}))
        family = problems.assignments(
            costs,
            row_capacities={r: graph.bounds["row", r] for r in rows},
            column_capacities={c: graph.bounds["column", c] for c in columns},
            **options,
        )
        least, most = (0, 99) if "partial" in options else [family.solution_size()] * 2
        for reason, include, exclude in empty_subfamilies(rng, family, graph.ends):
            graph.check(reason, shores, least, most, include, exclude)
        if family and (text := members_line(family)):
            graph.unfilled(re.sub("^no assignment fills all (rows|columns): ", "", text), 1)


def test_lower_quotas_that_together_take_too_many_pairs():
    costs = [[0, 0, 0], [0, None, None], [0, None, None]]
    family = problems.assignments(costs, size=3, row_capacities=(1, 3), column_capacities=(1, 3))
    assert reason_of(family) == (
        "the quotas take at least 4 pairs, not 3: the 2 rows {1, 2} need 2, "
        "the 2 columns {1, 2} need 2, and they have 0 allowed pairs in common"
    )


@pytest.mark.parametrize("kind", ["plain", "capacities", "quotas"])
@pytest.mark.parametrize("seed", SEEDS)
def test_matchings(seed, kind):
    rng = Random(seed)
    for _ in range(ROUNDS):
        A = numpy.array([[rng.random() < 0.6 for _ in range(4)] for _ in range(rng.randint(3, 4))])
        names = [("row", i) for i in range(len(A))], [("column", j) for j in range(4)]
        ends = {(i, j): (names[0][i], names[1][j]) for i, j in numpy.argwhere(A).tolist()}
        given = A
        if rng.random() < 0.6:
            given = Graph([names[0] + names[1], list(ends.values())], format="vertices_and_edges")
            ends = {edge: edge[:2] for edge in given.edges(sort=False)}
        graph = Bipartite(ends, {v: random_bounds(rng, kind) for v in names[0] + names[1]})
        family = problems.maximum_matchings(given, graph.bounds)
        size = family.solution_size()
        for reason, include, exclude in empty_subfamilies(rng, family, ends):
            graph.check(reason, sides_of(family, graph), size, size, include, exclude)
        if family and ends:
            text = members_line(family)
            is_perfect = 2 * size == graph.total(graph.bounds, 1)
            assert kind != "plain" or is_perfect == (text == "")
            assert not text or graph.unfilled(text.removeprefix("no matching is perfect: "), 1)


def sides_of(family, graph):
    """Each component of a graph may lie either way round, so see which way the family has it."""
    ground, second = family._ground, family._solutions.instance.pair.arguments[1]
    right = {ground.vertices[vertex] for vertex in second.block_of}
    assert all(len(right.intersection(pair)) == 1 for pair in graph.ends.values())
    return [set(graph.bounds) - right, right]


def test_the_chessboard_without_two_corners():
    board = graphs.Grid2dGraph(8, 8)
    board.delete_vertices([(0, 0), (7, 7)])
    text = members_line(problems.maximum_matchings(board))
    assert re.fullmatch("no matching is perfect: the 32 vertices .* for the 30 vertices .*", text)
    assert "(32 in all)" in text and len(text) < 320


def random_graph(rng, kind, labels=None):
    order = rng.randint(1, 5)
    labels = range(rng.randint(0, 9)) if labels is None else labels
    edges = [(rng.randrange(order), rng.randrange(order), label) for label in labels]
    return kind([range(order), edges], format="vertices_and_edges", loops=True, multiedges=True)


def undirected(G, edges):
    return Graph([list(G), list(edges)], format="vertices_and_edges", loops=True, multiedges=True)


def components(G, edges):
    return set(map(frozenset, undirected(G, edges).connected_components(sort=False)))


def is_cycle(G, edges):
    def is_forest(some):
        return len(components(G, some)) == G.order() - len(some)

    return not is_forest(edges) and all(map(is_forest, combinations(edges, len(edges) - 1)))


def check_graph(reason, G, include, exclude):
    """Return whether the reason is a true one about a cycle or the components of ``G``."""
    if found := parse(f"the included \\w+ hold the cycle {SET}(?: of G|, if dir.*)?", reason):
        assert found[0] <= include and is_cycle(G, found[0])
    elif found := parse(r"(without the excluded edges, )?(?:the graph|G) has (\d+) comp.*", reason):
        true = components(G, set(G.edges(sort=False)) - (exclude if found[0] else NOTHING))
        listed = set(map(read_set, re.findall(SET, reason)))
        assert len(true) == found[1] > 1 and listed <= true and len(listed) == min(4, len(true))
    return bool(found)


@pytest.mark.parametrize("seed", SEEDS)
def test_spanning_trees(seed):
    rng = Random(seed)
    for _ in range(ROUNDS):
        G = random_graph(rng, Graph)
        family = problems.spanning_trees(G)
        for reason, include, exclude in empty_subfamilies(rng, family, G.edges(sort=False)):
            is_about_graph = check_graph(reason, G, include, exclude)
            assert is_about_graph or check_constraints(reason, include, exclude, G.order() - 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_common_spanning_trees(seed):
    rng = Random(seed)
    for _ in range(2 * ROUNDS):
        G, H = (random_graph(rng, Graph, range(6)) for _ in (0, 1))
        family, size = problems.common_spanning_trees(G, H), G.order() - 1
        in_H = {edge[2]: edge for edge in H.edges(sort=False)}
        for reason, include, exclude in empty_subfamilies(rng, family, G.edges(sort=False)):
            if found := parse(r"G has (\d+) vert\w+, and H has (\d+)", reason):
                assert found == [G.order(), H.order()] and G.order() != H.order()
            elif found := parse(r"H has (\d+) components", reason):
                assert found[0] == len(components(H, in_H.values())) > 1
            elif found := parse(f"the included edges hold the cycle {SET} of H", reason):
                assert found[0] <= include and is_cycle(H, [in_H[edge[2]] for edge in found[0]])
            elif not check_graph(reason, G, include, exclude):
                check_matroids(reason, *family.matroids(), size, size, include, exclude)


@pytest.mark.parametrize("seed", SEEDS)
def test_rainbow_forests(seed):
    rng = Random(seed)
    for _ in range(ROUNDS):
        G = random_graph(rng, Graph)
        edges = G.edges(sort=True)
        colour = {edge: rng.choice("rrrrgby") for edge in edges}
        family = problems.rainbow_forests(G, colour)
        size, text = family.solution_size(), members_line(family)
        for reason, include, exclude in empty_subfamilies(rng, family, edges):
            if found := parse(f"the included edges {SET} have the same colour", reason):
                assert found[0] <= include and len(set(map(colour.get, found[0]))) < len(found[0])
            elif not check_graph(reason, G, include, exclude):
                check_matroids(reason, *family.matroids(), size, size, include, exclude)
        assert (text == "") == (size == G.order() - 1)
        text = text.removeprefix("no spanning tree is rainbow: ")
        if found := parse(r"there are (\d+) vertices, but only (\d+) colours?", text):
            assert found == [G.order(), len(set(colour.values()))] and found[1] < found[0] - 1
        elif found := parse(rf"without the \d+ colours? {SET}, the graph has (\d+) comp\w+", text):
            kept = [edge for edge in edges if colour[edge] not in found[0]]
            assert len(components(G, kept)) == found[1] > len(found[0]) + 1
        elif text:
            assert check_graph(text, G, NOTHING, NOTHING)


@pytest.mark.parametrize("root", [0, None])
@pytest.mark.parametrize("seed", SEEDS)
def test_arborescences(seed, root):
    rng = Random(seed)
    for _ in range(ROUNDS):
        D = random_graph(rng, DiGraph)
        arcs, family = D.edges(sort=True), problems.arborescences(D, root)
        for reason, include, exclude in empty_subfamilies(rng, family, arcs):
            if check_graph(reason, D, include, exclude):
                continue
            if check_constraints(reason, include, exclude, D.order() - 1):
                continue
            usable, text = arcs, reason.removeprefix("under the constraints, ")
            if text != reason:
                taken = {arc[1] for arc in include}
                usable = include | {a for a in arcs if a not in exclude and a[1] not in taken}
            if found := parse(rf"the included arcs {SET} both enter (\d+)", text):
                assert found[0] <= include and [arc[1] for arc in found[0]] == [found[1]] * 2
            elif found := parse(f"it must include {SET}, which enters the root 0", text):
                assert found[0] <= include and [arc[1] for arc in found[0]] == [root]
            elif found := parse(r"the digraph has (\d+) vertices, but no arcs", text):
                assert found[0] == D.order() > 1 and not arcs
            else:
                pattern = f"no arc enters {SET} and none enters {SET}, so each would need a root"
                found = parse(pattern, text) if root is None else None
                closed = found or parse(f"{SET} cannot be reached from the root 0", text)
                assert all(closed) and closed[0].isdisjoint(closed[1] if found else [root])
                assert not any(u not in X and v in X for X in closed for u, v, _ in usable)


def test_a_matrix_as_a_graph_has_its_own_names():
    A = numpy.array([[0, 1, 0], [0, 0, 0], [0, 1, 0]])
    assert reason_of(problems.arborescences(A, 0)) == "{2} cannot be reached from the root 0"
    A[2, 1] = 0
    assert reason_of(problems.spanning_trees(A)) == "the graph has 2 components: {2}, {0, 1}"
    assert reason_of(problems.spanning_trees(Graph())) == "the graph has no vertices"


def test_a_data_frame_has_its_own_names():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[1, numpy.inf], [2, numpy.inf]], ["ann", "bob"], ["cook", "wash"])
    family = pickle.loads(pickle.dumps(problems.assignments(frame, labels=True)))
    assert reason_of(family) == "the 2 rows {'ann', 'bob'} compete for the column 'cook'"


def test_an_included_loop():
    family = problems.maximum_matchings(Graph([(0, 0), (0, 1)], loops=True)).subfamily([(0, 0)])
    assert reason_of(family) == "it must include the loops {(0, 0, None)}"


def test_components_and_split_families():
    M, N = complete_bipartite(4)
    whole = maximum_common_independent_sets(M, N)
    (component,) = whole.subfamily(include=[(0, 0)]).components()
    assert "{(0, 1)}, which this component lacks" in reason_of(component.subfamily([(0, 1)]))
    reason = reason_of(component.subfamily(exclude=[(1, 1), (1, 2), (1, 3)]))
    assert reason.startswith("the elements outside this component count as fixed, and under")
    for family in whole, common_independent_sets(M, N):
        for piece in family.split(5):
            for other in family.split(5):
                X = other.first()
                assert piece == other or reason_of(piece.subfamily(X, M.groundset() - X))


def test_only_the_error_seeks_the_reason():
    M, N = (Watched(matroid) for matroid in complete_bipartite(4))
    oracle = RankOracle(M)
    family = maximum_common_independent_sets(oracle, N).subfamily([(0, 0), (0, 1)])
    assert family.is_empty() and family.list() == [] and family.cardinality() == 0
    assert family._obstructions.reason is None
    oracle.max_queries = oracle.queries
    with pytest.raises(EmptySetError, match="^this family has no members$"):
        family.first()
    oracle.max_queries = None
    assert reason_of(family) == "the included elements hold the circuit {(0, 0), (0, 1)} of M"
    assert oracle.queries == M.calls
    for method in family.random_element, family.last, family.an_element:
        with pytest.raises(EmptySetError, match="circuit"):
            method()
