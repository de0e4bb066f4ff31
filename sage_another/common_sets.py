r"""The two calls that make a :class:`SolutionFamily` from two matroids."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from sage.matroids.matroid import Matroid

from .adapters.arguments import whole_number
from .adapters.oracles import Oracle
from .engine.choice import AlgorithmChoice
from .engine.instance import Instance
from .engine.pair import MatroidPair
from .engine.solutions import Solutions
from .engine.truncation import of_size
from .engine.union import over_sizes
from .family import SolutionFamily


def maximum_common_independent_sets(
    M: Matroid | Oracle,
    N: Matroid | Oracle,
    S: Iterable[Hashable] | None = None,
    *,
    algorithm: AlgorithmChoice = None,
    weights: Any = None,
    minimize: bool = False,
    check: bool = True,
    seed: int | None = None,
) -> SolutionFamily:
    r"""
    Return the family of all maximum common independent sets of ``M`` and ``N``.

    INPUT:

    - ``M``, ``N`` -- matroids or oracles on one ground set
    - ``S`` -- (optional) a known solution, which becomes the first member
    - ``weights`` -- (optional) keep only the heaviest of the maximum sets
    - ``minimize`` -- (default: ``False``) whether to keep the lightest instead
    - ``algorithm``, ``check``, ``seed`` -- as for :func:`another_common_basis`

    OUTPUT: a :class:`SolutionFamily`. Building it searches nothing, so an ``S`` that is not a
    solution is refused when the family is first used.

    ALGORITHM:

    Section 6 of Watanabe, *Subquadratic-Query Algorithms for Finding Another Maximum Matroid
    Intersection*: take two solutions, and branch on an element in which they differ.

    EXAMPLES:

    The spanning trees of a wheel that use at most two spokes::

        sage: from sage_another import partition_matroid
        sage: M = matroids.Wheel(4)
        sage: N = partition_matroid([range(4), range(4, 8)], [2, 4])
        sage: F = M.maximum_common_independent_sets(N); F
        Maximum common independent sets of two matroids on 8 elements
        sage: F.cardinality(), F.solution_size()
        (36, 4)

    With weights, it holds the best solutions::

        sage: F = M.maximum_common_independent_sets(N, weights=[5, 1, 1, 1, 2, 2, 2, 2])
        sage: F.weight(), F.cardinality()
        (11, 4)
    """
    pair = MatroidPair.of(M, N)
    given = None if S is None else pair.ground.numbers(S, "S")
    instance = Instance.of(pair, given, algorithm, weights, check, seed, minimize)
    return SolutionFamily(Solutions(instance))


def common_independent_sets(
    M: Matroid | Oracle,
    N: Matroid | Oracle,
    size: int | None = None,
    *,
    S: Iterable[Hashable] | None = None,
    algorithm: AlgorithmChoice = None,
    weights: Any = None,
    minimize: bool = False,
    check: bool = True,
    seed: int | None = None,
) -> SolutionFamily:
    r"""
    Return the family of the common independent sets of ``M`` and ``N``, of one size or of any.

    INPUT:

    - ``M``, ``N`` -- matroids or oracles on one ground set
    - ``size`` -- (default: any) the number of elements of each member
    - ``S`` -- (optional, with ``size``) a known member, which becomes the first
    - ``weights`` -- (optional) keep only the heaviest. Without a ``size``, these are all the
      sets of which ``M.intersection(N, weights)`` returns one.
    - ``minimize`` -- (default: ``False``) whether to keep the lightest instead
    - ``algorithm``, ``check``, ``seed`` -- as for :func:`another_common_basis`

    OUTPUT: a :class:`SolutionFamily`. Without a ``size`` it lists the smaller sets first, and
    ``solution_size``, ``components`` and ``maximality_certificate`` raise a ``ValueError``.

    ALGORITHM:

    The sets of one size are the maximum common independent sets of two truncations. The best
    weight is concave in the size, so bisection finds the best size, and ``ranked`` turns to
    another size only once its neighbour has had its turn.

    EXAMPLES:

    Rooks on a 3 x 3 board, no two in a row or column::

        sage: from sage_another import partition_matroid
        sage: M = partition_matroid([[(i, j) for j in range(3)] for i in range(3)])
        sage: N = partition_matroid([[(i, j) for i in range(3)] for j in range(3)])
        sage: [M.common_independent_sets(N, k).cardinality() for k in range(5)]
        [1, 9, 18, 6, 0]
        sage: M.common_independent_sets(N).cardinality()
        34

    The most profitable placement need not be a full one::

        sage: profit = matrix([[8, -3, -1], [-4, -1, 2], [-2, -9, -5]])
        sage: F = M.common_independent_sets(N, weights=lambda square: profit[square])
        sage: [(weight, sorted(X)) for weight, X in F.ranked()[:3]]
        [(10, [(0, 0), (1, 2)]), (8, [(0, 0)]), (7, [(0, 0), (1, 1)])]
    """
    pair = MatroidPair.of(M, N)
    given = None if S is None else pair.ground.numbers(S, "S")
    size = None if size is None else whole_number("size", size, 0)
    if given is not None and size is None:
        raise ValueError(f"S can only be given together with a size, such as size={len(given)}")
    if given is not None and len(given) != size:
        raise ValueError(f"S has {len(given)} elements, but size is {size}")
    instance = Instance.of(pair, given, algorithm, weights, check, seed, minimize)
    if size is None:
        return SolutionFamily(over_sizes(instance))
    return SolutionFamily(Solutions(of_size(instance, size)))
