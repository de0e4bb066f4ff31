"""
A first solution: a greedy start, then shortest augmenting paths in Cunningham's phases.

Arcs are found by the binary searches of Chakrabarty, Lee, Sidford, Singla and Wong, *Faster
Matroid Intersection*. If a side is transposable, a phase finds a blocking set of paths in
`O(n log n)` queries, and there are `O(√r)` phases. Otherwise a phase finds one path. A row's
distance from the sources never falls, and each failed test raises its lower bound, so
the total is `O(nr log r)` queries.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ..model.errors import contradiction
from ..model.side import Side, flip

Layer = dict[int, None]


def maximize(first: Side, second: Side, order: Sequence[int]) -> set[int]:
    """Move two empty sides to a solution, trying elements in ``order``. Return a cover."""
    for element in order:
        if first.is_free(element) and second.is_free(element):
            flip((first, second), (element,))
    search = AugmentingSearch(first, second, order)
    while search.lay_out():
        size = len(first.members)
        for path in search.paths():
            flip((first, second), path)
        if len(first.members) == size:
            raise contradiction("an augmenting path has vanished")
    return search.cover()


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
        self._failures: Counter[int] = Counter()
        self._short_circuits: dict[int, set[int]] = {}

    def lay_out(self) -> bool:
        """Build the layers up to the nearest sinks, and return whether there are any."""
        members = self._first.members
        self._layers, self._failures, self._short_circuits = [], Counter(), {}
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
            layer = _take([row for row in due if self._is_reached(row, tails)], unseen)
            for row in due:
                self._least_distance[row] = distance if row in layer else distance + 2
        return layer

    def _is_reached(self, row: int, tails: list[int]) -> bool:
        """A row that keeps failing this test spends as many queries on learning its circuit."""
        if row in self._short_circuits:
            return not self._short_circuits[row].isdisjoint(tails)
        if self._first.meets(row, tails):
            return True
        self._failures[row] += 1
        most, rest = divmod(self._failures[row], len(self._first.members).bit_length() + 1)
        if rest == 0 and most > 1 and most.bit_count() == 1:
            circuit = set(islice(self._first.columns_of(row, sorted(self._first.members)), most))
            if len(circuit) < most:
                self._short_circuits[row] = circuit
        return False

    def paths(self) -> Iterator[list[int]]:
        """Yield shortest augmenting paths. The caller exchanges along each before the next."""
        if self._first.transposable:
            yield from self._blocking_paths()
            return
        path = [next(iter(self._layers[-1]))]
        for columns in self._layers[-2::-2]:
            column = self._first.find(path[-1], list(columns))
            if column is None:
                return
            path += (column, self._parent[column])
        yield path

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
