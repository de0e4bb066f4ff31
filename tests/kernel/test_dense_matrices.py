"""Matrices that hide a graph, and dense ones, which are searched modulo a prime."""

from random import Random

import pytest
from sage_prompt import GF, QQ, Matroid, matrix
from support import binary, linear

from sage_another import has_kernel, maximum_common_independent_sets, partition_matroid
from sage_another.adapters.recognition import read_matroid
from sage_another.algorithms.matroids.graphic import Graphic
from sage_another.algorithms.matroids.linear import Linear
from sage_another.engine import modular


def has_the_circuits(represented, M, rng):
    order = rng.sample(range(M.size()), M.size())
    side = represented.side().fill(order)
    basis, others = side.members, set(order) - side.members
    return M.is_basis(basis) and all(
        {e, *side.circuit(e)} == M.fundamental_circuit(basis, e) for e in others
    )


@pytest.mark.parametrize("field", [GF(2), GF(3), GF(7), GF(9, "a"), QQ], ids=str)
def test_a_graph_is_found_in_any_basis(field):
    for seed in range(8):
        rng = Random(seed)
        vertices, n = rng.randint(8, 20), 30
        A = matrix(field, vertices, n)
        for e in range(n):
            scale = field(rng.choice((1, -1, 5)))
            A[rng.randrange(vertices), e] += scale
            A[rng.randrange(vertices), e] -= scale
        for _ in range(30):
            A.add_multiple_of_row(*rng.sample(range(vertices), 2), 1)
        M = Matroid(matrix=A, groundset=list(range(n)))
        represented = read_matroid(M, list(range(n)))
        assert isinstance(represented, Graphic) and has_the_circuits(represented, M, rng)
        dual = read_matroid(M.dual(), list(range(n))).simplest()
        assert not isinstance(dual, Linear) and has_the_circuits(dual, M.dual(), rng)


def test_only_graphic_matrices_give_a_graph():
    outcomes = set()
    for seed in range(150):
        rng = Random(seed)
        M = (binary if seed % 2 else linear(GF(5)))(rng, 11, 5, 0.45)
        represented = read_matroid(M, list(range(11)))
        graph = represented.graph() if isinstance(represented, Linear) else represented
        assert graph is None or all(has_the_circuits(graph, M, rng) for _ in range(5))
        if seed % 2:
            assert (graph is not None) == M.is_graphic()
        outcomes.add((seed % 2, graph is None))
    assert len(outcomes) == 4


def dense(rng, field, rank, n, narrow):
    """The first ``narrow`` columns span two dimensions, perhaps those of two rows."""
    A = matrix(field, rank, n, [rng.randint(-9, 9) for _ in range(rank * n)])
    hidden = rng.random() < 0.5
    for e in range(narrow):
        plane = (A.column(n - 1), A.column(n - 2)) if hidden else matrix.identity(field, rank)[:2]
        A.set_column(e, rng.randint(1, 9) * plane[0] + rng.randint(1, 9) * plane[1])
    return Matroid(matrix=A, groundset=list(range(n)))


@pytest.mark.parametrize("prime", [2**32 - 5, 3])
def test_a_solution_modulo_a_prime_is_proved_or_dropped(monkeypatch, prime):
    monkeypatch.setattr(modular, "_PRIME", prime)
    for seed in range(8):
        rng = Random(seed)
        M = dense(rng, QQ, 13, 30, rng.choice((0, 12, 16)))
        blocks = partition_matroid([range(16), range(16, 30)], [14, rng.choice((4, 12))])
        N = blocks if seed % 2 else dense(rng, QQ, 14, 30, 8)
        for first, second in (M, N), (N, M):
            X = maximum_common_independent_sets(first, second).first()
            assert M.is_independent(X) and N.is_independent(X)
            assert len(X) == len(M.intersection_unweighted(N))


@pytest.mark.skipif(not has_kernel(), reason="needs the kernel")
@pytest.mark.parametrize("prime", [5, 65537, 2**32 - 5])
def test_dense_pivots_modulo_a_prime(prime):
    rng = Random(prime)
    basis, others = list(range(70)), range(70, 100)
    vectors = {e: {x: rng.randrange(1, prime) for x in basis if x % 9 != e % 9} for e in others}
    vectors[100] = {x: (2 * c) % prime for x, c in vectors[99].items()}
    M = Linear(basis, vectors, prime)
    for _ in range(3):
        order = [99, 100, *rng.sample(range(99), 99)]
        cursor = modular.kernel_cursor(M, M)
        cursor.maximize(order)
        assert cursor.members() == M.side().fill(order).members
