r"""
Matroids given by an independence oracle or a rank oracle, with a count of the queries.

The wrapper chooses the query model. An :class:`IndependenceOracle` is never asked for a rank, and
no algorithm reads the data of the matroid inside either wrapper.

EXAMPLES::

    sage: from sage_another import IndependenceOracle, another_common_basis
    sage: M = IndependenceOracle(matroids.Uniform(2, 5))
    sage: N = IndependenceOracle(lambda X: X <= {0, 1}, groundset=range(5))
    sage: another_common_basis(M, N, {0, 1}, algorithm='textbook', check=False)
    sage: M.queries, N.queries
    (6, 6)
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from inspect import isfunction
from numbers import Integral
from threading import RLock
from typing import Any

from sage.matroids.matroid import Matroid

from ..algorithms.model.side import Side
from .arguments import whole_number
from .containers import as_frozenset
from .copies import portable
from .derivation import warn_if_inexact
from .guard import guarded
from .labels import Ground
from .oracle_side import OracleSide
from .ordering import canonical_order

Subset = frozenset[Hashable]


class QueryBudgetExceeded(RuntimeError):
    r"""
    Raised in place of the query that would take an oracle past its ``max_queries``.

    EXAMPLES::

        sage: from sage_another import IndependenceOracle
        sage: O = IndependenceOracle(matroids.Uniform(1, 2), max_queries=1)
        sage: O.is_independent({0})
        True
        sage: O.is_independent({1})
        Traceback (most recent call last):
        ...
        QueryBudgetExceeded: the budget of 1 queries is spent; ...
    """


class Oracle(ABC):
    """The base class of the two kinds of oracle."""

    _kind: str
    #: Made by the package around a bare matroid, so that nobody reads its count.
    _is_bare = False
    #: Called at each query, while a progress bar shows them.
    _listener: Callable[[], None] | None = None

    def __init__(
        self,
        source: Matroid | Callable[[Subset], Any],
        groundset: Iterable[Hashable] | None = None,
        max_queries: int | None = None,
    ) -> None:
        given = None if groundset is None else as_frozenset(groundset, "groundset")
        if isinstance(source, Matroid):
            self._groundset = frozenset(source.groundset())
            if given is not None and given != self._groundset:
                raise ValueError("groundset is not that of the matroid; leave it out")
            warn_if_inexact(source, stacklevel=2)
        elif not callable(source):
            raise TypeError(f"an oracle wraps a Sage matroid or a function, not {source!r}")
        elif given is None:
            raise TypeError("an oracle around a function needs groundset=")
        else:
            self._groundset = given
        self._source = source
        self._lock = RLock()
        self.queries = 0
        self.max_queries = max_queries
        if max_queries is not None:
            self.max_queries = whole_number("max_queries", max_queries, 0)

    def __repr__(self) -> str:
        source = self._source  # the repr of a matroid would ask it for its rank
        name = getattr(source, "__name__", None) or f"a {type(source).__name__}"
        budget = "" if self.max_queries is None else f" of {self.max_queries}"
        return (
            f"{self._kind} oracle of {name} on {len(self._groundset)} elements "
            f"({self.queries}{budget} queries made)"
        )

    def _state(self) -> dict[str, Any]:
        transient = "_lock", "_ground", "_listener"
        return {name: item for name, item in vars(self).items() if name not in transient}

    def __copy__(self) -> "Oracle":
        twin = object.__new__(type(self))
        twin.__setstate__(self._state())
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return self._state() | {"_source": portable(self._source)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=RLock())

    def groundset(self) -> Subset:
        r"""
        Return the ground set.

        EXAMPLES::

            sage: from sage_another import RankOracle
            sage: RankOracle(len, groundset=[1, 2]).groundset()
            frozenset({1, 2})
        """
        return self._groundset

    def is_independent(self, X: Iterable[Hashable]) -> bool:
        r"""
        Return whether ``X`` is independent, with one query.

        EXAMPLES::

            sage: from sage_another import IndependenceOracle
            sage: forests = IndependenceOracle(Matroid(graphs.CompleteGraph(4)))
            sage: forests.is_independent([(0, 1), (1, 2), (0, 2)]), forests.queries
            (False, 1)
        """
        return self._independent(self._subset(X))

    def reset(self) -> None:
        r"""
        Set ``queries`` to zero, which also renews the budget.

        EXAMPLES::

            sage: from sage_another import IndependenceOracle
            sage: O = IndependenceOracle(matroids.Uniform(1, 2))
            sage: _ = O.is_independent([0]); O.reset(); O.queries
            0
        """
        self.queries = 0

    @cached_property
    def _ground(self) -> Ground:
        return Ground(canonical_order(self._groundset))

    def _subset(self, X: Iterable[Hashable]) -> Subset:
        if isinstance(X, set | frozenset) and self._groundset >= X:
            return frozenset(X)
        return self._ground.labelled(self._ground.numbers(X, "X"))

    def _check_budget(self, more: int) -> None:
        if self.max_queries is not None and self.queries + more > self.max_queries:
            raise QueryBudgetExceeded(
                f"the budget of {self.max_queries} queries is spent; "
                "call reset() on the oracle or raise its max_queries"
            )

    def _count_query(self) -> None:
        with self._lock:
            self._check_budget(1)
            self.queries += 1
        if (listener := self._listener) is not None:
            listener()

    @contextmanager
    def _reporting_to(self, listener: Callable[[], None]) -> Iterator[None]:
        outer, self._listener = self._listener, listener
        try:
            yield
        finally:
            self._listener = outer

    def _ask(self, method: str, X: Subset) -> Any:
        """One query: to this method of a matroid, or to the function."""
        self._count_query()
        source = self._source
        return guarded(getattr(source, method) if isinstance(source, Matroid) else source, X)

    def _rank(self, X: Subset) -> int:
        answer = self._ask("_rank", X)
        if not isinstance(answer, int | Integral) or (answer is True or answer is False):
            raise TypeError(f"an oracle answered {answer!r} where a rank, an integer, was due")
        if not 0 <= int(answer) <= len(X):
            raise ValueError(f"an oracle gave the rank {answer} to a set of {len(X)} elements")
        return int(answer)

    @abstractmethod
    def _independent(self, X: Subset) -> bool: ...

    @abstractmethod
    def _side(self, labels: Sequence[Hashable]) -> Side:
        """Return a side, at the empty set, whose element ``e`` is ``labels[e]``."""


class IndependenceOracle(Oracle):
    r"""
    A matroid given by an independence oracle, which counts the queries made to it.

    INPUT:

    - ``source`` -- a Sage matroid, or a function from frozensets to ``True`` or ``False``
    - ``groundset`` -- the elements, if ``source`` is a function
    - ``max_queries`` -- (optional) past this budget, a query raises
      :class:`QueryBudgetExceeded`

    The attribute ``queries`` is exactly the number of times that ``source`` was called. Nothing
    tests whether a function obeys the matroid axioms.

    EXAMPLES:

    The sets of unit jobs that can all meet their deadlines::

        sage: from sage_another import IndependenceOracle
        sage: deadline = {'tax': 1, 'rent': 1, 'essay': 2, 'talk': 3}
        sage: def on_time(X):
        ....:     return all(d > i for i, d in enumerate(sorted(deadline[job] for job in X)))
        sage: O = IndependenceOracle(on_time, groundset=deadline, max_queries=100)
        sage: O.is_independent(['tax', 'essay', 'talk']), O.is_independent(['tax', 'rent'])
        (True, False)
        sage: O
        Independence oracle of on_time on 4 elements (2 of 100 queries made)
    """

    _kind = "Independence"

    def _independent(self, X: Subset) -> bool:
        if isinstance(self._source, Matroid) and not _tests_independence(type(self._source)):
            return self._rank(X) == len(X)
        answer = self._ask("_is_independent", X)
        if answer is True or answer is False:
            return answer
        if (isinstance(answer, Integral) and answer in (0, 1)) or _is_numpy_bool(answer):
            return bool(answer)
        raise TypeError(f"an oracle answered {answer!r} where True or False was due")

    def _side(self, labels: Sequence[Hashable]) -> Side:
        return OracleSide(labels, self._independent, None)


class RankOracle(Oracle):
    r"""
    A matroid given by a rank oracle, which counts the queries made to it.

    INPUT:

    - ``source`` -- a Sage matroid, or a function from frozensets to integers
    - ``groundset``, ``max_queries`` -- as for :class:`IndependenceOracle`

    EXAMPLES:

    The dimension that some vectors span::

        sage: from sage_another import RankOracle
        sage: vectors = {'u': (1, 0, 1), 'v': (0, 1, 1), 'w': (1, 1, 2)}
        sage: def dimension(X): return matrix(QQ, [vectors[name] for name in X]).rank()
        sage: O = RankOracle(dimension, groundset=vectors)
        sage: O.rank(['u', 'v', 'w']), O.is_independent(['u', 'w'])
        (2, True)
        sage: O
        Rank oracle of dimension on 3 elements (2 queries made)
    """

    _kind = "Rank"

    @staticmethod
    def _around(matroid: Matroid) -> "RankOracle":
        """Wrap a matroid that has been checked, and warned about, already."""
        oracle = RankOracle(len, matroid.groundset())
        oracle._source, oracle._is_bare = matroid, True
        return oracle

    def rank(self, X: Iterable[Hashable]) -> int:
        r"""
        Return the rank of ``X``, with one query.

        EXAMPLES::

            sage: from sage_another import RankOracle
            sage: RankOracle(lambda X: min(len(X), 2), groundset='abcd').rank('abc')
            2
        """
        return self._rank(self._subset(X))

    def _independent(self, X: Subset) -> bool:
        return self._rank(X) == len(X)

    def _side(self, labels: Sequence[Hashable]) -> Side:
        return OracleSide(labels, self._independent, self._rank)


def _tests_independence(matroid_class: type) -> bool:
    """Whether a user's class has its own test. Sage's would bypass a ``_rank`` in a subclass."""
    for ancestor in matroid_class.__mro__:
        own = vars(ancestor)
        if "_rank" in own or "_is_independent" in own:
            return isfunction(own.get("_is_independent"))
    return False


def _is_numpy_bool(value: object) -> bool:
    return getattr(value, "shape", None) == () and getattr(value, "dtype", None) == "bool"
