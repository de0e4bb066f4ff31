"""
The report of ``explain()``: how a family is searched and counted, and why it is empty.

It queries no oracle. For two represented matroids it finds the first solution and the components,
which the family keeps, unless that is expected to take long. It never counts or lists.
"""

from __future__ import annotations

import html
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from sage.matroids.matroid import Matroid

from .adapters.oracles import RankOracle
from .adapters.recognition import why_queried
from .algorithms.matroids.base import RepresentedMatroid
from .count_report import count_lines
from .engine.choice import AlgorithmChoice, is_automatic
from .engine.compiled import compilable
from .engine.maximal import Maximal
from .engine.pair import MatroidPair
from .engine.solutions import Solutions
from .engine.truncation import TruncatedPair
from .engine.union import SizeUnion
from .kernel import has_kernel
from .obstructions import Obstructions, counted

#: The width of a terminal, less a margin.
_WIDTH = 88
#: Matrices whose minors take more nanoseconds than this, such as two dense ones of 100 x 200, can
#: take seconds to a first solution.
_QUICK_MINORS = 2e8
#: In Python, a first solution can take seconds on more elements than this.
_QUICK_IN_PYTHON = 20_000
#: Finding the components can take seconds on more elements than this.
_QUICK_COMPONENTS = 500_000
#: Up to this size ``BasisMatroid`` is suggested, since there are then under 200,000 bases.
_FEW_ELEMENTS = 20
#: A line lists the sizes of at most so many components.
_SIZES_SHOWN = 8

Line = tuple[str, str]
_SEVERAL_SIZES = "Members", "of several sizes, which are searched one by one"


@dataclass(frozen=True, repr=False)
class Report:
    """The result of :meth:`~sage_another.SolutionFamily.explain`. Its wording is no promise."""

    title: str
    #: Pairs of a topic and what there is to say of it.
    lines: list[Line]

    def __repr__(self) -> str:
        indent = max(len(topic) for topic, _ in self.lines) + 4
        wrapper = textwrap.TextWrapper(
            _WIDTH, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False
        )
        lines = [self.title]
        for topic, text in self.lines:
            # An element such as (0, 1) is not to be broken across two lines.
            text = re.sub(r"\([^()]{,30}\)", lambda found: found[0].replace(" ", "\0"), text)
            lines.append(wrapper.fill(f"  {topic}:".ljust(indent) + text).replace("\0", " "))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        style = "style='text-align: left; vertical-align: top'"
        rows = "".join(
            f"<tr><th {style}>{html.escape(topic)}</th><td {style}>{html.escape(text)}</td></tr>"
            for topic, text in self.lines
        )
        # Without the class, a notebook would set the text between two dollar signs as a formula.
        return (
            f"<div class='tex2jax_ignore mathjax_ignore'><p>{html.escape(self.title)}</p>"
            f"<table>{rows}</table></div>"
        )


def report(title: str, obstructions: Obstructions) -> Report:
    solutions, instance = obstructions.solutions, obstructions.instance
    # It takes a search to see whether a truncation is needed, and no line depends on that.
    pair = obstructions.pair if isinstance(instance.pair, TruncatedPair) else instance.pair
    lines = [*_matroids(pair), ("Search", _search(pair, instance.algorithm))]
    if pair.oracles():
        lines += _by_queries(obstructions)
    elif instance._optimum is None and not _is_quick(pair):
        later = "not sought yet, since that can take seconds or more; call first(), and ask again"
        lines.append(_SEVERAL_SIZES if isinstance(solutions, SizeUnion) else ("Members", later))
    elif not solutions:
        lines.append(("Members", _none(obstructions.why_empty())))
        if cure := obstructions.cure():
            lines.append(("Cure", cure))
    else:
        lines += _members(obstructions)
    return Report(title, lines)


def _matroids(pair: MatroidPair) -> Iterator[Line]:
    for name, matroid in zip("MN", pair.matroids, strict=True):
        if isinstance(matroid, RepresentedMatroid):
            yield name, f"read as {matroid.description()}"
        elif matroid._is_bare:
            text = f"queried for ranks, since {why_queried(matroid._source)}"
            if len(pair.ground) <= _FEW_ELEMENTS:
                text += f". It is small enough for BasisMatroid({name}), which lists its bases once"
            yield name, text
        else:
            kind = "a rank" if isinstance(matroid, RankOracle) else "an independence"
            queries = counted(matroid.queries, "query", "queries")
            text = f"queried, since it is {kind} oracle ({queries} so far)"
            if isinstance(matroid._source, Matroid):
                text += "; for speed, pass the matroid itself"
            yield name, text


