"""
A cursor stands at one solution and moves to others along cycles.

Each of its searches takes ``live``, the elements that may change. The others are fixed: those
in the solution are contracted and the rest deleted, as in section 6 of the paper.
"""

from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

#: The weight by which a solution falls short of the heaviest, and the elements in which it differs
#: from the one before it in the ranking. The first differs from the empty set.
Ranked = tuple[int, frozenset[int]]
#: A cycle, the weight that it loses, and the shares that certify the solution it leads to once
#: its first element is fixed.
Exchange = tuple[list[int], int, list[int], list[int]]


@dataclass(frozen=True)
class Region:
    """The solutions that differ from ``members`` only within ``live``."""

    members: frozenset[int]
    live: Sequence[int]


class Listing(Protocol):
    """An iterator over solutions that counts its another-solution calls."""

    @property
    def calls(self) -> int: ...

    def __iter__(self) -> Iterator[frozenset[Hashable]]: ...

    def __next__(self) -> frozenset[Hashable]: ...


@dataclass
class PlainListing:
    """A listing of ``steps``, whose calls are those of the ``search`` behind them, if any."""

    steps: Iterator[frozenset[Hashable]]
    search: Listing | None = None

    @property
    def calls(self) -> int:
        return 0 if self.search is None else self.search.calls

    def __iter__(self) -> Iterator[frozenset[Hashable]]:
        return self.steps

    def __next__(self) -> frozenset[Hashable]:
        return next(self.steps)


class Cursor(Protocol):
    """What the kernel and :class:`SideCursor` both offer. After an exception it is spent."""

    def members(self) -> frozenset[int]: ...

    def flip(self, elements: Collection[int]) -> None:
        """Move to the solution that differs in ``elements``."""

    def confirm(self) -> None:
        """Raise an error if the current set turns out to be dependent."""

    def cycle(self, live: Sequence[int]) -> list[int] | None:
        """Return a cycle that leads to another solution, or ``None``."""

    def cycle_through(self, element: int, live: Sequence[int]) -> list[int] | None: ...

    def components(self, live: Sequence[int]) -> list[list[int]]:
        """Return the strong components that have a cycle, sorted."""

    def count(self, live: Sequence[int]) -> int: ...

    def listing(
        self, live: Sequence[int], labels: Sequence[Hashable], support: Collection[int] | None
    ) -> Listing:
        """Iterate over the solutions, as the labels of their elements in ``support``."""
