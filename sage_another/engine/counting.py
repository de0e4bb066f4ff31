"""Count and draw the solutions in a region."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ..algorithms.counting.sampling import Sampler
from ..algorithms.model.cursor import Region
from .instance import Instance


class Tally:
    """Keeps what one count or draw has learned for the next."""

    def __init__(self, instance: Instance, region: Region) -> None:
        self._instance = instance
        self._region = region
        self._sampler = Sampler(region.live)

    def count(self) -> int:
        return self._instance.cursor(self._region.members).count(self._region.live)

    def draw(self, randrange: Callable[[int], int]) -> frozenset[int]:
        cursor = self._instance.cursor(self._region.members)
        self._sampler.draw(cursor, randrange)
        return cursor.members()

    def element_counts(self) -> Mapping[int, int]:
        """Map each element to the number of solutions that hold it. Zeros may be left out."""
        return Counter(element for members in self._listing() for element in members)

    def weight_distribution(self, weights: Sequence[int]) -> Mapping[int, int]:
        """Map each total weight that occurs to the number of solutions that have it."""
        return Counter(sum(weights[e] for e in members) for members in self._listing())

    def _listing(self) -> Iterator[Any]:
        cursor = self._instance.cursor(self._region.members)
        return cursor.listing(self._region.live, self._instance.everything, None)
