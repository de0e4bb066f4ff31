"""Problems on graphs, each as a pair of represented matroids."""

from array import array
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any

import numpy

from ..adapters.ordering import show
from ..algorithms.matroids.base import RepresentedMatroid
from ..algorithms.matroids.graphic import Graphic
from ..algorithms.matroids.partition import Partition
from ..engine.instance import Instance
from ..engine.pair import MatroidPair
from ..engine.solutions import Solutions
from ..engine.truncation import of_largest_size, with_lower_bounds
from .bipartition import bipartition
from .capacities import read_capacities
from .edges import EdgeGround
from .graph_family import GraphFamily
from .matrix_ground import MatrixGround
from .reading import read_graph


def maximum_matchings(
    G: Any, capacities: Any = None, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the family of all maximum matchings of the bipartite graph ``G``.

    These are the perfect matchings, if there are any. With capacities they are the maximum
    `b`-matchings.

    INPUT:

    - ``G`` -- a bipartite Sage or networkx graph, whose loops and directions are ignored; or its
      biadjacency matrix from scipy, numpy or Sage, with the vertices ``('row', i)`` and
      ``('column', j)``
    - ``capacities`` -- (default: 1) how many edges may meet a vertex: an integer or a quota
      ``(low, high)``, or a function or dict of them, in which a missing vertex has capacity 1.
      The members are the largest among the matchings that meet the quotas, and there may be
      none. On a graph with two vertices, a bare pair is their two capacities.
    - ``weights`` -- (optional) keep only the maximum matchings of maximum weight: ``True`` for
      the graph's own weights or the matrix's entries, a dict, a function, or the name of an
      attribute
    - ``minimize`` -- (default: ``False``) whether to keep those of minimum weight instead

    EXAMPLES:

    The domino tilings of a 4 by 6 rectangle::

        sage: from sage_another.problems import maximum_matchings
        sage: maximum_matchings(graphs.Grid2dGraph(4, 6)).cardinality()
        281

    The cheapest way to give out three jobs, if Ann can take two::

        sage: G = Graph([('ann', 'cook', 2), ('ann', 'shop', 1), ('ann', 'wash', 4),
        ....:            ('bob', 'cook', 3), ('bob', 'wash', 3)])
        sage: F = maximum_matchings(G, {'ann': 2}, weights=True, minimize=True)
        sage: sorted(F.first()), F.is_unique()
        ([('ann', 'cook', 2), ('ann', 'shop', 1), ('bob', 'wash', 3)], True)

    The edges of a matrix are its nonzero entries. Here the last column must be used::

        sage: A = matrix([[1, 1, 0], [0, 1, 1]])
        sage: sorted(sorted(X) for X in maximum_matchings(A, {('column', 2): (1, 1)}))
        [[(0, 0), (1, 2)], [(0, 1), (1, 2)]]

    The matchings of other graphs are not a matroid intersection::

        sage: maximum_matchings(graphs.CycleGraph(5))
        Traceback (most recent call last):
        ...
        ValueError: G is not bipartite: it has the odd cycle [0, 1, 2, 3, 4]. ...
    """
    graph = read_graph(G, "G", "biadjacency")
    ends = _ends_by_side(graph)
    bounds = read_capacities(capacities, graph.vertices, "capacities", "vertex", "G")
    limits = [*bounds.at_most(len(graph)), 0]
    left, right = (Partition(blocks, limits) for blocks in ends)
    instance = _instance("maximum matchings", graph, left, right, weights, minimize)
    if any(bounds.least):
        on_left = set(ends[0])  # an isolated vertex may be on either side
        least = [
            [low * ((v in on_left) == is_left) for v, low in enumerate([*bounds.least, 0])]
            for is_left in (True, False)
        ]
        instance = of_largest_size(with_lower_bounds(instance, least))
    return GraphFamily(Solutions(instance))


def _ends_by_side(graph: EdgeGround) -> tuple[Sequence[int], Sequence[int]]:
    """Return the left and the right end of each edge. All loops are put at one more vertex."""
    if isinstance(graph, MatrixGround):
        return graph.tails, graph.heads
    side, odd_cycle = bipartition(graph.order, graph.tails, graph.heads)
    if odd_cycle is not None:
        raise _not_bipartite([graph.vertices[vertex] for vertex in odd_cycle])
    tails, heads = numpy.array(graph.tails, int), numpy.array(graph.heads, int)
    is_turned = numpy.array(side, bool)[tails]
    left, right = numpy.where(is_turned, heads, tails), numpy.where(is_turned, tails, heads)
    left[tails == heads] = right[tails == heads] = graph.order
    return left.tolist(), right.tolist()


def _not_bipartite(cycle: list[Hashable]) -> ValueError:
    shown = f"{str(cycle[:20])[:-1]}, ...] of length {len(cycle)}" if len(cycle) > 25 else cycle
    return ValueError(
        f"G is not bipartite: it has the odd cycle {shown}. The matchings of a general graph are "
        "not a matroid intersection; Sage's Graph.perfect_matchings lists the perfect ones, and "
        "Graph.matching finds a maximum one"
    )


def arborescences(
    D: Any, root: Hashable = None, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the family of all spanning arborescences of the digraph ``D``.

    An arborescence is a spanning tree whose arcs all point away from its root. The family is
    empty if some vertex cannot be reached. For arcs that point to the root, reverse ``D``.

    INPUT:

    - ``D`` -- a Sage or networkx digraph; or its adjacency matrix from scipy, numpy or Sage, whose
      entry ``(i, j)`` is the arc from ``i`` to ``j``
    - ``root`` -- (optional) a vertex. Without one, the family holds those of every root.
    - ``weights``, ``minimize`` -- as for :func:`maximum_matchings`

    ALGORITHM:

    The best one comes from the contraction algorithm of Chu, Liu and Edmonds, in near-linear
    time. Its dual variables give the ties and the runners-up.

    EXAMPLES:

    The cheapest way to supply three towns from a source, and from wherever is best::

        sage: from sage_another.problems import arborescences
        sage: D = DiGraph([('s', 'a', 5), ('s', 'b', 7), ('a', 'b', 3), ('b', 'a', 2),
        ....:              ('b', 'c', 4), ('c', 's', 1)])
        sage: sorted(arborescences(D, 's', weights=True, minimize=True).first())
        [('a', 'b', 3), ('b', 'c', 4), ('s', 'a', 5)]
        sage: sorted(arborescences(D, weights=True, minimize=True).first())
        [('b', 'a', 2), ('b', 'c', 4), ('c', 's', 1)]

    There are `n^{n-2}` labelled trees, and each has `n` roots::

        sage: K = digraphs.Complete(4)
        sage: arborescences(K, 0).cardinality(), arborescences(K).cardinality()
        (16, 64)
    """
    graph = read_graph(D, "D", "directed")
    if not graph.directed:
        raise TypeError("D must be a directed graph; to_directed() gives each edge both directions")
    capacities = [min(1, len(graph))] * graph.order
    if root is not None:
        number = graph.vertex_ground.find(root)
        if number is None:
            raise ValueError(f"the root {root!r} is not a vertex of D")
        capacities[number] = 0
    indegrees, size = Partition(graph.heads, capacities), _tree_size(graph)
    instance = _instance(
        "arborescences", graph, _forests(graph), indegrees, weights, minimize, size
    )
    return GraphFamily(Solutions(instance))


def spanning_trees(G: Any, *, weights: Any = None, minimize: bool = False) -> GraphFamily:
    r"""
    Return the family of all spanning trees of ``G``. It is empty if ``G`` is not connected.

    INPUT:

    - ``G`` -- a Sage or networkx graph, whose directions are ignored; or its adjacency matrix from
      scipy, numpy or Sage, symmetric or triangular
    - ``weights``, ``minimize`` -- as for :func:`maximum_matchings`. For minimum spanning trees,
      say ``minimize=True``.

    EXAMPLES::

        sage: from sage_another.problems import spanning_trees
        sage: spanning_trees(graphs.PetersenGraph()).cardinality()
        2000
        sage: spanning_trees(Graph([(0, 1), (2, 3)])).list()
        []

    This road network has two minimum spanning trees, and both use the same two roads::

        sage: G = Graph([('a', 'b', 1), ('b', 'c', 2), ('a', 'c', 2), ('c', 'd', 3), ('b', 'd', 5)])
        sage: F = spanning_trees(G, weights=True, minimize=True)
        sage: F.cardinality(), sorted(F.classify_elements().always)
        (2, [('a', 'b', 1), ('c', 'd', 3)])
    """
    graph = read_graph(G, "G", "undirected")
    forests, size = _forests(graph), _tree_size(graph)
    zero = array("i", [0]) if isinstance(graph, MatrixGround) else [0]
    any_edges = Partition(zero * len(graph), [min(size, len(graph))])
    instance = _instance("spanning trees", graph, forests, any_edges, weights, minimize, size)
    return GraphFamily(Solutions(instance))


def _tree_size(graph: EdgeGround) -> int:
    """A graph without vertices has no spanning tree, so it gets a size that none reaches."""
    return graph.order - 1 if graph.order else 1


def rainbow_forests(
    G: Any, colors: Any = None, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the family of the largest forests in ``G`` whose edges all have different colours.

    These are the rainbow spanning trees, if there are any.

    INPUT:

    - ``G`` -- a Sage or networkx graph. Directions are ignored.
    - ``colors`` -- a dict or a function on the edges, or the name of an attribute. The default
      is the edge labels; in networkx, the attribute ``'color'`` or else ``'label'``.
    - ``weights``, ``minimize`` -- as for :func:`maximum_matchings`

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
    names = list(map(str, block))
    graph.colors = [names[index] for index in one_of_each.block_of]
    instance = _instance(
        "largest rainbow forests", graph, _forests(graph), one_of_each, weights, minimize
    )
    return GraphFamily(Solutions(instance))


def common_spanning_trees(
    G: Any, H: Any, *, weights: Any = None, minimize: bool = False
) -> GraphFamily:
    r"""
    Return the family of the spanning trees of ``G`` whose labels form a spanning tree of ``H``.

    These are the terms of the two-graph method of circuit analysis. The family is empty when
    there is none. Its members, and the keys of ``weights``, are edges of ``G``.

    INPUT:

    - ``G``, ``H`` -- Sage or networkx graphs with the same edge labels, each used once; in
      networkx, the attribute ``'label'``. Directions are ignored.
    - ``weights``, ``minimize`` -- as for :func:`maximum_matchings`

    EXAMPLES:

    The voltage graph and the current graph of a circuit with three branches::

        sage: from sage_another.problems import common_spanning_trees
        sage: G = Graph([(0, 1, 'R1'), (1, 2, 'gm'), (0, 2, 'R2')])
        sage: H = Graph([(0, 1, 'R1'), (0, 1, 'gm'), (1, 2, 'R2')], multiedges=True)
        sage: sorted(sorted(label for _, _, label in X) for X in common_spanning_trees(G, H))
        [['R1', 'R2'], ['R2', 'gm']]
    """
    graph, other = read_graph(G, "G"), read_graph(H, "H")
    ours, theirs = _edges_by_label(graph, "G"), _edges_by_label(other, "H")
    if ours.keys() != theirs.keys():
        raise ValueError(
            f"G and H must have the same edge labels, but only G has {show(ours.keys() - theirs)} "
            f"and only H has {show(theirs.keys() - ours)}"
        )
    partners = _forests(other, [theirs[label] for label in ours])
    size = max(_tree_size(graph), _tree_size(other))
    instance = _instance(
        "common spanning trees", graph, _forests(graph), partners, weights, minimize, size
    )
    return GraphFamily(Solutions(instance))


def _edges_by_label(graph: EdgeGround, name: str) -> dict[Hashable, int]:
    labels = graph.edge_labels(("label",), "the edges of G and H are paired by label")
    repeated = [label for label, uses in Counter(labels).items() if uses > 1]
    if repeated:
        raise ValueError(f"edges are paired by label, but {name} repeats {show(repeated)}")
    return {label: edge for edge, label in enumerate(labels)}


def _forests(graph: EdgeGround, edges: Sequence[int] | None = None) -> Graphic:
    tails: Any = graph.tails if edges is None else [graph.tails[e] for e in edges]
    heads: Any = graph.heads if edges is None else [graph.heads[e] for e in edges]
    return Graphic(graph.order, tails, heads)


def _instance(
    noun: str,
    graph: EdgeGround,
    first: RepresentedMatroid,
    second: RepresentedMatroid,
    weights: Any,
    minimize: bool,
    size: int | None = None,
) -> Instance:
    if minimize and weights is None:
        raise ValueError("minimize=True needs weights; for the graph's own, add weights=True")
    graph.noun = noun
    instance = Instance.of(MatroidPair(graph, (first, second)), weights=weights, minimize=minimize)
    instance.required_size = size
    return instance
