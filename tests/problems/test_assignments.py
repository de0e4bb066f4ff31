"""Cost matrices in all their forms, against brute force and against Murty's method on scipy."""

import pickle
from decimal import Decimal
from fractions import Fraction
from heapq import heappop, heappush
from itertools import combinations, count, islice, permutations
from math import inf, nan
from random import Random

import numpy
import pytest
from sage_prompt import GF, QQ, RDF, RR, ZZ, Infinity, matrix
from scipy import sparse
from scipy.optimize import linear_sum_assignment

from sage_another.problems import assignments

ENTRIES = {
    "ties": lambda rng: rng.randint(-1, 1),
    "integers": lambda rng: rng.randint(-99, 99),
    "words": lambda rng: rng.choice([-(2**63), 2**63 - 1, 2**62, 0]),
    "floats": lambda rng: rng.uniform(-1, 1),
    "tenths": lambda rng: rng.randint(0, 6) / 10,
    "all sizes": lambda rng: rng.uniform(-1, 1) * 10.0 ** rng.choice([-300, -20, 0, 17, 300]),
    "fractions": lambda rng: Fraction(rng.randint(-9, 9), rng.randint(1, 9)),
    "huge": lambda rng: rng.randint(-2, 2) * 10**900 + rng.randint(0, 2),
}


def exact(value):
    return QQ(Fraction(str(value)))


def all_assignments(costs, partial):
    rows, columns = range(len(costs)), range(len(costs[0]))
    most = min(len(rows), len(columns))
    for size in range(most + 1) if partial else [most]:
        for chosen in combinations(rows, size):
            for partners in permutations(columns, size):
                pairs = frozenset(zip(chosen, partners, strict=True))
                if all(costs[i][j] is not None for i, j in pairs):
                    yield pairs


@pytest.mark.parametrize("kind", ENTRIES)
def test_rankings_agree_with_brute_force(kind, either_path):
    for seed in range(16):
        rng = Random(seed)
        minimize, partial, holes = seed % 2 == 0, seed % 4 > 1, rng.choice([0, 0.3])
        rows, columns = rng.randint(1, 5 - partial), rng.randint(1, 5 - partial)
        costs = [
            [None if rng.random() < holes else ENTRIES[kind](rng) for _ in range(columns)]
            for _ in range(rows)
        ]
        total = {X: sum(exact(costs[i][j]) for i, j in X) for X in all_assignments(costs, partial)}
        F = assignments(costs, minimize=minimize, partial=partial)
        ranking = list(F.ranked())
        assert [cost for cost, _ in ranking] == sorted(total.values(), reverse=not minimize)
        assert {X: cost for cost, X in ranking} == total
        best = {X for X in total if total[X] == ranking[0][0]}
        assert set(F) == best and F.cardinality() == len(best)
        assert F.is_unique() == (len(best) == 1)


def murty(costs):
    """Yield the totals of a matrix with no more rows than columns."""
    heap, tickets = [], count()

    def push(table):
        try:
            rows, columns = linear_sum_assignment(table)
        except ValueError:
            return
        heappush(heap, (table[rows, columns].sum(), next(tickets), table, columns))

    push(costs.astype(float))
    while heap:
        total, _, table, columns = heappop(heap)
        yield total
        for row, column in enumerate(columns):
            without, kept = table.copy(), table[row, column]
            without[row, column] = inf
            push(without)
            table[row], table[row, column] = inf, kept


@pytest.mark.parametrize(
    "make",
    [
        lambda rng: rng.integers(-(10**6), 10**6, (14, 14)),
        lambda rng: rng.integers(0, 4, (12, 12)),
        lambda rng: rng.random((9, 20)),
        lambda rng: numpy.outer(range(12), range(12)),
        lambda rng: numpy.where(rng.random((20, 20)) < 0.3, rng.normal(size=(20, 20)), inf),
        lambda rng: numpy.ones((8, 8)),
    ],
)
def test_long_rankings_agree_with_murty(make):
    costs = make(numpy.random.default_rng(1))
    expected = list(islice(murty(costs), 1100))
    for table in (costs, costs.T):
        ranking = assignments(table).ranked()[:1100]
        assert [float(cost) for cost, _ in ranking] == pytest.approx(expected, rel=1e-12)
        assert len({X for _, X in ranking}) == len(expected) > 0
        assert all(sum(table[e] for e in X) == pytest.approx(float(cost)) for cost, X in ranking)


