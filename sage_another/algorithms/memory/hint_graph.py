"""The exchange graph as far as the hints of two sides show it."""

from collections.abc import Iterable, Sequence

from ..model.circuit_graph import FIRST_AUXILIARY, SECOND_AUXILIARY, without_auxiliaries
from ..model.digraph import first_cycle, shortest_cycle_through
from .remembering_side import RememberingSide


class HintGraph:
    """A view that follows the sides as they move and learn. It has the auxiliary nodes too."""

    def __init__(
        self, first: RememberingSide, second: RememberingSide, live: Iterable[int]
    ) -> None:
        self.first, self.second = first, second
        self.live = dict.fromkeys(live)
        self._is_live = self.live.__contains__
        self._free = first.hinted_free(), second.hinted_free()

    def rows(self) -> list[int]:
        members = self.first.members
        return [element for element in self.live if element not in members]

    def columns(self) -> list[int]:
        return list(filter(self.first.members.__contains__, self.live))

    def neighbours(self, element: int) -> list[int]:
        """Return the successors of an element, without the auxiliary nodes."""
        side = self.first if element in self.first.members else self.second
        return list(filter(self._is_live, side.hinted(element)))

    def successors(self, vertex: int) -> list[int]:
        first, second = self.first, self.second
        if vertex == FIRST_AUXILIARY:
            return [y for y in self._free[0] if y in self.live and first.may_be_free(y)]
        if vertex == SECOND_AUXILIARY:
            return list(filter(second.yields_to_free_rows, self.columns()))
        if vertex in first.members:
            heads = [*filter(self._is_live, first.hinted(vertex))]
            if self._free[0] and first.yields_to_free_rows(vertex):
                heads.append(FIRST_AUXILIARY)
        else:
            heads = [*filter(self._is_live, second.hinted(vertex))]
            if vertex in self._free[1] and second.may_be_free(vertex):
                heads.append(SECOND_AUXILIARY)
        return heads

    def holds(self, walk: Sequence[int]) -> bool:
        """Confirm each arc of a walk, up to the first false one, which is then no hint any more."""
        members = self.first.members
        return all(
            self.first.meets(head, (tail,)) if tail in members else self.second.meets(tail, (head,))
            for tail, head in zip(walk, walk[1:], strict=False)
        )

    def cycle(self) -> list[int] | None:
        """Return a confirmed cycle, or ``None`` once the hints hold no cycle."""
        finished: set[int] = set()
        while (start := first_cycle(self.live, self.successors, finished)) is not None:
            cycle = without_auxiliaries(shortest_cycle_through(start, self.successors) or [])
            if self.holds([*cycle, cycle[0]]):
                return cycle
        return None
