"""Sums and samples through oracles, from one walk that serves all questions."""

from __future__ import annotations

from ...algorithms.counting.factors import Factors
from ...algorithms.counting.method import Sampler, Sums
from ...algorithms.counting.work import Unfit, Work
from ...algorithms.listing.solution_tree import SolutionTree
from ...algorithms.listing.tree_builder import TreeBuilder
from ...algorithms.model.cursor import Region
from ..choice import filter_for
from ..instance import Instance


class ThroughOracles:
    """
    The method for a whole region. Its sums and samples cover ``region.live`` only.

    It takes the solutions from a finished listing or an earlier count if it can, and otherwise
    builds their tree. It raises ``Unfit`` if that does not fit in memory.
    """

    name = "branching"

    def __init__(self, instance: Instance, region: Region) -> None:
        self._instance, self._region = instance, region
        self._memory = instance.searcher.memory
        self._tree: SolutionTree | None = None
        self._is_built = self._is_unfit = False

    @property
    def is_walked(self) -> bool:
        """Whether it can answer without a query."""
        return self._known() is not None

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        tree = self._known() or (yield from self._built())
        return tree.sums(factors, marginals)

    def sampler(self, factors: Factors) -> Work[Sampler]:
        """
        A sample must not depend on where the solutions came from.

        So few of them are sorted, and for many only the tree of a branching is used.
        """
        tree = self._known() or (yield from self._built())
        if self._memory.is_short(tree.count):
            tree = SolutionTree.of_list(sorted(tree.solutions()))
        else:
            tree = yield from self._built()
        return Sampler(tree.sampler(factors))

    def _known(self) -> SolutionTree | None:
        if self._tree is None:
            if tree := self._memory.built_tree(self._region):
                self._tree, self._is_built = tree, True
            elif solutions := self._memory.solutions(self._region):
                self._tree = SolutionTree.of_list(solutions)
        return self._tree

    def _built(self) -> Work[SolutionTree]:
        if self._tree is not None and self._is_built:
            return self._tree
        if self._is_unfit:
            raise Unfit
        instance, region = self._instance, self._region
        cursor = instance.searcher.side_cursor(region.members, instance.ties())
        filtering = filter_for(instance.searcher, instance.algorithm, region)
        offer = filtering.offer if filtering and instance.weights is None else None
        builder = TreeBuilder(cursor, self._memory.most_terms(), cursor.asked, offer)
        try:
            tree = yield from builder.build(region.live)
        except Unfit:
            self._is_unfit = True
            raise
        self._tree, self._is_built = tree, True
        self._memory.keep_tree(region, tree)
        return tree
