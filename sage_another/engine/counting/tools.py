"""What the ways of counting are handed: compiled loops, Sage's planarity test, and memory."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from ...adapters.arguments import whole_number
from ...algorithms.counting.by_components import Branching
from ...algorithms.counting.matchings.glynn import glynn_sums
from ...algorithms.counting.merging.diagram import Diagram
from ...algorithms.counting.pfaffian.elimination import System
from ...algorithms.counting.work import PYTHON_SLOWNESS, Tools
from ...algorithms.model.cursor import Cursor
from ...kernel import has_kernel, module

_memory = 2**30


def counting_memory(limit: int | None = None) -> int:
    r"""
    Return the most bytes that a count or a sample may hold in its tables, and set a new ``limit``.

    The limit is 1 GiB at first. A job that would need more is cut into smaller ones, which takes
    longer and gives the same count. Each task of an executor gets the caller's limit.

    INPUT:

    - ``limit`` -- (optional) a number of bytes; the former limit is returned

    EXAMPLES::

        sage: from sage_another import counting_memory
        sage: from sage_another.problems import maximum_matchings
        sage: former = counting_memory(10^5); former
        1073741824
        sage: maximum_matchings(graphs.ToroidalGrid2dGraph(6, 6)).cardinality()
        90176
        sage: counting_memory(former)
        100000
    """
    global _memory
    former = _memory
    if limit is not None:
        _memory = whole_number("limit", limit, 0)
    return former


def tools() -> Tools:
    if not has_kernel():
        return Tools(Diagram, System, glynn_sums, PYTHON_SLOWNESS, _embed, _memory)
    loops = (
        module("counting.diagram").Diagram,
        module("counting.elimination").System,
        module("counting.glynn").glynn_sums,
    )
    return Tools(*loops, 1, _embed, _memory)


def is_compiled(cursor: Cursor) -> bool:
    return hasattr(cursor, "pair")


def branching(cursor: Cursor, live: Sequence[int]) -> Branching:
    return (module("counting.branching").Branching if is_compiled(cursor) else Branching)(
        cursor, live
    )


def _embed(edges: list[tuple[int, int]]) -> dict[int, list[int]] | None:
    """Without Sage's planarity test, no graph is known to be planar."""
    try:
        import_module("sage.graphs.planarity")
        from sage.graphs.graph import Graph
    except ImportError:
        return None
    graph = Graph(edges, format="list_of_edges")
    return graph.get_embedding() if graph.is_planar(set_embedding=True) else None
