r"""
A Pfaffian pair: two matrices `A` and `B` with `\det A_X \det B_X = 1` for each solution `X`.

For other sets the product is zero, so by the Cauchy-Binet formula `\det A B^T` is the number of
solutions. Each principal minor of `A B^T` must be positive too, so that elimination with positive
factors needs no search for a pivot. That holds if one solution is the identity in both matrices:
a principal minor then counts the solutions that keep some of its elements.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass

#: The entries that are not zero: `i + 1` for a 1 in row `i`, and `-i - 1` for a -1.
Column = tuple[int, ...]


@dataclass(frozen=True)
class PfaffianPair:
    order: int
    elements: Sequence[int]
    #: The number of elements in a term of the determinant.
    size: int
    #: The columns of the elements, and then further ones that are summed over and never shown.
    left: list[Column]
    right: list[Column]
    #: No less than the number of solutions.
    bound: int
    #: Whether the determinant's terms are the complements of the solutions.
    dual: bool = False

    @property
    def solution_size(self) -> int:
        return len(self.elements) - self.size if self.dual else self.size

    def solution(self, term: Container[int]) -> list[int]:
        """Return the solution for the indices of the columns in a term."""
        return [e for index, e in enumerate(self.elements) if (index in term) != self.dual]