@pytest.mark.parametrize("spread", [3, 10**6])
@pytest.mark.parametrize("shape", [(120, 120), (40, 150), (150, 40)])
def test_optima_agree_with_scipy(shape, spread):
    costs = numpy.random.default_rng(spread).integers(-spread // 20, spread, shape)
    for minimize in (True, False):
        best = costs[linear_sum_assignment(costs, maximize=not minimize)].sum()
        assert assignments(costs, minimize=minimize).weight() == best
    gains = numpy.minimum(costs, 0)
    assert assignments(costs, partial=True).weight() == gains[linear_sum_assignment(gains)].sum()


@pytest.mark.parametrize("digits", [40, 70, 200, 650])
@pytest.mark.parametrize("partial", [False, True])
def test_long_costs_that_differ_only_in_their_last_digits(digits, partial):
    """Doubles cannot tell these sums apart. A factor of 1000 orders them in the same way."""
    for seed in range(8):
        rng = numpy.random.default_rng(seed)
        high, low = rng.integers(-2 - seed**3, 3 + seed**3, (2, 25, 25 + seed % 3))
        low %= 9
        short = 1000 * high + low
        table = numpy.minimum(short, 0) if partial else short
        long = high.astype(object) * (10**digits + 1) + low.astype(object)
        F = assignments(long.tolist(), partial=partial)
        assert sum(short[e] for e in F.first()) == table[linear_sum_assignment(table)].sum()
        assert F.classify_elements() == assignments(short, partial=partial).classify_elements()


TABLE = [[0, 1, 7], [1, 0, 2]]


@pytest.mark.parametrize(
    "form",
    [
        tuple,
        numpy.array,
        numpy.asfortranarray,
        lambda rows: numpy.array(rows, "u1"),
        lambda rows: numpy.array(rows, ">i4"),
        lambda rows: numpy.array(rows, "f4"),
        lambda rows: numpy.array(rows, "g"),
        lambda rows: numpy.array(rows, object),
        lambda rows: list(numpy.array(rows)),
        lambda rows: [list(map(Decimal, row)) for row in rows],
        lambda rows: matrix(ZZ, rows).rows(),
        lambda rows: matrix(ZZ, rows, sparse=True),
        *(lambda rows, ring=ring: matrix(ring, rows) for ring in (ZZ, QQ, RR, RDF)),
        lambda rows: dict(enumerate(rows)),
        lambda rows: {i: dict(reversed([*enumerate(row)])) for i, row in enumerate(rows)},
        lambda rows: {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row)},
    ],
)
def test_every_dense_form_keeps_its_zeros(form):
    F = assignments(form(TABLE))
    assert F.list() == [{(0, 0), (1, 1)}]
    assert [cost for cost, _ in F.ranked()] == [0, 2, 2, 3, 7, 8]


def stored(kind):
    return sparse.coo_matrix(([0, 1, 4], ([0, 1, 1], [0, 0, 1]))).asformat(kind)


@pytest.mark.parametrize(
    "costs",
    [
        *([[0, hole], [1, 4]] for hole in (None, inf, Infinity, RR("inf"), Decimal("inf"))),
        numpy.array([[0, inf], [1, 4]]),
        numpy.ma.masked_invalid([[0, nan], [1, 4]]),
        list(numpy.ma.masked_less([[0, -9], [1, 4]], 0)),
        {0: {0: 0}, 1: {0: 1, 1: 4}},
        *map(stored, ("coo", "csr", "csc")),
    ],
)
def test_every_way_to_forbid_a_pair(costs):
    F = assignments(costs)
    assert list(F.ranked()) == [(4, {(0, 0), (1, 1)})]
    assert [(0, 1), (1, 0)] not in F and {0: 0, 1: 1} in F


@pytest.mark.parametrize("kind", ["coo", "csr", "csc", "dia", "dok", "lil", "bsr"])
@pytest.mark.parametrize("cls", [sparse.csr_array, sparse.csr_matrix])
def test_no_sparse_format_offers_its_padding(cls, kind):
    F = assignments(cls([[5, 0, 0], [1, 5, 1], [0, 0, 5]]).asformat(kind))
    assert list(F.ranked()) == [(15, {(0, 0), (1, 1), (2, 2)})]


