"""
A first solution: a greedy start, then shortest augmenting paths in Cunningham's phases.

Arcs are found by the binary searches of Chakrabarty, Lee, Sidford, Singla and Wong, *Faster
Matroid Intersection*. If a side is transposable, a phase finds a blocking set of paths in
`O(n log n)` queries, and there are `O(√r)` phases. Otherwise a phase walks back from each sink,
and finds at least one path. A row's distance from the sources never falls, and each failed test
raises its lower bound, so the total is `O(nr log r)` queries.

Without a transposable side, each layer costs a query for each row that it misses. So when the
paths get long, the search among hints takes over, for a number of queries within that bound.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterable, Iterator, Sequence

from ..memory.remembering_side import RememberingSide
from ..model.errors import contradiction
from ..model.side import Side, flip
from .augmenting import HintedAugmentation

#: The layers are given up after so many failed tests for each element in one phase. That is
#: about what a round of the search among hints costs.
_FAILURES = 2
Layer = dict[int, None]


def maximize(first: Side, second: Side, order: Sequence[int]) -> set[int]:
    """Move two empty sides to a solution, trying elements in ``order``. Return a cover."""
    for element in order:
        if first.is_free(element) and second.is_free(element):
            flip((first, second), (element,))
    augmentation = Augmentation(first, second, order)
    for path in augmentation.paths():
        flip((first, second), path)
    return augmentation.cover


class Augmentation:
    def __init__(self, first: Side, second: Side, elements: Sequence[int]) -> None:
        self._sides = first, second
        self._elements = elements
        #: When :meth:`paths` has ended: a set `A` with `r_1(A) + r_2(E - A) = r`.
        self.cover: set[int] = set()

    def paths(self) -> Iterator[list[int]]:
        """Yield augmenting paths until none is left. The caller exchanges along each at once."""
        size, members = len(self._elements), self._sides[0].members
        search = AugmentingSearch(*self._sides, self._elements)
        if (yield from self._phases(search, _FAILURES * size)):
            return
        first, second = self._sides
        if isinstance(first, RememberingSide) and isinstance(second, RememberingSide):
            hinted = HintedAugmentation(first, second, self._elements)
            yield from hinted.paths(budget=size * len(members))
            if hinted.cover is not None:
                self.cover = hinted.cover
                return
        yield from self._phases(AugmentingSearch(first, second, self._elements), math.inf)

    def _phases(
        self, search: AugmentingSearch, patience: float
    ) -> Generator[list[int], None, bool]:
        """Return whether the set is maximum."""
        members = self._sides[0].members
        while (found := search.lay_out(patience)) is not None:
            if not found:
                self.cover = search.cover()
                return True
            size = len(members)
            yield from search.paths()
            if len(members) == size:
                raise contradiction("an augmenting path has vanished")
        return False


class AugmentingSearch:
    """Breadth-first layers from the rows that one side can add to those that the other can."""

    def __init__(self, first: Side, second: Side, elements: Iterable[int]) -> None:
        self._mirrored = second.transposable and not first.transposable
        self._first, self._second = (second, first) if self._mirrored else (first, second)
        self._elements = sorted(elements)
        # Augmenting only widens both spans, so a row that is not free never becomes so.
        self._sources = self._sinks = self._elements
        self._least_distance = dict.fromkeys(self._elements, 0)
        self._layers: list[Layer] = []
        self._parent: dict[int, int] = {}
        self._failures = 0

    def lay_out(self, patience: float = math.inf) -> bool | None:
        """
        Build the layers up to the nearest sinks, and return whether there are any.

        Return ``None`` if more than ``patience`` tests of a row fail before that is known.
        """
        members = self._first.members
        self._layers, self._failures = [], 0
        self._sources = list(self._first.free_rows([e for e in self._sources if e not in members]))
        if not self._sources:
            return False
        self._sinks = list(self._second.free_rows([e for e in self._sinks if e not in members]))
        if not self._sinks:
            self._layers = [dict.fromkeys(self._elements)]
            return False
        sinks = set(self._sinks)
        columns = {e: None for e in self._elements if e in members}
        rows = {e: None for e in self._elements if e not in members}
        layer = _take(self._sources, rows)
        while layer:
            if not sinks.isdisjoint(layer):
                self._layers.append({row: None for row in layer if row in sinks})
                return True
            if self._failures > patience:
                return None
            self._layers.append(layer)
            self._layers.append(self._next_columns(layer, columns))
            layer = self._next_rows(self._layers[-1], rows)
        return False

    def _next_columns(self, rows: Layer, unseen: Layer) -> Layer:
        layer: Layer = {}
        for row in rows:
            found = _take(self._second.columns_of(row, unseen), unseen)
            self._parent.update(dict.fromkeys(found, row))
            layer.update(found)
        return layer

    def _next_rows(self, columns: Layer, unseen: Layer) -> Layer:
        layer: Layer = {}
        if self._first.transposable:
            for column in columns:
                layer.update(_take(self._first.rows_of(column, unseen), unseen))
        elif columns:
            distance, tails = len(self._layers), list(columns)
            due = [row for row in unseen if self._least_distance[row] <= distance]
            layer = _take([row for row in due if self._first.meets(row, tails)], unseen)
            self._failures += len(due) - len(layer)
            for row in due:
                self._least_distance[row] = distance if row in layer else distance + 2
        return layer

    def paths(self) -> Iterator[list[int]]:
        """Yield shortest augmenting paths. The caller exchanges along each before the next."""
        return self._blocking_paths() if self._first.transposable else self._paths_backward()

    def _paths_backward(self) -> Iterator[list[int]]:
        """A row asks for a column of the layer before. A column has only the row that found it."""
        for sink in self._layers[-1]:
            path = [sink] if self._second.is_free(sink) else []
            while path:
                layers = self._layers[: len(self._layers) - len(path)]
                if not layers and self._first.is_free(path[-1]):
                    yield path[::-1]
                    break
                column = self._first.any_column(path[-1], list(layers[-1])) if layers else None
                if column is None:
                    del path[-2:]
                    continue
                del layers[-1][column]
                row = self._parent[column]
                if row in layers[-2] and self._second.meets(row, (column,)):
                    del layers[-2][row]
                    path += column, row

    def _blocking_paths(self) -> Iterator[list[int]]:
        for source in self._layers[0]:
            path = [source] if self._first.is_free(source) else []
            while path:
                if len(path) == len(self._layers):
                    if self._second.is_free(path[-1]):
                        yield path
                        break
                    path.pop()
                    continue
                layer = self._layers[len(path)]
                heads = self._second.columns_of if len(path) % 2 else self._first.rows_of
                for head in heads(path[-1], layer):
                    del layer[head]
                    path.append(head)
                    break
                else:
                    path.pop()

    def cover(self) -> set[int]:
        """After a failed :meth:`lay_out`: a set `A` with `r_1(A) + r_2(E - A) = r`."""
        reached = {element for layer in self._layers for element in layer}
        return reached if self._mirrored else set(self._elements) - reached


def _take(elements: Iterable[int], pool: Layer) -> Layer:
    taken = dict.fromkeys(elements)
    for element in taken:
        del pool[element]
    return taken
