r"""
The exchange graph of a common independent set, as a Sage digraph and as a picture.

EXAMPLES::

    sage: from sage_another import partition_matroid
    sage: M, N = partition_matroid([[0, 1], [2, 3]]), partition_matroid([[0, 2], [1, 3]])
    sage: M.exchange_graph(N, {0, 3})
    Exchange graph: Digraph on 4 vertices
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from sage.matroids.matroid import Matroid

from .adapters.oracles import Oracle
from .engine.instance import Instance
from .engine.pair import MatroidPair
from .parallel.workers import waiting

if TYPE_CHECKING:
    from sage.graphs.digraph import DiGraph
    from sage.plot.graphics import Graphics


def exchange_graph(
    M: Matroid | Oracle, N: Matroid | Oracle, S: Iterable[Hashable], *, progress: bool = False
) -> DiGraph:
    r"""
    Return the exchange graph of the common independent set ``S``, as a Sage ``DiGraph``.

    For `x` in `S` and `y` outside, it has an arc `x \to y` when `S - x + y` is independent in
    ``M``, and an arc `y \to x` when that set is independent in ``N``.

    A maximum common independent set is the only one exactly when this graph is acyclic. Building
    it can take `r(n - r)` oracle queries to each matroid; :func:`another_common_basis` does not
    build it. With ``progress=True`` the time and the queries are shown.

    EXAMPLES:

    The matchings of a path with the edges `ab`, `bc` and `cd`. One matroid allows one edge at each
    of `a` and `c`, and the other one at each of `b` and `d`::

        sage: from sage_another import partition_matroid
        sage: M = partition_matroid([['ab'], ['bc', 'cd']])
        sage: N = partition_matroid([['ab', 'bc'], ['cd']])
        sage: D = M.exchange_graph(N, ['ab', 'cd'])
        sage: D.edges(sort=True, labels=False), D.is_directed_acyclic()
        ([('bc', 'ab'), ('cd', 'bc')], True)
    """
    from sage.graphs.digraph import DiGraph

    pair = MatroidPair.of(M, N)
    labels = pair.ground.labels
    if pair.ground.find(None) is not None:
        raise ValueError("the ground set holds None, which cannot be a vertex of a Sage graph")
    with waiting(progress, pair):
        arcs = _arcs(pair, pair.ground.numbers(S, "S"))
    graph = DiGraph(name="Exchange graph")
    graph.add_vertices(labels)
    graph.add_edges((labels[tail], labels[head]) for tail, head in arcs)
    return graph


def plot_exchange(
    M: Matroid | Oracle, N: Matroid | Oracle, S: Iterable[Hashable], **options: Any
) -> Graphics:
    r"""
    Plot the exchange graph of the maximum common independent set ``S``, with ``S`` on top.

    The arcs of ``M`` are solid and blue, and those of ``N`` dashed and orange. If there is
    another solution, a chordless cycle is marked. If not, the vertices stand in topological
    order, so all arcs point to the right.

    INPUT:

    - ``M``, ``N``, ``S`` -- as for :func:`another_common_basis`
    - ``options`` -- those of Sage's ``show``, such as ``figsize`` and ``title``

    EXAMPLES:

    A spanning tree of `K_4` with one edge from each of its three perfect matchings::

        sage: from sage_another import partition_matroid, plot_exchange
        sage: edges = ['ab', 'ac', 'ad', 'bc', 'bd', 'cd']
        sage: M = Matroid(graph=[tuple(e) for e in edges], groundset=edges)
        sage: N = partition_matroid([['ab', 'cd'], ['ac', 'bd'], ['ad', 'bc']])
        sage: plot_exchange(M, N, ['ab', 'ac', 'ad'], figsize=[5, 3])
        Graphics object consisting of ... graphics primitives
    """
    from .drawing.canvas import check_options
    from .drawing.exchange import plot_exchange_graph

    check_options(options)
    pair = MatroidPair.of(M, N)
    members = pair.ground.numbers(S, "S")
    _, finding = Instance.of(pair, members).another(certified=True)
    return plot_exchange_graph(pair.ground.labels, members, _arcs(pair, members), finding, options)


def _arcs(pair: MatroidPair, members: frozenset[int]) -> list[tuple[int, int]]:
    first, second = pair.sides(members, check=True)
    columns = sorted(members)
    arcs = []
    for row in range(len(pair.ground)):
        if row not in members:
            tails, heads = first.circuit(row), second.circuit(row)
            arcs += [(tail, row) for tail in (columns if tails is None else tails)]
            arcs += [(row, head) for head in (columns if heads is None else heads)]
    return arcs
