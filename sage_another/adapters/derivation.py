"""See through Sage's duals and minors to the matroid that they were made from."""

import warnings
from collections.abc import Hashable
from dataclasses import dataclass

from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.linear_matroid import LinearMatroid
from sage.matroids.matroid import Matroid
from sage.matroids.minor_matroid import MinorMatroid
from sage.matroids.rank_matroid import RankMatroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion

from .hidden import original_of, summands_of

_MAY_BE_INEXACT = LinearMatroid, DualMatroid, MinorMatroid, MatroidUnion, MatroidSum, RankMatroid


@dataclass(frozen=True)
class Derivation:
    """Contract and delete in ``base``, and then take the dual if ``is_dual``."""

    base: Matroid
    contracted: frozenset[Hashable]
    deleted: frozenset[Hashable]
    is_dual: bool

    def applied_to(self, base: Matroid) -> Matroid:
        if self.contracted or self.deleted:
            base = MinorMatroid(base, self.contracted, self.deleted)
        return DualMatroid(base) if self.is_dual else base


def derivation(matroid: Matroid) -> Derivation:
    """Only the exact types count, since a subclass may mean something else."""
    contracted: frozenset[Hashable] = frozenset()
    deleted: frozenset[Hashable] = frozenset()
    is_dual = False
    while type(matroid) in (DualMatroid, MinorMatroid):
        if type(matroid) is DualMatroid:
            contracted, deleted, is_dual = deleted, contracted, not is_dual
        else:
            contracted |= matroid._contractions
            deleted |= matroid._deletions
        matroid = matroid._matroid
    return Derivation(matroid, contracted, deleted, is_dual)


def warn_if_inexact(matroid: Matroid, stacklevel: int) -> None:
    """``stacklevel`` counts from the caller, as in :func:`warnings.warn`."""
    pending = [matroid] if isinstance(matroid, _MAY_BE_INEXACT) else []
    while pending:
        base = derivation(pending.pop()).base
        if isinstance(base, MatroidUnion | MatroidSum):
            pending += summands_of(base, isinstance(base, MatroidSum)) or ()
        elif (relabelled := original_of(base)) is not None:
            pending.append(relabelled[0])
        elif isinstance(base, LinearMatroid) and not base.base_ring().is_exact():
            warnings.warn(
                f"a matroid is given over the inexact field {base.base_ring()}: rounding can "
                "make a dependent set independent, so the answers may be wrong; use QQ or "
                "another exact field",
                stacklevel=stacklevel + 1,
            )
            return
