"""
The compiled searches, for two represented matroids.

Nothing here uses Sage, so one build works with any Sage. Each choice between elements goes by
their numbers and never by the order of arcs, so the output depends on the two matroids alone,
and not on how they happen to be represented.
"""

import warnings
from functools import cache
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any


@cache
def module(name: str) -> Any:
    """Return a compiled module that has no stub, such as ``"counting.diagram"``."""
    return import_module(f".{name}", __name__)


def _load() -> bool:
    """
    Import one module for each Cython source. A kernel that lacks one is not used at all.

    Going by the sources and by this Python's suffix ignores what other releases and other
    Pythons have left in a checkout.
    """
    folder = Path(__file__).parent
    sources = sorted(folder.rglob("*.pyx"))
    if not any(source.with_suffix(EXTENSION_SUFFIXES[0]).exists() for source in sources):
        return False
    for source in sources:
        name = ".".join(source.relative_to(folder).with_suffix("").parts)
        try:
            module(name)
        except Exception as error:  # modules of two builds can clash with a ValueError or TypeError
            warnings.warn(
                f"the compiled kernel of sage_another was built, but its module {name} fails to "
                f"load ({type(error).__name__}: {error}). The answers stay the same, but can take "
                "tens of times as long. Install the package again with this Python.",
                RuntimeWarning,
                stacklevel=2,
            )
            return False
    return True


_BUILT = _load()
if _BUILT:  # the modules that have stubs are attributes of this package
    from . import cursor, labels  # noqa: F401
    from .optimum import matcher, weighted  # noqa: F401


def has_kernel() -> bool:
    r"""
    Return whether the compiled kernel is in use.

    Without it, the same families of solutions come from Python code, more slowly. Installing
    builds the kernel if a C++ compiler is present. If it was built and fails to load, importing
    the package warns with the cause.

    EXAMPLES::

        sage: import sage_another
        sage: sage_another.has_kernel() in (True, False)
        True
    """
    return _BUILT