def test_a_sparse_matrix_means_what_its_tocsr_holds():
    diagonals = sparse.dia_matrix(([[0, 4], [1, 0]], [0, -1]), shape=(2, 2))
    assert assignments(diagonals) == assignments([[None, None], [1, 4]])
    repeated = sparse.csr_matrix(([1, 2, 4], [1, 0, 1], [0, 3]), shape=(1, 2))
    assert [cost for cost, _ in assignments(repeated).ranked()] == [2, 5]
    assert repeated.nnz == 3
    with pytest.warns(UserWarning, match="only pad a block"):
        assert assignments(sparse.csr_matrix([[5, 0], [0, 5]]).tobsr((2, 2))).weight() == 0


@pytest.mark.parametrize(
    "costs, error, message",
    [
        ([[1, 2], [nan, 3]], ValueError, r"cost of \(1, 0\) is nan"),
        (numpy.array([[1, -inf], [2, 3]]), ValueError, r"cost of \(0, 1\) is -inf"),
        ([[None, QQ(1) / 2], [1, -Infinity]], ValueError, r"cost of \(1, 1\) is -Infinity"),
        ({"a": {"x": "inf"}}, TypeError, r"cost of \('a', 'x'\) is 'inf'"),
        ([[1, 2], [3]], ValueError, "row 1 of costs has length 1"),
        ([1, 2], TypeError, "row 0 of costs is 1"),
        (numpy.ones(3), ValueError, "two dimensions"),
        (numpy.array([[1j]]), TypeError, "not a real number"),
        (matrix(GF(5), [[1]]), ValueError, "not a rational number"),
        ({1, 2}, TypeError, "costs must be a matrix"),
    ],
)
def test_a_bad_matrix_is_refused_with_the_place(costs, error, message):
    with pytest.raises(error, match=message):
        assignments(costs)


def test_the_shorter_side_is_matched_completely_or_not_at_all():
    F = assignments([[5, inf], [8, inf]])
    assert F.list() == list(F.ranked()) == []
    assert assignments([[5, -inf], [-inf, 1]], minimize=False).weight() == 6
    for empty in ([], [[]], {}, numpy.zeros((0, 3))):
        assert list(assignments(empty).ranked()) == [(0, frozenset())]


def test_an_integer_among_floats_is_not_rounded():
    assert assignments([[2**60 + 1, 2**60], [0.5, 0.5]]).list() == [{(0, 1), (1, 0)}]


def test_later_changes_to_the_matrix_do_no_harm():
    costs = numpy.array([[0, 1], [1, 0]])
    F = assignments(costs, minimize=False)
    costs[0, 0] = 9
    assert F.weight() == 2


def test_a_subfamily_ranks_under_its_constraints_and_survives_storage():
    costs = numpy.random.default_rng(0).integers(0, 3, (5, 5)) / 3
    whole = assignments(costs)
    F = whole.subfamily(include=[min(whole.first())], exclude=[(4, 1)])
    expected = [(c, X) for c, X in whole.ranked() if min(whole.first()) in X and (4, 1) not in X]
    assert set(F.ranked()) == set(expected) and len(expected) > 10
    copy = pickle.loads(pickle.dumps(F))
    assert copy == F and list(copy.ranked()) == list(F.ranked()) and copy.list() == F.list()


@pytest.mark.parametrize("partial", [False, True])
def test_a_split_divides_the_runners_up(partial, either_path):
    for seed in range(12):
        rng = Random(seed)
        costs = [[rng.randint(-1, 1) for _ in range(4)] for _ in range(3)]
        total = {X: sum(costs[i][j] for i, j in X) for X in all_assignments(costs, partial)}
        F = assignments(costs, partial=partial).subfamily(exclude=[(0, 0)] * (seed % 2))
        allowed = {X: cost for X, cost in total.items() if seed % 2 == 0 or (0, 0) not in X}
        for k in (1, 2, 5) if F.cardinality() else ():
            subfamilies = [inner for each in F.split(k) for inner in each.split(2)]
            rankings = [list(pickle.loads(pickle.dumps(each)).ranked()) for each in subfamilies]
            assert sum(map(len, rankings)) == len(allowed)
            assert {X: cost for ranking in rankings for cost, X in ranking} == allowed
            for each, ranking in zip(subfamilies, rankings, strict=True):
                assert {X for cost, X in ranking if cost == F.weight()} == set(each)
                assert ranking == sorted(ranking, key=lambda pair: pair[0])


