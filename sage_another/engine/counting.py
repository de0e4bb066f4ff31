"""Count and draw the solutions in a region."""

from collections.abc import Callable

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
