"""Two matroids on one numbered ground set, and the checks on a set of their elements."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.matroid import Matroid

from ..adapters.derivation import derivation, warn_if_inexact
from ..adapters.labels import Ground
from ..adapters.oracles import Oracle, RankOracle
from ..adapters.ordering import canonical_order, show
from ..adapters.recognition import read_matroid
from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.model.errors import contradiction
from ..algorithms.model.side import Side, circuit_within
from .compiled import compilable, kernel_cursor
from .modular import maximum_modulo_prime

if TYPE_CHECKING:
    from ..kernel.cursor import KernelCursor

RepresentedOrOracle = RepresentedMatroid | Oracle

#: A cursor that may never be used is kept only while it takes a few megabytes at most.
_MOST_FOR_SPARE = 1000


class MatroidPair:
    """Each of the two ``arguments`` is a Sage matroid, an oracle or a represented matroid."""

    def __init__(self, ground: Ground, arguments: Sequence[Matroid | RepresentedOrOracle]) -> None:
        self.ground = ground
        self.arguments = tuple(arguments)
        #: The cursor that found a solution, until the next one is wanted there.
        self._spare: dict[frozenset[int], KernelCursor] = {}

    @staticmethod
    def of(M: Matroid | Oracle, N: Matroid | Oracle) -> MatroidPair:
        """Check the two arguments of a public function, which must be the caller."""
        for name, argument in (("M", M), ("N", N)):
            if isinstance(argument, Matroid):
                warn_if_inexact(argument, stacklevel=3)
            elif not isinstance(argument, Oracle):
                hint = "; wrap a function in IndependenceOracle" if callable(argument) else ""
                raise TypeError(f"{name} must be a matroid or an oracle, not {argument!r}{hint}")
        first, second = frozenset(M.groundset()), frozenset(N.groundset())
        if first != second:
            caveat = (
                ", but not on a graphic matroid, where Sage can give the names to the wrong edges: "
                "put them on the edges of its graph instead"
            )
            is_graphic = any(isinstance(derivation(A).base, GraphicMatroid) for A in (M, N))
            raise ValueError(
                f"M and N must have the same ground set, but only M has {show(first - second)} "
                f"and only N has {show(second - first)}; to rename elements, use "
                f"relabel(mapping){caveat * is_graphic}"
            )
        return MatroidPair(Ground(canonical_order(first)), (M, N))

    def __eq__(self, other: Any) -> bool:
        return type(other) is MatroidPair and (self.ground, self.matroids) == (
            other.ground,
            other.matroids,
        )

    @cached_property
    def matroids(self) -> list[RepresentedOrOracle]:
        """Each matroid as a represented one if it can be read, and otherwise as an oracle."""
        return [self._read(argument) for argument in self.arguments]

    def _read(self, argument: Matroid | RepresentedOrOracle) -> RepresentedOrOracle:
        if not isinstance(argument, Matroid):
            return argument
        represented = read_matroid(argument, self.ground.labels)
        return RankOracle._around(argument) if represented is None else represented

    @cached_property
    def compiled(self) -> tuple[RepresentedMatroid, RepresentedMatroid] | None:
        """Both matroids, if the kernel takes them."""
        first, second = map(compilable, self.matroids)
        return None if first is None or second is None else (first, second)

    def oracles(self) -> list[Oracle]:
        """Return the distinct oracles among the matroids."""
        return list({id(s): s for s in self.matroids if isinstance(s, Oracle)}.values())

    def _empty_side(self, index: int) -> Side:
        matroid = self.matroids[index]
        return matroid._side(self.ground.labels) if isinstance(matroid, Oracle) else matroid.side()

    def _side_at(self, index: int, members: Collection[int], ask: bool) -> Side | None:
        """Return ``None`` if ``members`` is dependent. An oracle is trusted unless we ``ask``."""
        side = self._empty_side(index)
        if not isinstance(self.matroids[index], Oracle):
            return side if circuit_within(side, sorted(members)) is None else None
        side.move((), members)
        return side if not ask or side.is_sound() else None

    def sides(self, members: Collection[int], check: bool = False) -> tuple[Side, Side]:
        """Return two new sides that stand at ``members``."""
        first, second = (self._side_at(index, members, check) for index in (0, 1))
        if first is None or second is None:
            raise self._dependence_error(0 if first is None else 1, members)
        return first, second

    def kernel(self, members: Collection[int]) -> KernelCursor:
        """Return a new compiled cursor that stands at ``members``."""
        assert self.compiled is not None
        if self._spare and (cursor := self._spare.pop(frozenset(members), None)) is not None:
            return cursor
        cursor = kernel_cursor(*self.compiled)
        if members and not cursor.load(sorted(members)):
            raise self._dependence_error(int(self._side_at(0, members, True) is not None), members)
        return cursor

    def kernel_maximum(self, order: Sequence[int]) -> frozenset[int]:
        """Return a solution, by augmenting paths from the greedy set of this ``order``."""
        assert self.compiled is not None
        if (members := maximum_modulo_prime(self.compiled, order)) is None:
            cursor = kernel_cursor(*self.compiled)
            cursor.maximize(order)
            members = cursor.members()
            self._spare = {members: cursor} if len(order) <= _MOST_FOR_SPARE else {}
        return members

    def _dependence_error(self, index: int, members: Collection[int]) -> ValueError:
        circuit = circuit_within(self._empty_side(index), sorted(members))
        if circuit is None:
            return contradiction("S is called dependent, but can be built element by element")
        return ValueError(
            f"S is dependent in {'MN'[index]}: it contains the circuit "
            f"{show(self.ground.labelled(circuit))}"
        )

    def is_common_independent(self, members: Collection[int]) -> bool:
        if self.compiled is not None:
            return kernel_cursor(*self.compiled).load(sorted(members))
        return all(self._side_at(index, members, True) is not None for index in (0, 1))

    def exchange_text(self, members: Collection[int], flipped: Collection[int]) -> str:
        added = self.ground.labelled(e for e in flipped if e not in members)
        removed = self.ground.labelled(e for e in flipped if e in members)
        return f"adding {show(added)}" + (f" and removing {show(removed)}" if removed else "")

    def not_best_error(
        self, members: Collection[int], cycle: Collection[int], minimize: bool
    ) -> ValueError:
        best, better = ("lightest", "lighter") if minimize else ("heaviest", "heavier")
        exchange = self.exchange_text(members, cycle)
        return ValueError(f"S is not a {best} solution: {exchange} gives a {better} one")