def test_a_component_ranks_what_changes_only_its_elements():
    (component,) = assignments(
        [[0, 0, 5, 9], [5, 0, 0, 9], [0, 5, 0, 9], [9, 9, 9, 0]]
    ).components()
    assert [cost for cost, _ in component.ranked()] == [0, 0]


@pytest.mark.parametrize("minimize", [False, True])
@pytest.mark.parametrize(
    "costs",
    [
        [[1, None], [-3, 0]],
        [[0.1, None], [2.0, 1e-300]],
        [[Fraction(1, 3), 0.5], [10**30, None]],
        numpy.array([[2**64 - 1, 0]], "u8"),
        numpy.arange(6, dtype="f4").reshape(3, 2) / 7,
    ],
)
def test_the_ground_set_keeps_the_entries_as_typed(costs, minimize):
    F = assignments(costs, minimize=minimize)
    for ground in F._ground, pickle.loads(pickle.dumps(F))._ground:
        found, typed = list(ground.own_numbers()), [costs[i][j] for i, j in ground.labels]
        assert found == typed
        assert [isinstance(x, float) for x in found] == [isinstance(x, float) for x in typed]


def test_entries_with_variables_are_refused_only_where_costs_are_compared():
    x, y = QQ["x,y"].gens()
    for options in {}, {"partial": True}:
        F = pickle.loads(pickle.dumps(assignments([[1, x], [1 / y, None]], **options)))
        assert F._ground.own_numbers() == [1, x, 1 / y]
        for question in F.first, F.cardinality, F.weight, lambda F=F: F.ranked()[0]:
            with pytest.raises(ValueError, match=r"cost of \(0, 1\) is x.*unweighted"):
                question()


def test_a_large_sparse_matrix_with_a_hall_violator_has_no_assignment():
    costs = sparse.diags([1, 2, 3], [-1, 0, 1], (4000, 4000), "lil", int)
    assert assignments(costs).weight() == 8000
    costs[1, 1] = costs[1, 2] = costs[0, 1] = 0
    F = assignments(costs)
    assert F.list() == list(F.ranked()) == [] and F.cardinality() == 0
    assert len(assignments(costs, size="largest").first()) == 3999


OTHER = numpy.array([[1, 20], [300, 4000], [50000, 600000]])


@pytest.mark.parametrize(
    "form",
    [
        numpy.array,
        numpy.ndarray.tolist,
        sparse.csc_matrix,
        lambda rows: matrix(QQ, rows.tolist()),
        lambda rows: numpy.where(rows == 20, nan, rows),
        lambda rows: {i: dict(enumerate(row)) for i, row in enumerate(rows)},
        lambda rows: dict(numpy.ndenumerate(rows)),
    ],
)
@pytest.mark.parametrize("costs", [list, numpy.array])
def test_a_second_matrix_gives_weights_and_factors(form, costs):
    F = assignments(costs([[0, inf], [0, 1], [2, 0]])).unweighted()
    entries = [[OTHER[pair] for pair in X] for X in F]
    assert [w for w, _ in F.by_weight(form(OTHER))] == sorted(map(sum, entries), reverse=True)
    assert F.generating_function(form(OTHER)) == pytest.approx(sum(a * b for a, b in entries))
    assert [w for w, _ in F.by_weight(True)] == [3, 1, 0, 0]


def test_a_second_matrix_goes_by_the_names_of_the_first():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[1, 2], [30, 40]], index=[1, 0], columns=["a", "b"])
    named, plain = (assignments(frame * 0, labels=labels) for labels in (True, False))
    for other in frame, frame.iloc[::-1, ::-1], frame.T.to_dict():
        assert named.by_weight(other)[0] == (41, {(1, "a"), (0, "b")})
    assert plain.by_weight(frame.set_axis(["x", "y"]))[0] == (41, {(0, 0), (1, 1)})
    with pytest.warns(UserWarning, match="read by position"):
        plain.by_weight(frame)
    with pytest.raises(TypeError, match="must be a data frame or a dict"):
        named.by_weight(frame.to_numpy())
    with pytest.raises(ValueError, match=r"no weight is given for the element \(1, 'b'\)"):
        named.by_weight(frame[["a"]])
    with pytest.raises(ValueError, match=r"the shape \(2, 2\), not \(3, 2\)"):
        plain.by_weight(OTHER)
