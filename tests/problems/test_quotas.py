"""Sizes, capacities and quotas: every question about a family, against brute force."""

import pickle
from collections import Counter
from itertools import combinations, product
from math import inf, prod
from random import Random

import numpy
import pytest
from sage_prompt import QQ, Graph, Infinity
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix

from sage_another.engine import bipartite
from sage_another.problems import assignments, maximum_matchings


def random_problem(rng, most_pairs=9):
    shape = rng.randint(1, 4), rng.randint(1, 4)
    pairs = list(product(*map(range, shape)))
    allowed = rng.sample(pairs, min(most_pairs, len(pairs) - rng.choice([0, 0, 1])))
    spread = rng.choice([0, 1, 1, 9])
    cost = {pair: rng.randint(-spread, spread) for pair in allowed}
    quotas = []
    for count in shape:
        lows = [rng.choice([0, 1, 1, 1, 2]) * (rng.random() < 0.7) for _ in range(count)]
        lows = lows if rng.random() < 0.8 else [0] * count
        quotas.append([(low, low + rng.choice([0, 1, 1, 2, 3])) for low in lows])
    table = [[cost.get((i, j)) for j in range(shape[1])] for i in range(shape[0])]
    return table, cost, quotas


def subsets(elements):
    return [frozenset(X) for k in range(len(elements) + 1) for X in combinations(elements, k)]


def meets(X, quotas):
    return all(
        low <= sum(pair[side] == line for pair in X) <= high
        for side in (0, 1)
        for line, (low, high) in enumerate(quotas[side])
    )


def check_members(F, members, cost, rng):
    assert sorted(map(sorted, F)) == sorted(map(sorted, members))
    assert F.cardinality() == len(members) and F.is_unique() == (len(members) == 1)
    counts = Counter(pair for X in members for pair in X)
    assert F.element_counts() == {pair: counts[pair] for pair in cost}
    always, _, never = F.classify_elements()
    assert always == {pair for pair in counts if counts[pair] == len(members)}
    assert never == cost.keys() - counts
    other = {pair: rng.randint(-2, 2) for pair in cost}
    totals = sorted((sum(map(other.get, X)) for X in members), reverse=True)
    assert [total for total, _ in F.by_weight(other)] == totals
    assert F.weight_distribution(other) == Counter(totals)
    assert not members or F.random_element() in members
    assert Counter(X for part in F.split(3) for X in part) == Counter(members)


def check_family(F, solutions, cost, minimize, rng):
    total = {X: sum(map(cost.get, X)) for X in solutions}
    best = (min if minimize else max)(total.values(), default=None)
    include, exclude = (
        set(rng.sample(sorted(cost), min(len(cost), rng.randint(0, 2)))) for _ in "ab"
    )
    whole = pickle.loads(pickle.dumps(F))
    assert whole == F
    some = {X for X in solutions if include <= X and not exclude & X}
    for family, ranked in (F, solutions), (whole.subfamily(include, exclude), some):
        members = {X for X in ranked if total[X] == best}
        check_members(family, members, cost, rng)
        ranking = list(family.ranked())
        assert [c for c, _ in ranking] == sorted(map(total.get, ranked), reverse=not minimize)
        assert {X: c for c, X in ranking} == {X: total[X] for X in ranked}
        for X in [*ranked, *rng.choices(subsets(cost), k=8)][-20:]:
            assert (X in family) == (X in members)
    everything = sum(prod(map(cost.get, X)) for X in some)
    assert whole.unweighted().subfamily(include, exclude).generating_function(True) == everything
    check_members(F.unweighted(), solutions, cost, rng)
    if F and len({len(X) for X in solutions}) == 1 and "partial" not in repr(F):
        always = F.classify_elements().always
        assert {always.union(*parts) for parts in product(*F.components())} == set(F)


def check_all_sizes(seed, most_pairs=8):
    rng = Random(seed)
    table, cost, quotas = random_problem(rng, most_pairs)
    feasible = [X for X in subsets(cost) if meets(X, quotas)]
    largest = max(map(len, feasible), default=0)
    filled = min(sum(high for _, high in side) for side in quotas)
    wanted = {None: filled, "largest": largest, **{k: k for k in range(largest + 2)}}
    options = {"minimize": seed % 2 == 0}
    options["row_capacities"], options["column_capacities"] = quotas
    for size, pairs in wanted.items():
        F = assignments(table, size=size, **options)
        check_family(F, {X for X in feasible if len(X) == pairs}, cost, options["minimize"], rng)
        assert size == "largest" or F.solution_size() == pairs
    F = assignments(table, partial=True, **options)
    check_family(F, set(feasible), cost, options["minimize"], rng)


@pytest.mark.parametrize("seed", range(14))
def test_every_question_agrees_with_brute_force(seed, either_path):
    check_all_sizes(seed)


