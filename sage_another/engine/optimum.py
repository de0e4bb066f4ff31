"""The first solution that a solver finds, with its proofs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import kernel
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
    """Complete an array of the kernel's shares: the auxiliary nodes get the least member's."""
    kernel.weighted.level_auxiliaries(shares, members)
    return shares
