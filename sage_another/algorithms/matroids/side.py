"""The base classes for the sides of represented matroids, and the sides of duals and minors."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence

from ..model.errors import contradiction
from ..model.side import Side


class RepresentedSide(Side):
    """A side that answers from the matroid's data. No question to it is a query."""

    transposable = True

    def __init__(self) -> None:
        self.members = set()

    def _add(self, element: int) -> None:
        """Update what the side keeps, just before the free ``element`` joins ``members``."""

    def _remove(self, member: int) -> None:
        """Update what the side keeps, just before ``member`` leaves."""

    @abstractmethod
    def replacements(self, member: int) -> Iterable[int]:
        """Return the elements that have ``member`` in their circuit."""

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        for member in leaving:
            self._remove(member)
            self.members.remove(member)
        for element in entering:
            if not self.is_free(element):
                raise contradiction("an exchange that they allow gives a dependent set")
            self._add(element)
            self.members.add(element)

    def focus(self, live: Collection[int]) -> None:
        """Until the next call, questions and answers concern ``live`` only. Moves need not."""

    def fill(self, elements: Iterable[int]) -> RepresentedSide:
        """Add each of ``elements`` that is free in its turn, and return this side."""
        for element in elements:
            if self.is_free(element):
                self.move((), (element,))
        return self

    def is_sound(self) -> bool:
        return True

    def replacement(self, member: int, barred: Collection[int]) -> int | None:
        return next(
            (element for element in self.replacements(member) if element not in barred), None
        )

    def cocircuit(self, member: int, elements: Collection[int]) -> list[int]:
        return sorted([element for element in self.replacements(member) if element in elements])

    def columns_of(self, element: int, members: Collection[int]) -> Iterator[int]:
        return iter([member for member in self.circuit(element) or () if member in members])

    def rows_of(self, member: int, elements: Collection[int]) -> Iterator[int]:
        return iter(self.cocircuit(member, elements))

    def find(self, element: int, members: Sequence[int]) -> int | None:
        circuit = self.circuit(element)
        joined = self.members if circuit is None else set(circuit)
        return next(filter(joined.__contains__, members), None)

    def meets(self, element: int, members: Sequence[int]) -> bool:
        return self.find(element, members) is not None

    def reaches(self, member: int, elements: Sequence[int]) -> bool:
        return not set(self.replacements(member)).isdisjoint(elements) or any(
            map(self.is_free, elements)
        )


class CircuitSide(RepresentedSide):
    """A side that finds circuits only, and keeps them until it moves."""

    def __init__(self, size: int) -> None:
        super().__init__()
        self._size = size
        self._circuits: dict[int, Sequence[int] | None] = {}

    @abstractmethod
    def _find_circuit(self, element: int) -> Sequence[int] | None:
        """Return the members in the circuit of a non-member, sorted, or ``None`` if it is free."""

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        if leaving:
            self._circuits.clear()
        super().move(leaving, ())
        for element in entering:
            super().move((), (element,))
            self._circuits.clear()

    def is_free(self, element: int) -> bool:
        return self.circuit(element) is None

    def circuit(self, element: int) -> Sequence[int] | None:
        if element not in self._circuits:
            self._circuits[element] = self._find_circuit(element)
        return self._circuits[element]

    def cocircuit(self, member: int, elements: Collection[int]) -> list[int]:
        return sorted(element for element in elements if member in (self.circuit(element) or ()))

    def replacements(self, member: int) -> Iterable[int]:
        return self.cocircuit(member, [e for e in range(self._size) if e not in self.members])

    def replacement(self, member: int, barred: Collection[int]) -> int | None:
        elements = (e for e in range(self._size) if e not in self.members and e not in barred)
        return next(
            (element for element in elements if member in (self.circuit(element) or ())), None
        )


class DualSide(RepresentedSide):
    """The primal side stands at a basis that avoids ``members``; its cocircuits are ours."""

    def __init__(self, primal: RepresentedSide) -> None:
        super().__init__()
        self._primal = primal

    def _substitute(self, element: int) -> int | None:
        return self._primal.replacement(element, self.members)

    def _add(self, element: int) -> None:
        if (
            element in self._primal.members
            and (substitute := self._substitute(element)) is not None
        ):
            self._primal.move((element,), (substitute,))

    def is_free(self, element: int) -> bool:
        return element not in self._primal.members or self._substitute(element) is not None

    def circuit(self, element: int) -> Sequence[int] | None:
        return None if self.is_free(element) else sorted(self._primal.replacements(element))

    def replacements(self, member: int) -> Iterable[int]:
        return [
            element for element in self._primal.circuit(member) or () if not self.is_free(element)
        ]


class MinorSide(RepresentedSide):
    """The ``whole`` side holds a basis of the contracted elements besides ``members``."""

    def __init__(self, whole: RepresentedSide, kept: Sequence[int]) -> None:
        super().__init__()
        self._whole, self._kept = whole, kept
        self._number = {element: number for number, element in enumerate(kept)}

    def _renumbered(self, elements: Iterable[int]) -> list[int]:
        return sorted([self._number[element] for element in elements if element in self._number])

    def focus(self, live: Collection[int]) -> None:
        self._whole.focus([self._kept[element] for element in live])

    def _add(self, element: int) -> None:
        self._whole.move((), (self._kept[element],))

    def _remove(self, member: int) -> None:
        self._whole.move((self._kept[member],), ())

    def is_free(self, element: int) -> bool:
        return self._whole.is_free(self._kept[element])

    def circuit(self, element: int) -> Sequence[int] | None:
        circuit = self._whole.circuit(self._kept[element])
        return circuit and self._renumbered(circuit)

    def replacements(self, member: int) -> Iterable[int]:
        return self._renumbered(self._whole.replacements(self._kept[member]))
