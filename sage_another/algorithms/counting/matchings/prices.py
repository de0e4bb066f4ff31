"""What the recursion of ``recursion.py`` takes, in measured nanoseconds and in bytes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..factors import Factors, Floats, Powers, RingElements
from .steps import RowLayout

#: One move with small integers, and the preparation of one step.
MOVE_COST, STEP_COST = 450, 25_000
#: A move with floats that have their own exponent, or with elements of a ring.
_OBJECT_COST = 3000
#: An item of a dict with a long integer as its key, not counting the value.
_ITEM_BYTES = 130
#: The estimate of the states was at most this many times too large on the tables that were tried.
_OVERESTIMATE = 10


@dataclass(frozen=True)
class Price:
    move: float
    value_bytes: int

    @property
    def state_bytes(self) -> int:
        return _ITEM_BYTES + self.value_bytes


def price_of(factors: Factors, entries: Sequence[Any], size: int) -> Price:
    """For sums of products of up to ``size`` of the ``entries``."""
    if isinstance(factors, Powers):
        weights = sorted({weight for entry in entries for weight in entry})
        unit = math.gcd(*(weight - weights[0] for weight in weights)) or 1
        totals = size * (weights[-1] - weights[0]) // unit + 1
        terms = min(totals, math.comb(size + len(weights) - 1, size), 2**62) // 3 + 1
        return Price(_OBJECT_COST + MOVE_COST * terms / 2, _ITEM_BYTES * (terms + 2))
    if isinstance(factors, Floats | RingElements):
        return Price(_OBJECT_COST, _ITEM_BYTES)
    bits = max(entry.bit_length() for entry in entries)
    length = size * (bits + size.bit_length()) // 16  # in bytes, halfway through
    return Price(MOVE_COST + length * (1 + bits / 30) / 4, 32 + 2 * length)


def cost_of(layout: RowLayout, price: Price, passes: int, memory: int) -> float:
    """One pass holds the states of two steps. Several hold all, forward and backward."""
    moves, widest = layout.estimate.moves, layout.estimate.widest
    if (2 * widest if passes == 1 else moves / 2) * price.state_bytes > _OVERESTIMATE * memory:
        return math.inf
    return passes * moves * price.move + 4 * STEP_COST * len(layout.rows)
