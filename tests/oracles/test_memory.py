"""Whatever a side remembers must be true at the set where it stands."""

from random import Random

import pytest
from oracle_support import independence_oracle, random_rank, shrink_limits

from sage_another import RankOracle
from sage_another.algorithms.memory.archive import Archive
from sage_another.algorithms.memory.learning_side import LearningSide
from sage_another.algorithms.model.bitsets import among, bitset, elements_of


def joined(rank, members, row):
    return [x for x in sorted(members) if rank(members - {x} | {row}) == len(members)]


def ask_something(side, rank, n, rng):
    members = frozenset(side.members)
    rows = [e for e in range(n) if e not in members]
    if not rows:
        return
    row = rng.choice(rows)
    is_free = rank(members | {row}) > len(members)
    columns = rng.sample(sorted(members), rng.randint(0, len(members)))
    expected = [x for x in columns if x in joined(rank, members, row)]
    question = rng.randrange(8) if columns else 0
    if question == 0:
        assert side.is_free(row) == is_free
    elif question == 1:
        assert side.meets(row, columns) == side.ask(row, columns) == bool(expected)
    elif question == 2:
        assert side.find(row, columns) == next(iter(expected), None)
    elif question == 3:
        assert side.any_column(row, columns) in (expected or [None])
    elif question == 4:
        assert sorted(side.neighbours(row, columns)) == sorted(expected)
    elif question == 5 or not side.transposable:
        assert side.circuit(row) == (None if is_free else joined(rank, members, row))
    elif question == 6:
        assert set(side.free_rows(rows)) == {y for y in rows if rank(members | {y}) > len(members)}
    else:
        expected = [y for y in rows if columns[0] in joined(rank, members, y)]
        if rng.random() < 0.5:
            assert side.any_row(columns[0], rows) in (expected or [None])
        else:
            assert sorted(side.rows_of(columns[0], rows)) == expected


def move_somewhere(side, rank, n, rng):
    """Exchange a few elements at once, which may also change the size and the span."""
    kept = frozenset(e for e in sorted(side.members) if rng.random() < 0.75)
    size = len(side.members) + rng.choice((0, 0, 0, 0, 1, 2, -1))
    for e in rng.sample(range(n), n):
        if len(kept) < size and rank(kept | {e}) > len(kept):
            kept |= {e}
    entering = sorted(kept - side.members)
    for row in entering if rng.random() < 0.8 else ():
        side.note_if_free(row)
    side.move(sorted(side.members - kept), rng.sample(entering, len(entering)))


@pytest.mark.parametrize("seed", range(60))
def test_facts_stay_true_along_a_random_walk(seed, monkeypatch):
    rng = Random(seed)
    shrink_limits(rng, monkeypatch)
    n = rng.randint(5, 14)
    rank, archive = random_rank(rng, n), Archive()
    oracle = RankOracle(rank, range(n)) if seed % 2 else independence_oracle(rank, n)
    sides = [LearningSide(oracle._side(range(n)), n, archive) for _ in range(2)]
    for _ in range(40):
        side = rng.choice(sides)
        move_somewhere(side, rank, n, rng)
        members = frozenset(side.members)
        for row in set(range(n)) - members:
            truth = set(joined(rank, members, row))
            assert (
                set(side.certain(row)) <= truth <= set(elements_of(side.possible(row))) <= members
            )
            if record := archive.get(row, bitset(members)):
                assert record[0] <= truth <= set(elements_of(record[1]))
                assert rank(members | {row}) == len(members)
        for _ in range(rng.choice((0, 3, 20))):
            ask_something(side, rank, n, rng)
        if rng.random() < 0.3:
            side.settle()


def test_a_known_circuit_survives_an_exchange_without_a_query():
    blocks = [0, 0, 0, 1, 1]
    oracle = independence_oracle(lambda X: len({blocks[e] for e in X}), 5)
    side = LearningSide(oracle._side(range(5)), 5, Archive())
    side.move((), (0, 3))
    assert [side.circuit(row) for row in (1, 2, 4)] == [[0], [0], [3]]
    oracle.reset()
    side.move((0,), (1,))
    assert [side.circuit(row) for row in (0, 2, 4)] == [[1], [1], [3]]
    assert oracle.queries == 0


@pytest.mark.parametrize("size", [0, 1, 23, 24, 90, 500])
def test_bitsets(size):
    rng = Random(size)
    elements, others = rng.sample(range(600), size), rng.sample(range(700), size)
    bits = bitset(elements)
    assert bits == sum(2**e for e in elements) and elements_of(bits) == sorted(elements)
    assert among(bits, others) == [e for e in others if e in elements]