@pytest.mark.parametrize("seed", range(30))
def test_maximum_matchings_under_quotas(seed):
    rng = Random(seed)
    _, cost, quotas = random_problem(rng)
    bounds = {(side, v): quota for side in (0, 1) for v, quota in enumerate(quotas[side])}
    G = Graph([list(bounds), [((0, i), (1, j), c) for (i, j), c in cost.items()]])
    feasible = [X for X in subsets(cost) if meets(X, quotas)]
    for weights in None, True:
        key = {X: (len(X), weights and sum(map(cost.get, X))) for X in feasible}
        best = max(key.values(), default=None)
        F = maximum_matchings(G, bounds, weights=weights)
        found = [frozenset((min(u, v)[1], max(u, v)[1]) for u, v, _ in X) for X in F]
        assert Counter(found) == Counter(X for X in feasible if key[X] == best)
        assert F.cardinality() == len(found)


@pytest.mark.parametrize("seed", range(12))
def test_larger_optima_agree_with_a_linear_program(seed):
    """The constraint matrix is totally unimodular, so the program has an integer optimum."""
    rng = numpy.random.default_rng(seed)
    shape = (90, 80) if seed % 2 else (70, 8)
    costs = rng.integers(-1, [0, 2, 999][seed % 3], shape)
    allowed = rng.random(shape) < (0.08 if seed % 2 else 0.9)
    rows, columns = allowed.nonzero()
    quotas = [(0, 1), (0, 1)] if seed % 4 == 1 else [(1, 3), (1, 4) if seed % 2 else (12, 40)]
    incidence = numpy.vstack([numpy.eye(shape[0])[rows].T, numpy.eye(shape[1])[columns].T])
    bounds = LinearConstraint(incidence, *numpy.repeat(quotas, shape, axis=0).T)
    for size in None, 30, 75, 100, 150:
        total = LinearConstraint(numpy.ones(len(rows)), size or 0, size or inf)
        expected = milp(costs[allowed], constraints=[bounds, total], bounds=Bounds(0, 1)).fun
        F = assignments(
            numpy.ma.masked_array(costs, ~allowed),
            partial=size is None,
            size=size,
            row_capacities=quotas[0],
            column_capacities=quotas[1],
        )
        assert (F.weight() if F else None) == (expected and round(expected))


