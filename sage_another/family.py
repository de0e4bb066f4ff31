r"""
The family of all maximum common independent sets of two matroids.

Any two solutions differ by cycles of the exchange graph, and each cycle lies in one strong
component. So an element varies exactly when it lies on a cycle, and the family is the direct
product of the families of the components.

EXAMPLES::

    sage: from sage_another import partition_matroid
    sage: M = partition_matroid(['ab', 'cd', 'e'])
    sage: N = partition_matroid(['ac', 'bd', 'e'])
    sage: F = M.maximum_common_independent_sets(N)
    sage: [sorted(X) for X in F]
    [['a', 'd', 'e'], ['b', 'c', 'e']]
    sage: TestSuite(F).run()
"""

from __future__ import annotations

import builtins
import operator
import sys
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import Executor
from typing import Any, NamedTuple

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.matroids.matroid import Matroid
from sage.misc.prandom import randrange
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from . import storage
from .adapters.labels import as_list
from .adapters.oracles import Oracle
from .adapters.weights import Weights
from .algorithms.model.parameters import whole_number
from .engine.choice import Choice
from .engine.instance import Instance
from .engine.iterators import LengthHints, SolutionIterator
from .engine.pair import MatroidPair
from .engine.solutions import Solutions
from .parallel import counting, folding
from .parallel.workers import progress_bar

Member = frozenset[Hashable]


def maximum_common_independent_sets(
    M: Matroid | Oracle,
    N: Matroid | Oracle,
    S: Iterable[Hashable] | None = None,
    *,
    algorithm: Choice = None,
    weights: Any = None,
    minimize: bool = False,
    check: bool = True,
    seed: int | None = None,
) -> SolutionFamily:
    r"""
    Return the family of all maximum common independent sets of ``M`` and ``N``.

    INPUT:

    - ``M``, ``N`` -- matroids or oracles on one ground set
    - ``S`` -- (optional) a known solution, which becomes the first member
    - ``algorithm``, ``weights``, ``check``, ``seed`` -- as for :func:`another_common_basis`

    OUTPUT: a :class:`SolutionFamily`. Building it searches nothing, so an ``S`` that is not a
    solution is refused when the family is first used.

    ALGORITHM:

    Section 6 of Watanabe, *Subquadratic-Query Algorithms for Finding Another Maximum Matroid
    Intersection*: take two solutions, and branch on an element in which they differ.

    EXAMPLES::

        sage: import sage_another
        sage: M, N = matroids.Wheel(3), matroids.Uniform(2, 6)
        sage: F = M.maximum_common_independent_sets(N); F
        Maximum common independent sets of two matroids on 6 elements
        sage: F.cardinality(), F.solution_size(), {0, 5} in F
        (15, 2, True)

    With weights, it holds the heaviest solutions::

        sage: F = M.maximum_common_independent_sets(N, weights=lambda e: min(e, 3))
        sage: sorted(sorted(X) for X in F)
        [[3, 4], [3, 5], [4, 5]]
    """
    pair = MatroidPair.of(M, N)
    given = None if S is None else pair.ground.numbers(S, "S")
    return SolutionFamily(
        Solutions(Instance.of(pair, given, algorithm, weights, check, seed, minimize))
    )


class Classification(NamedTuple):
    """The elements that lie in all, in some but not all, and in none of the members."""

    always: Member
    sometimes: Member
    never: Member


