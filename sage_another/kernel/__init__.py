"""
The compiled searches, for two represented matroids.

Nothing here uses Sage, so one build works with any Sage. Each choice between elements goes by
their numbers and never by the order of arcs, so the output depends on the two matroids alone,
and not on how they happen to be represented.
"""

from importlib import import_module

try:  # a kernel that lacks one module is not used at all
    from . import cursor, labels, sides, weighted  # noqa: F401

    for _name in ("diagram", "elimination", "glynn"):
        import_module(f".{_name}", __name__)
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
