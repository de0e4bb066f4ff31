"""The two matroids of a family and their decomposition, in the user's labels."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from typing import NamedTuple

from sage.matroids.matroid import Matroid
from sage.matroids.rank_matroid import RankMatroid

from .adapters.oracles import IndependenceOracle, Oracle, RankOracle
from .adapters.wrapped import WrappedMatroid
from .algorithms.matroids.base import RepresentedMatroid
from .algorithms.matroids.truncated import Truncated
from .engine.decomposition import by_level, levels
from .engine.instance import Instance
from .engine.pair import MatroidPair, RepresentedOrOracle
from .engine.quotas import QuotaPair
from .engine.truncation import TruncatedPair

Subset = frozenset[Hashable]


class Decomposition(NamedTuple):
    """The result of :meth:`~sage_another.SolutionFamily.decomposition`."""

    always: Subset
    blocks: list[Subset]
    never: Subset


Decomposition.always.__doc__ = "The elements that are in all of the sets `A`."
Decomposition.blocks.__doc__ = "The finest frozensets in which the other elements go together."
Decomposition.never.__doc__ = "The elements that are in none of the sets `A`."


def matroids_of(pair: MatroidPair) -> tuple[Matroid | Oracle, Matroid | Oracle]:
    """Return the user's own objects where there are any. This asks the matroids nothing."""
    given = pair.matroids if isinstance(pair, QuotaPair) else pair.arguments
    first, second = (_for_user(argument, pair) for argument in given)
    if not isinstance(pair, TruncatedPair):
        return first, second
    whole = pair.whole.matroids[0]
    if isinstance(whole, RepresentedMatroid):
        return _for_user(Truncated(whole, pair.rank), pair), second
    if isinstance(whole, IndependenceOracle):
        independent = partial(_is_independent_up_to, pair.rank, whole)
        return IndependenceOracle(independent, whole.groundset()), second
    rank = partial(_rank_up_to, pair.rank, whole)
    if isinstance(first, Matroid):
        return RankMatroid(whole.groundset(), rank), second
    return RankOracle(rank, whole.groundset()), second


def _for_user(argument: Matroid | RepresentedOrOracle, pair: MatroidPair) -> Matroid | Oracle:
    if isinstance(argument, RepresentedMatroid):
        return WrappedMatroid(pair.ground.labels, argument)
    if isinstance(argument, Oracle) and argument._is_bare:  # as it is in an unpickled family
        return argument._source
    return argument


def _is_independent_up_to(size: int, oracle: Oracle, X: Subset) -> bool:
    return len(X) <= size and oracle.is_independent(X)


def _rank_up_to(size: int, oracle: Oracle, X: Subset) -> int:
    return min(size, oracle._rank(frozenset(X)))


def decomposition_of(instance: Instance) -> Decomposition:
    """Decompose the two matroids that :func:`matroids_of` returns."""
    members, pair = instance.optimum().members, instance.pair
    if isinstance(pair, TruncatedPair):
        first, second = pair.whole.matroids
        # The search leaves out a truncation that changes no solution, but it changes the covers.
        if isinstance(first, RepresentedMatroid):
            instance = Instance.of(MatroidPair(pair.ground, (Truncated(first, pair.rank), second)))
    always, never, *blocks = map(frozenset, by_level(pair.ground.labels, levels(instance, members)))
    return Decomposition(always, blocks, never)
