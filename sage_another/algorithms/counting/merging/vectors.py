"""
A value for each state of a layer: the sum over the paths that reach it, or that leave it.

This class takes any factors. ``kernel/counting/vectors.pyx`` has faster ones for counts and floats.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..factors import Factors

#: The size of the values is judged by so many of them. A longer look would cost as much as a step.
_INSPECTED = 5


class Vector:
    """Its methods take the ``arcs`` of one step, as :meth:`Diagram.advance` returns them."""

    def __init__(self, factors: Factors, values: list[Any]) -> None:
        self._factors, self._values = factors, values

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: int) -> Any:
        return self._values[index]

    def _some(self) -> list[Any]:
        return self._values[:: 1 + len(self) // _INSPECTED]

    def memory(self) -> int:
        some = self._some()
        return len(self) * sum(map(self._factors.memory, some)) // (len(some) or 1)

    def cost(self) -> float:
        """The nanoseconds of a step from this vector."""
        some = self._some()
        return 2 * len(self) * sum(map(self._factors.cost, some)) / (len(some) or 1)

    def ones(self) -> Vector:
        return Vector(self._factors, [self._factors.one] * len(self))

    def pushed(self, arcs: bytearray, factor: Any, size: int) -> Vector:
        """Return the sums that reach the ``size`` states after the step."""
        reached: list[Any] = [None] * size  # adding to zero would copy a long value
        for value, (without, child) in zip(self._values, _pairs(arcs), strict=True):
            if without >= 0:
                reached[without] = value if reached[without] is None else reached[without] + value
            if child >= 0:
                term = value * factor
                reached[child] = term if reached[child] is None else reached[child] + term
        return Vector(self._factors, reached)

    def pulled(self, arcs: bytearray, factor: Any, only: bool | None) -> Vector:
        """
        Return the sums that leave the states before the step, by both choices or ``only`` one.
        """
        ahead, zero, leaving = self._values, self._factors.zero, []
        for without, child in _pairs(arcs):
            value = zero if without < 0 or only is True else ahead[without]
            leaving.append(value if child < 0 or only is False else value + ahead[child] * factor)
        return Vector(self._factors, leaving)

    def joined(self, arcs: bytearray, ahead: Vector, chosen: bool) -> Any:
        """Return the sum over the whole paths that make this choice, without the step's factor."""
        ends = zip(self._values, memoryview(arcs).cast("i")[chosen::2], strict=True)
        return self._factors.sum(value * ahead._values[end] for value, end in ends if end >= 0)


def _pairs(arcs: bytearray) -> Iterator[tuple[int, int]]:
    children = iter(memoryview(arcs).cast("i"))
    return zip(children, children, strict=True)
