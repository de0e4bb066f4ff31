"""Representations that no Sage matroid is read as, against brute force."""

from array import array
from itertools import combinations
from random import Random

import numpy
import pytest
from support import BASIC, same_members

from sage_another.adapters.labels import Ground
from sage_another.adapters.recognition import read_matroid
from sage_another.algorithms.matroids.partition import Partition
from sage_another.algorithms.matroids.truncated import Truncated
from sage_another.engine.instance import Instance
from sage_another.engine.pair import MatroidPair
from sage_another.engine.solutions import Solutions


def listed(first, second):
    pair = MatroidPair(Ground(list(range(len(first)))), (first, second))
    return list(Solutions(Instance.of(pair)).listing())


@pytest.mark.parametrize("seed", range(40))
def test_truncations(seed, either_path):
    rng, labels = Random(seed), list(range(7))
    M, N = (rng.choice(BASIC)(rng, 7) for _ in range(2))
    size = rng.randint(0, len(M.intersection_unweighted(N)))
    subsets = map(frozenset, combinations(labels, size))
    expected = [X for X in subsets if M.is_independent(X) and N.is_independent(X)]
    first, second = Truncated(read_matroid(M, labels), size), read_matroid(N, labels)
    assert same_members(listed(first, second), expected)
    assert same_members(listed(second, first), expected)


@pytest.mark.parametrize("buffer", [numpy.array, lambda blocks: array("i", blocks)])
def test_blocks_in_a_buffer(buffer, either_path):
    rows, columns = [e // 4 for e in range(16)], [e % 4 for e in range(16)]
    first, second = Partition(buffer(rows), [1] * 4), Partition(buffer(columns), [1] * 4)
    assert first == Partition(buffer(rows), [1] * 4) != second
    assert listed(first, second) == listed(Partition(rows, [1] * 4), Partition(columns, [1] * 4))
    assert len(listed(first, second)) == 24
