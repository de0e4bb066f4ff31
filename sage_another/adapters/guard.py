"""
Raise the exceptions that Sage swallows.

In Sage 10, ``_is_independent`` and ``_corank`` cannot raise. An exception or Ctrl-C inside them
goes to ``sys.unraisablehook``, and the caller gets a false answer. So each question to a
matroid runs under a hook of ours, which is gone again when the answer returns.
"""

import os
import sys
from collections.abc import Callable
from threading import RLock, get_ident
from typing import Any, TypeVar

T = TypeVar("T")


def guarded(function: Callable[..., T], *arguments: Any) -> T:
    """Return ``function(*arguments)``, or raise the first exception that was swallowed in it."""
    swallowed: list[BaseException] = []
    try:
        _hook.watch(swallowed)
        answer = function(*arguments)
        _hook.release(swallowed)
    except BaseException as error:
        _hook.release(swallowed)
        if not swallowed:  # otherwise this error only follows from the false answer
            swallowed.append(error)
    if not swallowed:
        return answer
    try:
        if isinstance(swallowed[0], StopIteration):  # it would pass for the end of the solutions
            raise RuntimeError("a matroid or function raised StopIteration") from swallowed[0]
        raise swallowed[0]
    finally:
        # The traceback holds this frame. While a cycle keeps a Ctrl-C alive, cysignals runs the
        # garbage collector for each Integer that Sage frees.
        swallowed.clear()


class _Hook:
    """Stands in for ``sys.unraisablehook`` while any thread is inside :func:`guarded`."""

    def __init__(self) -> None:
        self._lock = RLock()
        self._watches: dict[int, tuple[int, list[BaseException]]] = {}
        self._previous = sys.unraisablehook

    def watch(self, swallowed: list[BaseException]) -> None:
        with self._lock:
            self._watches[id(swallowed)] = get_ident(), swallowed
            if sys.unraisablehook is not self:
                self._previous, sys.unraisablehook = sys.unraisablehook, self

    def release(self, swallowed: list[BaseException]) -> None:
        """Safe to repeat, since Ctrl-C may land in here."""
        with self._lock:
            self._watches.pop(id(swallowed), None)
            if not self._watches and sys.unraisablehook is self:
                sys.unraisablehook = self._previous

    def __call__(self, report: Any) -> None:
        # Cython reports the name of its function. An error in some finalizer is not ours.
        if isinstance(report.object, str) or isinstance(report.exc_value, KeyboardInterrupt):
            for thread, swallowed in reversed(list(self._watches.values())):
                if thread == get_ident():
                    swallowed.append(report.exc_value)
                    return
        self._previous(report)

    def forget_lock(self) -> None:
        """In a forked child, the thread that held the lock does not exist."""
        self._lock = RLock()


_hook = _Hook()
os.register_at_fork(after_in_child=_hook.forget_lock)
