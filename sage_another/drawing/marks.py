"""What a picture of a family shows on the elements: one set of them, and a shade for each."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from sage.plot.primitive import GraphicPrimitive

from ..adapters.containers import as_mapping
from ..adapters.labels import Ground
from ..adapters.weights import as_exact

#: From the least shade to the greatest. The first can still be seen on white.
_SCALE = LinearSegmentedColormap.from_list("shades", ["#e6edf5", "#5b9bd5", "#08285c"])
#: Counts can pass the range of floats, so numbers with more digits than this are scaled.
_MOST_DIGITS = 6


class Shades(GraphicPrimitive):
    """Numbers for some elements, in units of ``10^exponent``. As a primitive, their colour bar."""

    def __init__(self, exact: dict[int, Any]) -> None:
        super().__init__({})
        largest = Fraction(max((abs(value) for value in exact.values()), default=0) or 1)
        digits = math.floor(math.log10(largest.numerator) - math.log10(largest.denominator))
        self.exponent = digits if abs(digits) >= _MOST_DIGITS else 0
        unit = Fraction(10) ** self.exponent if self.exponent else 1
        self.values = {element: float(value / unit) for element, value in exact.items()}
        self._low, high = min([0, *self.values.values()]), max([0, *self.values.values()])
        self._high = high if high > self._low else 1

    def level(self, element: int) -> float:
        """Return the element's place on the scale, from 0 to 1. Without a number it has 0."""
        return (self.values.get(element, 0) - self._low) / (self._high - self._low)

    @staticmethod
    def color(levels: Any) -> Any:
        """Return red, green and blue for one level, or along a last axis for an array of them."""
        return _SCALE([levels])[0, ..., :3]

    def get_minmax_data(self) -> dict[str, float]:
        """The bar stands outside the picture, so it asks for no room in it."""
        return {"xmin": math.inf, "xmax": -math.inf, "ymin": math.inf, "ymax": -math.inf}

    def _render_on_subplot(self, subplot: Any) -> None:
        scale = ScalarMappable(Normalize(self._low, self._high), _SCALE)
        label = f"× $10^{{{self.exponent}}}$" if self.exponent else ""
        subplot.figure.colorbar(scale, ax=subplot, shrink=0.8, fraction=0.08, label=label)


@dataclass(frozen=True)
class Marks:
    chosen: frozenset[int]
    shades: Shades | None

    @staticmethod
    def read(ground: Ground, X: Any, shades: Any, first: Callable[[], Any]) -> Marks:
        """Read the arguments of ``plot``. Only if it has neither is the ``first`` member sought."""
        if X is None:
            X = first() if shades is None else ()
        return Marks(ground.numbers(X, "X"), None if shades is None else _read(ground, shades))


def _read(ground: Ground, shades: Any) -> Shades:
    table = as_mapping(shades)
    if table is None:
        raise TypeError("shades must be a dict from elements to numbers, such as element_counts()")

    def number(label: Hashable) -> int:
        element = ground.find(label)
        if element is None:
            raise ValueError(f"shades has the key {label!r}, which is not an element")
        return element

    return Shades({number(key): as_exact(value, key, "shade") for key, value in table.items()})
