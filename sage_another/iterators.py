"""Iterators over a family, which never end early without saying so."""

import dis
import html
import operator
import sys
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from decimal import Context
from itertools import chain, islice
from types import FrameType
from typing import Any, Generic, TypeVar

from .adapters.ordering import MOST_SHOWN, show

T = TypeVar("T")

#: A ranking shows this many of the pairs that it has found: as many as are read at a glance.
_SHOWN_PAIRS = 10
#: From this denominator on, a weight is shown rounded.
_LONG_DENOMINATOR = 10**4
#: The modules of help systems and debuggers, which call ``len`` on whatever they show.
_VIEWERS = ("IPython.core.oinspect", "IPython.core.magics", "jedi.", "spyder_kernels.", "_pydevd")


class SolutionIterator(Generic[T]):
    r"""
    Starts its search at the first ``next``. Once an exception has stopped it, it only raises.

    EXAMPLES::

        sage: import sage_another
        sage: M = matroids.Uniform(1, 3)
        sage: solutions = iter(M.maximum_common_independent_sets(M))
        sage: len(list(solutions)), solutions.calls
        (3, 5)
        sage: solutions
        Iterator over the maximum common independent sets of two matroids on 3 elements
    """

    def __init__(self, start: Callable[[], Iterator[T] | None], family: object) -> None:
        self._start, self._family = start, family
        self._steps: Iterator[T] | None = None
        self._busy = False

    def __repr__(self) -> str:
        return f"Iterator over the {self._subject()}"

    def _subject(self) -> str:
        text = str(self._family)
        return text[0].lower() + text[1:]

    @property
    def calls(self) -> int:
        """The another-solution calls that this iterator has made so far."""
        return getattr(self._steps, "calls", 0)

    def __iter__(self) -> "SolutionIterator[T]":
        return self

    def __getitem__(self, index: Any) -> Any:
        r"""
        Return one item or a list of them, by their positions from the start.

        This searches anew, no further than it must, and leaves the iterator where it is.

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.CompleteBipartiteGraph(14, 14))
            sage: [weight for weight, X in F.by_weight(lambda e: e[0] * e[1])[:3]]
            [2093, 2092, 2092]
        """
        items = self._start() or iter(())
        if isinstance(index, slice):
            return list(sliced(items, index))
        position = as_position(index)
        wanted = items if position < 0 else sliced(items, slice(position, position + 1))
        found = deque(wanted, maxlen=max(1, -position))
        if len(found) != found.maxlen:
            raise IndexError(f"there is no item at position {position}")
        return found[0]

    def __next__(self) -> T:
        if self._busy:
            raise RuntimeError(
                "this iterator was interrupted and cannot go on; the family is intact, "
                "so start a new iterator"
            )
        if self._steps is None:
            self._steps = self._start() or iter(())
        self._busy = True
        solution = next(self._steps, None)
        self._busy = False
        if solution is None:
            raise StopIteration
        return solution


class Ranking(SolutionIterator[tuple[Any, frozenset[Any]]]):
    r"""
    An iterator over pairs ``(weight, X)``, best first.

    It shows the first pairs that it has found, in a notebook as a table. Showing it never
    starts a search.

    EXAMPLES::

        sage: from sage_another.problems import assignments
        sage: ranking = assignments([[4, 1, 3], [2, 0, 5], [3, 2, 2]]).ranked(); ranking
        Ranking of the lightest assignments of a 3 x 3 matrix, then the runners-up
        sage: best = ranking[:3]; ranking
        Ranking of the lightest assignments of a 3 x 3 matrix, then the runners-up: 5, 6, 6, ...
    """

    def __init__(self, start: Callable[[], Iterator[Any]], family: object, order: str) -> None:
        found = _Found()
        # This closure does not hold ``self``, so dropping a ranking frees its search at once.
        super().__init__(lambda: chain(found.noting(pairs := start()), pairs), family)
        self._order, self._found = order, found

    def _title(self) -> str:
        return f"Ranking of the {self._subject()}, {self._order}"

    def __repr__(self) -> str:
        weights = [_brief(weight) for weight, _ in self._found.pairs]
        if self._found.is_all:
            return f"{self._title()}: {', '.join(weights) or 'none'}"
        return f"{self._title()}: {', '.join(weights)}, ..." if weights else self._title()

    def _repr_html_(self) -> str:
        title, pairs, is_all = html.escape(self._title()), self._found.pairs, self._found.is_all
        if not pairs:
            state = (
                "It is empty." if is_all else "It is lazy: <code>[:5]</code> finds the first five."
            )
            return f"<p>{title}. {state}</p>"
        head = "<tr><th></th><th>weight</th><th style='text-align: left'>member</th></tr>"
        body = "".join(
            f"<tr><th>{position}</th><td>{_brief(weight)}</td>"
            f"<td style='text-align: left'>{html.escape(_beside(member, pairs[0][1]))}</td></tr>"
            for position, (weight, member) in enumerate(pairs)
        )
        state = "These are all" if is_all else "The first that it has found"
        # Without the class, a notebook would set the text between two dollar signs as a formula.
        return (
            f"<div class='tex2jax_ignore mathjax_ignore'><p>{title}. {state}:</p>"
            f"<table>{head}{body}</table></div>"
        )


