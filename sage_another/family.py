r"""
A family of common independent sets of two matroids: the largest, or those of given sizes.

Any two solutions of one size differ by cycles of the exchange graph, and each cycle lies in one
strong component. So an element varies exactly when it lies on a cycle, and the family is the
direct product of the families of the components.
"""

from __future__ import annotations

import builtins
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import Executor
from typing import Any, NamedTuple

from sage.matroids.matroid import Matroid
from sage.rings.integer import Integer

from .adapters.arguments import whole_number
from .adapters.oracles import Oracle
from .adapters.weights import Weights
from .algorithms.model.cursor import Ranked
from .counted_set import CountedSet, Number
from .covers import Decomposition, decomposition_of, matroids_of
from .engine.solutions import Solutions
from .engine.truncation import TruncatedPair
from .iterators import Ranking
from .lazy_set import Member
from .parallel.folding import Fold
from .parallel.workers import progress_bar


class Classification(NamedTuple):
    """The result of :meth:`SolutionFamily.classify_elements`: three frozensets."""

    always: Member
    sometimes: Member
    never: Member


Classification.always.__doc__ = "The elements that are in every member."
Classification.sometimes.__doc__ = "The elements that are in some members, but not in all."
Classification.never.__doc__ = "The elements that are in no member."


class SolutionFamily(CountedSet):
    r"""
    A lazy finite enumerated set of solutions, each a ``frozenset``.

    Get one from :func:`maximum_common_independent_sets`, :func:`common_independent_sets` or
    :mod:`sage_another.problems`. Iteration streams each member once, in polynomial space, and
    ``F[:5]`` finds only five. The attribute ``calls`` of an iterator counts its
    another-solution calls.

    The paper's algorithms stop at the first cycle. So methods that need all strong components,
    such as :meth:`cardinality` and :meth:`classify_elements`, find those with ``'rank'`` or
    ``'adaptive'`` instead.

    EXAMPLES:

    The domino tilings of a 2 x 3 board::

        sage: from sage_another.problems import maximum_matchings
        sage: F = maximum_matchings(graphs.Grid2dGraph(2, 3))
        sage: len(F), F.first() in F, len(F[:2])
        (3, True, 2)
        sage: TestSuite(F).run()
    """

    def _description(self) -> builtins.tuple[str, str]:
        pair = self._solutions.instance.pair
        noun = "common independent sets"
        if isinstance(pair, TruncatedPair):
            noun += f" of size {pair.rank}"
        elif isinstance(self._solutions, Solutions):
            noun = f"maximum {noun}"
        return noun, f"two matroids on {len(self._ground)} elements"

    def _repr_(self) -> str:
        solutions, weights = self._solutions, self._solutions.instance.weights
        noun, subject = self._description()
        best = "" if weights is None else "lightest " if weights.minimize else "heaviest "
        text = f"{best}{noun} of {subject}"
        if solutions.support is not None:
            text = f"component on {len(solutions.support)} elements of the {text}"
        elif not solutions.is_whole():
            text = f"subfamily of the {text}"
        return text[0].upper() + text[1:]

    def solution_size(self) -> Integer:
        r"""
        Return the size of a member, or in an empty family the size that one would have.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: maximum_matchings(graphs.PathGraph(7)).solution_size()
            3
        """
        return Integer(self._solutions.size())

    def is_unique(self) -> bool:
        r"""
        Return whether there is exactly one member, with at most one another-solution call.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: [maximum_matchings(graphs.PathGraph(n)).is_unique() for n in (6, 7)]
            [True, False]
        """
        return self._solutions.is_unique()

    def classify_elements(self) -> Classification:
        r"""
        Return the elements that are ``always``, ``sometimes`` and ``never`` in a member.

        The three frozensets partition the ground set, or the elements of a component. In an
        empty family, every element is ``never``.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(Graph([(0, 1), (1, 2), (0, 2), (2, 3)]))
            sage: F.classify_elements().always
            frozenset({(2, 3, None)})
        """
        return Classification(*map(self._ground.labelled, self._solutions.classes()))

    def components(self) -> builtins.list[SolutionFamily]:
        r"""
        Return families on disjoint sets of elements, each with at least two members.

        A member of this family is the ``always`` elements together with one member of each.
        The only component of an empty family is itself.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: G = graphs.CycleGraph(4) + graphs.CompleteBipartiteGraph(3, 3)
            sage: [len(C) for C in maximum_matchings(G).components()]
            [2, 6]
        """
        return [self._class(component) for component in self._solutions.factors()]

    def subfamily(
        self, include: Iterable[Hashable] = (), exclude: Iterable[Hashable] = ()
    ) -> SolutionFamily:
        r"""
        Return the members that contain all of ``include`` and none of ``exclude``, if any.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(graphs.CompleteGraph(4))
            sage: len(F), len(F.subfamily(include=[(0, 1)], exclude=[(2, 3)]))
            (16, 4)
        """
        numbers = self._ground.numbers
        wanted, unwanted = numbers(include, "include"), numbers(exclude, "exclude")
        return self._class(self._solutions.narrowed(wanted, unwanted))

    def split(self, k: int) -> builtins.list[SolutionFamily]:
        r"""
        Return at most ``k`` disjoint subfamilies, none of them empty, that cover this family.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: subfamilies = spanning_trees(graphs.CompleteGraph(4)).split(3)
            sage: len(subfamilies), sum(F.cardinality() for F in subfamilies)
            (3, 16)
        """
        return list(map(self._class, self._solutions.split(whole_number("k", k, 1))))

    def maximality_certificate(self) -> Member:
        r"""
        Return a set `A` with `r_M(A) + r_N(E - A) = r`, so no common independent set is larger.

        It speaks of the two whole matroids, also in a subfamily or a component. For the sets of
        a given size, it speaks of their truncations to that size.

        EXAMPLES::

            sage: import sage_another
            sage: M, N = matroids.Wheel(3), matroids.Uniform(2, 6)
            sage: A = M.maximum_common_independent_sets(N).maximality_certificate()
            sage: M.rank(A) + N.rank(N.groundset() - A)
            2
        """
        return self._ground.labelled(self._solutions.cover())

    def matroids(self) -> builtins.tuple[Matroid | Oracle, Matroid | Oracle]:
        r"""
        Return the two matroids, as Sage matroids or as the oracles that you gave.

        They are those of :meth:`maximality_certificate`: the whole ones, also in a subfamily or a
        component. For the sets of a given size, the first is truncated to that size. With
        ``partial=True`` they leave out lower quotas, which no two matroids could express.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.CompleteBipartiteGraph(2, 3))
            sage: M, N = F.matroids()
            sage: A = F.maximality_certificate()
            sage: M.rank(), N.rank(), M.rank(A) + N.rank(N.groundset() - A)
            (2, 3, 2)
        """
        return matroids_of(self._solutions.instance.pair)

    def decomposition(self) -> Decomposition:
        r"""
        Describe all the sets `A` with `r_M(A) + r_N(E - A) = r`, for the two :meth:`matroids`.

        OUTPUT: the named tuple ``(always, blocks, never)``: the elements that are in all of these
        sets, a list of the finest blocks in which the others go together, and the elements that
        are in none. ``always`` with any first few ``blocks`` is such a set. Where several orders
        of the blocks would do, no particular one is promised.

        ALGORITHM:

        The sets `A` are those that no arc of the exchange graph enters, so the blocks are strong
        components in topological order. For matchings this is the decomposition of Dulmage and
        Mendelsohn; see :func:`~sage_another.problems.dulmage_mendelsohn`.

        EXAMPLES:

        The columns of two matrices::

            sage: import sage_another
            sage: M = Matroid(matrix(QQ, [[1, 1, 1, 0], [0, 0, 1, 1]]))
            sage: N = Matroid(matrix(QQ, [[1, 2, 0, 0], [0, 1, 1, 3]]))
            sage: always, blocks, never = M.maximum_common_independent_sets(N).decomposition()
            sage: sorted(always), [sorted(block) for block in blocks], sorted(never)
            ([], [[0, 1], [2, 3]], [])
        """
        return decomposition_of(self._solutions.instance)

    def weight(self) -> Number:
        r"""
        Return the weight that each member has, in a family that was built with weights.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: G = Graph([(0, 1, 0.1), (1, 2, 0.2), (0, 2, 0.7)])
            sage: spanning_trees(G, weights=True, minimize=True).weight()
            3/10
        """
        weights, members = self._own_weights("weight()"), self._solutions.first()
        self._member(members)
        return weights.total(members or frozenset())

    def ranked(self) -> Ranking:
        r"""
        Iterate lazily over pairs ``(weight, X)``, best first: the members, then the runners-up.

        The family must have been built with weights. The constraints of a subfamily hold for
        the runners-up too. Each runner-up belongs to one subfamily of :meth:`split`, and those of
        a component change only its elements. ``F.ranked()[:K]`` is the list of the ``K`` best.

        ALGORITHM:

        Each next solution is one cheapest cycle away from an earlier one, and is found by
        Murty's partition, or for oracles by that of Camerini and Hamacher. Memory grows
        with the number of solutions that you take.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: G = Graph([(0, 1, 1), (1, 2, 2), (0, 2, 7)])
            sage: F = spanning_trees(G, weights=True, minimize=True)
            sage: len(F), [weight for weight, tree in F.ranked()]
            (1, [3, 8, 9])
        """
        weights = self._own_weights("ranked()")
        return self._weighed(self._solutions.ranked, weights, "then the runners-up")

    def unweighted(self) -> SolutionFamily:
        r"""
        Return the family that :meth:`ranked` runs through: the members and all the runners-up.

        A family that was built without weights returns itself.

        EXAMPLES::

            sage: from sage_another.problems import assignments
            sage: F = assignments([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
            sage: len(F), len(F.unweighted())
            (1, 6)
        """
        if self._solutions.instance.weights is None:
            return self
        return self._class(self._solutions.unweighted())

    def by_weight(self, weights: Any, *, minimize: bool = False) -> Ranking:
        r"""
        Iterate lazily over the pairs ``(weight, X)`` of all members, heaviest first.

        Unlike :meth:`ranked`, it takes new weights and stays within the family.

        INPUT:

        - ``weights`` -- as for :func:`another_common_basis`
        - ``minimize`` -- (default: ``False``) whether the lightest come first instead

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(graphs.CompleteGraph(3))
            sage: ranking = F.by_weight({(0, 1): 0.1, (0, 2): 1/2, (1, 2): -1})
            sage: [weight for weight, tree in ranking]
            [3/5, -1/2, -9/10]
        """
        exact = self._read(weights, minimize)
        order = "lightest first" if minimize else "heaviest first"
        return self._weighed(lambda: self._solutions.best_first(exact), exact, order)

    def _own_weights(self, method: str) -> Weights:
        weights = self._solutions.instance.weights
        if weights is None:
            raise ValueError(
                f"{method} needs a family that was built with weights=; "
                "to order the members of this one, call by_weight(weights)"
            )
        return weights

    def _weighed(
        self, ranking: Callable[[], Iterator[Ranked]], weights: Weights, order: str
    ) -> Ranking:
        def pairs() -> Iterator[builtins.tuple[Number, Member]]:
            best, member = None, frozenset[Hashable]()
            for loss, change in ranking():
                best = weights.total(change) if best is None else best
                member = self._ground.labelled(change) ^ member
                yield best - weights.unscaled(loss), member

        return Ranking(pairs, self, order)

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

        - ``executor`` -- (optional) a ``concurrent.futures.Executor``. Subfamilies
          are then folded apart, so ``reduce_function`` should be associative and commutative.
          ``initial`` is used once in any case.
        - ``progress`` -- (default: ``False``) whether to show a progress bar

        EXAMPLES:

        The least diameter of a spanning tree of the cube::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(graphs.CubeGraph(3))
            sage: F.map_reduce(lambda T: Graph(list(T)).diameter(), min, 8)
            5
        """
        fold = Fold(map_function, reduce_function)
        if executor is not None:
            return fold.in_workers(self._solutions, initial, executor, progress)
        members = self._iterator()
        with progress_bar(progress, iterable=members, total=self._count, unit=" sets") as bar:
            return fold.over(bar, initial)
