r"""
Another maximum common independent set, or a proof that there is none.

Let `S` be a solution. Its *exchange graph* has an arc `x \to y` when `S - x + y` is independent
in `M`, and an arc `y \to x` when it is independent in `N`, for `x` in `S` and `y` outside. `S` is
the only solution exactly when this graph is acyclic. Exchanging along a chordless cycle gives
another one.

EXAMPLES::

    sage: from sage_another import partition_matroid
    sage: M, N = partition_matroid([[0, 1], [2, 3]]), partition_matroid([[0, 2], [1, 3]])
    sage: T, cycle = M.another_common_basis(N, {0, 3}, certificate=True)
    sage: sorted(T), cycle
    ([1, 2], [2, 0, 1, 3])
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, KeysView
from typing import Any

from sage.matroids.matroid import Matroid

from .adapters.containers import as_list, is_unordered
from .adapters.oracles import Oracle
from .adapters.weights import Weights, as_exact
from .algorithms.search.verification import is_topological
from .engine.choice import AlgorithmChoice
from .engine.instance import Instance
from .engine.pair import MatroidPair
from .parallel.workers import waiting


class WeightedOrder(list[Hashable]):
    r"""
    The certificate that a solution of maximum or minimum weight is unique.

    It is a list of the elements, in a topological order for the arcs whose ends have equal shares
    in a weight splitting. It has two attributes:

    - ``splitting`` -- a dict from each element to the two shares of its weight. In each matroid,
      the solution is a best independent set of its size for that matroid's shares.
    - ``cover`` -- a set `A` with `r_M(A) + r_N(E - A) = r`, so no solution is larger

    EXAMPLES::

        sage: from sage_another import partition_matroid
        sage: M, N = partition_matroid([[0, 1], [2, 3]]), partition_matroid([[0, 2], [1, 3]])
        sage: cost = [1, 4, 2, 3]
        sage: _, order = M.another_common_basis(N, {0, 3}, weights=cost, minimize=True,
        ....:                                   certificate=True)
        sage: all(sum(order.splitting[e]) == cost[e] for e in order)
        True
    """

    splitting: dict[Hashable, tuple[Any, Any]]
    cover: frozenset[Hashable]


def another_common_basis(
    M: Matroid | Oracle,
    N: Matroid | Oracle,
    S: Iterable[Hashable],
    *,
    algorithm: AlgorithmChoice = None,
    weights: Any = None,
    minimize: bool = False,
    certificate: bool = False,
    check: bool = True,
    seed: int | None = None,
    progress: bool = False,
) -> Any:
    r"""
    Return a maximum common independent set other than ``S``, or ``None`` if there is none.

    INPUT:

    - ``M``, ``N`` -- matroids on one ground set: Sage's, or given by an
      :class:`IndependenceOracle` or a :class:`RankOracle`
    - ``S`` -- a maximum common independent set, as any iterable; it need not be a basis
    - ``algorithm`` -- (default: the best that ``M`` and ``N`` allow) ``'deterministic'``,
      ``'randomized'``, ``'textbook'``, ``'adaptive'``, ``'rank'``, ``'circuits'``, or a
      configured object such as :class:`Deterministic`
    - ``weights`` -- (optional) a dict, a function, or on the ground set 0, ..., n - 1 a list.
      ``S`` must then have maximum weight among the solutions, and only its ties count.
      Arithmetic is exact, and a float is the decimal that it prints as.
    - ``minimize`` -- (default: ``False``) whether ``S`` has minimum weight instead
    - ``certificate`` -- (default: ``False``) whether to return a proof too
    - ``check`` -- (default: ``True``) whether to spend queries on refusing an ``S`` that is
      dependent or not maximum, and on confirming the result
    - ``seed`` -- (optional) an integer for the random choices. Without one, ``'randomized'``
      uses Sage's random state, and the other algorithms use a fixed seed.
    - ``progress`` -- (default: ``False``) whether to show the time and the oracles' queries

    OUTPUT: a ``frozenset`` or ``None``. With ``certificate=True``, either ``(T, cycle)`` with a
    chordless cycle of the exchange graph, or ``(None, order)`` with a topological order for
    :func:`verify_uniqueness`.

    ALGORITHM:

    Search the exchange graph for a cycle without building it, after Watanabe,
    *Subquadratic-Query Algorithms for Finding Another Maximum Matroid Intersection*.

    The bounds of the algorithms cover this search. Two steps around it have only the bound of
    Õ(nr) independence queries, though they usually take about as many as the search: proving
    that ``S`` is best for the ``weights``, and the ``check`` that ``S`` is maximum. That check
    takes at most `2(n - r)` queries if ``S`` is a basis of one matroid, and none if ``S`` is the
    only solution and there are no weights.

    EXAMPLES:

    Four towns are to be joined by roads, and each of three firms builds one road. Is there
    another plan? ::

        sage: from sage_another import partition_matroid
        sage: roads = ['ab', 'bc', 'cd', 'ad']
        sage: M = Matroid(graph=[tuple(road) for road in roads], groundset=roads)
        sage: N = partition_matroid([['ab'], ['bc'], ['cd', 'ad']])
        sage: sorted(M.another_common_basis(N, ['ab', 'bc', 'cd']))
        ['ab', 'ad', 'bc']

    There is none that is as cheap::

        sage: cost = {'ab': 3, 'bc': 5, 'cd': 2, 'ad': 4}
        sage: M.another_common_basis(N, ['ab', 'bc', 'cd'], weights=cost, minimize=True) is None
        True

    A set that is not a solution is refused::

        sage: M.another_common_basis(N, ['ab', 'cd', 'ad'])
        Traceback (most recent call last):
        ...
        ValueError: S is dependent in N: it contains the circuit {'ad', 'cd'}
    """
    pair = MatroidPair.of(M, N)
    ground = pair.ground
    instance = Instance.of(pair, ground.numbers(S, "S"), algorithm, weights, check, seed, minimize)
    with waiting(progress, pair):
        other, finding = instance.another(certified=certificate)
    if not certificate:
        return None if other is None else ground.labelled(other)
    if other is not None:
        return ground.labelled(other), [ground.labels[e] for e in finding.cycle or ()]
    order = [ground.labels[e] for component in finding.components or () for e in component]
    return None, order if weights is None else _with_splitting(order, instance)


def _with_splitting(order: list[Hashable], instance: Instance) -> WeightedOrder:
    ground, weights, shares = instance.pair.ground, instance.weights, instance.optimum().splitting
    assert weights is not None and shares is not None
    certificate = WeightedOrder(order)
    certificate.cover = ground.labelled(instance.cover())
    certificate.splitting = {
        label: (weights.unscaled(shares.first[e]), weights.unscaled(shares.second[e]))
        for e, label in enumerate(ground.labels)
    }
    return certificate


def verify_uniqueness(
    M: Matroid | Oracle,
    N: Matroid | Oracle,
    S: Iterable[Hashable],
    order: Iterable[Hashable],
    *,
    weights: Any = None,
    minimize: bool = False,
) -> bool:
    r"""
    Return whether ``order`` proves that ``S`` is the only maximum common independent set.

    It makes at most `2(n - r) + 2` independence queries, and trusts nothing about ``S``.

    INPUT:

    - ``M``, ``N``, ``S`` -- as for :func:`another_common_basis`
    - ``order`` -- the ground set in a topological order of the exchange graph
    - ``weights`` -- (optional) the claim is then that ``S`` is the only solution of maximum
      weight, and ``order`` is the :class:`WeightedOrder` that came with these weights
    - ``minimize`` -- (default: ``False``) whether the claim is about minimum weight instead

    EXAMPLES:

    A path with the edges `ab`, `bc` and `cd` has one perfect matching::

        sage: from sage_another import partition_matroid, verify_uniqueness
        sage: M = partition_matroid([['ab'], ['bc', 'cd']])
        sage: N = partition_matroid([['ab', 'bc'], ['cd']])
        sage: S = ['ab', 'cd']
        sage: _, order = M.another_common_basis(N, S, certificate=True); order
        ['cd', 'bc', 'ab']
        sage: verify_uniqueness(M, N, S, order), verify_uniqueness(M, N, S, order[::-1])
        (True, False)

    A square has two, of which one is the cheaper::

        sage: M = partition_matroid([['ab', 'ad'], ['bc', 'cd']])
        sage: N = partition_matroid([['ab', 'bc'], ['ad', 'cd']])
        sage: cost = {'ab': 1, 'bc': 2, 'cd': 3, 'ad': 4}
        sage: _, order = M.another_common_basis(N, S, weights=cost, minimize=True, certificate=True)
        sage: verify_uniqueness(M, N, S, order, weights=cost, minimize=True)
        True
        sage: verify_uniqueness(M, N, S, order, weights=cost)
        False
    """
    pair = MatroidPair.of(M, N)
    ground = pair.ground
    members = ground.numbers(S, "S")
    if minimize and weights is None:
        raise ValueError("minimize=True needs weights")
    if is_unordered(order) and not isinstance(order, KeysView) and len(ground) > 1:
        raise TypeError("order must be a list: a set has no order")
    numbers = [ground.find(label) for label in as_list(order, "order")]
    sequence = [number for number in numbers if number is not None]
    if not len(numbers) == len(set(sequence)) == len(ground):
        return False
    shares = cover = None
    if weights is not None:
        if not isinstance(order, WeightedOrder):
            raise TypeError(
                "with weights, order must carry a splitting: pass the certificate that "
                "another_common_basis returned for these weights"
            )
        shares = _shares(order, Weights.read(weights, ground, sequence, minimize), ground.labels)
        cover = ground.numbers(order.cover, "the cover")
        if shares is None:
            return False
    if not pair.is_common_independent(members):
        return False
    return is_topological(*pair.sides(members), sequence, shares, cover)


def _shares(
    order: WeightedOrder, weights: Weights, labels: list[Hashable]
) -> tuple[list[Any], list[Any]] | None:
    """Return the two lists of shares, or ``None`` if they do not add up to the weights."""
    if order.splitting.keys() != set(labels):
        return None
    first, second = (
        [as_exact(order.splitting[e][i], e) * weights.denominator for e in labels] for i in (0, 1)
    )
    totals = [a + b for a, b in zip(first, second, strict=True)]
    return (first, second) if totals == list(weights.scaled) else None
