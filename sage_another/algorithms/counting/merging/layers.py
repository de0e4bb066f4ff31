"""Build a decision diagram layer by layer within a memory limit, and go back through it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ....kernel import has_kernel, module
from ..factors import Factors, Floats, Integers, Ones, Randrange
from ..scaled import Scaled
from ..work import Tools, Unfit, Work, rescaled
from .diagram import Diagram, Outcomes
from .program import BitField, Filter, Program, Step, touched_bits
from .vectors import Vector

#: Nanoseconds in the kernel, for a state and for the Python around a step.
STATE_COST, _STEP_COST = 50, 5000
#: If hardly any paths have merged in a layer, branching does the same work without the memory. From
#: the first of these costs of a layer on, the diagram leaves most of a race to branching, and at
#: the second it gives up.
_DOUBTFUL_STEP, _HOPELESS_STEP = 2 * 10**5, 10**8
#: So many states of a layer show which bit cuts it into even halves.
_INSPECTED = 128
#: Workers take so many steps at a time, on batches of about so many states. That is some tenths
#: of a second, against milliseconds for sending the batch.
_STRIDE, _BATCH = 16, 2**18
#: A state that Python works out: the bytes of the object, and of each item in it.
_OBJECT_BYTES, _ITEM_BYTES = 300, 400
#: The bytes around the two arrays of a step that is kept.
_KEPT_STEP_BYTES = 200

#: A callback of the backward pass. It gets an element, and a function that takes ``True`` or
#: ``False`` to the sum over the paths with or without it. If it returns a choice, the paths that
#: make the other one are dropped.
Decide = Callable[[int, Callable[[bool], Any]], bool | None]


class LayerTooWide(Exception):
    """The layer after ``depth`` steps outgrows the memory. ``keys`` are some of its states."""

    def __init__(self, depth: int, keys: list[int]) -> None:
        self.depth, self.keys = depth, keys


class Layers:
    """
    Builds the layers of one branch in turn.

    With ``keep``, the latest steps are kept for the backward pass, as many as the memory holds.
    """

    def __init__(self, program: Program, factors: Factors, tools: Tools, keep: bool) -> None:
        self._program, self._steps = program, program.filtered_steps()
        self._factors, self._tools, self._keep = factors, tools, keep
        self._restart()

    def _restart(self) -> None:
        self.diagram = _new_diagram(self._program.fields)
        #: For each kept step, its arcs and the sums that reach the layer before it.
        self._history: dict[int, tuple[bytearray, Any]] = {}
        self.kept_bytes = 0
        #: The sums that reach the current layer, unless they are the diagram's own counts.
        self._reaching: Any = None
        if isinstance(self._factors, Floats) and has_kernel():
            self._reaching = module("counting.vectors").Reals(Scaled.of, 1, 1)
        elif not isinstance(self._factors, Ones) or (self._keep and not has_kernel()):
            self._reaching = Vector(self._factors, [self._factors.one])

    def _current(self) -> Any:
        if self._reaching is None:
            return module("counting.vectors").Counts(self.diagram.numbers())
        return self._reaching

    def total(self) -> Any:
        if self._reaching is None:
            return self.diagram.paths()
        return self._factors.sum(map(self._reaching.__getitem__, range(len(self._reaching))))

    def is_whole(self) -> bool:
        """Whether every step is kept."""
        return len(self._history) == len(self._steps)

    def forward(self, stop: int | None = None) -> Work[None]:
        """Take the steps before ``stop``. May raise ``LayerTooWide`` or ``Unfit``."""
        tools, steps, diagram = self._tools, self._steps[:stop], self.diagram
        is_native = all(field.native for field in self._program.fields)
        may_spread = tools.workers > 1 and is_native and not self._keep and self._reaching is None
        done = 0
        while done < len(steps):
            fraction = done / len(steps)
            cost = STATE_COST * tools.slowness * len(diagram)
            is_unmerged = cost > _DOUBTFUL_STEP and diagram.paths() < 2 * len(diagram)
            if is_unmerged and cost > _HOPELESS_STEP:
                raise Unfit
            if may_spread and not is_unmerged and cost > STATE_COST * _BATCH // 4:
                stride, keys = steps[done : done + _STRIDE], diagram.some_keys(_INSPECTED)
                work, width = self._on_workers(stride), len(stride) / len(steps)
                if not (yield from rescaled(work, fraction, width, cost / tools.workers)):
                    raise LayerTooWide(done, keys)
                done += len(stride)
                continue
            cost += 0 if self._reaching is None else self._reaching.cost()
            yield _STEP_COST + cost * (4 if is_unmerged else 1), fraction
            outcomes, needed = {}, diagram.needed()
            for index, (field, move) in enumerate(() if is_native else steps[done]):
                if not field.native and not isinstance(move, Filter):
                    outcomes[index], needed = yield from self._outcomes(field, move, done, needed)
            self._advance(done, outcomes, needed)
            done += 1

    def _require(self, step: int, needed: float) -> None:
        """Check that ``needed`` bytes fit. A quarter of the memory is left for the kept steps."""
        if needed > self._tools.memory * (0.75 if self._keep else 1):
            raise LayerTooWide(step, self.diagram.some_keys(_INSPECTED))

    def _outcomes(
        self, field: BitField, move: Any, step: int, needed: float
    ) -> Work[tuple[Outcomes, float]]:
        """Make a move in Python, once for each state that occurs. Add the bytes to ``needed``."""
        outcomes = {}
        for state in self.diagram.states(field):
            outcomes[state] = both = yield from move.outcomes(state, step / len(self._steps))
            items = sum(len(each) for each in (state, *both) if isinstance(each, tuple))
            needed += _OBJECT_BYTES + _ITEM_BYTES * items
            self._require(step, needed)
        return outcomes, needed

    def _advance(self, step: int, outcomes: dict[int, Outcomes], needed: float) -> None:
        before = self._current() if self._keep else self._reaching
        if self._reaching is not None:  # the next vector may be twice as long, and so may a value
            needed += 5 * before.memory() + 8 * len(before)
        self._require(step, needed)
        if self._keep:
            self.kept_bytes += _history_bytes(before)
            while self._history and self.kept_bytes + needed > self._tools.memory:
                self._forget(step - len(self._history))
        arcs = self.diagram.advance(self._steps[step], outcomes, before is not None)
        if self._keep:
            self._history[step] = arcs, before
        if self._reaching is not None:
            factor = self._factors[self._program.order[step]]
            self._reaching = before.pushed(arcs, factor, len(self.diagram))

    def _forget(self, step: int) -> tuple[bytearray, Any]:
        self.kept_bytes -= _history_bytes(self._history[step][1])
        return self._history.pop(step)

    def _on_workers(self, steps: list[Step]) -> Work[bool]:
        """Return whether the layers after ``steps`` have fitted into the memory."""
        tools, diagram = self._tools, self.diagram
        count = tools.workers * (1 + len(diagram) * tools.slowness // (_BATCH * tools.workers))
        batches = diagram.scatter(count, touched_bits(steps))
        job = partial(_advance_batch, self._program.fields, tools.memory, steps)
        for done, batch in enumerate(tools.spread(job, (batches.pop() for _ in range(count)))):
            if batch is None or not diagram.gather(batch, tools.memory):
                return False
            yield len(steps) / count, done / count
        return True

    def backward(self, decide: Decide) -> Work[None]:
        """
        Call ``decide`` for each element, last first. Steps that were not kept are taken again.
        """
        ahead = self._current().ones()
        for step in reversed(range(len(self._steps))):
            if step not in self._history:
                self._restart()
                yield from rescaled(self.forward(step + 1), 1, 0)
            arcs, before = self._forget(step)
            element = self._program.order[step]
            factor = self._factors[element]
            only = decide(element, partial(_through, before, arcs, ahead, factor))
            ahead = ahead.pulled(arcs, factor, only)
            yield _STEP_COST + ahead.cost(), 1

    def paths(self) -> Work[Paths]:
        """Return what a sample needs. Every step must have been kept."""
        ahead, steps = self._current().ones(), []
        for step in reversed(range(len(self._steps))):
            arcs, _ = self._history.pop(step)
            element = self._program.order[step]
            steps.append((element, memoryview(arcs).cast("i"), ahead))
            ahead = ahead.pulled(arcs, self._factors[element], None)
            yield _STEP_COST + ahead.cost(), 1
        return Paths(steps[::-1], self._factors, ahead[0])


class Paths:
    """For each step: its element, its arcs, and the sums that leave the layer after it."""

    def __init__(self, steps: list[tuple[int, Any, Any]], factors: Factors, total: Any) -> None:
        self._steps, self._factors, self._total = steps, factors, total

    def sample(self, randrange: Randrange) -> list[int]:
        """With integers, one random number decides all steps, which is several times quicker."""
        factors, state, chosen = self._factors, 0, []
        is_weighted = isinstance(factors, Integers)
        is_integral = is_weighted or isinstance(factors, Ones)
        rank = int(randrange(self._total)) if is_integral else 0
        if isinstance(factors, Ones) and has_kernel():
            return module("counting.vectors").path_of_rank(self._steps, rank)
        for element, children, ahead in self._steps:
            without, child = children[2 * state], children[2 * state + 1]
            if without < 0 or child < 0:
                takes = without < 0
            elif is_integral:
                if takes := rank >= (skipping := ahead[without]):
                    rank -= skipping
            else:
                sums = ahead[without], ahead[child] * factors[element]
                takes = bool(factors.choose(sums, randrange))
            state = child if takes else without
            if takes:
                chosen.append(element)
                if is_weighted:
                    rank //= factors[element]
        return chosen


def _through(before: Any, arcs: bytearray, ahead: Any, factor: Any, chosen: bool) -> Any:
    total = before.joined(arcs, ahead, chosen)
    return total * factor if chosen else total


def _history_bytes(vector: Any) -> int:
    return vector.memory() + 8 * len(vector) + _KEPT_STEP_BYTES


def _new_diagram(fields: list[BitField]) -> Any:
    return (module("counting.diagram").Diagram if has_kernel() else Diagram)(fields)


def _advance_batch(fields: list[BitField], memory: int, steps: list[Step], batch: Any) -> Any:
    """Return the batch after ``steps``, or ``None`` if it outgrows the memory."""
    diagram = _new_diagram(fields)
    diagram.scatter(1, 0)
    if not diagram.gather(batch, memory):
        return None
    for step in steps:
        if diagram.needed() > memory:
            return None
        diagram.advance(step, {}, False)
    return diagram.scatter(1, 0)[0]
