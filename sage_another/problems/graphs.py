"""Problems on graphs, each as a pair of represented matroids."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from ..adapters.ordering import show
from ..algorithms.model.parameters import whole_number
from ..algorithms.structures.graphic import Graphic
from ..algorithms.structures.partition import Partition
from ..algorithms.structures.representation import Representation
from ..engine.instance import Instance
from ..engine.pair import MatroidPair
from ..engine.solutions import Solutions
from .bipartition import bipartition
from .edges import EdgeGround, read_graph
from .graph_family import GraphFamily

if TYPE_CHECKING:
    pass


def maximum_matchings(
    G: Any, capacities: Any = None, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the matchings of largest size in the bipartite graph ``G``, perfect or not.

    INPUT:

    - ``G`` -- a graph that is bipartite apart from its loops, which no matching uses
    - ``capacities`` -- (default: 1) how many edges may meet a vertex: an integer, a callable,
      or a dict in which a missing vertex has capacity 1
    - ``weights`` -- (optional) a dict or a callable; keep only the heaviest members

    EXAMPLES::

        sage: from sage_another.problems import maximum_matchings
        sage: G = graphs.CompleteBipartiteGraph(2, 3)
        sage: maximum_matchings(G).cardinality(), maximum_matchings(G, {0: 2}).cardinality()
        (6, 3)
        sage: maximum_matchings(graphs.CycleGraph(5))
        Traceback (most recent call last):
        ...
        ValueError: G is not bipartite: it has the odd cycle [0, 1, 2, 3, 4]
    """
    graph = read_graph(G, "G")
    side, odd_cycle = bipartition(len(graph.vertices), graph.tails, graph.heads)
    if odd_cycle is not None:
        cycle = [graph.vertices[vertex] for vertex in odd_cycle]
        raise ValueError(f"G is not bipartite: it has the odd cycle {cycle}")
    limits = [*_capacities(capacities, graph), 0]
    loops = len(graph.vertices)  # the block of capacity zero
    edges = list(zip(graph.tails, graph.heads, strict=True))
    left, right = (
        Partition([loops if u == v else u if side[u] == end else v for u, v in edges], limits)
        for end in (0, 1)
    )
    return _family("maximum matchings", graph, left, right, weights, minimize)


def _capacities(capacities: Any, graph: EdgeGround) -> list[int]:
    if hasattr(capacities, "keys"):
        strangers = set(capacities.keys()).difference(graph.vertices)
        if strangers:
            raise ValueError(f"capacities are given for {show(strangers)}, which G does not have")
        values = [capacities[v] if v in capacities else 1 for v in graph.vertices]  # noqa: SIM401
    elif callable(capacities):
        values = [capacities(vertex) for vertex in graph.vertices]
    else:
        most = 1 if capacities is None else whole_number("capacities", capacities, 0)
        return [min(most, len(graph))] * len(graph.vertices)
    return [
        min(whole_number(f"the capacity of {vertex!r}", value, 0), len(graph))
        for vertex, value in zip(graph.vertices, values, strict=True)
    ]


