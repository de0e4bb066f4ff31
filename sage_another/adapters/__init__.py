"""
From Sage's matroids and the user's labels to oracles and represented matroids on `0, ..., n - 1`.

Importing this package starts Sage, so that ``import sage_another`` works as a first line.
"""

from importlib import import_module
from importlib.util import find_spec

try:
    # SageMath cannot import its matroids before ``sage.all``, which passagemath does not have.
    if find_spec("sage.all"):
        import_module("sage.all")
    import_module("sage.matroids.matroid")
except ImportError as error:
    raise ImportError(
        "sage_another needs Sage, and this Python cannot import sage.matroids. If you have "
        "SageMath, install and run the package in its Python, as the README shows. Only if you "
        "have no Sage, 'pip install \".[passagemath]\"' in the package's folder brings the parts "
        "that it needs."
    ) from error
