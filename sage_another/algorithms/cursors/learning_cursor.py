"""The cursor for oracles, whose searches start from what the earlier ones have learned."""

from collections.abc import Collection, Sequence

from ..memory.hint_graph import HintGraph
from ..memory.remembering_side import RememberingSide, tight
from ..model.cursor import Exchange
from ..model.query_graph import QueryGraph
from ..optimum.near_ties import NearTies
from ..optimum.splitting import Splitting, cheapest_exchange
from ..search.algorithm import Finding
from ..search.reach import cycle_through
from ..search.shortening import chordless
from .side_cursor import SideCursor


class LearningCursor(SideCursor):
    """Its sides keep hints."""

    sides: tuple[RememberingSide, RememberingSide]

    #: The loss of the last cheapest exchange. The next is sought first within that slack.
    _last_loss = 0

    def _search(self, live: Sequence[int], patience: float) -> Finding:
        if not self._algorithm.remembers:
            return super()._search(live, patience)
        cycle = HintGraph(*self.sides, live).cycle() if patience else None
        if cycle is None:
            return super()._search(live, patience)
        members = self.sides[0].members
        rows = [vertex for vertex in cycle if vertex not in members]
        columns = [vertex for vertex in cycle if vertex in members]
        return Finding(chordless(QueryGraph(rows, columns, *self.sides), cycle))

    def flip(self, elements: Collection[int]) -> None:
        if self._algorithm.remembers:
            # Facts survive an exchange only if it is known whether the span changes.
            for side in self.sides:
                for row in elements:
                    if row not in side.members:
                        side.note_if_free(row)
        super().flip(elements)

    def cycle_through(self, element: int, live: Sequence[int]) -> list[int] | None:
        return cycle_through(HintGraph(*self.sides, live), element, self._rng)

    def cheapest_exchange(
        self, live: Sequence[int], first_shares: list[int], second_shares: list[int]
    ) -> Exchange | None:
        first, second = self.sides
        sides = tight(first, first_shares), tight(second, second_shares)
        ties = LearningCursor(sides, self._decomposer, self._decomposer, self._rng, self._check)
        if cycle := ties.cycle(live):
            return cycle, 0, first_shares, second_shares
        # No exchange keeps the weight. Widen the slack until it holds the cheapest one.
        splitting = Splitting(first_shares, second_shares)
        widest = max(max(shares) - min(shares) for shares in (first_shares, second_shares))
        most = self._last_loss or max(1, widest // len(first_shares))
        while True:
            exchange = cheapest_exchange(NearTies(first, second, live, splitting, most), splitting)
            if most >= widest or (exchange and exchange[1] <= most):
                self._last_loss = exchange[1] if exchange else self._last_loss
                return exchange
            most = min(2 * most, exchange[1]) if exchange else 2 * most
