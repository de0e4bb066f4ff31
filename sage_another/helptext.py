"""
Make ``?`` and ``help`` show true signatures and plain text, for everything in the package.

Sage's ``?`` loses the defaults of a function that has keyword-only arguments, unless the function
offers ``_sage_argspec_``. Where Sphinx is absent, it prints cross-references as they are typed.
For a class it shows no arguments at all, so those go in front of the docstring.
"""

import inspect
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial, wraps
from types import FunctionType, MethodType
from typing import Any

_ROLE = re.compile(r":(?:py:)?[a-z]+:`([^`]+)`")
_as_typed: list[tuple[Any, str]] = []


def prepare() -> None:
    """Go through the modules of the package that have been imported."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == __package__:
            for definition, is_method in _definitions(module):
                _rewrite(definition)
                if isinstance(definition, FunctionType):
                    vars(definition)["_sage_argspec_"] = partial(_argspec, definition, is_method)


def restore_docstrings() -> None:
    """Put the docstrings back as they were typed, for Sphinx."""
    while _as_typed:
        definition, text = _as_typed.pop()
        definition.__doc__ = text


class InstalledMethod:
    """Stands in a class for ``function``. Once bound, its help leaves out the first argument."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._twin = FunctionType(
            function.__code__,
            function.__globals__,
            None,
            function.__defaults__,
            function.__closure__,
        )
        self._twin.__kwdefaults__ = function.__kwdefaults__
        wraps(function)(self._twin)
        vars(self._twin)["_sage_argspec_"] = partial(_argspec, function, True)
        _rewrite(self._twin)

    def __get__(self, instance: object, owner: type | None = None) -> Callable[..., Any]:
        return self._function if instance is None else MethodType(self._twin, instance)


def _definitions(module: Any) -> Iterator[tuple[Any, bool]]:
    yield module, False
    for definition in list(vars(module).values()):
        if isinstance(definition, FunctionType | type) and definition.__module__ == module.__name__:
            yield definition, False
            for member in vars(definition).values() if isinstance(definition, type) else ():
                if isinstance(member, staticmethod | classmethod):
                    yield member.__func__, isinstance(member, classmethod)
                elif isinstance(member, FunctionType | property):
                    yield member, True


def _rewrite(definition: Any) -> None:
    typed = definition.__doc__
    if not isinstance(typed, str):
        return
    text = _ROLE.sub(_as_literal, typed)
    with suppress(AttributeError, TypeError, ValueError):  # a compiled class
        if isinstance(definition, type) and "INPUT:" in text and not text.startswith("``"):
            arguments = inspect.signature(definition).parameters.values()
            bare = inspect.Signature([item.replace(annotation=item.empty) for item in arguments])
            text = f"``{definition.__name__}{bare}``\n\n{inspect.cleandoc(text)}"
        if text != typed:
            definition.__doc__ = text
            _as_typed.append((definition, typed))


def _as_literal(role: re.Match[str]) -> str:
    target = role[1]
    if "<" in target:
        return target.partition("<")[0].rstrip()
    if role[0].startswith((":doc:", ":ref:")):
        return f'"{target.lstrip("/")}" in the manual'
    return f"``{target.rpartition('.')[2] if target.startswith('~') else target}``"


def _argspec(function: Callable[..., Any], is_method: bool) -> inspect.FullArgSpec:
    spec = inspect.getfullargspec(function)
    spec = spec._replace(args=spec.args[is_method:], annotations={})
    keywords = spec.kwonlydefaults or {}
    if spec.varkw and keywords:  # Sage puts ``**`` before these, and then shows nothing
        defaults = (*(spec.defaults or ()), *keywords.values())
        required = [name for name in spec.kwonlyargs if name not in keywords]
        spec = spec._replace(args=[*spec.args, *keywords], defaults=defaults, kwonlyargs=required)
    return spec
