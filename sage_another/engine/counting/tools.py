"""What the ways of counting are handed: compiled loops, Sage's planarity test, and memory."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from ...algorithms.counting.by_components import Branching
from ...algorithms.counting.work import PYTHON_SLOWNESS, Tools
from ...algorithms.model.cursor import Cursor
from ...kernel import has_kernel, module
from ..memory_limit import counting_memory


def tools() -> Tools:
    return Tools(1 if has_kernel() else PYTHON_SLOWNESS, _embed, counting_memory())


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
    if not graph.is_planar(set_embedding=True):
        return None
    # The public accessor checks the embedding edge by edge, at three times the cost of finding it.
    return getattr(graph, "_embedding", None) or graph.get_embedding()
