"""
Graph realization: find a tree in which some given sets of edges are paths.

With a basis as the edges and its fundamental circuits as the sets, that decides whether a binary
matroid is graphic. This is Tutte's algorithm (*An algorithm for determining whether a given binary
matroid is graphic*, 1960). Take an edge in the middle of some path. The paths that avoid it link
the other edges into *bridges*, each of which is a subtree on one side of it. Realize each bridge
together with that edge, and hang them below one another on the two sides.

With `r` edges and paths of total length `L`, it takes time `O(r^2 L)` at worst, and about
`L \\log r` if the edges that lie on most paths are central. Sets that are far from being paths are
refused after three passes.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, combinations, count, islice, pairwise
from typing import Any

from .disjoint_sets import DisjointSets, grouped

Vectors = dict[int, dict[int, Any]]
Path = frozenset[int]
#: The two ends of each edge.
Tree = dict[int, tuple[int, int]]

#: A random matrix of this size is hardly ever graphic, even over GF(2).
_TRIAL_ROWS, _TRIAL_COLUMNS = 16, 8


@dataclass
class _Task:
    """To realize ``paths``, which overlap so that they are connected."""

    paths: set[Path]
    #: For a bridge: its edges on each path, by number, that holds the middle edge of its parent.
    traces: dict[int, Path] = field(default_factory=dict)
    middle: int = -1
    #: The bridges at either end of ``middle``, each after those that it hangs from.
    sides: tuple[list[_Task], list[_Task]] = field(default_factory=lambda: ([], []))
    tree: Tree = field(default_factory=dict)


def may_be_graphic(columns: Iterable[tuple[int, dict[int, Any]]], prime: int | None) -> bool:
    """Try a corner of a matrix in standard form, which is a minor."""
    first = dict(islice(columns, _TRIAL_COLUMNS))
    rows = sorted(set(islice(chain(*first.values()), _TRIAL_ROWS)))
    corner = {e: {x: vector[x] for x in rows if x in vector} for e, vector in first.items()}
    return ends_of(rows, corner, prime) is not None


def ends_of(basis: Sequence[int], vectors: Vectors, prime: int | None) -> Tree | None:
    """Return the ends of each column of a matrix in standard form, if its matroid is graphic."""
    tree = _tree_with_paths(basis, vectors.values())
    if tree is None:
        return None
    ends = dict(tree)
    for element, vector in vectors.items():
        tail, head = sorted(_path_ends(tree, vector)) or (0, 0)
        ends[element] = tail, head
    return ends if prime == 2 or _has_signs_of(ends, vectors, prime) else None


def _has_signs_of(ends: Tree, vectors: Vectors, prime: int | None) -> bool:
    """Whether the columns can be scaled so that each entry tells the direction of its edge."""
    ratios: dict[int, list[tuple[int, Any]]] = defaultdict(list)
    for element, vector in vectors.items():
        for basic, forward in _directions(ends, vector, ends[element][0]):
            ratio = vector[basic] if forward else -vector[basic]
            ratios[element].append((basic, ratio))
            ratios[basic].append((element, pow(ratio, -1, prime) if prime else ~ratio))
    scale: dict[int, Any] = {}
    for start, ((_, any_ratio), *_) in ratios.items():
        queue = [] if start in scale else [start]
        scale.setdefault(start, any_ratio % prime if prime else any_ratio)
        for element in queue:
            for other, ratio in ratios[element]:
                wanted = scale[element] * ratio % prime if prime else scale[element] * ratio
                if other not in scale:
                    scale[other] = wanted
                    queue.append(other)
                elif scale[other] != wanted:
                    return False
    return True


def _directions(ends: Tree, path: Collection[int], vertex: int) -> Iterator[tuple[int, bool]]:
    """Walk along ``path`` from its end ``vertex``. Yield each edge, and if it leads forward."""
    unused: dict[int, set[int]] = defaultdict(set)
    for edge in path:
        for end in ends[edge]:
            unused[end].add(edge)
    for _ in path:
        edge = unused[vertex].pop()
        tail, head = ends[edge]
        yield edge, tail == vertex
        vertex = tail + head - vertex
        unused[vertex].remove(edge)


def _tree_with_paths(edges: Sequence[int], paths: Iterable[Collection[int]]) -> Tree | None:
    """Return a forest in which each of ``paths`` is a path, or ``None`` if there is none."""
    distinct = {frozenset(path) for path in paths if len(path) > 1}
    tasks = [_Task(own) for own in _bridges(edges, distinct).values()]
    roots, vertices = list(tasks), count()
    for task in tasks:
        if max(map(len, task.paths)) > 2 and not _divide(task):
            return None
        tasks += chain(*task.sides)
    for task in reversed(tasks):
        if task.middle < 0:
            centre = next(vertices)
            task.tree = {
                edge: (centre, next(vertices)) for edge in sorted(set().union(*task.paths))
            }
        else:
            _assemble(task, vertices)
    return {edge: ends for task in roots for edge, ends in task.tree.items()}


def _bridges(edges: Iterable[int], paths: Collection[Path]) -> dict[Path, set[Path]]:
    """Return the classes of edges that ``paths`` link, each with its paths and single edges."""
    classes = DisjointSets()
    for path in paths:
        for first, second in pairwise(path):
            classes.join(second, first)
    groups = grouped(sorted(edges), classes.find)
    own = {key: {frozenset(group[:1])} for key, group in groups.items()}
    for path in paths:
        own[classes.find(next(iter(path)))].add(path)
    return {frozenset(group): own[key] for key, group in groups.items()}


def _divide(task: _Task) -> bool:
    """Of any three edges of a path, one lies between the others, and so has two bridges."""
    load = Counter(chain.from_iterable(task.paths))
    longest = max(task.paths, key=lambda path: (len(path), sorted(path)))
    for middle in sorted(longest, key=lambda edge: (-load[edge], edge))[:3]:
        avoiding = [path for path in task.paths if middle not in path]
        bridges = _bridges(load.keys() - {middle}, avoiding)
        if len(bridges) > 1:
            break
    else:
        return False
    children = [_Task(paths) for paths in bridges.values()]
    bridge_of = {edge: index for index, bridge in enumerate(bridges) for edge in bridge}
    for number, path in enumerate(sorted(sorted(p - {middle}) for p in task.paths if middle in p)):
        for index, trace in grouped(path, bridge_of.__getitem__).items():
            children[index].traces[number] = frozenset(trace)
            children[index].paths.add(frozenset([*trace, middle]))
    # A bridge hangs from one that has all its paths, and has the same edges on each of them.
    children.sort(key=lambda child: (-len(child.traces), len(set(child.traces.values()))))
    side_of = _two_sides(children)
    if side_of is None:
        return False
    task.middle, task.paths = middle, set()
    for index, child in enumerate(children):
        task.sides[side_of[index]].append(child)
    return True


def _two_sides(bridges: Sequence[_Task]) -> dict[int, int] | None:
    """Two bridges on a common path lie on different sides, unless one can hang from the other."""
    # Bridges in series, each with one trace of the same paths, go wherever the first of them does.
    first: dict[object, int] = {}
    leader = [
        first.setdefault(tuple(b.traces) if len(set(b.traces.values())) == 1 else index, index)
        for index, b in enumerate(bridges)
    ]
    on_path: dict[int, list[int]] = {}
    for index in first.values():
        for number in bridges[index].traces:
            on_path.setdefault(number, []).append(index)
    # Join 2 i + s, "bridge i is on side s", with all that follows from it.
    implied = DisjointSets()
    for upper, lower in {pair for met in on_path.values() for pair in combinations(met, 2)}:
        if len(set(map(bridges[upper].traces.get, bridges[lower].traces))) > 1:
            implied.join(2 * upper, 2 * lower + 1)
            implied.join(2 * upper + 1, 2 * lower)
    if any(implied.find(2 * index) == implied.find(2 * index + 1) for index in leader):
        return None
    return {i: implied.find(2 * own) < implied.find(2 * own + 1) for i, own in enumerate(leader)}


def _assemble(task: _Task, vertices: Iterator[int]) -> None:
    task.tree[task.middle] = ends = next(vertices), next(vertices)
    for start, bridges in zip(ends, task.sides, strict=True):
        reached: dict[int, int] = {}
        for bridge in bridges:
            tree, bridge.tree = bridge.tree, {}
            (root,) = set(tree.pop(task.middle)).intersection(chain(*tree.values()))
            new_root = reached.get(next(iter(bridge.traces)), start)
            for edge, (u, v) in tree.items():
                task.tree[edge] = new_root if u == root else u, new_root if v == root else v
            for number, trace in bridge.traces.items():
                (reached[number],) = _path_ends(task.tree, trace) - {new_root}


def _path_ends(tree: Tree, edges: Iterable[int]) -> set[int]:
    """Return the vertices that meet an odd number of ``edges``: two just if those are a path."""
    ends: set[int] = set()
    for edge in edges:
        ends.symmetric_difference_update(tree[edge])
    return ends
