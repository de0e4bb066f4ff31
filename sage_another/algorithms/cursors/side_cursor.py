"""The cursor in Python, which joins a search to the listing and the counting."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Sequence
from random import Random

from ..counting.by_components import count_solutions
from ..listing.enumeration import Enumeration, Others
from ..memory.remembering_side import RememberingSide
from ..model.circuit_graph import CircuitGraph
from ..model.cursor import Exchange, Listing
from ..model.errors import contradiction
from ..model.query_graph import QueryGraph
from ..model.side import Side, flip
from ..optimum.splitting import Splitting, cheapest_exchange
from ..search.algorithm import Algorithm, Finding

#: A search that finds no cycle takes about so many queries for each row or each column, whichever
#: are fewer.
_QUERIES_IN_VAIN = 3


class SideCursor:
    """Moves two sides that stand at one solution. ``decomposer`` finds strong components."""

    def __init__(
        self,
        sides: tuple[Side, Side],
        algorithm: Algorithm,
        decomposer: Algorithm,
        rng: Random,
        check: bool,
    ) -> None:
        self.sides = sides
        self._decomposer = decomposer
        self._algorithm = algorithm
        self._rng = rng
        self._check = check
        #: An estimate of the queries that went into proving elements fixed, less the price of the
        #: searches for all strong components that this has justified.
        self._spent_in_vain = 0

    def members(self) -> frozenset[int]:
        return frozenset(self.sides[0].members)

    def flip(self, elements: Collection[int]) -> None:
        flip(self.sides, elements)

    def confirm(self) -> None:
        if self._check and not all(side.is_sound() for side in self.sides):
            raise contradiction("a set that earlier answers prove independent is called dependent")

    def search(self, live: Sequence[int]) -> Finding:
        """One another-solution call."""
        return self._search(live, math.inf)

    def _graph(self, algorithm: Algorithm, live: Sequence[int]) -> QueryGraph | None:
        members = self.sides[0].members
        rows = [element for element in live if element not in members]
        columns = [element for element in live if element in members]
        if not rows or not columns:
            return None
        graph = QueryGraph(rows, columns, *self.sides)
        return graph if algorithm.remembers else graph.forgetful()

    def _search(self, live: Sequence[int], patience: float) -> Finding:
        graph = self._graph(self._algorithm, live)
        if graph is None:
            return Finding.acyclic(live)
        return self._algorithm.search(graph, self._rng, patience)

    def cycle(self, live: Sequence[int]) -> list[int] | None:
        return self.search(live).cycle

    def cycle_through(self, element: int, live: Sequence[int]) -> list[int] | None:
        return CircuitGraph(*self.sides, live).cycle_through(element)

    def components(self, live: Sequence[int]) -> list[list[int]]:
        graph = self._graph(self._decomposer, live)
        components = [] if graph is None else self._decomposer.components(graph, self._rng)
        return sorted(sorted(component) for component in components if len(component) > 1)

    def cheapest_exchange(
        self, live: Sequence[int], first_shares: list[int], second_shares: list[int]
    ) -> Exchange | None:
        """The shares must prove the current solution heaviest."""
        splitting = Splitting(first_shares, second_shares)
        return cheapest_exchange(CircuitGraph(*self.sides, live), splitting)

    def count(self, live: Sequence[int]) -> int:
        return count_solutions(self, live)

    def listing(
        self,
        live: Sequence[int],
        labels: Sequence[Hashable],
        support: Collection[int] | None,
        others: Others | None = None,
    ) -> Listing:
        return Enumeration(self, self._another, live, labels, support, others)

    def asked(self) -> int:
        """The questions that the sides' own facts could not answer, so far."""
        return sum(side.asked for side in self.sides if isinstance(side, RememberingSide))

    def _another(self, live: Sequence[int]) -> tuple[list[int] | None, Sequence[int]]:
        """Return a cycle, and ``live`` without the elements that are known to lie on none."""
        for side in self.sides:
            side.focus(live)
        if not self._algorithm.decomposes:
            return self.cycle(live), live
        # Stop at a cycle that comes cheaply, unless the searches that proved elements fixed
        # have cost enough to pay for finding all such elements at once.
        thorough = self._spent_in_vain >= len(live)
        finding = self._search(live, 0 if thorough else len(live) / 2)
        if finding.cycle is None:
            columns = len(self.sides[0].members.intersection(live))
            self._spent_in_vain += _QUERIES_IN_VAIN * min(columns, len(live) - columns)
        elif thorough:
            self._spent_in_vain -= len(live)
        if finding.components is None:
            return finding.cycle, live
        varying = [e for component in finding.components if len(component) > 1 for e in component]
        return finding.cycle, sorted(varying)
