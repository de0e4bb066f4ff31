"""
The compiled searches, for two represented matroids.

Nothing here uses Sage, so one build works with any Sage. Each choice between elements goes by
their numbers and never by the order of arcs, so the output depends on the two matroids alone,
and not on how they happen to be represented.
"""

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any


@cache
def module(name: str) -> Any:
    """Return a compiled module that has no stub, such as ``"counting.diagram"``."""
    return import_module(f".{name}", __name__)


try:  # a kernel that lacks one module is not used at all
    from . import cursor, labels  # noqa: F401
    from .optimum import matcher, weighted  # noqa: F401

    for _source in sorted(Path(__file__).parent.glob("*/*.pyx")):
        module(f"{_source.parent.name}.{_source.stem}")
except ImportError:
    _BUILT = False
else:
    _BUILT = True


def has_kernel() -> bool:
    r"""
    Return whether the compiled kernel is in use.

    Without it, the same families of solutions come from Python code, more slowly. Installing
    builds the kernel if a C++ compiler is present.

    EXAMPLES::

        sage: import sage_another
        sage: sage_another.has_kernel() in (True, False)
        True
    """
    return _BUILT
