"""Seeded random matroids of all kinds, and brute force to hold the package against."""

from functools import cache
from itertools import combinations, permutations
from random import Random

from sage.matroids.basis_matroid import BasisMatroid
from sage.matroids.circuit_closures_matroid import CircuitClosuresMatroid
from sage.matroids.matroid import Matroid as MatroidBase
from sage.matroids.minor_matroid import MinorMatroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion, PartitionMatroid
from sage.matroids.utilities import sanitize_contractions_deletions
from sage_prompt import GF, QQ, DiGraph, Graph, Matroid, graphs, matrix, matroids

from sage_another import IndependenceOracle, RankOracle, partition_matroid

try:
    from sage.matroids.transversal_matroid import TransversalMatroid
except ImportError:
    TransversalMatroid = None

try:
    import sage.numerical.mip  # noqa: F401 (a gammoid's ranks need it)
    from sage.matroids.gammoid import Gammoid
except ImportError:
    Gammoid = None

PAPER = ("deterministic", "randomized", "textbook")


class Watched(MatroidBase):
    """An opaque copy of a matroid that counts its rank calls, and can fail at one of them."""

    def __init__(self, matroid, fail_at=None, error=None):
        self.inner, self.calls, self.fail_at, self.error = matroid, 0, fail_at, error

    def groundset(self):
        return self.inner.groundset()

    def _rank(self, X):
        self.calls += 1
        if self.calls == self.fail_at:
            raise self.error
        return self.inner._rank(frozenset(X))

    def __reduce__(self):
        return Watched, (self.inner, self.fail_at, self.error)


