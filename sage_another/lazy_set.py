"""The base class of the families: Sage's protocol for enumerated sets, with no needless search."""

from __future__ import annotations

import builtins
import operator
import sys
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from . import storage
from .adapters.containers import is_collection
from .engine.maximal import Maximal
from .engine.solutions import Solutions
from .engine.union import SizeUnion
from .iterators import LengthHints, SolutionIterator, as_position, sliced
from .obstructions import Obstructions
from .parallel.workers import progress_bar, waiting
from .report import Report, report

Member = frozenset[Hashable]
#: ``Parent`` would work this out anew for each family, which is a fifth of a tiny call.
_CATEGORY = FiniteEnumeratedSets().Facade()


class LazySet(Parent):
    """
    A finite enumerated set of frozensets that keeps none of them.

    Sage's category counts before it slices, and keeps what it lists. Here only
    ``cardinality`` and ``len`` count.
    """

    _kind: str
    _facade_for = (frozenset,)

    def __init__(self, solutions: Solutions | SizeUnion | Maximal) -> None:
        self._class = type(self)  # which the next line replaces by a subclass for the category
        Parent.__init__(self, category=_CATEGORY)
        self._solutions = solutions
        self._ground = solutions.instance.pair.ground
        self._count: int | None = None
        self._hints = LengthHints()

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return storage.reduce_as(self._kind, self)

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and self._solutions == other._solutions

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((len(self._ground), getattr(self._solutions, "support", None)))

    def __iter__(self) -> SolutionIterator[Member]:
        iterator = self._iterator()
        self._hints.note(sys._getframe().f_back, iterator)
        return iterator

    def _iterator(self) -> SolutionIterator[Member]:
        return SolutionIterator(self._solutions.listing, self)

    def __reversed__(self) -> Iterator[Member]:
        return reversed(self.list())

    def __len__(self) -> int:
        if self._count is None and self._hints.is_hint(sys._getframe().f_back):
            raise TypeError("the number of solutions is not known yet; call cardinality()")
        count = int(self.cardinality())
        if count > sys.maxsize:
            raise OverflowError("this family is too large for len(); call cardinality()")
        return count

    def __bool__(self) -> bool:
        return bool(self._solutions)

    def __contains__(self, X: Any) -> bool:
        numbers = self._ground.member(X)
        return numbers is not None and self._solutions.contains(numbers)

    def __call__(self, X: Any) -> Member:
        numbers = self._ground.member(X)
        if numbers is None and not is_collection(X):
            raise TypeError(f"a member must be an iterable of elements, not {X!r}")
        if numbers is None or not self._solutions.contains(numbers):
            raise ValueError(f"{X!r} is not a member of this family")
        return self._ground.labelled(numbers)

    def __getitem__(self, index: Any) -> Any:
        r"""
        Return the member at a position, or a list for a slice, listing no further than that.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.CompleteBipartiteGraph(30, 30))
            sage: F[:5][4] == F[4]
            True
        """
        if isinstance(index, slice) or as_position(index) < 0:
            return self._iterator()[index]
        return self.unrank(index)

    def _an_element_(self) -> Member:
        return self.first()

    def _member(self, numbers: frozenset[int] | None) -> Member:
        if numbers is None:
            reason = self._obstructions.why_empty()
            raise EmptySetError("this family has no members" + (f": {reason}" if reason else ""))
        return self._ground.labelled(numbers)

    def _new_obstructions(self) -> Obstructions:
        return Obstructions(self._solutions)

    @cached_property
    def _obstructions(self) -> Obstructions:
        return self._new_obstructions()

    def explain(self) -> Report:
        r"""
        Return a short report on why this family is slow, or empty. It prints itself.

        It says what each matroid was read as or why it is queried, whether the kernel is used,
        what the components are and how they would be counted, and why there is no member or no
        perfect one. It queries no oracle, and takes about as long as a first solution. Its wording
        may change; :ref:`slow` goes through it.

        EXAMPLES::

            sage: from sage_another.problems import assignments
            sage: assignments({'ann': {'cook': 2}, 'bob': {'cook': 1, 'wash': None}}).explain()
            Lightest assignments of a 2 x 2 matrix
            ...
              Members: none: the 2 rows {'ann', 'bob'} compete for the column 'cook'
              Cure:    size='largest' asks for as many pairs as possible, which is 1
        """
        return report(repr(self), self._obstructions)

    def is_empty(self) -> bool:
        r"""
        Return whether there is no member.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: spanning_trees(Graph([(0, 1), (2, 3)])).is_empty()
            True
        """
        return not self

    def _listed(self, progress: bool) -> Iterator[Member]:
        """Yield all members, under a progress bar if one is wanted."""
        pair, members = self._solutions.instance.pair, self._iterator()
        with progress_bar(progress, pair, iterable=members, total=self._count, unit=" sets") as bar:
            yield from bar

    def list(self, *, progress: bool = False) -> builtins.list[Member]:
        r"""
        Return all members, in the order of iteration.

        INPUT:

        - ``progress`` -- (default: ``False``) whether to show a progress bar

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: sorted(map(sorted, maximum_matchings(graphs.CycleGraph(4)).list()))
            [[(0, 1, None), (2, 3, None)], [(0, 3, None), (1, 2, None)]]
        """
        members = list(self._listed(True) if progress else self._solutions.listing() or ())
        self._count = len(members)
        return members

    def tuple(self, *, progress: bool = False) -> builtins.tuple[Member, ...]:
        r"""
        Return all members as a tuple. ``progress`` is as for :meth:`list`.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: maximum_matchings(graphs.PathGraph(2)).tuple()
            (frozenset({(0, 1, None)}),)
        """
        return tuple(self.list(progress=progress))

    def first(self, *, progress: bool = False) -> Member:
        r"""
        Return the first member: ``S`` if it was given. An empty family raises ``EmptySetError``.

        INPUT:

        - ``progress`` -- (default: ``False``) whether to show the time and the oracles' queries

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: sorted(maximum_matchings(graphs.PathGraph(4)).first())
            [(0, 1, None), (2, 3, None)]
        """
        with waiting(progress, self._solutions.instance.pair):
            return self._member(self._solutions.first())

    def plot(
        self, X: Iterable[Hashable] | None = None, *, shades: Any = None, **options: Any
    ) -> Any:
        r"""
        Plot the ground set with ``X`` marked, or with a shade for each element.

        Assignments are plotted on their matrix, and sets of edges on their graph.

        INPUT:

        - ``X`` -- (default: the first member, unless there are shades) a set of elements
        - ``shades`` -- (optional) a dict from elements to numbers, such as marginals or
          ``element_counts()``; an element that it lacks has zero
        - ``options`` -- those of Sage's ``show``, such as ``figsize``

        EXAMPLES::

            sage: from sage_another import partition_matroid
            sage: M, N = partition_matroid([[0, 1], [2, 3]]), partition_matroid([[0, 2], [1, 3]])
            sage: F = M.maximum_common_independent_sets(N)
            sage: F.plot()
            Graphics object consisting of 4 graphics primitives
            sage: F.plot(shades=F.element_counts())
            Graphics object consisting of 5 graphics primitives
        """
        from .drawing.elements import plot_elements
        from .drawing.marks import Marks

        marks = Marks.read(self._ground, X, shades, self.first)
        return plot_elements(self._ground.labels, marks, options)

    def last(self) -> Member:
        r"""
        Return the last member, after running through all of them.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.CubeGraph(3))
            sage: F.last() == F[8]
            True
        """
        return self[-1] if self else self.first()

    def rank(self, X: Iterable[Hashable]) -> Integer:
        r"""
        Return the position of the member ``X``, after running through those before it.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.CubeGraph(3))
            sage: F.rank(F[5])
            5
        """
        return Integer(operator.indexOf(self, self(X)))

    def unrank(self, r: int) -> Member:
        r"""
        Return the member at position ``r``, after running through those before it.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.CubeGraph(3))
            sage: F.unrank(0) == F.first()
            True
        """
        position = as_position(r)
        found = self[position : position + 1] if position >= 0 else []
        if not found:
            raise ValueError(f"this family has no member at position {position}")
        return found[0]

    def unrank_range(
        self, start: int | None = None, stop: int | None = None, step: int | None = None
    ) -> builtins.list[Member]:
        r"""
        Return the list ``self[start:stop:step]``.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: len(maximum_matchings(graphs.CubeGraph(3)).unrank_range(stop=4))
            4
        """
        return self[start:stop:step]

    def iterator_range(
        self, start: int | None = None, stop: int | None = None, step: int | None = None
    ) -> Iterator[Member]:
        r"""
        Iterate lazily over ``self[start:stop:step]``.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.CompleteBipartiteGraph(30, 30))
            sage: next(F.iterator_range(start=3)) == F[3]
            True
        """
        return sliced(self._iterator(), slice(start, stop, step))


def register_family(name: str, cls: type[LazySet]) -> None:
    """Sage gives each family a class of its own making, so it is stored by ``__reduce__``."""

    def write(family: LazySet) -> dict[str, Any]:
        subclass = None if family._class is cls else family._class
        return {"solutions": family._solutions, "subclass": subclass}

    cls._kind = name
    storage.register(name, cls, write, lambda data: (data["subclass"] or cls)(data["solutions"]))
