"""Every path through the package against brute force, on seeded random pairs of all kinds."""

from collections import Counter
from itertools import product
from random import Random

import pytest
from support import (
    PAPER,
    all_ways,
    exchange_arcs,
    independent_sets,
    pick,
    random_case,
    same_members,
)

from sage_another import (
    IndependenceOracle,
    another_common_basis,
    exchange_graph,
    maximum_common_independent_sets,
    verify_uniqueness,
)

SEEDS = range(150)


@pytest.mark.parametrize("seed", SEEDS)
def test_another_solution_and_its_certificate(seed):
    M, N, solutions = random_case(seed)
    S = pick(Random(seed), solutions)
    arcs = exchange_arcs(M, N, S)
    assert set(exchange_graph(M, N, S).edges(sort=False, labels=False)) == arcs
    for A, B, algorithm in all_ways(M, N):
        T = another_common_basis(A, B, S, algorithm=algorithm, check=seed % 2)
        assert T in (solutions - {S} or {None})
        T, proof = another_common_basis(A, B, S, algorithm=algorithm, certificate=True)
        assert T in (solutions - {S} or {None})
        if T is None:
            assert sorted(proof) == sorted(M.groundset())
            assert all(proof.index(tail) < proof.index(head) for tail, head in arcs)
            assert verify_uniqueness(A, B, S, proof)
        else:
            assert S ^ set(proof) == T and len(set(proof)) == len(proof)
            induced = {arc for arc in arcs if set(arc) <= set(proof)}
            assert induced == set(zip(proof, proof[1:] + proof[:1], strict=True))


@pytest.mark.parametrize("seed", SEEDS)
def test_enumeration(seed):
    M, N, solutions = random_case(seed)
    S = pick(Random(seed), solutions) if seed % 2 else None
    for A, B, algorithm in all_ways(M, N):
        iterator = iter(maximum_common_independent_sets(A, B, S, algorithm=algorithm))
        listed, calls = [], [0]
        for X in iterator:
            listed.append(X)
            calls.append(iterator.calls)
        assert same_members(listed, solutions)
        assert S in (None, listed[0])
        if algorithm in PAPER:
            calls.append(iterator.calls)
            assert all(b - a <= 2 for a, b in zip(calls, calls[1:], strict=False))
            assert iterator.calls == 2 * len(solutions) - 1


def check_family(F, expected, ground, rng):
    """Hold the whole interface of ``F`` against the set of its members."""
    assert F.is_unique() == (len(expected) == 1)
    assert F.cardinality() == len(expected)
    assert F.is_empty() == (not expected)
    assert same_members(F.list(), expected)
    trials = [frozenset(rng.sample(ground, min(len(ground), F.solution_size()))) for _ in range(6)]
    assert all((X in F) == (X in expected) for X in [*trials, *expected, frozenset()])
    uses = Counter(e for X in expected for e in X)
    always, sometimes, never = F.classify_elements()
    assert never == {e for e in ground if not uses[e]}
    assert always == {e for e in uses if uses[e] == len(expected)}
    assert sometimes == set(ground) - always - never
    factors = product(*(component.list() for component in F.components()))
    assert same_members([always.union(*parts) for parts in factors], expected)
    k = rng.randint(1, 6)
    pieces = [piece.list() for piece in F.split(k)]
    assert len(pieces) == min(k, len(expected)) and all(pieces)
    assert same_members([X for piece in pieces for X in piece], expected)
    weights = {e: rng.randint(-2, 2) for e in ground}
    ranked = list(F.by_weight(weights))
    assert same_members([X for _, X in ranked], expected)
    assert all(w == sum(weights[e] for e in X) for w, X in ranked)
    assert [w for w, _ in ranked] == sorted((w for w, _ in ranked), reverse=True)
    if expected:
        assert F.first() == F.list()[0]
        assert F.random_element() in expected
        assert F.solution_size() == len(F.first())


