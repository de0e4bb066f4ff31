"""Copy the user's cached functions and methods, which their own pickles only name or empty."""

import functools
import gc
import pickle
from collections.abc import Callable
from typing import Any

from sage.misc.cachefunc import (
    CachedFunction,
    CachedMethod,
    CachedMethodCaller,
    CachedMethodCallerNoArgs,
    CachedMethodPickle,
    cached_function,
    cached_method,
)

from ..adapters.copies import goes_by_name, is_from_library

_LRU_CACHED = type(functools.cache(len))


def reduce_cached(item: Any, by_value: bool) -> Any:
    """Return how to decorate the function of ``item`` again, or ``NotImplemented``."""
    kind = type(item)
    if kind in (CachedMethodCaller, CachedMethodCallerNoArgs):
        return _reduce_bound(item)
    if kind is CachedMethod:
        (function,) = (held for held in gc.get_referents(item) if type(held) is CachedFunction)
        return _cached_method, (function.f, _key_of(function))
    if kind not in (CachedFunction, _LRU_CACHED):
        return NotImplemented
    if goes_by_name(item) and not (by_value and item.__module__ == "__main__"):
        return NotImplemented
    if kind is CachedFunction:
        entries = list(item.cache.items())  # ``set_cache`` may have put anything there
        return _cached_function, (item.f, _key_of(item)), entries, None, None, _fill_cache
    attributes = {name: value for name, value in vars(item).items() if name != "cache_parameters"}
    return _lru_cached, (item.__wrapped__, item.cache_parameters()), attributes


def _reduce_bound(method: Any) -> Any:
    if is_from_library(method.f):
        return NotImplemented
    maker, (instance, name, *_) = method.__reduce__()
    if maker is not CachedMethodPickle:
        return NotImplemented
    if type(method) is CachedMethodCallerNoArgs:
        return maker, (instance, name, method.cache)
    return maker, (instance, name, _Entries(method.cache.items()))


class _Entries(list[tuple[Any, Any]]):
    """Sage 9 reads a stored cache as a list of pairs, and Sage 10 as a dict."""

    def items(self) -> "_Entries":
        return self


def _key_of(function: CachedFunction) -> Callable[..., Any] | None:
    """No method gives the argument ``key=``, but the garbage collector sees it."""
    keys = _other_callables(function)
    if len(keys) > 1 or _other_callables(cached_function(_key_of, key=id)) != [id]:
        raise pickle.PicklingError(f"the key of {function!r} cannot be read")
    return keys[0] if keys else None


def _other_callables(function: CachedFunction) -> list[Any]:
    held = [item for item in gc.get_referents(function) if item is not CachedFunction]
    held = list(filter(callable, held))
    held.remove(function.f)
    return held


def _cached_function(function: Callable[..., Any], key: Any) -> Any:
    return cached_function(function, key=key)


def _cached_method(function: Callable[..., Any], key: Any) -> Any:
    return cached_method(function, key=key)


def _fill_cache(function: CachedFunction, entries: list[tuple[Any, Any]]) -> None:
    function.cache.update(entries)


def _lru_cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    return functools.lru_cache(**parameters)(function)
