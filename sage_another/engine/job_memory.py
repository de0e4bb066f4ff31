"""
What a family, and all that is derived from it, keeps of its oracles' answers.

All of it only spares queries. No output depends on what is kept, so none depends on earlier
questions, and none of it is pickled.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass

from ..algorithms.listing.solution_tree import SolutionTree, term_bytes
from ..algorithms.memory.answers import MOST_ELEMENTS, Answers
from ..algorithms.memory.archive import Archive
from ..algorithms.model.bitsets import bitset, elements_of
from ..algorithms.model.cursor import Listing, PlainListing, Region
from .memory_limit import counting_memory
from .pair import MatroidPair

#: The limit is divided equally among the answers of two oracles, a listing and a tree.
_PORTIONS = 4
#: Up to so many solutions, writing a tree out as a list takes well under a second.
_MOST_WRITTEN_OUT = 2**17


class JobMemory:
    """Without ``keeps_answers`` it holds the archives only, and each question is asked anew."""

    def __init__(self, pair: MatroidPair, keeps_answers: bool) -> None:
        self._pair = pair
        self._keeps_answers = keeps_answers
        self.archives = Archive(), Archive()
        self.answers: tuple[Answers, Answers] | None = None
        size = len(pair.ground)
        if keeps_answers and size <= MOST_ELEMENTS:
            first = Answers(size, self._portion())
            is_twice = type(pair) is MatroidPair and pair.matroids[0] is pair.matroids[1]
            self.answers = first, first if is_twice else Answers(size, self._portion())
        # Of the regions that were walked to the end, the widest: it holds the most subfamilies.
        self._listed: _Listed | None = None
        self._tree: tuple[Region, SolutionTree] | None = None

    def _portion(self) -> int:
        # A family of all sizes has a truncated pair, and so a memory, for each size.
        sizes = 1 if type(self._pair) is MatroidPair else len(self._pair.ground) + 1
        return counting_memory() // (_PORTIONS * sizes)

    def most_terms(self) -> int:
        """The size of the largest tree, or list of solutions, that may be kept."""
        return self._portion() // term_bytes(len(self._pair.ground))

    def is_short(self, count: int) -> bool:
        """Whether so many solutions may be written out. Their tree is then sure to fit, too."""
        return count <= min(_MOST_WRITTEN_OUT, self.most_terms() // 2)

    def keep_tree(self, region: Region, tree: SolutionTree) -> None:
        if self._keeps_answers and (not self._tree or len(region.live) >= len(self._tree[0].live)):
            self._tree = region, tree

    def built_tree(self, region: Region) -> SolutionTree | None:
        """Return the tree that branching in ``region`` would build, if that is kept."""
        return self._tree[1] if self._tree and _is_same(self._tree[0], region) else None

    def solutions(self, region: Region) -> list[int] | None:
        """Return the solutions within ``region.live`` as bitsets, if a list of them is at hand."""
        listed, built = self._listed, self._tree
        if listed and _holds(listed.region, region):
            wider, found = listed.region, listed.bitsets()
        elif built and _holds(built[0], region) and self.is_short(built[1].count):
            wider, found = built[0], built[1].solutions()
        else:
            return None
        fixed = bitset(wider.live) ^ bitset(region.live)
        wanted = fixed & bitset(region.members)
        return [bits ^ wanted for bits in found if bits & fixed == wanted]

    def replay(
        self, region: Region, support: frozenset[int] | None
    ) -> Iterator[frozenset[Hashable]] | None:
        """Return the listing of ``region`` again, if it has been run to its end."""
        listed, labelled = self._listed, self._pair.ground.labelled
        if listed is None or not _is_same(listed.region, region) or listed.support != support:
            return None
        fixed = region.members.difference(region.live)
        common = labelled(fixed if support is None else fixed & support)
        return (common | labelled(elements_of(bits)) for bits in listed.bitsets())

    def recording(
        self, listing: Listing, region: Region, support: frozenset[int] | None
    ) -> Listing:
        """Return ``listing``, which will be kept if it ends within the limit."""
        if not self._keeps_answers or (
            self._listed and len(region.live) < len(self._listed.region.live)
        ):
            return listing
        return PlainListing(self._record(listing, region, support), listing)

    def _record(
        self, listing: Listing, region: Region, support: frozenset[int] | None
    ) -> Iterator[frozenset[Hashable]]:
        labels, most = self._pair.ground.labels, self.most_terms()
        listed = _Listed(region, support, len(labels) // 8 + 1, bytearray())
        number_of = {labels[element]: element for element in region.live}
        for count, member in enumerate(listing, 1):
            yield member
            if count > most:
                listed.packed.clear()
                yield from listing
                return
            listed.append([number_of[label] for label in member if label in number_of])
        self._listed = listed


@dataclass
class _Listed:
    """A listing, with ``width`` bytes a solution: most listings are never asked for again."""

    region: Region
    support: frozenset[int] | None
    width: int
    packed: bytearray

    def append(self, elements: Collection[int]) -> None:
        self.packed += bitset(elements).to_bytes(self.width, "little")

    def bitsets(self) -> list[int]:
        starts = range(0, len(self.packed), self.width)
        return [int.from_bytes(self.packed[i : i + self.width], "little") for i in starts]


def _is_same(one: Region, other: Region) -> bool:
    return one.members == other.members and list(one.live) == list(other.live)


def _holds(wider: Region, region: Region) -> bool:
    return (wider.members ^ region.members).union(region.live).issubset(wider.live)