def check_derived_families(F, expected, ground, rng):
    check_family(F, expected, ground, rng)
    sub = F
    for _ in range(2):
        include, exclude = (set(rng.sample(ground, rng.randint(0, 1))) for _ in range(2))
        sub = sub.subfamily(include, exclude)
        expected = {X for X in expected if include <= X and not exclude & X}
        check_family(sub, expected, ground, rng)
    for component in sub.components()[:1] if expected else ():
        support = component.classify_elements().sometimes
        check_family(component, {X & support for X in expected}, sorted(support), rng)


@pytest.mark.parametrize("seed", SEEDS)
def test_structure(seed, either_path):
    M, N, solutions = random_case(seed)
    rng, ground = Random(seed), sorted(M.groundset())
    ways = list(all_ways(M, N))
    for A, B, algorithm in (ways[0], ways[seed % len(ways)]):
        F = maximum_common_independent_sets(A, B, algorithm=algorithm)
        check_derived_families(F, solutions, ground, rng)
        cover = F.maximality_certificate()
        assert M.rank(cover) + N.rank(M.groundset() - cover) == len(F.first())


@pytest.mark.parametrize("seed", SEEDS)
def test_weights(seed, either_path):
    M, N, solutions = random_case(seed)
    rng, ground = Random(seed), sorted(M.groundset())
    weights = {e: rng.choice((-1, 0, 0, 1, 1, 2)[: rng.randint(2, 6)]) for e in ground}
    best = max(sum(map(weights.get, X)) for X in solutions)
    heaviest = {X for X in solutions if sum(map(weights.get, X)) == best}
    S = pick(rng, heaviest)
    ways = list(all_ways(M, N))
    for A, B, algorithm in ways:
        options = {"algorithm": algorithm, "weights": weights}
        assert same_members(maximum_common_independent_sets(A, B, **options).list(), heaviest)
        assert another_common_basis(A, B, S, **options) in (heaviest - {S} or {None})
        T, proof = another_common_basis(A, B, S, certificate=True, **options)
        assert T in (heaviest - {S} or {None})
        if T is None:
            assert verify_uniqueness(A, B, S, proof, weights=weights)
            for other in sorted(solutions - {S}, key=sorted)[:3]:
                assert not verify_uniqueness(A, B, other, proof, weights=weights)
        if solutions != heaviest:
            with pytest.raises(ValueError, match="not a heaviest"):
                another_common_basis(A, B, pick(rng, solutions - heaviest), **options)
    for A, B, algorithm in (ways[0], ways[seed % len(ways)]):
        F = maximum_common_independent_sets(A, B, S, algorithm=algorithm, weights=weights)
        assert F.first() == S
        check_derived_families(F, heaviest, ground, rng)


@pytest.mark.parametrize("seed", SEEDS[:80])
def test_sets_that_are_no_solutions_are_refused(seed):
    M, N, solutions = random_case(seed)
    rng = Random(seed)
    smaller = [pick(rng, level) for level in independent_sets(M, N)][:-1]
    S = pick(rng, solutions)
    larger = [S | {e} for e in sorted(M.groundset() - S)[:2]]
    for A, B, algorithm in all_ways(M, N):
        for sets, message in ((smaller, "not maximum"), (larger, "dependent")):
            for X in sets:
                with pytest.raises(ValueError, match=message):
                    another_common_basis(A, B, X, algorithm=algorithm)
                with pytest.raises(ValueError, match=message):
                    maximum_common_independent_sets(A, B, X, algorithm=algorithm).first()


@pytest.mark.parametrize("seed", SEEDS)
def test_verification_accepts_exactly_the_proofs(seed):
    M, N, solutions = random_case(seed)
    rng = Random(seed)
    for level in independent_sets(M, N):
        S = pick(rng, level)
        arcs = exchange_arcs(M, N, S)
        for _ in range(4):
            order = rng.sample(sorted(M.groundset()), M.size())
            proves = S in solutions and all(order.index(u) < order.index(v) for u, v in arcs)
            A, B = IndependenceOracle(M), IndependenceOracle(N)
            assert verify_uniqueness(A, B, S, order) == verify_uniqueness(M, N, S, order) == proves
            assert A.queries + B.queries <= 2 * (M.size() - len(S)) + 2
