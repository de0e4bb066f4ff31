"""Searches in a digraph that is given by a successor function."""

from collections import deque
from collections.abc import Callable, Iterable

Successors = Callable[[int], Iterable[int]]


def strong_components(vertices: Iterable[int], successors: Successors) -> list[list[int]]:
    """Return the strong components in topological order (Tarjan's algorithm)."""
    finished = float("inf")
    low: dict[int, float] = {}
    waiting: list[int] = []
    components = []
    for root in vertices:
        if root in low:
            continue
        low[root] = 0
        waiting.append(root)
        path = [(root, 0, iter(successors(root)))]
        while path:
            vertex, index, heads = path[-1]
            for head in heads:
                if head not in low:
                    low[head] = len(waiting)
                    path.append((head, len(waiting), iter(successors(head))))
                    waiting.append(head)
                    break
                if low[head] < low[vertex]:
                    low[vertex] = low[head]
            else:
                path.pop()
                if low[vertex] == index:
                    components.append(waiting[index:])
                    del waiting[index:]
                    for member in components[-1]:
                        low[member] = finished
                elif low[vertex] < low[path[-1][0]]:
                    low[path[-1][0]] = low[vertex]
    components.reverse()
    return components


def shortest_cycle_through(start: int, successors: Successors) -> list[int] | None:
    """Return a shortest cycle that begins at ``start``, or ``None``."""
    parent = {start: start}
    queue = deque([start])
    while queue:
        vertex = queue.popleft()
        for head in successors(vertex):
            if head == start:
                return path_between(start, vertex, parent)
            if head not in parent:
                parent[head] = vertex
                queue.append(head)
    return None


def first_cycle(vertices: Iterable[int], successors: Successors, finished: set[int]) -> int | None:
    """Return a vertex on a cycle. ``finished`` holds and gains vertices that lead to none."""
    for root in vertices:
        if root in finished:
            continue
        path, on_path = [(root, iter(successors(root)))], {root}
        while path:
            for head in path[-1][1]:
                if head in on_path:
                    return head
                if head not in finished:
                    on_path.add(head)
                    path.append((head, iter(successors(head))))
                    break
            else:
                vertex, _ = path.pop()
                on_path.remove(vertex)
                finished.add(vertex)
    return None


def cycle_in(components: list[list[int]], successors: Successors) -> list[int] | None:
    """Return a cycle in the first of the strong ``components`` that has one."""
    for component in components:
        if len(component) > 1:
            return shortest_cycle_through(min(component), successors)
    return None


def path_between(start: int, end: int, parent: dict[int, int]) -> list[int]:
    """Return the path from ``start`` to its descendant ``end`` in a search tree."""
    path = [end]
    while path[-1] != start:
        path.append(parent[path[-1]])
    path.reverse()
    return path
