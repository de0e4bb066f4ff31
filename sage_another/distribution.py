r"""
A probability distribution on a family, in which each member weighs the product of its factors.

EXAMPLES::

    sage: from sage_another.problems import spanning_trees
    sage: G = Graph([(0, 1, 1), (0, 2, 2), (1, 2, 3)])
    sage: spanning_trees(G).probability_distribution(True).marginals()
    {(0, 1, 1): 5/11, (0, 2, 2): 8/11, (1, 2, 3): 9/11}
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from itertools import repeat
from typing import Any

from sage.categories.sets_cat import EmptySetError
from sage.misc.prandom import randrange
from sage.rings.integer import Integer
from sage.rings.real_mpfr import RealField
from sage.structure.sage_object import SageObject

from .adapters.factors import FactorTable, UserFactors
from .adapters.ordering import show
from .adapters.real_factors import LARGEST_EXPONENT
from .algorithms.counting.factors import Floats, Ones, RingElements
from .algorithms.counting.method import Sums
from .algorithms.counting.questions import Question
from .engine.counting.families import Sample, degree, elements_in_order
from .lazy_set import Member
from .parallel.counting import run_sampler, run_sums

#: The entropy is a difference of logarithms, which may be far larger than it.
_PRECISE = RealField(160)


class ProbabilityDistribution(SageObject):
    r"""
    What :meth:`SolutionFamily.probability_distribution` returns.

    Exact factors give exact totals, probabilities and samples. With a float among the factors, or
    ``log=True``, the error is at most `10^{-9}`, however widely the factors spread: relative for
    the total, absolute for probabilities, and in total variation for samples. The total is then one
    of Sage's reals, which do not overflow.

    Each answer is worked out when it is first asked for, and kept. ``executor`` and ``progress``
    are as for :meth:`SolutionFamily.cardinality`.

    EXAMPLES::

        sage: from sage_another.problems import assignments
        sage: P = assignments([[5, 2], [3, 5]]).unweighted().probability_distribution(True); P
        Probability distribution with exact factors on the assignments of a 2 x 2 matrix
        sage: P.total(), P.probability([(0, 0), (1, 1)])
        (31, 25/31)
    """

    def __init__(self, family: Any, table: FactorTable | None, log: bool) -> None:
        self._family, self._table, self._log = family, table, log
        uniform = UserFactors(Ones(), frozenset(), lambda total, _: Integer(total))
        self._read = uniform if table is None else table.as_odds(log)
        self._factors = self._read.factors
        self._solutions = self._support()
        self._sums: dict[bool, Sums] = {}
        self._sample: Sample | None = None

    def _support(self) -> Any:
        """Return the solutions that need be summed over, or refuse a total of zero."""
        solutions, read, ground = self._family._solutions, self._read, self._family._ground
        if not solutions:
            self._family.first()  # which says why there is none
        for left_out in dict.fromkeys((read.zeros | read.negligible, read.zeros)):
            support = solutions.narrowed(frozenset(), left_out) if left_out else solutions
            if support:
                break
        else:
            raise EmptySetError(
                "the total is zero, since every member has an element whose factor is zero; "
                f"those are {show(ground.labelled(read.zeros))}"
            )
        if isinstance(read.factors, Floats):
            beyond = (
                e
                for e in read.negligible - left_out
                if read.factors[e].exponent <= -LARGEST_EXPONENT
            )
            if labels := ground.labelled(beyond):
                raise ValueError(
                    f"every member needs a very small factor, and the logarithms of {show(labels)} "
                    "are too far below zero to compare them"
                )
        return support

    def _repr_(self) -> str:
        family = repr(self._family)
        kind = "floating-point" if isinstance(self._factors, Floats) else "exact"
        name = "Uniform distribution"
        if self._table is not None:
            name = f"Probability distribution with {kind} factors"
        return f"{name} on the {family[0].lower()}{family[1:]}"

    def _latex_(self) -> str:
        term = "1" if self._table is None else r"\prod_{e \in X} f_e"
        return rf"\Pr(X) \propto {term} \quad \text{{({self._repr_()})}}"

    def _summed(self, marginals: bool, executor: Executor | None, progress: bool) -> Sums:
        if marginals not in self._sums:
            sums = run_sums(self._solutions, Question(self._factors, marginals), executor, progress)
            self._sums[marginals] = sums
            self._sums.setdefault(False, sums)
        return self._sums[marginals]

    def total(self, *, executor: Executor | None = None, progress: bool = False) -> Any:
        r"""
        Return the sum over the members of the product of their factors.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(graphs.CompleteGraph(3))
            sage: F.probability_distribution(lambda e: 1/2).total()
            3/4
            sage: F.probability_distribution(lambda e: 1000, log=True).total()  # rel tol 1e-9
            1.16435405828531e869
        """
        total = self._summed(False, executor, progress).total
        return self._read.restore(total, degree(self._solutions))

    def log_total(self, *, executor: Executor | None = None, progress: bool = False) -> float:
        r"""
        Return the natural logarithm of :meth:`total`, as a float.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(graphs.CompleteGraph(3))
            sage: F.probability_distribution(lambda e: 1000, log=True).log_total()  # abs tol 1e-9
            2001.098612288668
        """
        return float(_PRECISE(self.total(executor=executor, progress=progress)).log())

    def marginals(
        self, *, executor: Executor | None = None, progress: bool = False
    ) -> dict[Hashable, Any]:
        r"""
        Return a dict from each element to the probability that it is in the member.

        With most methods they cost a small multiple of the total. On a dense board with few
        forbidden pairs, they can cost a hundred times as much.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: maximum_matchings(graphs.PathGraph(3)).probability_distribution().marginals()
            {(0, 1, None): 1/2, (1, 2, None): 1/2}
        """
        sums, labels = self._summed(True, executor, progress), self._family._ground.labels
        elements, found = elements_in_order(self._solutions), sums.marginals
        names = labels if len(elements) == len(labels) else [labels[e] for e in elements]
        chances: list[Any]
        if isinstance(self._factors, Floats):
            chances = list(map(found.get, elements, repeat(0.0)))
            if max(chances, default=0) > 1:  # by rounding
                chances = [min(chance, 1.0) for chance in chances]
        else:
            total = Integer(sums.total) if isinstance(sums.total, int) else sums.total
            chances = [found.get(e, 0) / total for e in elements]
        return dict(zip(names, chances, strict=True))

    def probability(self, X: Iterable[Hashable]) -> Any:
        r"""
        Return the probability of the set ``X``, which is zero unless it is a member.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: G = Graph([(0, 1, 1), (0, 2, 2), (1, 2, 3)])
            sage: P = spanning_trees(G).probability_distribution(True)
            sage: P.probability([(0, 2), (1, 2)]), P.probability([(0, 1)])
            (6/11, 0)
        """
        elements, total = self._family._ground.numbers(X, "X"), self.total()
        if not (
            self._read.zeros.isdisjoint(elements) and self._family._solutions.contains(elements)
        ):
            return 0 / total
        return self._read.restore(self._factors.product(sorted(elements)), len(elements)) / total

    def entropy(self, *, executor: Executor | None = None, progress: bool = False) -> float:
        r"""
        Return the entropy in nats, as a float.

        It is the logarithm of the total, less the marginals times the logarithms of their factors.
        So with floats, its error grows with those logarithms.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: P = spanning_trees(graphs.CompleteGraph(4)).probability_distribution()
            sage: P.entropy() / math.log(2)  # abs tol 1e-12
            4.0
        """
        factors = self._factors
        if isinstance(factors, Ones):
            return self.log_total(executor=executor, progress=progress)
        sums = self._summed(True, executor, progress)
        if isinstance(factors, Floats):
            terms = [-p * factors[element].log() for element, p in sums.marginals.items()]
            return max(0.0, math.fsum([sums.total.log(), *terms]))
        real = _PRECISE if isinstance(factors, RingElements) else lambda n: _PRECISE(Integer(n))
        total, entropy = real(sums.total), _PRECISE(self.total()).log()
        for element, marginal in sums.marginals.items():
            entropy -= (
                real(marginal) / total * _PRECISE(self._read.restore(factors[element], 1)).log()
            )
        return max(0.0, float(entropy))

    def random_element(self, *, progress: bool = False) -> Member:
        r"""
        Return a member with its probability, by Sage's random state.

        Later samples reuse what they can of the first one's work.

        EXAMPLES::

            sage: from sage_another.problems import spanning_trees
            sage: F = spanning_trees(graphs.CompleteGraph(30))
            sage: P = F.probability_distribution(lambda e: 1 / (e[1] - e[0]))
            sage: P.random_element() in F
            True
        """
        if self._sample is None:
            self._sample = run_sampler(self._solutions, self._factors, progress)
        return self._family._ground.labelled(self._sample(randrange))

    def plot(self, X: Iterable[Hashable] | None = None, **options: Any) -> Any:
        r"""
        Plot the marginals as shades, with the set ``X`` marked if it is given.

        The ``options`` are those of the family's ``plot``.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: maximum_matchings(graphs.Grid2dGraph(4, 4)).probability_distribution().plot()
            Graphics object consisting of ... graphics primitives
        """
        return self._family.plot(X, shades=self.marginals(), **options)
