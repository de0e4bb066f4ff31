"""
Call the user's matroids and functions: one thread at a time, and raising what Sage swallows.

In Sage 10, ``_is_independent`` and ``_corank`` cannot raise. An exception or Ctrl-C inside them
goes to ``sys.unraisablehook``, and the caller gets a false answer. So each question to a
matroid runs under a hook of ours, which is gone again when the answer returns.

A query moves the basis that a linear or transversal matroid keeps. Duals, minors, unions and the
user's functions may use one such matroid without our knowing, so there is one lock for all.
"""

import os
import sys
from collections.abc import Callable
from functools import partial
from threading import RLock, get_ident
from typing import Any, TypeVar

T = TypeVar("T")

_turn = RLock()


def guarded(function: Callable[..., T], *arguments: Any) -> T:
    """Return ``function(*arguments)``, or raise the first exception that was swallowed in it."""
    swallowed: list[BaseException] = []
    with _turn:
        previous = sys.unraisablehook
        try:
            sys.unraisablehook = partial(_catch, get_ident(), swallowed, previous)
            answer = function(*arguments)
        except BaseException as error:
            if not swallowed:  # otherwise this error only follows from the false answer
                swallowed.append(error)
        finally:
            sys.unraisablehook = previous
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


def is_inside_query() -> bool:
    """Whether this thread is in :func:`guarded`, so that it must not wait for other threads."""
    hook = sys.unraisablehook
    return isinstance(hook, partial) and hook.func is _catch and hook.args[0] == get_ident()


def _catch(
    thread: int, swallowed: list[BaseException], previous: Callable[[Any], Any], report: Any
) -> None:
    # Cython reports the name of its function. An error in some finalizer is not ours.
    ours = isinstance(report.object, str) or isinstance(report.exc_value, KeyboardInterrupt)
    if ours and thread == get_ident():
        swallowed.append(report.exc_value)
    else:
        previous(report)


def _forget_lock() -> None:
    """In a forked child, the thread that held the lock does not exist."""
    global _turn
    _turn = RLock()


os.register_at_fork(after_in_child=_forget_lock)
