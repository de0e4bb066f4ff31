"""
Sum over the common independent sets of all sizes, and sample from them.

One decision diagram serves all sizes at once. It races the sum over each size in turn, which is
the only way for oracles and for the best sets under weights, and which can use formulas.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from sage.rings.rational_field import QQ

from ...adapters.factors import in_ring
from ...algorithms.counting.factors import Factors, Integers
from ...algorithms.counting.merging.constraints import independence_constraints
from ...algorithms.counting.merging.method import Merging
from ...algorithms.counting.method import Goal, Sums
from ...algorithms.counting.questions import Question
from ...algorithms.counting.work import Unfit, Work, finish, giving_way, race, rescaled
from ...algorithms.matroids.constraint import Quota
from ..pair import MatroidPair
from ..solutions import Solutions
from ..union import SizeUnion
from .one_size import Sample, sampler_of_one_size, sums_of_one_size
from .runner import Runner

T = TypeVar("T")

#: Nanoseconds to find a solution of one size and to look at its components: for the size, and for
#: each element.
_SIZE_COST, _ELEMENT_COST = 10**6, 2000
#: Nanoseconds to list a set.
_SET_COST = 1000
#: A diagram that is expected to take longer, in nanoseconds, leaves most of the time to formulas.
_PROMISING = 3 * 10**9
#: Work that gives way for so many times an estimate gets only a quarter of the first of them.
_PATIENCE = 2


def sums_of_all_sizes(union: SizeUnion, question: Question, runner: Runner) -> Work[Sums]:
    factors = question.factors
    exact = _without_denominator(factors)

    def on_diagram(diagram: Merging) -> Work[Sums]:
        own = Question(exact, question.marginals)
        free = yield from diagram.sums(exact, question.marginals)
        sums = own.product([own.of_listing([union.include]), free])
        if not isinstance(factors, Integers) or exact is factors:
            return sums
        scale = factors.denominator**union.sizes.largest
        return Sums(int(sums.total * scale), {e: int(x * scale) for e, x in sums.marginals.items()})

    def by_size() -> Work[Sums]:
        return question.union((yield from _each_size(union, question, runner))[1])

    return _raced(union, exact, question.goal, runner, on_diagram, by_size())


def sampler_of_all_sizes(union: SizeUnion, factors: Factors, runner: Runner) -> Work[Sample]:
    exact = _without_denominator(factors)

    def on_diagram(diagram: Merging) -> Work[Sample]:
        sampler = yield from diagram.sampler(exact)
        return lambda randrange: union.include.union(sampler.sample(randrange))

    def by_size() -> Work[Sample]:
        subfamilies, answers = yield from _each_size(union, Question(factors), runner)
        totals = [sums.total for sums in answers]

        @cache
        def of_size(index: int) -> Sample:
            return finish(sampler_of_one_size(subfamilies[index], factors, Runner()))

        return lambda randrange: of_size(factors.choose(totals, randrange))(randrange)

    return _raced(union, exact, Goal.SAMPLES, runner, on_diagram, by_size())


def diagram_of(union: SizeUnion, runner: Runner) -> Merging:
    """Return the diagram on the elements that are not fixed, or raise ``Unfit``."""
    pair, within, fixed = union.instance.pair, union.within, len(union.include)
    kept = sorted(union.elements() - union.include - union.exclude)
    if type(pair) is not MatroidPair or union.instance.weights is not None or pair.oracles():
        raise Unfit
    if not kept or not union:
        raise Unfit
    first, second = pair.matroids
    matroids: Any = [first] if first == second else [first, second]
    constraints = independence_constraints(matroids, kept, union.include)
    if within is not None:
        most = min(within.stop - 1 - fixed, len(kept))
        constraints.append(Quota(tuple(kept), max(0, within.start - fixed), most))
    return Merging(kept, constraints, None, runner.tools)


def _raced(
    union: SizeUnion,
    factors: Factors,
    goal: Goal,
    runner: Runner,
    on_diagram: Callable[[Merging], Work[T]],
    by_size: Work[T],
) -> Work[T]:
    promising: Merging | None = None

    def listing_cost() -> float:
        """Subsets of members are members, so each path of the diagram leads to one."""
        if promising is None:
            return 0
        subsets = 2 ** (union.sizes.largest - len(union.include))
        return _SET_COST * min(max(subsets, promising.paths_so_far()), _PROMISING)

    def by_diagram() -> Work[T]:
        nonlocal promising
        if not union.instance.pair.oracles():
            matroids: Any = union.instance.pair.matroids
            yield sum(matroid.minor_cost() for matroid in matroids), 0
        diagram = promising = diagram_of(union, runner)
        yield from diagram.plan(factors, _PROMISING)
        work = on_diagram(diagram)
        if (cost := diagram.cost(factors, goal)) > _PROMISING:
            promising, work = None, giving_way(work, lambda: _PATIENCE * cost)
        runner.method = diagram.name
        answer = yield from work
        runner.record(goal, union.instance.everything, f"{diagram.name} for all sizes")
        return answer

    return race([by_diagram(), giving_way(by_size, lambda: _PATIENCE * listing_cost())])


def _each_size(
    union: SizeUnion, question: Question, runner: Runner
) -> Work[tuple[list[Solutions], list[Sums]]]:
    subfamilies, answers, factors = [], [], question.factors
    cost, largest = _SIZE_COST + _ELEMENT_COST * len(union.instance.everything), union.sizes.largest
    yield cost, 0
    for subfamily in union.by_size():
        size, width = subfamily.size(), 1 / (largest + 1)
        sums = yield from rescaled(
            sums_of_one_size(subfamily, question, runner), size * width, width
        )
        if isinstance(factors, Integers):
            sums = question.product([sums, Sums(factors.denominator ** (largest - size))])
        subfamilies.append(subfamily)
        answers.append(sums)
        yield cost, (size + 1) * width
    return subfamilies, answers


def _without_denominator(factors: Factors) -> Factors:
    """A path of the diagram does not know its size, and so not its power of the denominator."""
    if not isinstance(factors, Integers) or factors.denominator == 1:
        return factors
    return in_ring([QQ((value, factors.denominator)) for value in factors.values], QQ)
