"""A family whose members are sets of edges of the user's graph."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..family import SolutionFamily
from .edges import EdgeGround

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics


class GraphFamily(SolutionFamily):
    r"""
    A :class:`~sage_another.SolutionFamily` of sets of edges, which can draw them.

    EXAMPLES::

        sage: from sage_another.problems import maximum_matchings
        sage: maximum_matchings(graphs.CycleGraph(6))
        Maximum matchings of a graph with 6 vertices and 6 edges
    """

    _ground: EdgeGround

    def _description(self) -> tuple[str, str]:
        graph = self._ground
        kind = "digraph" if graph.directed else "graph"
        order, size = len(graph.vertices), len(graph)
        vertices = "1 vertex" if order == 1 else f"{order} vertices"
        edges = "1 edge" if size == 1 else f"{size} edges"
        return graph.noun, f"a {kind} with {vertices} and {edges}"

    def plot(
        self,
        X: Iterable[Any] | None = None,
        layout: str | None = None,
        vertex_labels: bool = True,
        edge_labels: bool = False,
        **options: Any,
    ) -> Graphics:
        r"""
        Draw the graph with the edges ``X`` in bold. A rainbow forest shows its colours.

        INPUT:

        - ``X`` -- (default: the first member) a set of edges
        - ``layout`` -- (default: the graph's own positions, if it has any) the name of one of
          Sage's layouts, such as ``'spring'`` or ``'circular'``
        - ``vertex_labels`` -- (default: ``True``) if not, the vertices are dots
        - ``edge_labels`` -- (default: ``False``) whether to write its label on each edge; in
          networkx, the attribute ``'color'``, ``'label'`` or ``'weight'``
        - ``options`` -- those of Sage's ``show``, such as ``figsize``

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.Grid2dGraph(2, 3))
            sage: F.plot()
            Graphics object consisting of 19 graphics primitives
            sage: F.plot(F.random_element(), vertex_labels=False, figsize=3)
            Graphics object consisting of 13 graphics primitives
        """
        from .pictures import draw_solution

        chosen = self._ground.numbers(self.first() if X is None else X, "X")
        return draw_solution(self._ground, chosen, layout, vertex_labels, edge_labels, options)
