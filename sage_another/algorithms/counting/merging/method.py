"""Count, tally and draw on a decision diagram."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..minors import Part
from ..questions import Exponents, Holders
from ..work import Drawer, Split, Tools, Unfit, Work, rescaled
from .constraints import Total, constraints_of
from .ordering import narrow_order
from .program import Field, Program, Step, touched_bits

_STATE_COST = 50
_CALL_COST = 20_000
_SMALL_STEP, _LARGE_STEP = 2 * 10**5, 10**8
#: Cutting the part in two pays only if each state stands for this many paths.
_PATHS_WORTH_SPLITTING = 16
#: Workers take this many steps at a time, on shares of about this many states.
_STRIDE, _SHARE = 16, 2**18


class Merging:
    """:meth:`plan` comes before any question."""

    def __init__(self, part: Part, tools: Tools) -> None:
        self._part, self._tools = part, tools
        self._constraints = constraints_of(part)
        self._order: list[int] = []

    def plan(self, rival: float) -> Work[float]:
        """Find the order. Return an estimate of the cost of a count."""
        elements = self._part.elements
        knots = [knot for constraint in self._constraints for knot in constraint.knots()]
        price = (_STATE_COST + len(elements) / 100) * self._tools.slowness / 4
        self._order, cost = yield from narrow_order(elements, knots, price, rival)
        return cost + 10_000 * len(elements)

    def count(self) -> Work[int]:
        diagram = yield from self._build(Program.of(self._constraints, self._order), keep=False)
        return diagram.paths()

    def distribution(self, weights: Sequence[int]) -> Work[dict[int, int]]:
        exponents = Exponents.read(weights, self._part.elements, len(self._part.members))
        program = Program.of([*self._constraints, Total(exponents.of)], self._order)
        diagram = yield from self._build(program, keep=False)
        return exponents.restored(diagram.totals(program.fields[-1]))

    def element_counts(self) -> Work[Holders]:
        diagram, holders = yield from self._there_and_back()
        return diagram.paths(), holders

    def drawer(self) -> Work[Drawer]:
        diagram, _ = yield from self._there_and_back()
        total, order = diagram.paths(), self._order
        return Drawer(
            lambda randrange: [order[step] for step in diagram.path(int(randrange(total)))],
            diagram.kept,
        )

    def _there_and_back(self) -> Work[tuple[Any, dict[int, int]]]:
        program = Program.of(self._constraints, self._order)
        diagram = yield from rescaled(self._build(program, keep=True), 0, 0.8)
        holders = {}
        for done, element in enumerate(reversed(self._order)):
            holders[element] = diagram.retreat()
            yield 0, 0.8 + 0.2 * done / len(self._order)
        return diagram, holders

    def _build(self, program: Program, keep: bool) -> Work[Any]:
        tools, steps = self._tools, program.steps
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
                stride = steps[done : done + _STRIDE]
                work = self._on_workers(diagram, program.fields, stride)
                span = done / len(steps), len(stride) / len(steps)
                fits = yield from rescaled(work, *span, price * cost / tools.workers)
                taken = len(stride)
            else:
                fits, taken = diagram.advance(steps[done]), 1
                cost += _CALL_COST * (diagram.calls - calls)
                yield 3000 + price * cost, done / len(steps)
            if not fits:
                if paths < _PATHS_WORTH_SPLITTING * states:
                    raise Unfit
                raise Split(self._crossing(done))
            done += taken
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

    def _crossing(self, gap: int) -> int:
        """Return an element of the knot that stays open longest among those across ``gap``."""
        step_of = {element: step for step, element in enumerate(self._order)}
        best = 0, min(gap, len(step_of) - 1)
        for constraint in self._constraints:
            for tied, _ in constraint.knots():
                steps = [step_of[element] for element in tied]
                if len(tied) < len(step_of) and min(steps) < gap <= max(steps):
                    best = min(best, (min(steps) - max(steps), min(steps)))
        return self._order[best[1]]


def _advance_share(
    kind: Any, fields: list[Field], memory: int, steps: list[Step], share: Any
) -> Any:
    """Return the share after ``steps``, or ``None`` if it outgrows the memory."""
    diagram = kind(fields, memory, False)
    diagram.scatter(1, 0)
    fits = diagram.gather(share) and all(map(diagram.advance, steps))
    return diagram.scatter(1, 0)[0] if fits else None
