"""
Randomized zero rows by heavy/light classification (section 4.1 of the paper).

With phases of length `h` it makes `Õ(a (1 + b/h) + ah)` queries (Theorem 4.2).
"""

import math
from random import Random

from .explicit import ExplicitVertices
from .peeling import ActiveGraph


def row_experiments(a: int, b: int, h: int, delta: float) -> int:
    """Return the paper's `L` for failure probability ``delta``."""
    phases = 1 + math.ceil(b / h)
    return math.ceil(10 * math.log(2 * a * phases / delta))


class SampledRows:
    """
    After every ``h`` column deletions, test the implicit rows against random sets of columns.

    A row that meets three quarters of the samples is heavy and stays implicit. The others
    are listed. A wrong label can hide a source, but never emits a row that is not one.
    """

    def __init__(self, active: ActiveGraph, h: int, experiments: int, rng: Random) -> None:
        self._active = active
        self._h = h
        self._experiments = experiments
        self._rng = rng
        self.implicit = dict.fromkeys(active.rows)
        self._explicit = ExplicitVertices(active.emit)
        self._start_phase()

    def delete_column(self, column: int) -> None:
        self._explicit.delete_tail(column)
        self._deletions += 1
        if self._deletions == self._h:
            self._start_phase()

    def deactivate_row(self, row: int) -> None:
        self.implicit.pop(row, None)
        self._explicit.discard(row)

    def _start_phase(self) -> None:
        self._deletions = 0
        columns = list(self._active.columns)
        for row in self._light_rows(columns):
            del self.implicit[row]
            self._explicit.add(row, list(self._active.inward.neighbours(row, columns)))

    def _light_rows(self, columns: list[int]) -> list[int]:
        if not self.implicit:
            return []
        positives = dict.fromkeys(self.implicit, 0)
        for _ in range(self._experiments):
            sample = [column for column in columns if self._rng.random() * 4 * self._h < 1]
            if sample:
                for row in positives:
                    positives[row] += self._active.inward.meets(row, sample)
        return [row for row, count in positives.items() if 4 * count < 3 * self._experiments]
