"""Linear matroids over an exact field, as a sparse tableau."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass
from typing import Any

from .base import RepresentedMatroid, RepresentedSide


@dataclass(frozen=True)
class Linear(RepresentedMatroid):
    """A matrix in standard form: each element outside a basis, in terms of that basis."""

    basis: list[int]
    #: The coefficients that are not zero.
    vectors: dict[int, dict[int, Any]]
    #: The coefficients are integers modulo this prime, or with ``None`` elements of a field.
    prime: int | None

    def __len__(self) -> int:
        return len(self.basis) + len(self.vectors)

    def side(self) -> RepresentedSide:
        return _Tableau(self)

    def dual(self) -> "Linear":
        """Transpose. The usual change of sign would only scale the vectors."""
        vectors: Vectors = {basic: {} for basic in self.basis}
        for element, vector in self.vectors.items():
            for basic, coefficient in vector.items():
                vectors[basic][element] = coefficient
        return Linear(sorted(self.vectors), vectors, self.prime)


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

    def _add(self, row: int) -> None:
        if row in self._vectors:
            spare = self._vectors[row].keys() - self.members
            self._pivot(row, min(spare, key=lambda basic: len(self._users[basic])))

    def _remove(self, column: int) -> None:
        pass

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

    def is_free(self, row: int) -> bool:
        return row not in self._vectors or not self.members.issuperset(self._vectors[row])

    def circuit(self, row: int) -> Sequence[int] | None:
        return None if self.is_free(row) else sorted(self._vectors[row])

    def replacements(self, column: int) -> Iterable[int]:
        return [row for row in self._users[column] if not self.is_free(row)]
