"""
All the covers of two matroids: the sets `A` with `r_1(A) + r_2(E - A) = r`.

Take any solution `S`. Then `A` is a cover exactly if `S ∩ A` spans `A` in the first matroid and
`S - A` spans `E - A` in the second. In the exchange graph of `S` this says that `A` holds no
element that the first matroid can add, that it holds all that the second can add, and that no arc
enters it. So what the former reach is in no cover, what reaches the latter is in every cover, and
the other strong components go in or out whole, each after those that have an arc into it. For
bipartite matchings this is the decomposition of Dulmage and Mendelsohn.

The answer gives each element a *level*: ``ALWAYS``, ``NEVER``, or the number of its block.
Given the strong components, it takes `O(n + r log r)` independence queries.
"""

from collections.abc import Iterable, Sequence

from ..matroids.base import RepresentedSide
from ..model.side import Side

ALWAYS, NEVER = -2, -1


def levels_of(first: Side, second: Side, components: Sequence[list[int]]) -> list[int] | None:
    """
    Return the level of each element, or ``None`` if the two sides do not stand at a solution.

    ``components`` are all the strong components of their exchange graph, in topological order.
    """
    never = _reached(first, second, components)
    rest = [component for component in components if component[0] not in never]
    if next(second.free_rows(sorted(never - second.members)), None) is not None:
        return None
    always = _reached(second, first, rest[::-1])
    levels = [NEVER if e in never else ALWAYS for e in range(sum(map(len, components)))]
    for level, block in enumerate(component for component in rest if component[0] not in always):
        for element in block:
            levels[element] = level
    return levels


def _reached(first: Side, second: Side, components: Sequence[list[int]]) -> set[int]:
    """
    Return what is reached from the elements that ``first`` can add.

    Only earlier components have arcs into a component, so each needs to be looked at once.
    """
    members = first.members
    unreached = {e: None for component in components for e in component if e in members}
    reached_members: list[int] = []
    reached: set[int] = set()

    def is_entered(element: int) -> bool:
        if element in members:
            return element not in unreached
        if isinstance(first, RepresentedSide):  # reading a circuit is quicker than a long question
            circuit = first.circuit(element)
            return circuit is None or not reached.isdisjoint(circuit)
        # An element that can be added can also replace any member, so one question covers both.
        return first.meets(element, reached_members) if reached_members else first.is_free(element)

    def take(found: Iterable[int]) -> None:
        for member in list(found):
            del unreached[member]
            reached_members.append(member)

    for component in components:
        if any(map(is_entered, component)):
            reached.update(component)
            take(filter(unreached.__contains__, component))
            for element in component:
                if element not in members and unreached:
                    take(second.columns_of(element, unreached))
    return reached