def arborescences(
    D: Any, root: Hashable = None, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the spanning trees of the digraph ``D`` whose arcs all point away from ``root``.

    The family is empty when some vertex cannot be reached. With ``weights``, a dict or a
    callable, it holds only the heaviest.

    EXAMPLES::

        sage: from sage_another.problems import arborescences
        sage: arborescences(digraphs.Complete(4), 0).cardinality()
        16
        sage: arborescences(digraphs.Path(3), 1).list()
        []
    """
    graph = read_graph(D, "D")
    if not graph.directed:
        raise TypeError("D must be a directed graph; to_directed() gives each edge both directions")
    if root is not None and root not in graph.vertices:
        raise ValueError(f"the root {root!r} is not a vertex of D")
    indegrees = Partition(graph.heads, [int(vertex != root) for vertex in graph.vertices])
    size = _tree_size(graph)
    return _family("arborescences", graph, _forests(graph), indegrees, weights, minimize, size)


def spanning_trees(G: Any, *, weights: Any = None, minimize: bool = False) -> GraphFamily:
    r"""
    Return the spanning trees of ``G``. Directions are ignored.

    The family is empty if ``G`` is not connected.

    EXAMPLES::

        sage: from sage_another.problems import spanning_trees
        sage: spanning_trees(graphs.PetersenGraph()).cardinality()
        2000
    """
    graph = read_graph(G, "G")
    forests, size = _forests(graph), _tree_size(graph)
    any_edges = Partition([0] * len(graph), [min(size, len(graph))])
    return _family("spanning trees", graph, forests, any_edges, weights, minimize, size)


def _tree_size(graph: EdgeGround) -> int:
    """A graph without vertices has no spanning tree, so it gets a size that none reaches."""
    return len(graph.vertices) - 1 if graph.vertices else 1


def rainbow_forests(
    G: Any, colors: Any = None, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the largest forests in ``G`` whose edges all have different colours.

    INPUT:

    - ``G`` -- a graph
    - ``colors`` -- a dict or a callable on the edges. The default is the edge labels; in
      networkx, the attribute ``'color'`` or else ``'label'``.
    - ``weights`` -- (optional) a dict or a callable; keep only the heaviest members

    EXAMPLES::

        sage: from sage_another.problems import rainbow_forests
        sage: G = Graph([(0, 1, 'red'), (1, 2, 'red'), (0, 2, 'blue')])
        sage: sorted(sorted(X) for X in rainbow_forests(G))
        [[(0, 1, 'red'), (0, 2, 'blue')], [(0, 2, 'blue'), (1, 2, 'red')]]
        sage: rainbow_forests(graphs.CompleteGraph(7), lambda e: (e[0] + e[1]) % 6).cardinality()
        404
    """
    graph = read_graph(G, "G")
    if colors is None:
        values = graph.edge_labels(("color", "label"), "give the colours as colors=")
    else:
        values = graph.require_hashable(graph.values(colors, "colour", range(len(graph))), "colour")
    block = {color: index for index, color in enumerate(dict.fromkeys(values))}
    one_of_each = Partition([block[color] for color in values], [1] * len(block))
    return _family(
        "largest rainbow forests", graph, _forests(graph), one_of_each, weights, minimize
    )


def common_spanning_trees(
    G: Any, H: Any, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the spanning trees of ``G`` whose labels also form a spanning tree of ``H``.

    These are the terms of the two-graph method of circuit analysis. The family is empty when
    there is none. Its members, and the keys of ``weights``, are edges of ``G``.

    INPUT:

    - ``G``, ``H`` -- graphs with the same edge labels, each used once; in networkx, the
      attribute ``'label'``. Directions are ignored.
    - ``weights`` -- (optional) a dict or a callable; keep only the heaviest members

    EXAMPLES::

        sage: from sage_another.problems import common_spanning_trees
        sage: G = Graph([(0, 1, 'a'), (1, 2, 'b'), (0, 2, 'c')])
        sage: H = Graph([(0, 1, 'a'), (0, 1, 'b'), (1, 2, 'c')], multiedges=True)
        sage: sorted(sorted(label for _, _, label in X) for X in common_spanning_trees(G, H))
        [['a', 'c'], ['b', 'c']]
    """
    graph, other = read_graph(G, "G"), read_graph(H, "H")
    ours, theirs = _edges_by_label(graph, "G"), _edges_by_label(other, "H")
    if ours.keys() != theirs.keys():
        raise ValueError(
            f"G and H must have the same edge labels, but only G has {show(ours.keys() - theirs)} "
            f"and only H has {show(theirs.keys() - ours)}"
        )
    partners = _forests(other, [theirs[label] for label in ours])
    size = max(len(graph.vertices), len(other.vertices)) - 1
    if not (graph.vertices and other.vertices):
        size = 1  # a graph without vertices has no spanning tree
    return _family(
        "common spanning trees", graph, _forests(graph), partners, weights, minimize, size
    )


def _edges_by_label(graph: EdgeGround, name: str) -> dict[Hashable, int]:
    labels = graph.edge_labels(("label",), "the edges of G and H are paired by label")
    repeated = [label for label, uses in Counter(labels).items() if uses > 1]
    if repeated:
        raise ValueError(f"edges are paired by label, but {name} repeats {show(repeated)}")
    return {label: edge for edge, label in enumerate(labels)}


def _forests(graph: EdgeGround, edges: Sequence[int] | None = None) -> Graphic:
    edges = range(len(graph)) if edges is None else edges
    tails, heads = [graph.tails[e] for e in edges], [graph.heads[e] for e in edges]
    return Graphic(len(graph.vertices), tails, heads)


def _family(
    noun: str,
    graph: EdgeGround,
    first: Representation,
    second: Representation,
    weights: Any,
    minimize: bool,
    size: int | None = None,
) -> GraphFamily:
    graph.noun = noun
    instance = Instance.of(MatroidPair(graph, (first, second)), weights=weights, minimize=minimize)
    instance.required_size = size
    return GraphFamily(Solutions(instance))
