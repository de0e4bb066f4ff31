"""The binary matroid `[I | A]`, as a Sage matroid and as fast oracles."""

from collections.abc import Collection, Hashable, Sequence
from functools import cached_property
from typing import Any

from sage.matroids.matroid import Matroid

from ..adapters.oracle_side import OracleSide
from ..adapters.oracles import IndependenceOracle, Oracle, RankOracle
from ..algorithms.model.bitsets import bitset
from ..algorithms.model.side import Side
from .graphs import EdgeMatroid


class BinaryMatrix:
    """The columns of the graph are the unit vectors, and a row is the sum of its neighbours."""

    def __init__(self, columns: frozenset[int], neighbours: dict[int, frozenset[int]]) -> None:
        self.columns = columns
        self.neighbours = neighbours

    @cached_property
    def vectors(self) -> dict[Any, int]:
        return {row: bitset(joined) for row, joined in self.neighbours.items()}

    @cached_property
    def transpose(self) -> dict[int, set[int]]:
        rows_of: dict[int, set[int]] = {column: set() for column in self.columns}
        for row, joined in self.neighbours.items():
            for column in joined:
                rows_of[column].add(row)
        return rows_of

    def rank(self, X: frozenset[Hashable]) -> int:
        missing = sum(1 << x for x in self.columns - X)
        pivots: dict[int, int] = {}
        for row in X - self.columns:
            vector = self.vectors[row] & missing
            while vector and vector.bit_length() in pivots:
                vector ^= pivots[vector.bit_length()]
            if vector:
                pivots[vector.bit_length()] = vector
        return len(X & self.columns) + len(pivots)

    def is_independent(self, X: frozenset[Hashable]) -> bool:
        return self.rank(X) == len(X)

    def side(self, labels: Sequence[Hashable], oracle: Oracle) -> Side:
        return _FastSide(labels, oracle, self)

    def matroid(self) -> Matroid:
        # passagemath's choice of a matrix class uses this module without importing it.
        import sage.rings.polynomial.laurent_polynomial_ring  # noqa: F401
        from sage.matrix.constructor import matrix
        from sage.matroids.linear_matroid import BinaryMatroid
        from sage.rings.finite_rings.finite_field_constructor import GF

        place = {column: index for index, column in enumerate(sorted(self.columns))}
        entries = matrix(GF(2), len(place), len(self.neighbours))
        for index, joined in enumerate(self.neighbours.values()):
            for column in joined:
                entries[place[column], index] = 1
        return BinaryMatroid(reduced_matrix=entries, groundset=[*place, *self.neighbours])


class _FastSide(OracleSide):
    """While the side stands at an independent set, a query is counted and read off a tableau."""

    def __init__(self, labels: Sequence[Hashable], oracle: Oracle, matrix: BinaryMatrix) -> None:
        rank = oracle._rank if isinstance(oracle, RankOracle) else None
        super().__init__(labels, oracle._independent, rank)
        self._count_query = oracle._count_query
        self._matrix = matrix
        self._at_identity = self._is_dependent = False
        #: The elements outside a basis that contains the members, as sums over that basis.
        self._vectors = dict(matrix.vectors)
        self._outside = -1

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        super().move(leaving, entering)
        self._at_identity = self.members == self._matrix.columns
        self._outside ^= bitset(leaving) | bitset(entering)
        for row in filter(self._vectors.__contains__, entering):
            spare = self._vectors[row] & self._outside
            if spare:
                self._pivot(row, spare.bit_length() - 1)
            else:
                self._is_dependent = True

    def _pivot(self, entering: int, leaving: int) -> None:
        vectors, bit = self._vectors, 1 << leaving
        circuit = vectors.pop(entering) | 1 << entering
        vectors.update({row: vector ^ circuit for row, vector in vectors.items() if vector & bit})
        vectors[leaving] = circuit ^ bit

    def meets(self, row: int, columns: Sequence[int]) -> bool:
        if not self._at_identity:
            return super().meets(row, columns)
        self._count_query()
        return not self._matrix.neighbours[row].isdisjoint(columns)

    def _independent(self, without: Sequence[int], row: int | None) -> bool:
        if self._is_dependent or row is None:
            return super()._independent(without, row)
        self._count_query()
        return bool(self._vectors.get(row, -1) & (self._outside | bitset(without)))

    def reaches(self, column: int, rows: Sequence[int]) -> bool:
        if self._is_dependent:
            return super().reaches(column, rows)
        self._count_query()
        if self._at_identity:
            return not self._matrix.transpose[column].isdisjoint(rows)
        gaps = self._outside | 1 << column
        return any(self._vectors.get(row, -1) & gaps for row in rows)


class FastIndependenceOracle(IndependenceOracle):
    def __init__(self, matrix: BinaryMatrix | EdgeMatroid, size: int) -> None:
        super().__init__(matrix.is_independent, range(size))
        self._matrix = matrix

    def _side(self, labels: Sequence[Hashable]) -> Side:
        return self._matrix.side(labels, self)


class FastRankOracle(RankOracle):
    def __init__(self, matrix: BinaryMatrix | EdgeMatroid, size: int) -> None:
        super().__init__(matrix.rank, range(size))
        self._matrix = matrix

    def _side(self, labels: Sequence[Hashable]) -> Side:
        return self._matrix.side(labels, self)
