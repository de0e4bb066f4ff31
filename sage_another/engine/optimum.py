"""What a solver finds first."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..adapters.packed import Packed
from ..algorithms.optimum.splitting import Splitting


@dataclass(frozen=True)
class Optimum:
    """A solution; with weights a heaviest one, and the splitting that proves it so."""

    members: frozenset[int]
    splitting: Splitting | None = None
    #: A set that proves the solution maximum, if the search met one.
    cover: set[int] | None = field(default=None, compare=False)
    #: If known: sorted elements outside which all equally heavy solutions agree.
    live: Sequence[int] | None = None


def with_auxiliaries(shares: Any, members: Sequence[int]) -> Any:
    """Complete an array of the kernel's shares: a hub is level with the lowest member."""
    if len(members):
        shares[-2:] = shares[members[Packed(shares[members]).ranks().argmin()]]
    return shares
