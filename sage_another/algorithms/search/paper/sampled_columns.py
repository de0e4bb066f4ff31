"""
Randomized zero columns by collective classification (section 4.2 of the paper).

Theorem 4.4 bounds its queries; ``randomized.py`` has the formula.
"""

import math
from collections import Counter
from random import Random

from .explicit import ExplicitVertices
from .peeling import ActiveGraph


def column_experiments(a: int, b: int, h: int, delta: float) -> int:
    """Return the paper's `L` for failure probability ``delta``."""
    phases = 1 + math.ceil(a / h)
    return math.ceil(50 * math.log(2 * b * phases / delta))


class SampledColumns:
    """
    After every ``h`` row deletions, collect the out-neighbours of random sets of rows.

    A column that three quarters of the samples detect is heavy and stays implicit. The others
    are listed together. A wrong label can hide a source, but never emits a column that is not
    one.
    """

    def __init__(self, active: ActiveGraph, h: int, experiments: int, rng: Random) -> None:
        self._active = active
        self._h = h
        self._experiments = experiments
        self._rng = rng
        self.implicit = dict.fromkeys(active.columns)
        self._explicit = ExplicitVertices(active.emit)
        self._start_phase()

    def delete_row(self, row: int) -> None:
        self._explicit.delete_tail(row)
        self._deletions += 1
        if self._deletions == self._h:
            self._start_phase()

    def deactivate_column(self, column: int) -> None:
        self.implicit.pop(column, None)
        self._explicit.discard(column)

    def _start_phase(self) -> None:
        self._deletions = 0
        light = self._light_columns()
        in_neighbours: dict[int, list[int]] = {column: [] for column in light}
        for row in self._active.rows:
            for column in self._active.outward.neighbours(row, light):
                in_neighbours[column].append(row)
        for column, rows in in_neighbours.items():
            del self.implicit[column]
            self._explicit.add(column, rows)

    def _light_columns(self) -> list[int]:
        """``ClassifyColumns``."""
        rows = list(self._active.rows)
        sample_size = len(rows) // (4 * self._h)
        if not self.implicit or sample_size == 0:
            return list(self.implicit)
        detections: Counter[int] = Counter()
        for _ in range(self._experiments):
            sample = self._rng.sample(rows, sample_size)
            detections.update(self._active.outward.collect(sample, self.implicit).keys())
        return [q for q in self.implicit if 4 * detections[q] < 3 * self._experiments]