class _Found:
    """The first pairs that any search of one ranking has given, and whether they are all."""

    def __init__(self) -> None:
        self.pairs: list[tuple[Any, frozenset[Any]]] = []
        self.is_all = False

    def noting(self, pairs: Iterator[Any]) -> Iterator[Any]:
        for position, pair in enumerate(islice(pairs, _SHOWN_PAIRS)):
            self.pairs[position : position + 1] = [pair]
            yield pair
        self.is_all = len(self.pairs) < _SHOWN_PAIRS


def _beside(member: frozenset[Any], best: frozenset[Any]) -> str:
    """Long members would look alike once they are cut short, so show how they differ."""
    if len(member) <= MOST_SHOWN or member == best:
        return show(member)
    changes = ("without", best - member), ("with", member - best)
    return ", ".join(["the first", *(f"{word} {show(own)}" for word, own in changes if own)])


def _brief(weight: Any) -> str:
    """A sum of floats is a fraction with some thirty digits, which no one wants to read."""
    if weight.denominator() < _LONG_DENOMINATOR:
        return str(weight)
    return f"≈{Context(prec=8).divide(int(weight.numerator()), int(weight.denominator())):g}"


def as_position(index: Any) -> int:
    try:
        return operator.index(index)
    except TypeError:
        if isinstance(index, float) and index.is_integer():
            return int(index)
        raise TypeError(f"a position must be an integer, not {index!r}") from None


def sliced(items: Iterator[T], cut: slice) -> Iterator[T]:
    """Slice as a list would, but take all ``items`` only if ``cut`` counts from the end."""
    bounds = (cut.start, cut.stop, cut.step)
    start, stop, step = (None if bound is None else as_position(bound) for bound in bounds)
    if step == 0:
        raise ValueError("the step of a slice cannot be zero")
    if any(bound is not None and bound < 0 for bound in (start, stop)):
        return iter(list(items)[start:stop:step])
    start, stop = (
        None if bound is None else min(bound, sys.maxsize - 1) for bound in (start, stop)
    )
    if step is None or step > 0:
        return islice(items, start, stop, step)
    return iter(list(islice(items, None if start is None else start + 1))[start:stop:step])


class LengthHints:
    """
    Tells ``len(F)`` from the calls of ``__len__`` that nobody asked for.

    Those would start a count. ``list(F)`` makes such a call to size its result. It is known by
    coming right after ``__iter__``, within the same instruction of the caller, and before the new
    iterator has moved. Help systems and variable viewers are known by their modules.
    """

    def __init__(self) -> None:
        self._last: tuple[int, int, weakref.ref[SolutionIterator[Any]]] | None = None

    def note(self, caller: FrameType | None, iterator: SolutionIterator[Any]) -> None:
        """Record that ``caller`` has just been given ``iterator``."""
        self._last = None if caller is None else (id(caller), caller.f_lasti, weakref.ref(iterator))

    def is_hint(self, caller: FrameType | None) -> bool:
        last, self._last = self._last, None
        if caller is None:
            return False
        if caller.f_globals.get("__name__", "").startswith(_VIEWERS):
            return True
        if last is not None and last[:2] == (id(caller), caller.f_lasti):
            iterator = last[2]()
            return iterator is not None and iterator._steps is None
        return sys.version_info < (3, 11) and _is_calling_list(caller)


def _is_calling_list(caller: FrameType) -> bool:
    """In Python 3.10, ``list`` also asks before ``__iter__``, so look for its name in the code."""
    steps = [step for step in dis.get_instructions(caller.f_code) if step.offset <= caller.f_lasti]
    if not steps or steps.pop().opname != "CALL_FUNCTION":
        return False
    depth = 0
    while steps and depth < 2:
        step = steps.pop()
        depth += dis.stack_effect(step.opcode, step.arg)
    return depth == 2 and step.opname in ("LOAD_NAME", "LOAD_GLOBAL") and step.argval == "list"
