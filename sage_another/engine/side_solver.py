"""Find optima and make cursors in Python, on sides. This serves every pair of matroids."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from random import Random

from ..adapters.weights import Weights
from ..algorithms.cursors.learning_cursor import LearningCursor
from ..algorithms.cursors.side_cursor import SideCursor
from ..algorithms.memory.answers import AnsweredSide
from ..algorithms.memory.hinted_side import HintedSide
from ..algorithms.memory.learning_side import LearningSide
from ..algorithms.memory.remembering_side import RememberingSide, tight
from ..algorithms.model.cursor import Cursor, Ranked, Region
from ..algorithms.model.errors import contradiction
from ..algorithms.model.query_side import QuerySide
from ..algorithms.model.side import Side
from ..algorithms.optimum.cancelling import CycleCanceller
from ..algorithms.optimum.intersection import Augmentation, maximize
from ..algorithms.optimum.ranking import descend
from ..algorithms.optimum.splitting import Optimizer, Splitting
from ..algorithms.search.algorithm import Algorithm
from .job_memory import JobMemory
from .optimum import Optimum
from .pair import MatroidPair

#: If a solution is still not the heaviest after so many exchanges, it is cheaper to start afresh
#: from a greedy one.
_FAR = 48


@dataclass
class SideSolver:
    """One solver serves a whole job: a family and all that is derived from it."""

    pair: MatroidPair
    algorithm: Algorithm
    decomposer: Algorithm
    seed: int
    check: bool

    @cached_property
    def memory(self) -> JobMemory:
        """The paper's algorithms keep no answers, so that their counts are the paper's."""
        return JobMemory(self.pair, self.algorithm.remembers and is_wrapped(self.pair))

    def optimum(self, weights: Weights | None) -> Optimum:
        """Return a solution, and with ``weights`` a heaviest one."""
        order = list(range(len(self.pair.ground)))
        if weights is not None:
            order.sort(key=weights.scaled.__getitem__, reverse=True)
        members, cover = self._maximum(order)
        self.confirm(members)
        return self._climb(members, cover, weights, is_given=False)

    def accept(self, members: frozenset[int], weights: Weights | None) -> Optimum:
        """Return the user's set as an optimum, or raise an error that shows that it is none."""
        self.require_independent(members)
        cover = self.cover(members) if self.check else None
        return self._climb(members, cover, weights, is_given=True)

    def require_independent(self, members: frozenset[int]) -> None:
        # A represented side checks what it is loaded with.
        if self.check and self.pair.oracles() and not self.is_common_independent(members):
            self.pair.sides(members, check=True)  # raises an error that shows a circuit
            raise contradiction("S is called both dependent and independent")

    def is_common_independent(self, members: frozenset[int]) -> bool:
        if not self.pair.oracles() or self.memory.answers is None:
            return self.pair.is_common_independent(members)
        return all(self._is_independent(index, members) for index in (0, 1))

    def _is_independent(self, index: int, members: frozenset[int]) -> bool:
        side = self.pair._side_at(index, members, False)
        return side is not None and self._answered(side, index).is_sound()

    def confirm(self, members: frozenset[int]) -> None:
        if self.check and self.pair.oracles() and not self.is_common_independent(members):
            raise contradiction("a set that earlier answers prove independent is called dependent")

    def cover(self, members: Collection[int]) -> set[int]:
        """Return a set that proves ``members`` maximum, or raise an error that shows it is not."""
        augmentation = Augmentation(*self._sides(members), range(len(self.pair.ground)))
        path = next(augmentation.paths(), None)
        if path is None:
            return augmentation.cover
        raise ValueError(
            f"S is not maximum: {self.pair.exchange_text(members, path)} gives a larger common "
            "independent set"
        )

    def _maximum(self, order: Sequence[int]) -> tuple[frozenset[int], set[int] | None]:
        first, second = self._sides(())
        cover = maximize(first, second, order)
        _settle((first, second))
        return frozenset(first.members), cover

    def _sides(self, members: Collection[int], ties: Splitting | None = None) -> tuple[Side, Side]:
        """Return two new sides, which learn if there is an oracle."""
        first, second = self.pair.sides(members)
        if self.pair.oracles():
            first, second = self._remembering(first, 0), self._remembering(second, 1)
        if ties is None:
            return first, second
        return tight(first, ties.first), tight(second, ties.second)

    def _remembering(self, side: Side, index: int) -> RememberingSide:
        size = len(self.pair.ground)
        if not isinstance(side, QuerySide):
            return HintedSide(side, size)
        return LearningSide(self._answered(side, index), size, self.memory.archives[index])

    def _answered(self, side: Side, index: int) -> Side:
        if isinstance(side, QuerySide) and self.memory.answers is not None:
            return AnsweredSide(side, self.memory.answers[index])
        return side

    def plain_sides(self, members: Collection[int]) -> list[Side]:
        """Return two new sides that learn nothing, but repeat no query of the job."""
        return [self._answered(side, index) for index, side in enumerate(self.pair.sides(members))]

    def _optimizer(
        self, sides: tuple[Side, Side], live: Sequence[int], weights: Weights
    ) -> CycleCanceller | Optimizer:
        first, second = sides
        if isinstance(first, RememberingSide) and isinstance(second, RememberingSide):
            return CycleCanceller(first, second, live, weights.scaled)
        return Optimizer(first, second, live, weights.scaled)

    def _climb(
        self,
        members: frozenset[int],
        cover: set[int] | None,
        weights: Weights | None,
        is_given: bool,
    ) -> Optimum:
        if weights is None:
            return Optimum(members, cover=cover)
        sides = self._sides(members)
        optimizer = self._optimizer(sides, range(len(self.pair.ground)), weights)
        for cycle in optimizer.improvements():
            if is_given:
                self.confirm(frozenset(sides[0].members))
                raise self.pair.not_best_error(members, cycle, weights.minimize)
        heaviest = frozenset(sides[0].members)
        if heaviest != members:
            self.confirm(heaviest)
            _settle(sides)
        return Optimum(heaviest, optimizer.splitting, cover)

    def side_cursor(self, members: Collection[int], ties: Splitting | None) -> SideCursor:
        return self._cursor_on(self._sides(members, ties))

    def _cursor_on(self, sides: tuple[Side, Side]) -> SideCursor:
        kind = LearningCursor if self.pair.oracles() else SideCursor
        return kind(sides, self.algorithm, self.decomposer, Random(self.seed), self.check)

    def cursor(self, members: Collection[int], ties: Splitting | None) -> Cursor:
        """Return a new cursor at a solution. With ``ties``, its exchanges keep the weight."""
        return self.side_cursor(members, ties)

    def ranking(
        self, region: Region, ties: Splitting | None, weights: Weights, proof: Splitting | None
    ) -> Iterator[Ranked]:
        """
        Yield the solutions that ``cursor`` reaches in ``region``, heaviest first for ``weights``.

        If there is a ``proof``, it shows that the region's own solution is heaviest.
        """
        if proof is None:
            cursor, proof = self._ascend(region, ties, weights)
        else:
            cursor = self.side_cursor(region.members, ties)
        yield from descend(cursor, region.live, proof)

    def _ascend(
        self, region: Region, ties: Splitting | None, weights: Weights
    ) -> tuple[SideCursor, Splitting]:
        """Return a cursor at a heaviest solution of ``region``, and the proof."""
        cursor = self.side_cursor(region.members, ties)
        optimizer = self._optimizer(cursor.sides, region.live, weights)
        steps = optimizer.improvements()
        if ties is None and self.pair.oracles() and next(islice(steps, _FAR, None), None):
            sides = self._sides(region.members.difference(region.live))
            maximize(*sides, sorted(region.live, key=weights.scaled.__getitem__, reverse=True))
            if len(sides[0].members) == len(region.members):
                cursor = self._cursor_on(sides)
                optimizer = self._optimizer(sides, region.live, weights)
                steps = optimizer.improvements()
        for _ in steps:
            pass
        cursor.confirm()
        return cursor, optimizer.splitting


def is_wrapped(pair: MatroidPair) -> bool:
    """Whether the user gave an oracle, and so minds the queries more than the time."""
    return not all(oracle._is_bare for oracle in pair.oracles())


def _settle(sides: tuple[Side, Side]) -> None:
    for side in sides:
        if isinstance(side, RememberingSide):
            side.settle()
