"""Why a graph has no spanning tree of some kind: a cycle, a cut, or too few colours."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy

from ..adapters.ordering import show
from ..algorithms.matroids.disjoint_sets import linked
from ..obstructions import Obstructions, Request, counted
from .edges import EdgeGround

#: A message names at most so many components.
_COMPONENTS_SHOWN = 4


class TreeObstructions(Obstructions):
    """The first matroid is that of the graph, and a member is a spanning tree."""

    element = "edge"
    graph_name = "the graph"
    ground: EdgeGround

    def obstruction(self, request: Request) -> str | None:
        if not self.ground.order:
            return f"{self.graph_name} has no vertices"
        return super().obstruction(request)

    def circuit_text(self, index: int, circuit: list[int]) -> str:
        return f"the included edges hold the cycle {self.shown(circuit)}"

    def too_small(self, request: Request) -> str | None:
        if request.is_constrained():
            return self.disconnected(request)
        return self._components_text(self.instance.optimum().members)  # a spanning forest

    def shortfall(self) -> str | None:
        return None

    def disconnected(self, request: Request) -> str | None:
        reason = self._components_text(
            e for e in self.instance.everything if e not in request.exclude
        )
        return reason and "without the excluded edges, " * bool(request.exclude) + reason

    def _components_text(self, edges: Iterable[int]) -> str | None:
        components = sorted(self.components(edges), key=len)
        if len(components) < 2:
            return None
        listed = ", ".join(map(self.vertices, components[:_COMPONENTS_SHOWN]))
        more = ", ..." if len(components) > _COMPONENTS_SHOWN else ""
        return f"{self.graph_name} has {len(components)} components: {listed}{more}"

    def components(self, edges: Iterable[int]) -> list[list[int]]:
        graph = self.ground
        return linked(graph.order, ((graph.tails[e], graph.heads[e]) for e in edges))

    def vertices(self, numbers: Iterable[int]) -> str:
        return show(map(self.ground.vertices.__getitem__, numbers))


class CommonTreeObstructions(TreeObstructions):
    graph_name = "G"

    def obstruction(self, request: Request) -> str | None:
        other: Any = self.pair.matroids[1]
        if other.vertices != self.ground.order:
            ours = counted(self.ground.order, "vertex", "vertices")
            return f"G has {ours}, and H has {other.vertices}"
        return super().obstruction(request)

    def circuit_text(self, index: int, circuit: list[int]) -> str:
        return f"{super().circuit_text(index, circuit)} of {'GH'[index]}"

    def too_small(self, request: Request) -> str | None:
        if reason := self.disconnected(request):
            return reason
        other: Any = self.pair.matroids[1]
        components = len(linked(other.vertices, zip(other.tails, other.heads, strict=True)))
        if components > 1:
            return f"H has {components} components"
        reason = Obstructions.too_small(self, request)
        return reason and f"{reason}, where M and N are the matroids of G and H"


class RainbowObstructions(TreeObstructions):
    """A member is a largest rainbow forest, which need not span."""

    def obstruction(self, request: Request) -> str | None:
        return Obstructions.obstruction(self, request)

    def circuit_text(self, index: int, circuit: list[int]) -> str:
        if index == 0:
            return super().circuit_text(index, circuit)
        return f"the included edges {self.shown(circuit)} have the same colour"

    def too_small(self, request: Request) -> str | None:
        reason = Obstructions.too_small(self, request)
        return reason and f"{reason}, where M is the matroid of the graph and N that of the colours"

    def shortfall(self) -> str | None:
        if len(self.instance.optimum().members) >= self.ground.order - 1:
            return None
        reason = self.disconnected(Request(0, None)) or self._too_few_colours()
        return f"no spanning tree is rainbow: {reason}"

    def _too_few_colours(self) -> str:
        """The edges outside a cover have fewer colours than it takes to connect the cover."""
        partition: Any = self.pair.matroids[1]
        colour_of, names = partition.block_of, self.ground.colors or []
        cover, edges = self.instance.cover(), self.instance.everything
        scarce = {colour_of[e]: names[e] for e in edges if e not in cover}
        if len(scarce) == len(partition.capacities):
            return (
                f"there are {self.ground.order} vertices, but only {counted(len(scarce), 'colour')}"
            )
        components = len(self.components(e for e in edges if colour_of[e] not in scarce))
        return (
            f"without the {counted(len(scarce), 'colour')} {show(scarce.values())}, "
            f"the graph has {components} components"
        )


class ArborescenceObstructions(TreeObstructions):
    """The second matroid lets one arc into each vertex, and none into the root."""

    element = "arc"
    graph_name = "the digraph"

    @cached_property
    def _ends(self) -> tuple[Any, Any]:
        return numpy.asarray(self.ground.tails, int), numpy.asarray(self.ground.heads, int)

    def circuit_text(self, index: int, circuit: list[int]) -> str:
        arcs, head = self.shown(circuit), self.ground.vertices[self.ground.heads[circuit[0]]]
        if index == 0:
            return f"the included arcs hold the cycle {arcs}, if directions are ignored"
        if len(circuit) == 1:
            return f"it must include {arcs}, which enters the root {head!r}"
        return f"the included arcs {arcs} both enter {head!r}"

    def too_small(self, request: Request) -> str | None:
        if not len(self.ground):
            return f"the digraph has {self.ground.order} vertices, but no arcs"
        tails, heads = self._ends
        include = list(request.include)
        # An included arc is the only one that can enter its head.
        is_usable = ~numpy.isin(heads, heads[include])
        is_usable[include], is_usable[list(request.exclude)] = True, False
        reason = self._unreached(tails[is_usable], heads[is_usable])
        return reason and self.given(request) + reason

    def _unreached(self, tails: Any, heads: Any) -> str | None:
        order, names = self.ground.order, self.ground.vertices
        partition: Any = self.pair.matroids[1]
        roots = [vertex for vertex in range(order) if not partition.capacities[vertex]]
        forward = _Digraph(order, tails, heads)
        # If any vertex reaches all others, then so does the last at which a search starts anew.
        root = roots[0] if roots else forward.search(range(order))[1]
        reached = forward.search([root])[0]
        missed = [vertex for vertex in range(order) if vertex not in reached]
        if not missed:
            return None
        if roots:
            return f"{self.vertices(missed)} cannot be reached from the root {names[root]!r}"
        backward = _Digraph(order, heads, tails)
        first, second = (self.vertices(backward.search([v])[0]) for v in sorted((root, missed[0])))
        return f"no arc enters {first} and none enters {second}, so each would need a root"


class _Digraph:
    def __init__(self, order: int, tails: Any, heads: Any) -> None:
        self._heads = heads[tails.argsort(kind="stable")].tolist()
        self._starts = [0, *numpy.bincount(tails, minlength=order).cumsum().tolist()]

    def search(self, roots: Iterable[int]) -> tuple[set[int], int]:
        """Return what ``roots`` reach, and the last of them that no earlier one reaches."""
        reached: set[int] = set()
        last = -1
        for root in roots:
            if root in reached:
                continue
            last, pending = root, [root]
            reached.add(root)
            while pending:
                tail = pending.pop()
                for head in self._heads[self._starts[tail] : self._starts[tail + 1]]:
                    if head not in reached:
                        reached.add(head)
                        pending.append(head)
        return reached, last
