r"""
Matchings, trees and forests of your own graphs, and assignments and patterns of your matrices.

The functions on graphs take Sage and networkx graphs and matrices, and return a
:class:`GraphFamily` whose members are frozensets of edges:

- A Sage edge is ``(u, v, label)``. Parallel edges with equal labels are ``(u, v, label, 0)``,
  ``(u, v, label, 1)`` and so on. A label that is not hashable shows as ``None``.
- A networkx edge is ``(u, v)``, or ``(u, v, key)`` in a multigraph.
- An edge of a scipy, numpy or Sage matrix is ``(i, j)``; see :ref:`graph-matrices`.

To name an edge, ``(u, v)`` is enough unless it has parallels. ``weights=True`` takes the graph's
own weights: Sage's edge labels, networkx's attribute ``'weight'``, or a matrix's entries.
:doc:`/input` has all the ways to give them.

EXAMPLES::

    sage: from sage_another.problems import maximum_matchings
    sage: F = maximum_matchings(graphs.CycleGraph(4))
    sage: sorted(sorted(X) for X in F)
    [[(0, 1, None), (2, 3, None)], [(0, 3, None), (1, 2, None)]]
    sage: [(1, 0), (2, 3)] in F
    True
"""

from . import stored  # noqa: F401  (registers the stored kinds)
from .assignments import assignments
from .dulmage_mendelsohn import dulmage_mendelsohn
from .graph_family import GraphFamily
from .graphs import (
    arborescences,
    common_spanning_trees,
    maximum_matchings,
    rainbow_forests,
    spanning_trees,
)

__all__ = [
    "GraphFamily",
    "arborescences",
    "assignments",
    "common_spanning_trees",
    "dulmage_mendelsohn",
    "maximum_matchings",
    "rainbow_forests",
    "spanning_trees",
]
