"""The signature that all another-solution algorithms share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from ..model.query_graph import QueryGraph


@dataclass(frozen=True)
class Finding:
    """What a search learned about a graph."""

    #: A cycle whose exchange gives another solution, or ``None`` if the graph is acyclic.
    cycle: list[int] | None
    #: The strong components in topological order, or ``None`` if the search stopped early.
    components: list[list[int]] | None = None

    @staticmethod
    def acyclic(order: Iterable[int]) -> "Finding":
        return Finding(None, [[vertex] for vertex in order])


class Algorithm(ABC):
    """A way to find a chordless cycle in a graph that has rows and columns."""

    #: Whether :meth:`search` can go on to the strong components.
    decomposes = False
    #: Whether it may use what earlier calls have learned. The paper's algorithms start afresh.
    remembers = False

    @abstractmethod
    def search(self, graph: QueryGraph, rng: Random, patience: float = math.inf) -> Finding:
        """
        Find a chordless cycle or a topological order.

        An algorithm that ``decomposes`` stops at a cycle only if it has made fewer than
        about ``patience`` queries. Otherwise it finds the strong components too.
        """

    def components(self, graph: QueryGraph, rng: Random) -> list[list[int]]:
        """If it ``decomposes``: return the strong components in topological order."""
        return self.search(graph, rng, 0).components or []
