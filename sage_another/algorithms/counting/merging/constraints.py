"""Gather the constraints of a decision diagram from the direct summands of matroids."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from ...matroids.base import Dual, RepresentedMatroid
from ...matroids.constraint import Add, Constraint, Demand, Move, Quota, Scope
from ...matroids.partition import Partition
from ...matroids.truncated import Truncated
from ..minors import Component
from ..work import Unfit

#: The kernel adds in one word, which must hold the sum of two totals.
_LARGEST_TOTAL = 2**62


class Total(Constraint):
    """
    Forbids nothing, but holds the weight so far, so that paths of different weights never merge.
    """

    def __init__(self, weights: dict[int, int]) -> None:
        self.weights, self.elements = weights, list(weights)

    def scopes(self) -> list[Scope]:
        return []

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        most = sum(self.weights.values())
        moves = [Add(self.weights[element], 0, most, 0, 0, False) for element in order]
        return moves, max(1, most.bit_length()) if most < _LARGEST_TOTAL else None


class _Renamed(Constraint):
    """A constraint of a minor, in which element ``i`` stands for ``names[i]``."""

    def __init__(self, own: Constraint, names: Sequence[int]) -> None:
        self._own, self._names = own, names
        self.elements = [names[i] for i in own.elements]

    def scopes(self) -> list[Scope]:
        return [([self._names[i] for i in scope], bits) for scope, bits in self._own.scopes()]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        number = dict(zip(self.elements, self._own.elements, strict=True))
        return self._own.moves([number[element] for element in order])


def constraints_of(component: Component) -> list[Constraint]:
    """Return the constraints of its solutions. Raise ``Unfit`` if a direct summand has none."""
    found: list[Constraint] = []
    for summand in (summand for side in component.sides for summand in side):
        size, demand = len(summand.members), Demand(summand.slack, summand.dual)
        for own in _of_matroid(summand.matroid, summand.elements, demand):
            found.append(replace(own, most=min(own.most, size)) if isinstance(own, Quota) else own)
        if summand.slack:
            found.append(Quota(tuple(sorted(summand.elements)), size, size))
    return _binding(found)


def independence_constraints(
    matroids: Iterable[RepresentedMatroid], kept: Sequence[int], contracted: Collection[int]
) -> list[Constraint]:
    """
    Return the constraints of the subsets of ``kept``, of any size, that are independent in all
    ``matroids`` once ``contracted`` is contracted. Raise ``Unfit`` if a direct summand has none.

    An element that is free in all of them lies in no constraint.
    """
    minors = (matroid.minor(kept, contracted) for matroid in matroids)
    return _binding([c for m in minors for c in _of_matroid(m, kept, Demand(len(kept), False))])


def _binding(found: Sequence[Constraint]) -> list[Constraint]:
    """Drop the quotas that repeat, and those that every set meets."""
    quotas = dict.fromkeys(c for c in found if isinstance(c, Quota))
    binding = [q for q in quotas if q.least > 0 or q.most < len(q.elements)]
    return [*binding, *(c for c in found if not isinstance(c, Quota))]


def _of_matroid(
    whole: RepresentedMatroid, whole_names: Sequence[int], whole_demand: Demand
) -> Iterator[Constraint]:
    """Cut it into direct summands as long as it gives any, and ask each for its constraints."""
    pending = [(whole, whole_names, whole_demand)]
    for matroid, names, demand in pending:
        if isinstance(matroid, Dual):
            pending.append((matroid.primal, names, replace(demand, dual=not demand.dual)))
        elif isinstance(matroid, Truncated) and not demand.dual:
            yield demand.uniform(sorted(names), matroid.full_rank())
            pending.append((matroid.whole, names, Demand(len(names), False)))
        # A partition matroid has a constraint for each block, which spares a minor for each.
        elif not isinstance(matroid, Partition) and len(summands := matroid.direct_summands()) != 1:
            pending += [(matroid.minor(s, ()), [names[i] for i in s], demand) for s in summands]
        elif (constraints := matroid.constraints(demand)) is None:
            raise Unfit
        else:
            for own in constraints:
                if isinstance(own, Quota):
                    yield replace(own, elements=tuple(sorted(names[i] for i in own.elements)))
                else:
                    yield _Renamed(own, names)
