r"""
Count the queries of the algorithms on seeded instances.

EXAMPLES::

    sage: from sage_another import experiments
    sage: results = experiments.run(['textbook', 'rank'], [20, 40], ['path'], progress=False)
    sage: [row.queries for row in results.measurements if row.algorithm == 'textbook']
    [200, 800]
"""

from . import stored  # noqa: F401  (registers the stored kinds)
from .arcs import FAMILIES
from .instances import Workload, instance
from .measuring import run
from .results import Measurement, Results

__all__ = ["FAMILIES", "Measurement", "Results", "Workload", "instance", "run"]
