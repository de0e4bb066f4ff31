"""What a kind of represented matroid supplies, and the duals and minors of any kind."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

from ... import kernel
from .constraint import Constraint, Demand, Subset
from .disjoint_sets import linked
from .side import DualSide, MinorSide, RepresentedSide

#: In a decision diagram, a direct summand without constraints of its own gets a state for each
#: subset, up to this size. Beyond it, the calls in Python cost more than branching in the kernel.
_MOST_FOR_SUBSETS = 14
#: The nanoseconds that a side in Python spends on each entry of a matrix of fundamental circuits.
_ENTRY_COST = 100.0


class RepresentedMatroid(ABC):
    """
    A matroid on `0, ..., n - 1`, as a frozen dataclass of plain data.

    A kind must supply ``kind``, :meth:`__len__` and :meth:`side`. All answers are then right.
    The other methods have defaults, and a kind overrides them to be faster:

    ======================= =========================================================
    :meth:`kernel_side`     searches run in the kernel, and not in Python
    :meth:`minor`           minors keep their kind, and with it their constraints
    :meth:`constraints`     counts use a decision diagram, and not only branching
    :meth:`dual`            the dual has a kind of its own
    :meth:`direct_summands` they are found without a side
    :meth:`simplest`        a graphic matrix, say, is counted as a graph
    ======================= =========================================================

    EXAMPLES:

    Unit jobs with deadlines: a set is independent if all its jobs can be on time. A job that does
    not fit competes with all that are due by the first full time from its deadline on::

        sage: from dataclasses import dataclass
        sage: from sage_another.algorithms.matroids.base import RepresentedMatroid
        sage: from sage_another.algorithms.matroids.side import CircuitSide
        sage: @dataclass(frozen=True)
        ....: class Jobs(RepresentedMatroid):
        ....:     kind = "jobs"
        ....:     due: list
        ....:     def __len__(self):
        ....:         return len(self.due)
        ....:     def side(self):
        ....:         return Schedule(self.due)
        sage: class Schedule(CircuitSide):
        ....:     def __init__(self, due):
        ....:         super().__init__(len(due))
        ....:         self.due = due
        ....:     def _find_circuit(self, job):
        ....:         for time in range(self.due[job], max(self.due) + 1):
        ....:             early = sorted(e for e in self.members if self.due[e] <= time)
        ....:             if len(early) == time:
        ....:                 return early
        sage: jobs = Jobs([1, 1, 3, 3, 3])
        sage: jobs.full_rank(), jobs.dual().full_rank(), jobs.minor([2, 3, 4], [0]).full_rank()
        (3, 2, 2)
        sage: sorted(jobs.lacks())
        ['constraints', 'kernel_side', 'minor']
    """

    #: The name under which it is stored in pickles, with its fields as the keys.
    kind: ClassVar[str]
    #: Whether the data may fail to define a matroid, so that the kernel must check each exchange.
    may_break_axioms: ClassVar[bool] = False

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def side(self) -> RepresentedSide:
        """Return a new side that stands at the empty set."""

    def kernel_side(self) -> Any:
        """Return a new ``kernel.model.side.Side`` that stands at the empty set."""
        raise NotImplementedError

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        """Contract any set, and delete all else but ``kept``. Element ``i`` was ``kept[i]``."""
        return Minor(self, kept, sorted(contracted))

    def dual(self) -> RepresentedMatroid:
        return Dual(self)

    def direct_summands(self) -> list[list[int]]:
        """Return the ground sets of some direct summands, not necessarily the smallest."""
        side = self.side().fill(range(len(self)))
        others = [e for e in range(len(self)) if e not in side.members]
        return linked(len(self), ([e, *(side.circuit(e) or ())] for e in others))

    def constraints(self, demand: Demand) -> list[Constraint] | None:
        """
        Return constraints that let just the sets pass which meet ``demand``, or ``None``.

        This is called only if :meth:`direct_summands` gives one summand.
        """
        elements = range(len(self))
        side = self.side().fill(elements)
        rank = len(side.members)
        circuits = (side.circuit(e) or () for e in elements if e not in side.members)
        if min(rank, len(self) - rank) <= 1 and all(len(c) == rank for c in circuits):
            return [demand.uniform(elements, rank)]
        return [Subset(elements, side, rank, demand)] if len(self) <= _MOST_FOR_SUBSETS else None

    def simplest(self) -> RepresentedMatroid:
        """Return the same matroid in a kind that more methods of counting take, if there is one."""
        return self

    def full_rank(self) -> int:
        return len(self.side().fill(range(len(self))).members)

    def description(self) -> str:
        """Return a phrase for users, such as "a graphic matroid on 9 vertices"."""
        return f"a matroid of the kind {self.kind!r}"

    def made_from(self) -> Sequence[RepresentedMatroid]:
        """Return the represented matroids among its fields."""
        return ()

    def minor_cost(self) -> float:
        """Estimate the nanoseconds to find a minor and its summands, beyond linear time."""
        if self.made_from():
            return sum(matroid.minor_cost() for matroid in self.made_from())
        return _ENTRY_COST * len(self) ** 2

    def lacks(self) -> set[str]:
        """Return which of the first three methods of the table are missing, here or inside."""
        own, base = type(self), RepresentedMatroid
        names = ("kernel_side", "minor", "constraints")
        lacking = {name for name in names if getattr(own, name) is getattr(base, name)}
        return lacking.union(*[matroid.lacks() for matroid in self.made_from()])

    # Kinds do not override these two. A sweep over small matroids asks for them again and again.

    @cached_property
    def fits_kernel(self) -> bool:
        return "kernel_side" not in self.lacks()

    @cached_property
    def needs_checks(self) -> bool:
        return self.may_break_axioms or any(matroid.needs_checks for matroid in self.made_from())


def is_identity(kept: Sequence[int], size: int) -> bool:
    """Whether a minor keeps all elements in their order, and so need not be made."""
    return len(kept) == size and list(kept) == list(range(size))


def kernel_sides() -> Any:
    """Return the compiled module with the sides of the kinds that come with the package."""
    return kernel.module("matroids.sides")


@dataclass(frozen=True)
class Dual(RepresentedMatroid):
    kind = "dual"
    primal: RepresentedMatroid

    def __len__(self) -> int:
        return len(self.primal)

    def side(self) -> RepresentedSide:
        return DualSide(self.primal.side().fill(range(len(self))))

    def kernel_side(self) -> Any:
        return kernel_sides().Dualisation(self.primal.kernel_side(), len(self))

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        deleted = set(range(len(self))).difference(kept, contracted)
        return self.primal.minor(kept, deleted).dual()

    def dual(self) -> RepresentedMatroid:
        return self.primal

    def direct_summands(self) -> list[list[int]]:
        return self.primal.direct_summands()

    def constraints(self, demand: Demand) -> list[Constraint] | None:
        return self.primal.constraints(replace(demand, dual=not demand.dual))

    def simplest(self) -> RepresentedMatroid:
        return self.primal.simplest().dual()

    def full_rank(self) -> int:
        return len(self) - self.primal.full_rank()

    def description(self) -> str:
        return f"the dual of {self.primal.description()}"

    def made_from(self) -> Sequence[RepresentedMatroid]:
        return (self.primal,)


@dataclass(frozen=True)
class Minor(RepresentedMatroid):
    """The minor of a kind that has no minors of its own."""

    kind = "minor by elements"
    whole: RepresentedMatroid
    kept: Sequence[int]
    contracted: Sequence[int]

    def __len__(self) -> int:
        return len(self.kept)

    def side(self) -> RepresentedSide:
        return MinorSide(self.whole.side().fill(self.contracted), self.kept)

    def kernel_side(self) -> Any:
        """The kernel keeps the first elements. A union with one summand puts them there."""
        whole, size = self.whole.kernel_side(), len(self.whole)
        order = [*self.kept, *self.contracted]
        if order != list(range(len(order))):
            order += sorted(set(range(size)).difference(order))
            whole = kernel_sides().Packing(
                size, [whole], [sorted(range(size), key=order.__getitem__)]
            )
        return kernel_sides().Contraction(whole, size, len(self.kept), len(self.contracted))

    def minor(self, kept: Sequence[int], contracted: Collection[int]) -> RepresentedMatroid:
        gone = [*self.contracted, *map(self.kept.__getitem__, contracted)]
        return self.whole.minor([self.kept[element] for element in kept], gone)

    def description(self) -> str:
        is_proper = len(self) < len(self.whole)
        return "a minor of " * is_proper + self.whole.description()

    def made_from(self) -> Sequence[RepresentedMatroid]:
        return (self.whole,)

    def lacks(self) -> set[str]:
        return self.whole.lacks()