def check_few_large_columns(seed, monkeypatch):
    rng = numpy.random.default_rng(seed)
    width = int(rng.integers(1, 6))
    shape = int(rng.integers(25, 50)) * width, width
    costs = rng.integers(-2, rng.choice([-1, 3, 999]), shape) * rng.choice([1, -1])
    costs += rng.integers(0, 5, width) * rng.choice([0, 300])
    allowed = rng.random(shape) < rng.choice([0.8, 1])
    rows, columns = allowed.nonzero()
    lows = rng.integers(0, rng.choice([1, 2]), shape[0]) * allowed.any(axis=1)
    of_rows = numpy.array([lows, lows + rng.integers(1, rng.choice([2, 4]), shape[0])])
    lows = rng.integers(0, rng.choice([1, 25]), width)
    of_columns = numpy.array([lows, lows + rng.integers(16, 45, width)])
    incidence = numpy.vstack([numpy.eye(shape[0])[rows].T, numpy.eye(width)[columns].T])
    bounds = LinearConstraint(incidence, *numpy.hstack([of_rows, of_columns]))
    size = rng.choice([None, int(rng.integers(shape[0] // 2, shape[0]))])
    total = LinearConstraint(numpy.ones(len(rows)), size or 0, size or inf)
    expected = milp(costs[allowed], constraints=[bounds, total], bounds=Bounds(0, 1)).fun

    def answers():
        F = assignments(
            numpy.ma.masked_array(costs, ~allowed),
            partial=size is None,
            size=size,
            row_capacities=list(map(tuple, of_rows.T.tolist())),
            column_capacities=list(map(tuple, of_columns.T.tolist())),
        )
        assert (F.weight() if F else None) == (expected and round(expected))
        return F and (F.classify_elements(), [cost for cost, _ in F.ranked()[:5]])

    found = answers()
    monkeypatch.setattr(bipartite, "_LARGEST_ROW_CAPACITY", -1)
    assert (found or None) == (answers() or None)


@pytest.mark.parametrize("seed", range(16))
def test_few_large_columns_agree_with_a_linear_program_and_the_general_method(seed, monkeypatch):
    check_few_large_columns(seed, monkeypatch)


@pytest.mark.parametrize("size", [1, 40, 900])
def test_few_pairs_of_a_large_sparse_matrix(size):
    """The matrix consists of blocks 1 x 4, so the best pairs are the least of the row minima."""
    costs = numpy.random.default_rng(size).integers(1, 10**6, 12_000)
    places = numpy.arange(len(costs))
    F = assignments(csr_matrix((costs, (places // 4, places))), size=size)
    assert F.weight() == numpy.sort(costs.reshape(-1, 4).min(axis=1))[:size].sum()


def test_as_many_pairs_as_possible():
    costs = [[None, 8, 4], [3, None, None], [6, None, None]]
    assert list(assignments(costs, size="largest").ranked())[0] == (7, {(0, 2), (1, 0)})
    assert not assignments(costs) and not assignments(costs, size=10**30)


SCORES = [[9, 8, 7], [1, 2, 4]]


@pytest.mark.parametrize(
    "capacities, best",
    [
        (3, 24),
        (inf, 24),
        (Infinity, 24),
        (10**400, 24),
        ([2, 1], 21),
        ([1, 2], 15),
        ({1: 2}, 15),
        ([(1, 3), (1, 3)], 21),
        ([3, [1, None]], 21),
        (numpy.array([[1, 3], [1, 3]]), 21),
        ({0: (0, Infinity), 1: (2, 2)}, 15),
        (lambda row: (row, 3), 21),
    ],
)
def test_every_form_of_capacities(capacities, best):
    assert assignments(SCORES, minimize=False, row_capacities=capacities).weight() == best
    transposed = numpy.array(SCORES).T
    assert assignments(transposed, minimize=False, column_capacities=capacities).weight() == best


def test_a_bare_pair_is_one_quota_for_all():
    F = assignments(SCORES, partial=True, row_capacities=3, column_capacities=(1, 2))
    assert F.weight() == 7
    assert not assignments(SCORES, partial=True, column_capacities=(10**30, None))


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"row_capacities": (1, 3)}, ValueError, "ambiguous, since there are two rows"),
        ({"column_capacities": [1, 3]}, ValueError, r"as a tuple \(low, high\)"),
        ({"column_capacities": (2, 1)}, ValueError, "upper bound in column_capacities .* least 2"),
        ({"column_capacities": [1, (-1, 1), 1]}, ValueError, "lower bound in the capacity of 1"),
        ({"column_capacities": [1, (1, 2, 3), 1]}, ValueError, "an integer or a pair"),
        ({"column_capacities": 1.5}, TypeError, "column_capacities must be an integer"),
        ({"row_capacities": {2: 1}}, ValueError, "which costs does not have"),
        ({"row_capacities": inf, "column_capacities": inf}, ValueError, "give a size"),
        ({"size": -1}, ValueError, "size must be at least 0"),
        ({"size": "all"}, ValueError, "'largest'"),
        ({"size": 1, "partial": True}, ValueError, "cannot go with a size"),
    ],
)
def test_bad_options_are_refused(options, error, message):
    with pytest.raises(error, match=message):
        assignments(SCORES, **options)


def test_a_data_frame_answers_in_labels_or_says_that_it_does_not(recwarn):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[1, 9], [9, 1]], index=[1, 0])
    assert assignments(frame, labels=True).list() == [{(1, 0), (0, 1)}]
    assert assignments(frame, labels=False).list() == [{(0, 0), (1, 1)}]
    assert assignments(frame.reset_index(drop=True)).weight() == 2 and not recwarn
    with pytest.warns(UserWarning, match="by their positions"):
        assert assignments(frame).list() == [{(0, 0), (1, 1)}]
    with pytest.raises(ValueError, match="repeated among the columns"):
        assignments(frame.set_axis(["a", "a"], axis=1), labels=True)


def test_the_capacities_of_a_data_frame_go_by_label_or_by_position():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(SCORES, index=[1, 0], columns=list("xyz"))
    for capacities in [1, 2], {0: 2}, pandas.Series({0: 2, 1: 1}):
        F = assignments(frame, labels=True, minimize=False, row_capacities=capacities)
        tall = assignments(frame.T, labels=True, minimize=False, column_capacities=capacities)
        assert pickle.loads(pickle.dumps(F)).list() == [{(1, "x"), (0, "y"), (0, "z")}]
        assert tall.list() == [{("x", 1), ("y", 0), ("z", 0)}]


def test_a_series_of_capacities_follows_the_labels_even_if_the_answer_does_not():
    pandas = pytest.importorskip("pandas")
    frame, capacities = pandas.DataFrame(SCORES, index=[1, 0]), pandas.Series({0: 2, 1: 1})
    F = assignments(frame, labels=False, minimize=False, row_capacities=capacities)
    assert F.list() == [{(0, 0), (1, 1), (1, 2)}]


def test_what_is_no_number_is_refused():
    with pytest.raises(TypeError, match="duration"):
        assignments(numpy.array([[1, 2]], "timedelta64[s]"))
    with pytest.raises(ValueError, match=r"no weight is given for the element \(0, 1\)"):
        maximum_matchings(numpy.ones((1, 2)), weights=numpy.ma.masked_equal([[1, 2]], 2))


def test_each_column_of_a_data_frame_keeps_its_type():
    pandas = pytest.importorskip("pandas")
    columns = {
        "short": numpy.array([0.1], "f4"),
        "long": [2**60 + 1],
        "double": [0.25],
        "missing": pandas.array([None], "Int64"),
        "nullable": pandas.array([0.2], "Float32"),
    }
    ranking = assignments(pandas.DataFrame(columns), labels=True).ranked()
    assert [cost for cost, _ in ranking] == [QQ(1) / 10, QQ(1) / 5, QQ(1) / 4, 2**60 + 1]
    with pytest.raises(ValueError, match=r"cost of \(0, 'a'\) is nan"):
        assignments(pandas.DataFrame({"a": [numpy.nan]}), labels=True)
