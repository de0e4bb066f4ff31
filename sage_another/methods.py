r"""
Put the public functions on Sage's ``Matroid``, so that every matroid has them as methods.

EXAMPLES::

    sage: import sage_another
    sage: 'another_common_basis' in dir(matroids.Wheel(3))
    True
"""

import ctypes
import gc
from collections.abc import Callable

from sage.matroids.matroid import Matroid

from .helptext import Method


def install(*functions: Callable[..., object]) -> None:
    """Add each function under its own name, unless ``Matroid`` has that name already."""
    # An extension type refuses ``setattr``, so write to the dict behind its read-only view.
    (namespace,) = gc.get_referents(Matroid.__dict__)
    for function in functions:
        if not hasattr(Matroid, function.__name__):
            namespace[function.__name__] = Method(function)
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(Matroid))
