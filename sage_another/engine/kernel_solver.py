"""Find optima and make cursors in the kernel."""

from collections.abc import Collection, Iterator, Sequence

from ..adapters.weights import Weights
from ..algorithms.model.cursor import Cursor, Ranked, Region
from ..algorithms.optimum.ranking import descend
from ..algorithms.optimum.splitting import Optimizer, Splitting
from .side_solver import SideSolver


class KernelSolver(SideSolver):
    """For pairs that compile. What the kernel does not do is inherited."""

    def _maximum(self, order: Sequence[int]) -> tuple[frozenset[int], set[int] | None]:
        cursor = self.pair.kernel(())
        cursor.maximize(order)
        return cursor.members(), None

    def cover(self, members: Collection[int]) -> set[int]:
        cover = self.pair.kernel(members).cover()
        return super().cover(members) if cover is None else cover

    def cursor(self, members: Collection[int], ties: Splitting | None) -> Cursor:
        cursor = self.pair.kernel(members)
        if ties is not None:
            cursor.keep_tight(levels(ties.first), levels(ties.second))
        return cursor

    def ranking(
        self, region: Region, ties: Splitting | None, weights: Weights, proof: Splitting | None
    ) -> Iterator[Ranked]:
        cursor: Cursor
        cursor = climber = self.side_cursor(region.members, ties)
        optimizer = Optimizer(*climber.sides, region.live, weights.scaled)
        for _ in optimizer.improvements():
            pass
        if fits_kernel(weights.scaled, optimizer.splitting):
            cursor = self.cursor(cursor.members(), ties)
        yield from descend(cursor, region.live, optimizer.splitting)


def levels(shares: Sequence[int]) -> list[int]:
    """Replace weights of any size by their ranks, which fit a machine word."""
    rank = {share: index for index, share in enumerate(sorted(set(shares)))}
    return [rank[share] for share in shares]


def fits_kernel(weights: Sequence[int], splitting: Splitting) -> bool:
    """Whether the slack of every path stays within 63 bits while solutions are ranked."""
    # Along a branch, a share moves by no more than the weight that is lost.
    largest = max(map(abs, splitting.first + splitting.second)) + sum(map(abs, weights))
    return 8 * largest * (len(weights) + 1) < 2**63
