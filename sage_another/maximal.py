r"""
The inclusion-wise maximal common independent sets of two matroids.

They need not have one size: a maximal set has at least half as many elements as a maximum one.
"""

from __future__ import annotations

from sage.matroids.matroid import Matroid
from sage.misc.prandom import randrange
from sage.rings.integer import Integer

from .adapters.arguments import whole_number
from .adapters.oracles import Oracle
from .engine.choice import AlgorithmChoice
from .engine.instance import Instance
from .engine.maximal import Maximal
from .engine.pair import MatroidPair
from .lazy_set import LazySet, Member


def maximal_common_independent_sets(
    M: Matroid | Oracle,
    N: Matroid | Oracle,
    at_least: int = 0,
    *,
    algorithm: AlgorithmChoice = None,
    check: bool = True,
    seed: int | None = None,
) -> MaximalSets:
    r"""
    Return the common independent sets of ``M`` and ``N`` to which no element can be added.

    INPUT:

    - ``M``, ``N`` -- matroids or oracles on one ground set
    - ``at_least`` -- (default: 0) leave out the sets with fewer elements
    - ``algorithm``, ``check``, ``seed`` -- as for :func:`another_common_basis`; they govern how
      the sets of the largest size are listed

    OUTPUT: a lazy enumerated set, :class:`MaximalSets`

    ALGORITHM:

    Reverse search with polynomial delay and space, after Kobayashi, Kurita and Wasa,
    *Polynomial-Delay Enumeration of Large Maximal Common Independent Sets in Two Matroids and
    Beyond*. Each maximal set is one exchange away from a set that is no smaller and closer to a
    fixed maximum one. Unlike the paper, it takes that exchange from the augmentation axiom
    instead of a shortest path, and tries only the exchanges that the circuits allow. The search
    still goes at most `r` deep, and tries at most `n r^2` exchanges between two outputs.

    EXAMPLES:

    The maximal matchings of the bipartite path with the edges 0, 1, 2::

        sage: from sage_another import partition_matroid
        sage: M, N = partition_matroid([[0, 1], [2]]), partition_matroid([[0], [1, 2]])
        sage: [sorted(X) for X in M.maximal_common_independent_sets(N)]
        [[0, 2], [1]]
        sage: M.maximal_common_independent_sets(N, at_least=2).list()
        [frozenset({0, 2})]
    """
    instance = Instance.of(MatroidPair.of(M, N), None, algorithm, None, check, seed)
    return MaximalSets(Maximal(instance, whole_number("at_least", at_least, 0)))


class MaximalSets(LazySet):
    r"""
    The lazy enumerated set that :func:`maximal_common_independent_sets` returns.

    It can be iterated, sliced, tested with ``in`` and pickled. A count or a sample runs through
    the members.

    EXAMPLES::

        sage: from sage_another import partition_matroid
        sage: M, N = partition_matroid([[0, 1], [2]]), partition_matroid([[0], [1, 2]])
        sage: F = M.maximal_common_independent_sets(N); F
        Maximal common independent sets of two matroids on 3 elements
        sage: {1} in F, {0} in F
        (True, False)
        sage: TestSuite(F).run()
    """

    _solutions: Maximal

    def _repr_(self) -> str:
        at_least = self._solutions.at_least
        bound = f" of size at least {at_least}" if at_least else ""
        subject = f"two matroids on {len(self._ground)} elements"
        return f"Maximal common independent sets{bound} of {subject}"

    def cardinality(self, *, progress: bool = False) -> Integer:
        r"""
        Return the number of members, by running through them, with ``progress`` under a bar.

        EXAMPLES::

            sage: from sage_another import partition_matroid
            sage: M, N = partition_matroid([[0, 1], [2]]), partition_matroid([[0], [1, 2]])
            sage: M.maximal_common_independent_sets(N).cardinality()
            2
        """
        if self._count is None:
            self._count = sum(1 for _ in (self._listed(True) if progress else self._iterator()))
        return Integer(self._count)

    def random_element(self) -> Member:
        r"""
        Return a member, exactly uniformly, by running through them.

        EXAMPLES::

            sage: from sage_another import partition_matroid
            sage: M, N = partition_matroid([[0, 1], [2]]), partition_matroid([[0], [1, 2]])
            sage: F = M.maximal_common_independent_sets(N)
            sage: F.random_element() in F
            True
        """
        return self.unrank(randrange(len(self))) if self else self.first()
