"""What a solver finds first."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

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
    if len(members):
        least = shares.take(members, axis=0)
        for place in reversed(range(least.shape[1])):  # only the highest word has a sign
            words = least[:, place] if place == least.shape[1] - 1 else least[:, place].view("u8")
            least = least.compress(words == words.min(), axis=0)
        shares[-2:] = least[0]
    return shares
