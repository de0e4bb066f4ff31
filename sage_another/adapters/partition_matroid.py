r"""
Partition matroids with capacities.

The ground set is cut into blocks, and a set is independent if it takes from each block no more
than its capacity.

EXAMPLES::

    sage: from sage_another import partition_matroid
    sage: len(list(partition_matroid([[0, 1, 2], [3, 4]], [2, 1]).bases()))
    6
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from reprlib import repr as brief
from typing import Any

from sage.matroids.matroid import Matroid

from .arguments import whole_number
from .containers import as_frozenset, as_list, in_order, is_collection, is_integer, is_unordered
from .notices import warn_user
from .ordering import canonical_order, show


def partition_matroid(
    blocks: Iterable[Iterable[Hashable]], capacities: int | Iterable[int] = 1
) -> Matroid:
    r"""
    Return the partition matroid with these ``blocks`` and ``capacities``.

    A set is independent if it takes no more elements from a block than its capacity. Unlike
    Sage's ``PartitionMatroid``, this matroid has capacities and can be pickled.

    INPUT:

    - ``blocks`` -- disjoint sets of elements, each as any iterable. A string is a block of
      letters, so a block that holds one name is ``['ann']``.
    - ``capacities`` -- (default: 1) one integer for all blocks, or a list with one for each

    EXAMPLES:

    A committee has at most two members from algebra and one from geometry::

        sage: from sage_another import partition_matroid
        sage: M = partition_matroid([['ann', 'bob', 'cy'], ['di', 'ed']], [2, 1]); M
        Partition matroid of rank 3 on 5 elements in 2 blocks
        sage: M.is_independent(['ann', 'bob', 'di']), M.is_independent(['di', 'ed'])
        (True, False)
        sage: partition_matroid([['ann', 'bob'], ['bob', 'cy']])
        Traceback (most recent call last):
        ...
        ValueError: the blocks must be disjoint, but {'bob'} lie in several
    """
    if isinstance(blocks, Mapping):
        raise TypeError("blocks must be a list of blocks, not a dict; pass its values()")
    shared_capacity = is_integer(capacities) or not is_collection(capacities)
    read = as_list if shared_capacity else in_order
    sets = list(map(_block, read(blocks, "blocks")))
    if is_unordered(blocks):
        sets = canonical_order(sets)  # type: ignore[assignment]
    if shared_capacity:
        limits = [whole_number("a capacity", capacities, 0)] * len(sets)
    else:
        limits = [whole_number("a capacity", c, 0) for c in in_order(capacities, "capacities")]
    if len(limits) != len(sets):
        raise ValueError(f"there are {len(sets)} blocks but {len(limits)} capacities")
    matroid = CapacitatedPartitionMatroid(sets, limits)
    if len(matroid.groundset()) < sum(map(len, sets)):
        uses = Counter(element for block in sets for element in block)
        shared = [element for element, count in uses.items() if count > 1]
        raise ValueError(f"the blocks must be disjoint, but {show(shared)} lie in several")
    return matroid


def _block(block: Any) -> frozenset[Hashable]:
    listed = as_list(block, "a block")
    elements = as_frozenset(listed, "a block")
    if len(elements) < len(listed):
        repeated = show(element for element, count in Counter(listed).items() if count > 1)
        advice = "an element counts once, so give its copies names of their own"
        if isinstance(block, str):
            advice = f"a string is a block of letters, so for one element write [{block!r}]"
        warn_user(f"the block {brief(block)} repeats {repeated}: {advice}")
    return elements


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

    def relabel(self, mapping: Any) -> Matroid:
        r"""
        Return the partition matroid in which each element ``e`` is called ``mapping[e]``.

        An element that ``mapping`` lacks keeps its name.

        EXAMPLES::

            sage: from sage_another import partition_matroid
            sage: M = partition_matroid(['ab', 'cd']).relabel({'a': 'z'}); M
            Partition matroid of rank 2 on 4 elements in 2 blocks
            sage: M.is_independent('zb'), M.is_independent('zc')
            (False, True)
        """

        def renamed(element: Hashable) -> Hashable:
            try:
                return mapping[element]
            except LookupError:
                return element

        blocks = [frozenset(map(renamed, block)) for block in self._blocks]
        matroid = CapacitatedPartitionMatroid(blocks, self._capacities)
        if len(matroid.groundset()) < len(self._groundset):
            raise ValueError("the mapping gives two elements the same name")
        return matroid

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
