"""The names of a Sage prompt on either Sage, for ``sage -t --environment``."""

# ruff: noqa: F403
from importlib.util import find_spec

if find_spec("sage.all"):
    from sage.all import *
else:
    from sage.all__sagemath_graphs import *
    from sage.all__sagemath_modules import *
    from sage.all__sagemath_pari import *
    from sage.all__sagemath_plot import *
    from sage.all__sagemath_repl import *

    # isort: split
    # The last of those binds these two names to Python's int and float, and then 1/2 is 0.5.
    from sage.rings.integer import Integer  # noqa: F401
    from sage.rings.real_mpfr import create_RealNumber as RealNumber  # noqa: F401
