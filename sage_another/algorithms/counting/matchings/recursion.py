"""
Sum over the 0/1 matrices with bounded margins, row by row, without telling equal columns apart.

For a complete matrix this is the recursion of Miller and Harrison, *Exact sampling and counting for
fixed-margin matrices* (2013). ``steps.py`` extends it to classes of columns. With `c` classes and
margins up to `b` there are at most `n^{cb}` states, so the time is polynomial if both are bounded.
Only ``+`` and ``*`` are used, so any factors serve.

A state is one integer, made of equally wide fields: the cells in the present row so far, the
columns that this row has yet to look at, the cells in all, and then the size of each group.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy

from ..factors import Factors, Randrange
from ..work import Unfit, Work
from .prices import STEP_COST, Price
from .steps import FINISHED, Group, GroupStep, RowLayout

#: What is added to the state, the factor, the columns that get a cell, and those in the group.
_Move = tuple[int, Any, int, int]
_Values = dict[int, Any]


@dataclass(frozen=True)
class _Stage:
    """A step, or else the beginning or the end of a row."""

    row: int
    step: GroupStep | None
    #: The moves depend on these bits of the state alone.
    mask: int
    moves: Callable[[int], list[_Move]]
    #: The columns that first take part here.
    beginners: Sequence[tuple[Group, list[int]]] = ()


class Recursion:
    """
    ``sizes`` are the numbers of cells that a matrix may have. With ``None``, it may have any, and
    all count as size 0.
    """

    def __init__(
        self,
        layout: RowLayout,
        entries: Sequence[Any],
        factors: Factors,
        sizes: range | None,
        memory: int,
        price: Price,
    ) -> None:
        self._layout, self._factors, self._sizes = layout, factors, sizes
        self._state_bytes, self._most_states = price.state_bytes, memory // price.state_bytes
        #: A state has about three moves.
        self._state_cost = 3 * price.move
        self._powers = [[factors.one, entry] for entry in entries]
        self._width = max(len(layout.column_bounds), sizes.stop if sizes else 0).bit_length() + 1
        self._field = (1 << self._width) - 1
        self._stages: list[_Stage] = []
        self._forward: list[_Values] = []
        self._backward: list[_Values] = []

    def totals(self, keep: bool) -> Work[_Values]:
        """Return the sum for each size. To ``keep`` all states allows derivatives and samples."""
        values, held = {0: self._factors.one}, 0
        for stage in self._lay_out():
            if keep:
                self._stages.append(stage)
                self._forward.append(values)
                held += 2 * len(values) + len(stage.beginners) + 4
            cost = STEP_COST + self._state_cost * len(values)
            yield cost, stage.row / len(self._layout.rows)
            values = _advanced(values, stage, self._most_states - held - len(values))
        if keep:
            yield from self._go_back(values)
        return {state >> 2 * self._width: value for state, value in values.items()}

    def _go_back(self, last: _Values) -> Work[None]:
        """Find the sum over the completions of each state that has any."""
        later = dict.fromkeys(last, self._factors.one)
        for stage, states in zip(self._stages[::-1], self._forward[::-1], strict=True):
            self._backward.append(later)
            yield self._state_cost * len(states), 1
            earlier: _Values = {}
            for state in states:
                for change, factor, _, _ in stage.moves(state & stage.mask):
                    if (rest := later.get(state + change)) is not None:
                        term = factor * rest
                        earlier[state] = earlier[state] + term if state in earlier else term
            later = earlier
        self._backward.reverse()

    def memory(self) -> int:
        return self._state_bytes * sum(map(len, self._forward + self._backward))

    def derivatives(self) -> Work[list[dict[int, Any]]]:
        """Return for each column the derivatives by its entries, by row. Zeros may be left out."""
        found: list[dict[int, Any]] = [{} for _ in self._layout.column_bounds]
        for start, stage in enumerate(self._stages):
            for group, columns in stage.beginners:
                own = yield from self._follow(group, start + 1)
                for column in columns:
                    found[column] = own
        return found

    def _follow(self, group: Group, start: int) -> Work[dict[int, Any]]:
        """Go forward again from ``start``, and tell one column of ``group`` from the others."""
        where, derivatives = {group: self._forward[start]}, dict[int, Any]()
        for index in range(start, len(self._stages)):
            stage, later = self._stages[index], self._backward[index]
            step = stage.step
            yield self._state_cost * sum(map(len, where.values())), 1
            own = where.pop(step.group, {}) if step else {}
            where = {key: _advanced(values, stage) for key, values in where.items()}
            for state, value in own.items():
                assert step is not None
                for change, _, chosen, columns in stage.moves(state & stage.mask):
                    if (after := state + change) not in later:
                        continue
                    if chosen:
                        others = value * self._ways(step.entry, columns - 1, chosen - 1)
                        _add(derivatives, stage.row, others * later[after])
                        if step.taken != FINISHED:
                            term = others * self._powers[step.entry][1]
                            _add(where.setdefault(step.taken, {}), after, term)
                    if chosen < columns and step.left is not None and step.left != FINISHED:
                        term = value * self._ways(step.entry, columns - 1, chosen)
                        _add(where.setdefault(step.left, {}), after, term)
            if not where:
                break
        return derivatives

    def sample(self, randrange: Randrange) -> Iterator[tuple[int, int]]:
        """Yield the row and the column of each cell of a random matrix."""
        state, members = 0, defaultdict[Group | None, list[int]](list)
        for stage, later in zip(self._stages, self._backward, strict=True):
            moves = [move for move in stage.moves(state & stage.mask) if state + move[0] in later]
            if len(moves) > 1:
                sums = [factor * later[state + change] for change, factor, _, _ in moves]
                moves = [moves[self._factors.choose(sums, randrange)]]
            change, _, chosen, _ = moves[0]
            state += change
            for group, columns in stage.beginners:
                members[group] += columns
            if step := stage.step:
                columns = members.pop(step.group, [])
                for _ in range(chosen):
                    column = columns.pop(randrange(len(columns)))
                    members[step.taken].append(column)
                    yield stage.row, column
                members[step.left] += columns

    def _ways(self, entry: int, columns: int, chosen: int) -> Any:
        powers = self._powers[entry]
        while len(powers) <= chosen:
            powers.append(powers[-1] * powers[1])
        return self._factors.multiple(math.comb(columns, chosen)) * powers[chosen]

    def _lay_out(self) -> Iterator[_Stage]:
        layout, width, field = self._layout, self._width, self._field
        # The unit of each group's field. A field is used again once its group has had its step.
        units: dict[Group | None, int] = {FINISHED: 0, None: 0}
        unused: list[int] = []

        def unit(group: Group | None) -> int:
            if group not in units:
                units[group] = unused.pop() if unused else 1 << width * (len(units) + 1)
            return units[group]

        # The most cells that the remaining rows can put into any 0, 1, 2, ... columns.
        counts = numpy.arange(max(map(len, layout.rows), default=0) + 1)
        supply = sum(numpy.minimum(counts, high) for _, high in layout.row_bounds)
        least, most = (sum(bounds[end] for bounds in layout.row_bounds) for end in (0, 1))
        for row, steps in enumerate(layout.steps()):
            low, high = layout.row_bounds[row]
            beginners = list(layout.beginners[row].items())
            added = sum(unit(group) * len(columns) for group, columns in beginners)
            fields = [(units[step.group].bit_length() - 1, step.group[1]) for step in steps]
            opening = partial(self._open, added, fields, numpy.asarray(supply).tolist())
            yield _Stage(row, None, sum(field << at for at, _ in fields), opening, beginners)
            for step in steps:
                taken, left, own = unit(step.taken), unit(step.left), units.pop(step.group)
                unused.append(own)
                moves = partial(self._choose, step, low, high, own, taken, left)
                yield _Stage(row, step, field * (own + (1 << width) + 1), cache(moves))
            supply, least, most = supply - numpy.minimum(counts, high), least - low, most - high
            closing = partial(self._close, low, least, most)
            yield _Stage(row, None, (1 << 3 * width) - 1, cache(closing))

    def _open(
        self, added: int, fields: list[tuple[int, int]], supply: list[int], state: int
    ) -> list[_Move]:
        """Count the columns of the row, and drop the state by the condition of Gale and Ryser."""
        state, field = state + added, self._field
        columns = needed = 0
        for at, need in fields:
            count = state >> at & field
            columns += count
            needed += need * count
            if needed > supply[columns]:
                return []
        return [(added + (columns << self._width), self._factors.one, 0, 0)]

    def _choose(
        self, step: GroupStep, low: int, high: int, own: int, taken: int, left: int, state: int
    ) -> list[_Move]:
        width, field = self._width, self._field
        so_far, columns = state & field, state // own
        later = (state >> width & field) - columns
        fewest = max(columns if step.left is None else 0, low - so_far - later)
        none, each = columns * (left - own - (1 << width)), taken - left + 1
        return [
            (none + chosen * each, self._ways(step.entry, columns, chosen), chosen, columns)
            for chosen in range(fewest, min(columns, high - so_far) + 1)
        ]

    def _close(self, low: int, least: int, most: int, state: int) -> list[_Move]:
        """The later rows will add between ``least`` and ``most`` cells."""
        chosen, change = state & self._field, -(state & self._field)
        if self._sizes is not None:
            size = chosen + (state >> 2 * self._width)
            if size + least > self._sizes[-1] or size + most < self._sizes[0]:
                return []
            change += chosen << 2 * self._width
        return [(change, self._factors.one, 0, 0)] if chosen >= low else []


def _advanced(values: _Values, stage: _Stage, most: float = math.inf) -> _Values:
    """Give up before there are more than ``most`` states."""
    after: _Values = {}
    moves, mask, known = stage.moves, stage.mask, after.get
    for state, value in values.items():
        for change, factor, _, _ in moves(state & mask):
            other = known(key := state + change)
            after[key] = value * factor if other is None else other + value * factor
        if len(after) > most:
            raise Unfit
    return after


def _add(values: _Values, key: int, term: Any) -> None:
    values[key] = values[key] + term if key in values else term
