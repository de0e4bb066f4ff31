"""
Linear matroids over an exact field: the independent sets of columns of a matrix.

A side keeps the matrix in standard form, so a circuit is read off, and adding an element takes one
pivot of `O(r n)` operations. In a decision diagram the state is a subspace, as in the trellis of a
linear code.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain
from numbers import Rational
from typing import Any, ClassVar

from .base import RepresentedMatroid, kernel_sides
from .constraint import CALL_COST, Constraint, Demand, Move, Scope
from .disjoint_sets import linked
from .graphic import Graphic
from .partition import Partition
from .realization import ends_of, may_be_graphic
from .rows import Matrix, Row, cleared, scaled, shortest_spans
from .side import RepresentedSide
from .small_field import Power

#: The kernel's tableau is dense. One above 512 MB is left to the sparse one in Python.
_MOST_BITS = 2**32
#: The kernel's state in a diagram is a triangle of at most this order, with a byte for an entry.
_MOST_COORDINATES, _BYTE = 32, 256
#: A row that crosses the frontier is taken to be as costly as a vertex of a dense graph.
_BITS_A_ROW = 2.0
#: The nanoseconds that a move in Python spends on an entry modulo a prime, and in another field.
_RESIDUE_COST, _FIELD_COST = 800.0, 2000.0
#: The nanoseconds for an entry in a pivot, and the most pivots that an estimate charges to an
#: entry.
_ENTRY_COST, _MOST_PIVOTS = 100.0, 100


@dataclass(frozen=True)
class Linear(RepresentedMatroid):
    """A matrix in standard form: each element outside a basis, in terms of that basis."""

    kind = "linear"
    basis: list[int]
    #: The coefficients that are not zero.
    vectors: Vectors
    #: The coefficients are integers modulo this prime, or with ``None`` elements of a field.
    prime: int | None
    #: Whether the matroid is known to be regular. The matrix is then over GF(2).
    regular: bool = False

    def __len__(self) -> int:
        return len(self.basis) + len(self.vectors)

    def side(self) -> RepresentedSide:
        return _Tableau(self)

    def some_entry(self) -> Any:
        return next((c for vector in self.vectors.values() for c in vector.values()), None)

    def kernel_side(self) -> Any:
        sides, entry, vectors = kernel_sides(), self.some_entry(), self.vectors
        if self.prime == 2 or entry is None:
            tableau = sides.Tableau()
        elif self.prime and self.prime < 2**32:
            tableau = sides.PrimeTableau(self.prime)
        elif type(entry) is Power:
            tableau = sides.ZechTableau(entry.zech, entry.log_of_minus_one)
        elif not self.prime and isinstance(entry, Rational):
            tableau = sides.IntegerTableau()
            vectors = {
                element: {x: (int(c.numerator()), int(c.denominator())) for x, c in vector.items()}
                for element, vector in vectors.items()
            }
        else:
            tableau = sides.ObjectTableau(self.prime)
        return tableau.load(self.basis, vectors)

    def lacks(self) -> set[str]:
        width = 1 if self.prime == 2 else 32 if self.prime else 128
        lacking = set() if isinstance(self.some_entry(), Hashable) else {"constraints"}
        is_too_large = len(self.basis) * len(self.vectors) * width > _MOST_BITS
        return lacking | {"kernel_side"} if is_too_large else lacking

    def submatrix(self, columns: Iterable[int]) -> list[Row]:
        """Return the rows of the matrix that are not zero in these ``columns``."""
        entry = self.some_entry()
        one = 1 if self.prime or entry is None else entry * ~entry
        rows: dict[int, Row] = defaultdict(dict)
        for column in columns:
            for basic, coefficient in self.vectors.get(column, {column: one}).items():
                rows[basic][column] = coefficient
        return [rows[basic] for basic in sorted(rows)]

    def _reduced(self, kept: Sequence[int], contracted: Collection[int]) -> dict[int, Row]:
        """Return the row of each element of a basis of the minor. Sparse columns go first."""
        gone, rows = set(contracted), self.submatrix(chain(kept, contracted))
        uses = Counter(chain.from_iterable(rows))
        order = sorted(uses, key=lambda e: (e not in gone, uses[e], e))
        reduced = Matrix(rows, self.prime).reduce(order)
        return {pivot: row for pivot, row in reduced.items() if pivot not in gone}

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> Linear:
        """A pivot that is not 1 only scales its own column."""
        rows = self._reduced(kept, contracted)
        number = {element: index for index, element in enumerate(kept)}
        vectors: Vectors = {number[element]: {} for element in kept if element not in rows}
        for pivot, row in rows.items():
            for element, coefficient in row.items():
                if element != pivot:
                    vectors[number[element]][number[pivot]] = coefficient
        return replace(self, basis=sorted(map(number.__getitem__, rows)), vectors=vectors)

    def dual(self) -> Linear:
        """Transpose. The usual change of sign would only scale the vectors."""
        vectors: Vectors = {basic: {} for basic in self.basis}
        for element, vector in self.vectors.items():
            for basic, coefficient in vector.items():
                vectors[basic][element] = coefficient
        return replace(self, basis=sorted(self.vectors), vectors=vectors)

    def direct_summands(self) -> list[list[int]]:
        return linked(len(self), ([e, *vector] for e, vector in self.vectors.items()))

    def constraints(self, demand: Demand) -> list[Constraint] | None:
        elements = range(len(self))
        if min(len(self.basis), len(self.vectors)) <= 1:
            return [demand.uniform(elements, len(self.basis))]
        if "constraints" in self.lacks():
            return super().constraints(demand)
        matrix = Matrix(self._reduced(elements, ()).values(), self.prime)
        matrix.thin_out()
        return [Span(elements, [matrix.rows[i] for i in sorted(matrix.rows)], self.prime, demand)]

    def or_partition(self) -> Linear | Partition:
        """Return a direct sum of parallel classes and circuits as a partition matroid."""
        entries = sum(map(len, self.vectors.values()))
        if entries > len(self):
            return self
        blocks, basis = self.direct_summands(), set(self.basis)
        ranks = [len(basis.intersection(block)) for block in blocks]
        if any(1 < rank < len(block) - 1 for block, rank in zip(blocks, ranks, strict=True)):
            return self
        return Partition.of_blocks(blocks, ranks)

    def simplest(self) -> RepresentedMatroid:
        if (graph := self.graph()) is not None:
            return graph
        return self if (graph := self.dual().graph()) is None else graph.dual()

    def graph(self) -> Graphic | None:
        """Return a graph with this matroid, if there is one."""
        if not may_be_graphic(self.vectors.items(), self.prime):
            return None
        ends = ends_of(self.basis, self.vectors, self.prime)
        if ends is None:
            return None
        return Graphic.from_ends(*([ends[e][i] for e in range(len(self))] for i in (0, 1)))

    def full_rank(self) -> int:
        return len(self.basis)

    def description(self) -> str:
        if self.regular:
            return f"a regular matroid of rank {len(self.basis)}"
        field = f" over GF({self.prime})" if self.prime else ""
        return f"a linear matroid of rank {len(self.basis)}{field}"

    def minor_cost(self) -> float:
        entries = len(self.basis) + sum(map(len, self.vectors.values()))
        return _ENTRY_COST * entries * min(len(self.basis), _MOST_PIVOTS)


Vectors = dict[int, dict[int, Any]]


class _Tableau(RepresentedSide):
    """The basis always contains ``members``, so only adding an element can take a pivot."""

    def __init__(self, matrix: Linear) -> None:
        super().__init__()
        self._prime = matrix.prime
        self._live: Set[int] = frozenset(range(len(matrix)))
        self._wider: list[tuple[Set[int], Vectors, dict[int, set[int]]]] = []
        self._load({element: dict(vector) for element, vector in matrix.vectors.items()})

    def _load(self, vectors: Vectors) -> None:
        self._vectors = vectors
        self._users: dict[int, set[int]] = defaultdict(set)
        for element, vector in vectors.items():
            for basic in vector:
                self._users[basic].add(element)

    def focus(self, live: Collection[int]) -> None:
        """Whenever ``live`` has halved, set the tableau aside and go on with its minor."""
        self._widen(live)
        if 2 * len(live) > len(self._live):
            return
        self._wider.append((self._live, self._vectors, self._users))
        self._live = kept = frozenset(live)
        vectors = {e: self._vectors[e].items() for e in live if e in self._vectors}
        self._load(
            {
                element: {x: c for x, c in vector if x in kept or x not in self.members}
                for element, vector in vectors.items()
            }
        )

    def _widen(self, elements: Collection[int]) -> None:
        """Go back to a tableau that has ``elements``, and make the pivots that it has missed."""
        moved: Set[int] = frozenset()
        while self._wider and not all(map(self._live.__contains__, elements)):
            moved = self._live
            self._live, self._vectors, self._users = self._wider.pop()
        for element in moved & self.members:
            self._add(element)

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        super().move(leaving, ())
        self._widen([*leaving, *entering])
        super().move((), entering)

    def _add(self, element: int) -> None:
        if element in self._vectors:
            spare = self._vectors[element].keys() - self.members
            self._pivot(element, min(spare, key=lambda basic: len(self._users[basic])))

    def _pivot(self, entering: int, leaving: int) -> None:
        prime, users = self._prime, self._users
        old = self._vectors.pop(entering)
        for basic in old:
            users[basic].remove(entering)
        pivot = old.pop(leaving)
        inverse = pow(pivot, -1, prime) if prime else ~pivot
        solved = {x: -c * inverse % prime if prime else -c * inverse for x, c in old.items()}
        solved[entering] = inverse
        for element in users.pop(leaving):
            vector = self._vectors[element]
            factor = vector.pop(leaving)
            for basic, coefficient in solved.items():
                value = factor * coefficient
                if basic in vector:
                    value += vector[basic]
                if prime:
                    value %= prime
                if value:
                    vector[basic] = value
                    users[basic].add(element)
                else:
                    del vector[basic]
                    users[basic].remove(element)
        self._vectors[leaving] = solved
        for basic in solved:
            users[basic].add(leaving)

    def is_free(self, element: int) -> bool:
        return element not in self._vectors or not self.members.issuperset(self._vectors[element])

    def circuit(self, element: int) -> Sequence[int] | None:
        return None if self.is_free(element) else sorted(self._vectors[element])

    def replacements(self, member: int) -> Iterable[int]:
        return [element for element in self._users[member] if not self.is_free(element)]


@dataclass(frozen=True)
class Span(Constraint):
    """The columns of a matrix with independent rows."""

    elements: Sequence[int]
    rows: list[Row]
    prime: int | None
    demand: Demand

    def scopes(self) -> list[Scope]:
        return [(sorted(row), _BITS_A_ROW) for row in self.rows]

    def moves(self, order: Sequence[int]) -> tuple[Sequence[Move], int | None]:
        step_of = {element: step for step, element in enumerate(order)}
        rows = [{step_of[e]: entry for e, entry in row.items()} for row in self.rows]
        vectors: list[Row] = [{} for _ in order]
        opened = {}
        for row in shortest_spans(rows, self.prime):
            opened[min(row)] = end = max(row)
            for step, entry in row.items():
                vectors[step][end] = entry
        moves, widest = [], 0
        active: list[int] = []
        for step, vector in enumerate(vectors):
            active = sorted([*active, opened[step]]) if step in opened else active
            drops = step in active[:1]
            moves.append(Extend(self.demand, self.prime, vector, active, opened.get(step), drops))
            widest, active = max(widest, len(active)), active[drops:]
        fits = self.prime is not None and self.prime < _BYTE and widest <= _MOST_COORDINATES
        return moves, 4 * widest * (widest + 1) if fits else None


@dataclass(slots=True)
class Extend(Move):
    """
    The state is what the span of the vectors so far has in common with that of all later ones.

    It is kept in reduced echelon form. A coordinate is named by the last step that uses it.
    """

    kind: ClassVar[str] = "extend"
    demand: Demand
    prime: int | None
    vector: Row
    #: The coordinates in use, sorted, and the one of them that is new, if any.
    coordinates: list[int]
    opened: int | None
    #: Whether the first coordinate is used for the last time.
    drops: bool

    def __call__(self, state: Any, chosen: bool) -> Any:
        rows = {row[0][0]: dict(row) for row in state or ()}
        if chosen != self.demand.dual:
            vector = self.vector
            for pivot, row in rows.items():
                if pivot in vector:
                    vector = cleared(vector, row, pivot, self.prime)
            if vector:
                new = min(vector)
                for pivot, row in rows.items():
                    if new in row:
                        rows[pivot] = cleared(row, vector, new, self.prime)
                rows[new] = scaled(vector, new, self.prime)
            elif self.demand.independent:
                return None
        if self.drops and rows.pop(self.coordinates[0], None) is None and self.demand.spanning:
            return None
        return tuple(tuple(sorted(rows[pivot].items())) for pivot in sorted(rows)) or 0

    def cost(self, state: Any) -> float:
        entries = len(self.vector) + sum(map(len, state or ()))
        return CALL_COST + entries * (_RESIDUE_COST if self.prime else _FIELD_COST)
