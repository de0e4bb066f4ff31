r"""
Matchings, arborescences, rainbow forests and common spanning trees of your own graphs.

Each function takes Sage and networkx graphs, and returns a :class:`GraphFamily` whose members
are frozensets of edges:

- A Sage edge is ``(u, v, label)``. Parallel edges with equal labels are ``(u, v, label, 0)``,
  ``(u, v, label, 1)`` and so on. A label that is not hashable shows as ``None``.
- A networkx edge is ``(u, v)``, or ``(u, v, key)`` in a multigraph.

To name an edge in ``weights``, ``in`` or ``subfamily``, write ``(u, v)`` or ``(u, v, label)``;
if the graph is undirected, in either direction. In a networkx multigraph, a third item is read
as a key before it is read as a ``'label'``. A callable is given the edge as above, in Sage
with its true label. A string, as in ``weights='weight'``, names an attribute of networkx edges,
or a key of Sage's edge labels if those are dicts.

EXAMPLES::

    sage: from sage_another.problems import maximum_matchings
    sage: F = maximum_matchings(graphs.CycleGraph(4))
    sage: sorted(sorted(X) for X in F)
    [[(0, 1, None), (2, 3, None)], [(0, 3, None), (1, 2, None)]]
    sage: [(1, 0), (2, 3)] in F
    True
"""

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
    "common_spanning_trees",
    "maximum_matchings",
    "rainbow_forests",
    "spanning_trees",
]
