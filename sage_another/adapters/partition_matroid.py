r"""
Partition matroids with capacities.

The ground set is cut into blocks, and a set is independent if it takes from each block no more
than its capacity.

EXAMPLES::

    sage: from sage_another import partition_matroid
    sage: len(list(partition_matroid(['abc', 'de'], [2, 1]).bases()))
    6
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

from sage.matroids.matroid import Matroid

from ..algorithms.model.parameters import whole_number
from .labels import as_frozenset, as_list
from .ordering import show


def partition_matroid(
    blocks: Iterable[Iterable[Hashable]], capacities: int | Iterable[int] = 1
) -> Matroid:
    r"""
    Return the Sage matroid whose independent sets respect the capacities of ``blocks``.

    Unlike Sage's ``PartitionMatroid``, it has capacities and can be pickled.

    INPUT:

    - ``blocks`` -- disjoint iterables of elements
    - ``capacities`` -- (default: 1) the most elements that an independent set takes from a
      block: one integer for all blocks, or a list with one for each

    EXAMPLES::

        sage: from sage_another import partition_matroid
        sage: M = partition_matroid(['abc', 'de'], [2, 1]); M
        Partition matroid of rank 3 on 5 elements in 2 blocks
        sage: M.is_independent('abd'), M.is_independent('ade')
        (True, False)
        sage: loads(dumps(M)) == M
        True
        sage: partition_matroid(['abc', 'cd'])
        Traceback (most recent call last):
        ...
        ValueError: the blocks must be disjoint, but {'c'} lie in several
    """
    if isinstance(blocks, Mapping):
        raise TypeError("blocks must be a list of blocks, not a dict")
    sets = [as_frozenset(block, "a block") for block in as_list(blocks, "blocks")]
    if isinstance(capacities, Iterable):
        if isinstance(blocks, Set) or isinstance(capacities, Set | Mapping):
            raise TypeError("blocks and capacities go by position: give lists, not sets or dicts")
        limits = [whole_number("a capacity", capacity, 0) for capacity in capacities]
    else:
        limits = [whole_number("a capacity", capacities, 0)] * len(sets)
    if len(limits) != len(sets):
        raise ValueError(f"there are {len(sets)} blocks but {len(limits)} capacities")
    matroid = CapacitatedPartitionMatroid(sets, limits)
    if len(matroid.groundset()) < sum(map(len, sets)):
        uses = Counter(element for block in sets for element in block)
        shared = [element for element, count in uses.items() if count > 1]
        raise ValueError(f"the blocks must be disjoint, but {show(shared)} lie in several")
    return matroid


class CapacitatedPartitionMatroid(Matroid):
    """What :func:`partition_matroid` returns."""

    def __init__(self, blocks: list[frozenset[Hashable]], capacities: list[int]) -> None:
        self._blocks = blocks
        self._capacities = [min(len(b), most) for b, most in zip(blocks, capacities, strict=True)]
        self._block_of = {e: index for index, block in enumerate(blocks) for e in block}
        self._groundset = frozenset(self._block_of)

    def groundset(self) -> frozenset[Hashable]:
        return self._groundset

    def _rank(self, X: Iterable[Hashable]) -> int:
        taken = Counter(map(self._block_of.__getitem__, X))
        return sum(map(min, taken.values(), map(self._capacities.__getitem__, taken)))

    def _repr_(self) -> str:
        return (
            f"Partition matroid of rank {sum(self._capacities)} on {len(self._groundset)} "
            f"elements in {len(self._blocks)} block{'' if len(self._blocks) == 1 else 's'}"
        )

    def _definition(self) -> set[tuple[frozenset[Hashable], int]]:
        return {pair for pair in zip(self._blocks, self._capacities, strict=True) if pair[0]}

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and self._definition() == other._definition()

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._groundset)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._blocks, self._capacities)
