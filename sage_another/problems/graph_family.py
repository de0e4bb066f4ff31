"""A family whose members are sets of edges of the user's graph."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..family import SolutionFamily
from ..obstructions import Obstructions
from .crowding import MatchingObstructions
from .edges import EdgeGround
from .separation import (
    ArborescenceObstructions,
    CommonTreeObstructions,
    RainbowObstructions,
    TreeObstructions,
)

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

_OBSTRUCTIONS: dict[str, type[Obstructions]] = {
    "maximum matchings": MatchingObstructions,
    "arborescences": ArborescenceObstructions,
    "spanning trees": TreeObstructions,
    "largest rainbow forests": RainbowObstructions,
    "common spanning trees": CommonTreeObstructions,
}


class GraphFamily(SolutionFamily):
    r"""
    A :class:`~sage_another.SolutionFamily` of sets of edges, which can plot them.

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

    def _new_obstructions(self) -> Obstructions:
        return _OBSTRUCTIONS[self._ground.noun](self._solutions)

    def plot(
        self,
        X: Iterable[Any] | None = None,
        layout: str | None = None,
        vertex_labels: bool = True,
        edge_labels: bool = False,
        *,
        shades: Any = None,
        dominoes: bool = False,
        **options: Any,
    ) -> Graphics:
        r"""
        Plot the graph with the edges ``X`` in bold. A rainbow forest shows its colours.

        Without a ``layout``, a biadjacency matrix or a large adjacency matrix is plotted as a
        matrix.

        INPUT:

        - ``X`` -- (default: the first member, unless there are shades) a set of edges
        - ``layout`` -- (default: the graph's own positions, if it has any) the name of one of
          Sage's layouts, such as ``'spring'`` or ``'circular'``
        - ``vertex_labels`` -- (default: ``True``) if not, the vertices are dots
        - ``edge_labels`` -- (default: ``False``) whether to write its shade or else its label on
          each edge; in networkx, the attribute ``'color'``, ``'label'`` or ``'weight'``
        - ``shades`` -- (optional) a dict from edges to numbers, such as marginals or
          ``element_counts()``; an edge that it lacks has zero
        - ``dominoes`` -- (default: ``False``) whether to plot a matching in a square grid as
          dominoes, in one colour for each direction from a black square to a white one
        - ``options`` -- those of Sage's ``show``, such as ``figsize``

        EXAMPLES::

            sage: from sage_another.problems import maximum_matchings
            sage: F = maximum_matchings(graphs.Grid2dGraph(2, 3))
            sage: F.plot()
            Graphics object consisting of 19 graphics primitives
            sage: F.plot(shades=F.element_counts(), vertex_labels=False, figsize=3)
            Graphics object consisting of 14 graphics primitives
            sage: F.plot(F.random_element(), dominoes=True)
            Graphics object consisting of 3 graphics primitives
        """
        from ..drawing.marks import Marks
        from .pictures import plot_graph

        graph = self._ground
        marks = Marks.read(graph, X, shades, self.first)
        return plot_graph(graph, marks, layout, vertex_labels, edge_labels, dominoes, options)
