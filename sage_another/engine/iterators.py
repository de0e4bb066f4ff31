"""Iterators over a family, which never end early without saying so."""

import dis
import sys
import weakref
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class SolutionIterator(Generic[T]):
    r"""
    Starts its search at the first ``next``. Once an exception has stopped it, it only raises.

    EXAMPLES::

        sage: import sage_another
        sage: M = matroids.Uniform(1, 3)
        sage: solutions = iter(M.maximum_common_independent_sets(M))
        sage: len(list(solutions)), solutions.calls
        (3, 5)
    """

    def __init__(self, start: Callable[[], Iterator[T] | None]) -> None:
        self._start = start
        self._steps: Iterator[T] | None = None
        self._busy = False

    @property
    def calls(self) -> int:
        """The another-solution calls that this iterator has made so far."""
        return getattr(self._steps, "calls", 0)

    def __iter__(self) -> "SolutionIterator[T]":
        return self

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


class LengthHints:
    """
    Tells ``len(F)`` from the call of ``__len__`` by which ``list(F)`` sizes its result.

    Answering that would search twice. It follows ``__iter__`` within one instruction of the
    caller, while the new iterator is still held there, and a ``TypeError`` declines it.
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
        if last is not None and last[:2] == (id(caller), caller.f_lasti):
            iterator = last[2]()
            return iterator is not None and iterator._steps is None
        return sys.version_info < (3, 11) and _is_calling_list(caller)


def _is_calling_list(caller: FrameType) -> bool:
    """In Python 3.10, ``list`` also asks before ``__iter__``. Find the name of the callee."""
    steps = [step for step in dis.get_instructions(caller.f_code) if step.offset <= caller.f_lasti]
    if not steps or steps.pop().opname != "CALL_FUNCTION":
        return False
    depth = 0
    while steps and depth < 2:
        step = steps.pop()
        depth += dis.stack_effect(step.opcode, step.arg)
    return depth == 2 and step.opname in ("LOAD_NAME", "LOAD_GLOBAL") and step.argval == "list"
