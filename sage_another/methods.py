r"""
Put the public functions on Sage's ``Matroid``, and on the oracles, as their methods.

EXAMPLES::

    sage: import sage_another
    sage: 'another_common_basis' in dir(matroids.Wheel(3))
    True
    sage: O = sage_another.IndependenceOracle(lambda X: len(X) <= 1, groundset=range(3))
    sage: O.maximum_common_independent_sets(matroids.Uniform(2, 3)).cardinality()
    3
"""

import ctypes
import gc
from collections.abc import Callable

from sage.matroids.matroid import Matroid

from .adapters.oracles import Oracle
from .helptext import InstalledMethod


def install(*functions: Callable[..., object]) -> None:
    """Add each function under its own name, unless ``Matroid`` has that name already."""
    # An extension type refuses ``setattr``, so write to the dict behind its read-only view.
    (namespace,) = gc.get_referents(Matroid.__dict__)
    for function in functions:
        setattr(Oracle, function.__name__, InstalledMethod(function))
        if not hasattr(Matroid, function.__name__):
            namespace[function.__name__] = InstalledMethod(function)
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(Matroid))