def _search(pair: MatroidPair, algorithm: AlgorithmChoice) -> str:
    if pair.oracles():
        return "in Python, by queries; the kernel takes only two represented matroids"
    if not has_kernel():
        return (
            "in Python, since the kernel is not built; for a much faster search, install a C++ "
            "compiler and then this package again"
        )
    if pair.compiled is None:
        names = [name for name, m in zip("MN", pair.matroids, strict=True) if not compilable(m)]
        return f"in Python, since the kernel does not take {' or '.join(names)}"
    if not is_automatic(algorithm):
        return (
            f"in Python, since algorithm={algorithm!r} was asked for; "
            "without it, the search runs in the kernel"
        )
    return "in the compiled kernel"


def _is_quick(pair: MatroidPair) -> bool:
    if pair.compiled is None and len(pair.ground) > _QUICK_IN_PYTHON:
        return False
    costs = [m.minor_cost() for m in pair.matroids if isinstance(m, RepresentedMatroid)]
    return sum(costs) <= _QUICK_MINORS


def _none(reason: str | None) -> str:
    return f"none: {reason}" if reason else "none"


def _by_queries(obstructions: Obstructions) -> Iterator[Line]:
    """Tell what earlier calls have found."""
    solutions = obstructions.solutions
    if obstructions.reason is not None:
        yield "Members", _none(obstructions.reason)
    elif isinstance(solutions, SizeUnion):
        yield _SEVERAL_SIZES
    elif solutions.instance._optimum is None or not (
        _is_unconstrained(solutions) or "region" in vars(solutions)
    ):
        yield "Members", "not sought yet, since that takes queries; call first(), and ask again"
    elif solutions:
        yield "Members", _sizes(obstructions)
        if isinstance(solutions, Solutions) and "components" in vars(solutions):
            yield "Components", _components(solutions, obstructions.element)
    elif _is_unconstrained(solutions):  # the search has left the cover that shows it
        yield "Members", _none(obstructions.why_empty())
        return
    else:
        yield "Members", "none; finding the reason takes queries, and the error of first() gives it"
        return
    if obstructions.reason is None:
        yield "Count", "by running through the members, so its time and queries grow with them"


def _is_unconstrained(solutions: Solutions | Maximal) -> bool:
    return isinstance(solutions, Maximal) or not (solutions.include or solutions.exclude)


def _members(obstructions: Obstructions) -> Iterator[Line]:
    solutions = obstructions.solutions
    yield "Members", "; ".join(filter(None, (_sizes(obstructions), obstructions.shortfall())))
    if isinstance(solutions, Maximal):
        yield "Count", "by running through the members, so its time grows with them"
        return
    if isinstance(solutions, Solutions):
        assert solutions.region is not None
        if len(solutions.region.live) > _QUICK_COMPONENTS and "components" not in vars(solutions):
            yield "Components", "not sought yet at this size; call components(), and ask again"
            return
        yield "Components", _components(solutions, obstructions.element)
    yield from count_lines(solutions)


def _sizes(obstructions: Obstructions) -> str:
    solutions = obstructions.solutions
    size = counted(len(solutions.first() or ()), obstructions.element)
    if isinstance(solutions, Solutions):
        return f"{size} each"
    return f"the {'largest' if isinstance(solutions, Maximal) else 'smallest'} has {size}"


def _components(solutions: Solutions, element: str) -> str:
    sizes = sorted(map(len, solutions.components), reverse=True)
    if not sizes:
        return "none, so there is one member"
    listed = ", ".join(map(str, sizes[:_SIZES_SHOWN])) + ", ..." * (len(sizes) > _SIZES_SHOWN)
    fixed = len(solutions.elements()) - sum(sizes)
    rest = f"; outside them, all members agree on {counted(fixed, element)}" if fixed else ""
    return f"{len(sizes)}, with {listed} {element}s{rest}"