class SolutionFamily(Parent):
    r"""
    A lazy finite enumerated set of solutions, each a ``frozenset``.

    Get one from :func:`maximum_common_independent_sets` or from :mod:`sage_another.problems`.
    Iteration streams each member once, in polynomial space. The attribute ``calls`` of an
    iterator counts its another-solution calls.

    The paper's algorithms stop at the first cycle. So methods that need all strong components,
    such as :meth:`cardinality` and :meth:`classify_elements`, find those with ``'rank'`` or
    ``'adaptive'`` instead.

    EXAMPLES::

        sage: import sage_another
        sage: M = matroids.Uniform(1, 3)
        sage: F = M.maximum_common_independent_sets(M, {1})
        sage: next(iter(F)), len(F), {2} in F, {1, 2} in F
        (frozenset({1}), 3, True, False)
    """

    def __init__(self, solutions: Solutions) -> None:
        self._class = type(self)  # which the next line replaces by a subclass for the category
        Parent.__init__(self, category=FiniteEnumeratedSets(), facade=(frozenset,))
        self._solutions = solutions
        self._ground = solutions.instance.pair.ground
        self._count: int | None = None
        self._hints = LengthHints()

    def _description(self) -> builtins.tuple[str, str]:
        return "maximum common independent sets", f"two matroids on {len(self._ground)} elements"

    def _repr_(self) -> str:
        solutions = self._solutions
        noun, subject = self._description()
        text = f"{'' if solutions.instance.weights is None else 'heaviest '}{noun} of {subject}"
        if solutions.support is not None:
            text = f"component on {len(solutions.support)} elements of the {text}"
        elif not solutions.is_whole():
            text = f"subfamily of the {text}"
        return text[0].upper() + text[1:]

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return storage.restore, (storage.VERSION, self._class, self._solutions)

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and self._solutions == other._solutions

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((len(self._ground), self._solutions.support))

    def __iter__(self) -> SolutionIterator[Member]:
        iterator = SolutionIterator(self._solutions.listing)
        self._hints.note(sys._getframe().f_back, iterator)
        return iterator

    def __len__(self) -> int:
        if self._count is None and self._hints.is_hint(sys._getframe().f_back):
            raise TypeError("the number of solutions is not known yet; call cardinality()")
        count = int(self.cardinality())
        if count > sys.maxsize:
            raise OverflowError("this family is too large for len(); call cardinality()")
        return count

    def __bool__(self) -> bool:
        return self._solutions.region is not None

    def __contains__(self, X: Any) -> bool:
        if not isinstance(X, Iterable):
            return False
        found = list(map(self._ground.find, X))
        numbers = frozenset(number for number in found if number is not None)
        return None not in found and self._solutions.contains(numbers)

    def __call__(self, X: Any) -> Member:
        elements = as_list(X, "a member")
        if elements not in self:
            raise ValueError(f"{X!r} is not a member of this family")
        return self._ground.labelled(self._ground.numbers(elements, "a member"))

    def _an_element_(self) -> Member:
        return self.first()

    def is_empty(self) -> bool:
        r"""
        Return whether there is no member, which takes constraints or a ready-made problem.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(1, 3)
            sage: M.maximum_common_independent_sets(M).subfamily(include=[0, 1]).is_empty()
            True
        """
        return not self

    def list(self) -> builtins.list[Member]:
        r"""
        Return all members, in the order of iteration. The family does not keep them.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(1, 2)
            sage: M.maximum_common_independent_sets(M).list()
            [frozenset({0}), frozenset({1})]
        """
        members = list(self._solutions.listing() or ())
        self._count = len(members)
        return members

    def tuple(self) -> builtins.tuple[Member, ...]:
        r"""
        Return all members as a tuple.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(1, 2)
            sage: M.maximum_common_independent_sets(M).tuple()
            (frozenset({0}), frozenset({1}))
        """
        return tuple(self.list())

    def first(self) -> Member:
        r"""
        Return the first member: ``S`` if it was given. An empty family raises ``EmptySetError``.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(2, 4)
            sage: M.maximum_common_independent_sets(M, [3, 1]).first()
            frozenset({1, 3})
        """
        region = self._solutions.region
        return self._member(None if region is None else self._solutions.visible(region.members))

    def last(self) -> Member:
        r"""
        Return the last member, after running through all of them.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(1, 2)
            sage: M.maximum_common_independent_sets(M).last()
            frozenset({1})
        """
        return deque(self, maxlen=1)[0] if self else self.first()

    def rank(self, X: Iterable[Hashable]) -> Integer:
        r"""
        Return the position of the member ``X``, after running through those before it.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(1, 2)
            sage: M.maximum_common_independent_sets(M).rank([1])
            1
        """
        return Integer(operator.indexOf(self, self(X)))

    def _member(self, numbers: frozenset[int] | None) -> Member:
        if numbers is None:
            raise EmptySetError("this family has no members")
        return self._ground.labelled(numbers)

    def solution_size(self) -> Integer:
        r"""
        Return the size of a member, or in an empty family the size that one would have.

        EXAMPLES::

            sage: import sage_another
            sage: M, N = matroids.Uniform(2, 5), matroids.Uniform(3, 5)
            sage: M.maximum_common_independent_sets(N).solution_size()
            2
        """
        return Integer(self._solutions.size())

    def is_unique(self) -> bool:
        r"""
        Return whether there is exactly one member, with at most one another-solution call.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(2, 4)
            sage: M.maximum_common_independent_sets(M).is_unique()
            False
            sage: M.maximum_common_independent_sets(M, weights=lambda e: e).is_unique()
            True
        """
        return self._solutions.is_unique()

    def cardinality(self, *, executor: Executor | None = None, progress: bool = False) -> Integer:
        r"""
        Return the number of members, without building them.

        INPUT:

        - ``executor`` -- (optional) a ``concurrent.futures.Executor`` that shares the work
        - ``progress`` -- (default: ``False``) whether to show a progress bar

        ALGORITHM:

        Multiply over the strong components, add over the two fates of an element, and split
        again. Counting is #P-hard: where nothing splits, the time grows with the count.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: maximum_matchings(200 * graphs.CycleGraph(4)).cardinality() == 2^200
            True
        """
        if executor is not None or progress:
            self._count = counting.count(self._solutions, executor, progress)
        elif self._count is None:
            self._count = self._solutions.count()
        return Integer(self._count)

    def classify_elements(self) -> Classification:
        r"""
        Return the elements that are ``always``, ``sometimes`` and ``never`` in a member.

        The three frozensets cut up the ground set, or the support of a component. In an empty
        family, every element is ``never``.

        EXAMPLES::

            sage: from sage_another import partition_matroid
            sage: M, N = partition_matroid(['ab', 'c']), partition_matroid(['abc'], 2)
            sage: F = M.maximum_common_independent_sets(N)
            sage: [sorted(part) for part in F.classify_elements()]
            [['c'], ['a', 'b'], []]
        """
        return Classification(*map(self._ground.labelled, self._solutions.classes()))

    def components(self) -> builtins.list[SolutionFamily]:
        r"""
        Return families on disjoint supports, each with at least two members.

        A member of this family is the ``always`` elements together with one member of each.
        The only component of an empty family is itself.

        EXAMPLES::

            sage: from sage_another import partition_matroid
            sage: M = partition_matroid(['ab', 'cde', 'f'])
            sage: [[min(X) for X in C] for C in M.maximum_common_independent_sets(M).components()]
            [['a', 'b'], ['c', 'd', 'e']]
        """
        return [self._class(factor) for factor in self._solutions.factors()]

    def subfamily(
        self, include: Iterable[Hashable] = (), exclude: Iterable[Hashable] = ()
    ) -> SolutionFamily:
        r"""
        Return the members that contain all of ``include`` and none of ``exclude``, if any.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(2, 4)
            sage: F = M.maximum_common_independent_sets(M)
            sage: sorted(sorted(X) for X in F.subfamily(include=[0], exclude=[3]))
            [[0, 1], [0, 2]]
        """
        numbers = self._ground.numbers
        wanted, unwanted = numbers(include, "include"), numbers(exclude, "exclude")
        return self._class(self._solutions.narrowed(wanted, unwanted))

    def split(self, k: int) -> builtins.list[SolutionFamily]:
        r"""
        Return at most ``k`` disjoint subfamilies, none of them empty, that cover this family.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(2, 5)
            sage: pieces = M.maximum_common_independent_sets(M).split(3)
            sage: len(pieces), sum(piece.cardinality() for piece in pieces)
            (3, 10)
        """
        return [self._class(piece) for piece in self._solutions.split(whole_number("k", k, 1))]

    def maximality_certificate(self) -> Member:
        r"""
        Return a set `A` with `r_M(A) + r_N(E - A) = r`, so no common independent set is larger.

        It speaks of the two whole matroids, also in a subfamily or a component.

        EXAMPLES::

            sage: import sage_another
            sage: M, N = matroids.Wheel(3), matroids.Uniform(2, 6)
            sage: A = M.maximum_common_independent_sets(N).maximality_certificate()
            sage: M.rank(A) + N.rank(N.groundset() - A)
            2
        """
        return self._ground.labelled(self._solutions.instance.cover())

    def by_weight(
        self, weights: Any, *, minimize: bool = False
    ) -> Iterator[builtins.tuple[Any, Member]]:
        r"""
        Iterate lazily over the pairs ``(weight, X)`` of all members, heaviest first.

        INPUT:

        - ``weights`` -- a dict or a callable, as for :func:`another_common_basis`

        ALGORITHM:

        That of Camerini and Hamacher: each next member is one cheapest cycle away from an
        earlier one. Memory grows with the number of members that you take.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(2, 3)
            sage: list(M.maximum_common_independent_sets(M).by_weight({0: 0.1, 1: 1/2, 2: -1}))
            [(3/5, frozenset({0, 1})), (-1/2, frozenset({1, 2})), (-9/10, frozenset({0, 2}))]
        """
        exact = Weights.read(weights, self._ground, sorted(self._solutions.elements()), minimize)
        return self._weighed(lambda: self._solutions.best_first(exact), exact)

    def ranked(self) -> Iterator[builtins.tuple[Any, Member]]:
        return self._weighed(self._solutions.ranked, self._solutions.instance.weights)

    def weight(self) -> Any:
        return self._solutions.instance.weights.total(
            self._solutions.visible(self._solutions.region.members)
        )

    def _weighed(self, ranking: Any, weights: Any) -> Any:
        def pairs() -> Any:
            best = None
            for loss, X in ranking():
                best = weights.total(X) if best is None else best
                yield best - weights.unscaled(loss), self._ground.labelled(X)

        return SolutionIterator(pairs)

    def element_counts(self) -> Any:
        tally = self._solutions.tally
        counts = {} if tally is None else tally.element_counts()
        return {
            self._ground.labels[e]: Integer(counts.get(e, 0))
            for e in sorted(self._solutions.elements())
        }

    def weight_distribution(self, weights: Any) -> Any:
        exact = Weights.read(weights, self._ground, sorted(self._solutions.elements()))
        tally = self._solutions.tally
        counts = {} if tally is None else tally.weight_distribution(exact.scaled)
        return {exact.unscaled(total): Integer(counts[total]) for total in sorted(counts)}

    def random_element(self) -> Member:
        r"""
        Return a member, exactly uniformly, drawing on Sage's random state.

        The first draw costs about as much as :meth:`cardinality`, and later ones less.

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(2, 5)
            sage: F = M.maximum_common_independent_sets(M)
            sage: F.random_element() in F
            True
        """
        return self._member(self._solutions.draw(randrange))

    def map_reduce(
        self,
        map_function: Callable[[Member], Any],
        reduce_function: Callable[[Any, Any], Any],
        initial: Any,
        *,
        executor: Executor | None = None,
        progress: bool = False,
    ) -> Any:
        r"""
        Fold ``reduce_function`` over the values of ``map_function``, starting from ``initial``.

        INPUT:

        - ``executor`` -- (optional) a ``concurrent.futures.Executor``. Pieces of the family
          are then folded apart, so ``reduce_function`` should be associative and commutative.
          ``initial`` is used once in any case.
        - ``progress`` -- (default: ``False``) whether to show a progress bar

        EXAMPLES::

            sage: import sage_another
            sage: M = matroids.Uniform(2, 4)
            sage: M.maximum_common_independent_sets(M).map_reduce(sum, operator.add, 0)
            18
        """
        fold = folding.Fold(map_function, reduce_function)
        if executor is not None:
            return fold.in_workers(self._solutions, initial, executor, progress)
        with progress_bar(
            progress, iterable=iter(self), total=self._count, unit=" sets"
        ) as members:
            return fold.over(members, initial)
