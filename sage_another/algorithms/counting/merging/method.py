"""
Count, tally and sample on a decision diagram.

Where a layer outgrows the memory, the diagram is cut into *branches* that share out its paths, and
each is built from the root. Where the earlier layers do, the way back builds them again.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ..minors import Component
from ..questions import Exponents, Holders
from ..work import Randrange, Sampler, Tools, Unfit, Work, at_once, finish, rescaled
from .constraints import Total, constraints_of
from .ordering import narrow_order
from .program import Field, Program, Step, touched_bits

_STATE_COST = 50
_CALL_COST = 20_000
_SMALL_STEP, _LARGE_STEP = 2 * 10**5, 10**8
_SAMPLE = 128
#: Over a wider range, most totals are taken not to occur.
_MOST_TOTALS = 10**4
#: Workers take this many steps at a time, on shares of about this many states.
_STRIDE, _SHARE = 16, 2**18

#: Is given a branch, and its diagram after the last step.
Visit = Callable[[Program, Any], Work[None]]


class _Full(Exception):
    """The layer after ``gap`` steps is too wide to go on from. ``keys`` are some of its states."""

    def __init__(self, gap: int, keys: list[int]) -> None:
        self.gap, self.keys = gap, keys


class Merging:
    """:meth:`plan` comes before any question."""

    def __init__(self, part: Component, tools: Tools) -> None:
        self._part, self._tools = part, tools
        self._constraints = constraints_of(part)
        self._order: list[int] = []

    def plan(self, rival: float, weights: Sequence[int] | None = None) -> Work[float]:
        """Find the order. Estimate the cost of a count, or of a distribution of ``weights``."""
        elements, size = self._part.elements, len(self._part.members)
        knots = [knot for constraint in self._constraints for knot in constraint.knots()]
        price = (_STATE_COST + len(elements) / 100) * self._tools.slowness / 4
        if weights is not None:
            totals = Exponents.read(weights, elements, size).span(size)
            price *= 1 + min(totals.stop - totals.start, _MOST_TOTALS) / 2
        self._order, cost = yield from narrow_order(elements, knots, price, rival)
        return cost + 10_000 * len(elements)

    def count(self) -> Work[int]:
        counts = []

        def visit(branch: Program, diagram: Any) -> Work[None]:
            counts.append(diagram.paths())
            return at_once(None)

        yield from self._each_branch(self._program(), False, visit)
        return sum(counts)

    def distribution(self, weights: Sequence[int]) -> Work[dict[int, int]]:
        exponents = Exponents.read(weights, self._part.elements, len(self._part.members))
        counts: Counter[int] = Counter()

        def visit(branch: Program, diagram: Any) -> Work[None]:
            counts.update(dict(diagram.totals(branch.fields[-1])))
            return at_once(None)

        yield from self._each_branch(self._program(Total(exponents.of)), False, visit)
        return exponents.restored(counts.items())

    def element_counts(self) -> Work[Holders]:
        counts, holders = [], dict.fromkeys(self._order, 0)

        def note(element: int, holding: int) -> None:
            holders[element] += holding

        def visit(branch: Program, diagram: Any) -> Work[None]:
            counts.append(diagram.paths())
            return _way_back(branch, diagram, note)

        yield from self._each_branch(self._program(), True, visit)
        return sum(counts), holders

    def sampler(self) -> Work[Sampler]:
        """A diagram that fits is kept. Otherwise each sample builds one branch."""
        branches: list[tuple[Program, int]] = []
        whole: list[Any] = []

        def visit(branch: Program, diagram: Any) -> Work[None]:
            branches.append((branch, diagram.paths()))
            if not branch.sieves and not diagram.oldest:
                whole.append(diagram)
                while diagram.taken:
                    diagram.retreat()
                    yield 0, 1

        yield from self._each_branch(self._program(), True, visit)
        if not whole:
            return Sampler(partial(self._sample_anew, branches))
        diagram, total, order = whole[0], branches[0][1], self._order
        return Sampler(
            lambda randrange: [order[step] for step in diagram.path(int(randrange(total)))],
            diagram.kept,
        )

    def _sample_anew(self, branches: list[tuple[Program, int]], randrange: Randrange) -> list[int]:
        rank, index = int(randrange(sum(count for _, count in branches))), 0
        while rank >= branches[index][1]:
            rank, index = rank - branches[index][1], index + 1
        branch, chosen = branches[index][0], []

        def decide(element: int, holding: int) -> bool:
            nonlocal rank
            if rank < holding:
                chosen.append(element)
                return True
            rank -= holding
            return False

        finish(_way_back(branch, finish(self._build(branch, True)), decide))
        return chosen

    def _program(self, *more: Total) -> Program:
        return Program.of([*self._constraints, *more], self._order)

    def _each_branch(self, program: Program, keep: bool, visit: Visit) -> Work[None]:
        pending, start = [program], 0.0
        while pending:
            branch = pending.pop()
            share = 0.5 ** len(branch.sieves)
            try:
                diagram = yield from rescaled(self._build(branch, keep), start, share)
            except _Full as full:
                halves = branch.halves(full.gap, full.keys)
                if not halves:
                    raise Unfit from None
                pending += halves
                continue
            start += share
            yield from rescaled(visit(branch, diagram), start, 0)
            del diagram  # before the next one grows

    def _build(self, program: Program, keep: bool) -> Work[Any]:
        tools, steps = self._tools, program.sieved_steps()
        diagram = tools.diagram(program.fields, tools.memory, keep)
        may_share = tools.workers > 1 and not keep and all(f.native for f in program.fields)
        done = cost = 0
        while done < len(steps):
            states, paths, calls = len(diagram), diagram.paths(), diagram.calls
            # Where nothing merges, branching does the same work without the memory.
            is_barren = paths < 2 * states and cost > _SMALL_STEP
            if is_barren and cost > _LARGE_STEP:
                raise Unfit
            # The likelier it is to win its race, the less it pays.
            price = 4 if is_barren else 1 if paths < 64 * states else 0.2
            cost = _STATE_COST * tools.slowness * states
            if may_share and not is_barren and cost > _STATE_COST * _SHARE // 4:
                stride, keys = steps[done : done + _STRIDE], diagram.sample(_SAMPLE)
                work = self._on_workers(diagram, program.fields, stride)
                span = done / len(steps), len(stride) / len(steps)
                if not (yield from rescaled(work, *span, price * cost / tools.workers)):
                    raise _Full(done, keys)
                done += len(stride)
            elif diagram.advance(steps[done]):
                cost += _CALL_COST * (diagram.calls - calls)
                yield 3000 + price * cost, done / len(steps)
                done += 1
            else:
                raise _Full(done, diagram.sample(_SAMPLE))
        return diagram

    def _on_workers(self, diagram: Any, fields: list[Field], steps: list[Step]) -> Work[bool]:
        tools = self._tools
        waves = 1 + len(diagram) * tools.slowness // (_SHARE * tools.workers)
        shares = diagram.scatter(waves * tools.workers, touched_bits(steps))
        count = len(shares)
        job = partial(_advance_share, tools.diagram, fields, tools.memory, steps)
        for done, share in enumerate(tools.spread(job, (shares.pop() for _ in range(count)))):
            if share is None or not diagram.gather(share):
                return False
            yield len(steps) / count, done / count
        return True


def _way_back(
    branch: Program, diagram: Any, decide: Callable[[int, int], bool | None]
) -> Work[None]:
    """Tell ``decide`` how many paths hold each element, last first. It may give it a fate."""
    steps = branch.sieved_steps()
    for step in reversed(range(len(steps))):
        if step < diagram.oldest:
            diagram.restart()
            for again in steps[: step + 1]:
                if not diagram.advance(again):
                    raise AssertionError("a layer that fitted once does not fit again")
                yield 0, 1
        diagram.retreat(decide(branch.order[step], diagram.choosing()))
        yield 0, 1


def _advance_share(
    kind: Any, fields: list[Field], memory: int, steps: list[Step], share: Any
) -> Any:
    """Return the share after ``steps``, or ``None`` if it outgrows the memory."""
    diagram = kind(fields, memory, False)
    diagram.scatter(1, 0)
    fits = diagram.gather(share) and all(map(diagram.advance, steps))
    return diagram.scatter(1, 0)[0] if fits else None
