"""
Sum over the solutions on a decision diagram, in which equal subproblems are merged.

This is frontier-based search (Knuth's *Simpath*; Kawahara, Inoue, Iwashita and Minato). Each layer
decides one element, and a state holds what the choices so far mean for the later ones. The time is
proportional to the number of states, which is exponential in the width of the order.

Where a layer outgrows the memory, the diagram is cut into *branches*, and each is built from the
root. A branch is a ``Program`` with filters, each of which lets about half of the paths through.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ...matroids.constraint import Constraint
from ..factors import Factors, Floats, Ones, Polynomial, Powers, Randrange
from ..method import Goal, Sampler, Sums
from ..questions import Question
from ..work import Tools, Unfit, Work, at_once, finish, rescaled
from .constraints import Total
from .layers import STATE_COST, Layers, LayerTooWide
from .ordering import narrow_order
from .program import Program

#: The estimate of the cost assumes at most this many totals: over a wider range, most do not occur.
_MOST_TOTALS = 10**4
#: Nanoseconds to lay out the moves of one element.
_LAYOUT_COST = 10_000

#: A callback that reads an answer off one branch, once all its layers are built.
Visit = Callable[[Program, Layers], Work[None]]


class Merging:
    """
    The method for the subsets of ``elements`` that meet all ``constraints``.

    ``size`` is their common size, or ``None`` if they may differ. Call :meth:`plan` before the
    rest.
    """

    name = "a decision diagram"

    def __init__(
        self,
        elements: Sequence[int],
        constraints: Sequence[Constraint],
        size: int | None,
        tools: Tools,
    ) -> None:
        self._size = size
        self._elements, self._constraints, self._tools = elements, constraints, tools
        self._order: list[int] = []
        self._layers: Layers | None = None
        #: Estimates: the states in all layers, and in the widest.
        self.states = self.widest = 0.0

    def plan(self, factors: Factors, rival: float) -> Work[None]:
        """
        Find a narrow order of the elements, and estimate the states.

        ``rival`` is the cost of the best other method. The search takes a small fraction of that,
        and of the cost of the diagram itself.
        """
        scopes = [each for constraint in self._constraints for each in constraint.scopes()]
        work = narrow_order(self._elements, scopes, self._price(factors), rival)
        self._order, self.states, self.widest = yield from work

    def _price(self, factors: Factors) -> float:
        """Return the nanoseconds for each estimated state. About a quarter of those occur."""
        price = (STATE_COST + len(self._elements) / 100) * self._tools.slowness / 4
        if isinstance(factors, Powers):
            return price * (1 + self._most_totals(factors.weights) / 2)
        if isinstance(factors, Ones | Floats):
            return price
        return price + factors.cost(factors[self._elements[0]])

    def _most_totals(self, weights: Sequence[int]) -> int:
        """Estimate how many totals occur, from their range and the number of distinct weights."""
        ordered = sorted(weights[element] for element in self._elements)
        size, distinct = self._size or len(ordered) // 2, set(ordered)
        unit = math.gcd(*(weight - ordered[0] for weight in distinct)) or 1
        in_range = 1 + (sum(ordered[-size:]) - sum(ordered[:size])) // unit
        free = min(len(distinct) - 1, _MOST_TOTALS.bit_length())
        return min(in_range, math.comb(size + free, free), _MOST_TOTALS)

    def paths_so_far(self) -> int:
        """Return the number of paths to the layer that is being built."""
        return 1 if self._layers is None else self._layers.diagram.paths()

    def cost(self, factors: Factors, goal: Goal) -> float:
        passes = 1 if goal is Goal.TOTAL else 2
        return passes * self.states * self._price(factors) + _LAYOUT_COST * len(self._elements)

    def sums(self, factors: Factors, marginals: bool) -> Work[Sums]:
        if isinstance(factors, Powers):
            least = min(factors.weights[element] for element in self._elements)
            if self._size is not None or least >= 0:
                shift = 0 if self._size is None else least
                return Sums((yield from self._by_weight(factors.weights, shift)))
        question, answers = Question(factors, marginals), []

        def visit(branch: Program, layers: Layers) -> Work[None]:
            sums = Sums(layers.total())

            def note(element: int, through: Callable[[bool], Any]) -> None:
                sums.marginals[element] = factors.marginal(through(True), sums.total)

            if marginals and len(layers.diagram):
                yield from layers.backward(note)
            answers.append(sums)

        yield from self._each_branch(factors, marginals, visit)
        return question.union(answers)

    def _by_weight(self, weights: Sequence[int], shift: int) -> Work[Polynomial]:
        """
        Count with the weight so far in the state, which is several times quicker than polynomials.

        The state is a natural number, so ``shift`` is taken off each weight.
        """
        counts: Counter[int] = Counter()
        unit = math.gcd(*(weights[element] - shift for element in self._elements)) or 1
        reduced = {element: (weights[element] - shift) // unit for element in self._elements}

        def visit(branch: Program, layers: Layers) -> Work[None]:
            counts.update(dict(layers.diagram.totals(branch.fields[-1])))
            return at_once(None)

        yield from self._each_branch(Ones(), False, visit, Total(reduced))
        offset = shift * (self._size or 0)
        return Polynomial({offset + unit * total: count for total, count in counts.items()})

    def sampler(self, factors: Factors) -> Work[Sampler]:
        """A diagram that fits into the memory is kept. Otherwise each sample builds one branch."""
        branches: list[tuple[Program, Any]] = []
        whole: list[Sampler] = []

        def visit(branch: Program, layers: Layers) -> Work[None]:
            branches.append((branch, layers.total()))
            if not branch.filters and layers.is_whole():
                whole.append(Sampler((yield from layers.paths()).sample, layers.kept_bytes))

        yield from self._each_branch(factors, True, visit)
        if whole:
            return whole[0]
        cost = self.cost(factors, Goal.SAMPLES) / len(branches)
        return Sampler(partial(self._sample_anew, factors, branches), cost=cost)

    def _sample_anew(
        self, factors: Factors, branches: list[tuple[Program, Any]], randrange: Randrange
    ) -> list[int]:
        branch, _ = branches[factors.choose([total for _, total in branches], randrange)]
        layers, chosen = Layers(branch, factors, self._tools, True), []

        def decide(element: int, through: Callable[[bool], Any]) -> bool:
            if takes := bool(factors.choose([through(False), through(True)], randrange)):
                chosen.append(element)
            return takes

        finish(layers.forward())
        finish(layers.backward(decide))
        return chosen

    def _each_branch(self, factors: Factors, keep: bool, visit: Visit, *more: Total) -> Work[None]:
        """Build the diagram, halving any branch that outgrows the memory, and ``visit`` each."""
        yield _LAYOUT_COST * len(self._elements), 0
        pending, start = [Program.of([*self._constraints, *more], self._order)], 0.0
        while pending:
            branch = pending.pop()
            fraction = 0.5 ** len(branch.filters)
            layers = self._layers = Layers(branch, factors, self._tools, keep)
            try:
                yield from rescaled(layers.forward(), start, fraction)
            except LayerTooWide as layer:
                halves = branch.halves(layer.depth, layer.keys)
                if not halves:
                    raise Unfit from None
                pending += halves
                continue
            start += fraction
            yield from rescaled(visit(branch, layers), start, 0)
        self._layers = None
