"""The move that cuts a diagram in two. Those of matroids are in the modules of their kinds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

from ...matroids.constraint import Move
from ...matroids.graphic import Link

__all__ = ["Link", "Move", "Sieve", "as_bits"]


@dataclass(slots=True)
class Sieve(Move):
    """Lets only those states pass that have ``value`` at one bit of their field."""

    kind: ClassVar[str] = "sieve"
    bit: int
    value: int

    def __call__(self, state: Any, chosen: bool) -> Any:
        return state if as_bits(state) >> self.bit & 1 == self.value else None


def as_bits(state: Any) -> int:
    """The kernel has other bits for the same state, so a sieve serves one kind of diagram."""
    return state if isinstance(state, int) else hash(state)
