"""Random chains of operations on a family, beside the same operations on a plain set."""

import pickle
from collections import Counter
from itertools import product

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import independent_sets, random_case, same_members

from sage_another import IndependenceOracle, common_independent_sets
from sage_another import maximum_common_independent_sets as maximum


def start(draw):
    """Return a family, its members, and the elements that they may hold."""
    M, N, _ = random_case(draw(st.integers(0, 199)))
    ground, levels = sorted(M.groundset()), list(independent_sets(M, N))
    if draw(st.integers(0, 3)) == 0:
        M, N = IndependenceOracle(M), IndependenceOracle(N)
    weights = draw(st.none() | st.tuples(*[st.integers(-1, 1)] * len(ground)).map(list))
    options = {"weights": weights, "minimize": weights is not None and draw(st.booleans())}
    size = draw(st.sampled_from(["largest", "largest", None, len(levels) // 2]))
    if size == "largest":
        F, members = maximum(M, N, **options), levels[-1]
    else:
        members = set().union(*levels) if size is None else levels[size]
        F = common_independent_sets(M, N, size, **options)
    if weights is not None:
        totals = {X: sum(weights[e] for e in X) for X in members}
        best = (min if options["minimize"] else max)(totals.values())
        members = {X for X in members if totals[X] == best}
    return F, members, ground


def subfamily(draw, F, members, ground):
    include, exclude = (draw(st.sets(st.sampled_from(ground), max_size=1)) for _ in range(2))
    kept = {X for X in members if include <= X and not exclude & X}
    return F.subfamily(include, exclude), kept


def component(draw, F, members, ground):
    try:
        factors = F.components()
    except ValueError as error:
        assert "different sizes" in str(error)
        return F, members
    if not members or not factors:
        return F, members
    always = frozenset.intersection(*members)
    assert same_members([always.union(*choice) for choice in product(*factors)], members)
    factor = draw(st.sampled_from(factors))
    support = factor.classify_elements().sometimes
    return factor, {X & support for X in members}


def piece(draw, F, members, ground):
    pieces = F.split(draw(st.integers(1, 4)))
    assert same_members([X for part in pieces for X in part], members)
    chosen = draw(st.sampled_from(pieces)) if pieces else F
    return chosen, set(chosen)


def stored(draw, F, members, ground):
    try:
        return pickle.loads(pickle.dumps(F)), members
    except (TypeError, AttributeError, pickle.PicklingError):  # a matroid from a lambda
        return F, members


def weighed(draw, F, members, ground):
    weights = {e: draw(st.integers(-3, 3)) for e in ground}
    minimize = draw(st.booleans())
    totals = sorted((sum(weights[e] for e in X) for X in members), reverse=not minimize)
    ranking = list(F.by_weight(weights, minimize=minimize))
    assert [weight for weight, _ in ranking] == totals
    assert same_members([X for _, X in ranking], members)
    assert F.weight_distribution(weights) == Counter(totals)
    return F, members


def sliced(draw, F, members, ground):
    cut = draw(st.slices(len(members) + 1))
    assert F[cut] == F.list()[cut]
    return F, members


@settings(
    max_examples=200,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(st.data())
def test_chains_agree_with_a_plain_set(data):
    F, members, ground = start(data.draw)
    steps = st.sampled_from([subfamily, component, piece, stored, weighed, sliced])
    for step in data.draw(st.lists(steps, min_size=2, max_size=6)):
        before = members
        F, members = step(data.draw, F, members, ground)
        assert F.cardinality() == len(members) and F.is_unique() == (len(members) == 1)
        assert same_members(list(F), members)
        assert {X for X in before | members if X in F} == members
        counts = Counter(e for X in members for e in X)
        assert {e: count for e, count in F.element_counts().items() if count} == counts
        assert not members or F.random_element() in members
