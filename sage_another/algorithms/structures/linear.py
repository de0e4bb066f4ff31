"""Linear matroids over an exact field, as a sparse tableau."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .representation import Representation, RepresentedSide


@dataclass(frozen=True)
class Linear(Representation):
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


class _Tableau(RepresentedSide):
    """The basis always contains ``members``, so only adding an element can take a pivot."""

    def __init__(self, matrix: Linear) -> None:
        super().__init__()
        self._prime = matrix.prime
        self._vectors = {element: dict(vector) for element, vector in matrix.vectors.items()}
        self._users: dict[int, set[int]] = {element: set() for element in matrix.basis}
        for element, vector in self._vectors.items():
            for basic in vector:
                self._users[basic].add(element)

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
        users[entering] = set()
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