def graphic(rng, n, vertices=None):
    """With loops, parallel edges and often several components."""
    vertices = vertices or rng.randint(1, n // 2 + 3)
    edges = [(rng.randrange(vertices), rng.randrange(vertices), e) for e in range(n)]
    return Matroid(Graph(edges, loops=True, multiedges=True, format="list_of_edges"))


def linear(field):
    def make(rng, n, rows=None, density=None):
        rows = rows or rng.randint(1, n // 2 + 2)
        density = density or rng.choice((0.25, 0.5, 0.9))
        values = list(field) if field.is_finite() and field.order() < 10 else range(-3, 4)
        entries = [rng.choice(values) if rng.random() < density else 0 for _ in range(rows * n)]
        return Matroid(matrix=matrix(field, rows, n, entries), groundset=list(range(n)))

    return make


def regular(rng, n):
    vertices = rng.randint(2, n // 2 + 3)
    incidence = matrix(QQ, vertices, n)
    for e in range(n):
        incidence[rng.randrange(vertices), e] += 1
        incidence[rng.randrange(vertices), e] -= 1
    return Matroid(matrix=incidence, groundset=list(range(n)), regular=True, check=False)


def random_blocks(rng, n, count=None):
    blocks = [[] for _ in range(count or rng.randint(1, n // 2 + 2))]
    for e in range(n):
        rng.choice(blocks).append(e)
    return blocks


def sage_partition(rng, n):
    return PartitionMatroid(random_blocks(rng, n))


def capacitated(rng, n):
    blocks = random_blocks(rng, n)
    return partition_matroid(blocks, [rng.choice((0, 1, 1, 1, 2, 2, 3)) for _ in blocks])


def uniform(rng, n):
    return matroids.Uniform(rng.randint(0, n), n)


def transversal(rng, n):
    sets = [[e for e in range(n) if rng.random() < 0.35] for _ in range(rng.randint(1, n // 2 + 2))]
    return TransversalMatroid(sets, groundset=list(range(n)))


def gammoid(rng, n):
    vertices = range(n + rng.randint(0, 3))
    arcs = [arc for arc in permutations(vertices, 2) if rng.random() < 0.2]
    roots = rng.sample(vertices, rng.randint(0, n // 2 + 1))
    return Gammoid(DiGraph([vertices, arcs], format="vertices_and_edges"), roots, range(n))


def rank_function(rng, n):
    inner = rng.choice(BASIC)(rng, n)
    return Matroid(groundset=range(n), rank_function=lambda X: inner.rank(X))


def _small_linear(rng, n):
    return rng.choice((binary, ternary))(rng, n)


def by_bases(rng, n):
    bases = sorted(map(sorted, _small_linear(rng, n).bases()))
    return BasisMatroid(groundset=rng.sample(range(n), n), bases=bases)


def by_closures(rng, n):
    return CircuitClosuresMatroid(_small_linear(rng, n))


def by_circuits(rng, n):
    """SageMath 9.5 turns these, and flats, into bases."""
    return Matroid(groundset=range(n), circuits=list(_small_linear(rng, n).circuits()))


def by_flats(rng, n):
    M = _small_linear(rng, n)
    return Matroid(groundset=range(n), flats={k: list(M.flats(k)) for k in range(M.rank() + 1)})


def union(rng, n):
    """Of two or three summands of low rank, some of them on a part of the ground set."""
    summands = []
    for size in (n, *(rng.randint(1, n) for _ in range(rng.randint(1, 2)))):
        make = rng.choice((graphic, ternary, rational, None))
        summands.append(make(rng, size, rng.randint(1, 3)) if make else matroids.Uniform(1, size))
    return MatroidUnion(summands)


def direct_sum(rng, n):
    """Its elements are pairs, so it is not among ``KINDS``."""
    cut, kinds = rng.randint(1, n - 1), rng.choice(([graphic], [capacitated], (*BASIC, dual)))
    return MatroidSum([rng.choice(kinds)(rng, size) for size in (cut, n - cut)])


def dual(rng, n):
    return rng.choice(BASIC)(rng, n).dual()


def minor(rng, n):
    whole = rng.choice((*BASIC, dual))(rng, n + 3)
    cut = rng.randint(n, n + 3)
    removed = sanitize_contractions_deletions(whole, range(n, cut), range(cut, n + 3))
    result = MinorMatroid(whole, *removed)
    return result.dual() if rng.random() < 0.3 else result


binary, ternary, rational = linear(GF(2)), linear(GF(3)), linear(QQ)
BASIC = (
    *(graphic, binary, ternary, rational, regular, sage_partition, capacitated, uniform),
    *(linear(GF(order, "a")) for order in (4, 7, 9, 65521, 2**31 - 1, 2**89 - 1)),
    *(by_bases, by_closures, by_circuits),
    *([transversal, by_flats] if TransversalMatroid else []),
    *([gammoid] if Gammoid else []),
)
KINDS = (*BASIC, graphic, capacitated, dual, dual, minor, minor, rank_function)


def independent_sets(M, N):
    """Yield the common independent sets, one size at a time."""
    ground = list(M.groundset())
    for size in range(len(ground) + 1):
        subsets = map(frozenset, combinations(ground, size))
        level = {X for X in subsets if M.is_independent(X) and N.is_independent(X)}
        if not level:
            return
        yield level


def brute_force(M, N):
    return list(independent_sets(M, N))[-1]


@cache
def random_case(seed):
    """Return two matroids on 1 to 9 elements, and their solutions."""
    rng = Random(seed)
    n = rng.choice((1, 2, 4, 5, 6, 7, 7, 8, 8, 9, 9))
    for _ in range(1 + seed % 4):  # left to chance, most families would be tiny
        M, N = (rng.choice(KINDS)(rng, n) for _ in range(2))
        solutions = brute_force(M, N)
        if len(solutions) > 3:
            break
    return M, N, solutions


def pick(rng, solutions):
    return frozenset(rng.choice(sorted(map(sorted, solutions))))


def all_ways(M, N):
    """Yield the arguments and the algorithm of each path through the package."""
    for algorithm in (None, "circuits", "rank", "adaptive", "deterministic"):
        yield M, N, algorithm
    for algorithm in (*PAPER, "adaptive"):
        yield IndependenceOracle(M), IndependenceOracle(N), algorithm
    yield RankOracle(M), RankOracle(N), "rank"
    yield M, IndependenceOracle(N), None
    yield IndependenceOracle(M), N, "circuits"
    yield IndependenceOracle(M), RankOracle(N), None


def exchange_arcs(M, N, S):
    """The exchange graph by its definition."""
    pairs = [(x, y) for x in S for y in M.groundset() - S]
    inward = {(x, y) for x, y in pairs if M.is_independent(S - {x} | {y})}
    return inward | {(y, x) for x, y in pairs if N.is_independent(S - {x} | {y})}


def same_members(listed, expected):
    """Whether ``listed`` holds each expected set exactly once."""
    return len(listed) == len(expected) and set(listed) == set(expected)


def matching_matroids(edges):
    """The two partition matroids of a bipartite graph, whose edges are (left, right, ...)."""
    sides = ({}, {})
    for edge in edges:
        for end in (0, 1):
            sides[end].setdefault(edge[end], []).append(edge)
    return tuple(partition_matroid(side.values()) for side in sides)


def complete_bipartite(n):
    return matching_matroids([(i, j) for i in range(n) for j in range(n)])


def rainbow_complete_graph(n):
    edges = graphs.CompleteGraph(n).edges(sort=True, labels=False)
    colours = [[e for e in edges if sum(e) % (n - 1) == c] for c in range(n - 1)]
    return Matroid(Graph([(u, v, (u, v)) for u, v in edges])), PartitionMatroid(colours)


def renders(picture, folder):
    picture.save(str(folder / "picture.png"))
    return (folder / "picture.png").read_bytes().startswith(b"\x89PNG")
