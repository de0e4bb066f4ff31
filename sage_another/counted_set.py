r"""
The questions about all members at once. Each is a sum of products of factors, one for each element.

A count has all factors 1, element counts are the derivatives of that sum, a weight distribution has
the factors `x^w`, and a sample walks back through the same sums.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from concurrent.futures import Executor
from typing import Any, TypeAlias

from sage.misc.prandom import randrange
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational

from .adapters.factors import FactorTable
from .adapters.notices import warn_user
from .adapters.weights import Weights
from .algorithms.counting.factors import Ones, Powers
from .algorithms.counting.questions import COUNT, Question
from .distribution import ProbabilityDistribution
from .engine.counting.families import Sample, degree, elements_in_order
from .engine.solutions import Solutions
from .engine.union import SizeUnion
from .lazy_set import LazySet, Member
from .parallel.counting import run_sampler, run_sums

Number: TypeAlias = Integer | Rational


class CountedSet(LazySet):
    """The methods of :class:`SolutionFamily` that sum over its members."""

    _solutions: Solutions | SizeUnion
    _sample: Sample | None = None

    def cardinality(self, *, executor: Executor | None = None, progress: bool = False) -> Integer:
        r"""
        Return the number of members, exactly, without listing them.

        INPUT:

        - ``executor`` -- (optional) a ``concurrent.futures.Executor`` to spread the work over
        - ``progress`` -- (default: ``False``) whether to show a progress bar

        ALGORITHM:

        Multiply over the strong components. Each is counted by a determinant, a permanent, a
        decision diagram or branching, as its structure allows; see :ref:`counting`. Counting is
        #P-hard: in the worst case, and for oracles, the time grows with the count.

        EXAMPLES:

        The domino tilings of a chessboard::

            sage: from sage_another.problems import maximum_matchings
            sage: maximum_matchings(graphs.Grid2dGraph(8, 8)).cardinality()
            12988816
        """
        if self._count is None or executor is not None or progress:
            self._count = run_sums(self._solutions, COUNT, executor, progress).total
        return Integer(self._count)

    def element_counts(
        self, *, executor: Executor | None = None, progress: bool = False
    ) -> dict[Hashable, Integer]:
        r"""
        Return a dict from each element to the number of members that contain it.

        Divided by :meth:`cardinality`, these are the probabilities under
        :meth:`random_element`. They cost a small multiple of one count. The arguments are
        those of :meth:`cardinality`.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: maximum_matchings(graphs.PathGraph(5)).element_counts()
            {(0, 1, None): 2, (1, 2, None): 1, (2, 3, None): 1, (3, 4, None): 2}
        """
        sums = run_sums(self._solutions, Question(Ones(), marginals=True), executor, progress)
        self._count, counts, labels = sums.total, sums.marginals, self._ground.labels
        return {labels[e]: Integer(counts.get(e, 0)) for e in elements_in_order(self._solutions)}

    def weight_distribution(
        self, weights: Any, *, executor: Executor | None = None, progress: bool = False
    ) -> dict[Number, Integer]:
        r"""
        Return a dict from each total weight that occurs to the number of members that have it.

        INPUT:

        - ``weights`` -- as for :func:`another_common_basis`
        - ``executor``, ``progress`` -- as for :meth:`cardinality`

        EXAMPLES:

        The tilings of a 4 x 4 board, by their number of horizontal dominoes::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.Grid2dGraph(4, 4))
            sage: F.weight_distribution(lambda e: e[0][0] == e[1][0])
            {0: 1, 2: 9, 4: 16, 6: 9, 8: 1}
        """
        exact = self._read(weights, minimize=False)
        counts = run_sums(
            self._solutions, Question(Powers(list(exact.scaled))), executor, progress
        ).total
        return {exact.unscaled(total): Integer(counts[total]) for total in sorted(counts)}

    def random_element(self, *, progress: bool = False) -> Member:
        r"""
        Return a member, exactly uniformly, by Sage's random state.

        Trees and dense matchings need no count. Otherwise the first sample costs a multiple of
        :meth:`cardinality`, and later ones reuse what they can of its work.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.Grid2dGraph(4, 4))
            sage: F.random_element() in F
            True
        """
        if not self:
            return self.first()  # which says why there is none
        if self._sample is None:
            self._sample = run_sampler(self._solutions, Ones(), progress)
        return self._member(self._sample(randrange))

    def generating_function(
        self, factors: Any = None, *, executor: Executor | None = None, progress: bool = False
    ) -> Any:
        r"""
        Return the sum over the members of the product of the factors of their elements.

        INPUT:

        - ``factors`` -- (optional) elements of any commutative ring, in any of the forms of
          ``weights``; ``True`` means the numbers of the graph or matrix itself. By default each
          element gets a variable of its own, in the order of :meth:`element_counts`.
        - ``executor``, ``progress`` -- as for :meth:`cardinality`

        OUTPUT: an element of the ring of the factors. Floats give one of Sage's real or complex
        numbers, with a relative error of at most `10^{-9}`, whatever their signs and their spread.

        EXAMPLES:

        The Kirchhoff polynomial of a triangle, and some of its values::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(Graph([(0, 1, 1), (0, 2, 2), (1, 2, 3)]))
            sage: F.generating_function(True), F.generating_function(lambda e: GF(5)(e[2]))
            (11, 1)
            sage: spanning_trees(graphs.CompleteGraph(3)).generating_function()
            x0_1*x0_2 + x0_1*x1_2 + x0_2*x1_2

        The tilings of a 4 x 4 board, with `t` for each horizontal domino::

            sage: from sage_another.problems import maximum_matchings
            sage: t = polygen(ZZ, 't')
            sage: F = maximum_matchings(graphs.Grid2dGraph(4, 4))
            sage: F.generating_function(lambda e: t if e[0][0] == e[1][0] else 1)
            t^8 + 9*t^6 + 16*t^4 + 9*t^2 + 1
        """
        if factors is None:
            return self._with_own_variables(progress)
        read, solutions = self._table(factors).in_a_ring(), self._solutions
        if read.zeros:
            solutions = solutions.narrowed(frozenset(), read.zeros)
        total = run_sums(solutions, Question(read.factors), executor, progress).total
        return read.restore(total, degree(solutions) if solutions else 0)

    def _with_own_variables(self, progress: bool) -> Any:
        """The polynomial has a term for each member, so nothing is quicker than to list them."""
        labels = [self._ground.labels[e] for e in elements_in_order(self._solutions)]
        ring = PolynomialRing(ZZ, len(labels), _variable_names(labels))
        index = {label: place for place, label in enumerate(labels)}
        powers = (dict.fromkeys(map(index.get, X), 1) for X in self._listed(progress))
        return ring({ETuple(power, len(labels)): 1 for power in powers})

    def probability_distribution(
        self, factors: Any = None, *, log: bool = False
    ) -> ProbabilityDistribution:
        r"""
        Return the distribution in which each member weighs the product of its elements' factors.

        INPUT:

        - ``factors`` -- (default: all equal) real numbers that are not negative, in any of the
          forms of ``weights``; ``True`` means the numbers of the graph or matrix itself
        - ``log`` -- (default: ``False``) whether they are given by their natural logarithms

        OUTPUT: a :class:`ProbabilityDistribution`, with the total, the marginals, the entropy and
        samples. It is refused if the total is zero.

        EXAMPLES:

        The chance of each arc in a parse, from scores that are far apart::

            sage: from sage_another.problems import arborescences
            sage: D = DiGraph([('root', 'a', 900.0), ('root', 'b', 0.0), ('a', 'b', 1.0),
            ....:              ('b', 'a', 2.0)])
            sage: P = arborescences(D, 'root').probability_distribution(True, log=True)
            sage: P.marginals()['a', 'b', 1.0]  # abs tol 1e-9
            0.7310585786300049
        """
        table = None if factors is None else self._table(factors)
        return ProbabilityDistribution(self, table, bool(log))

    def _table(self, factors: Any) -> FactorTable:
        table = FactorTable.read(factors, self._ground, elements_in_order(self._solutions))
        if factors is True and self._solutions.instance.weights is not None:
            warn_user(
                "this family was built with weights, so the sum runs over its best members only; "
                "to sum over all of them, call unweighted() first"
            )
        return table

    def _read(self, weights: Any, minimize: bool) -> Weights:
        return Weights.read(weights, self._ground, elements_in_order(self._solutions), minimize)


def _variable_names(labels: Sequence[Hashable]) -> list[str]:
    """Name the variables after the elements where that keeps them apart, and else by position."""
    names = []
    for label in labels:
        words = [word for word in re.findall(r"[A-Za-z0-9]+", str(label)) if word != "None"]
        is_name = isinstance(label, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", label)
        names.append(str(label) if is_name else "x" + "_".join(words))
    is_plain = all(isinstance(label, str | tuple | int | Integer) for label in labels)
    if is_plain and len(set(names)) == len(labels) and not re.search("set\\(| at 0x", str(labels)):
        return names
    return [f"x{place}" for place in range(len(labels))]
