"""The method that needs nothing but a cursor. It serves oracles, and races the others."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from random import Random
from typing import Any

from ...algorithms.counting.by_components import Branching, is_star
from ...algorithms.counting.dividing import TrackedCursor, divide
from ...algorithms.counting.factors import Factors, Ones, Powers
from ...algorithms.counting.method import Sums
from ...algorithms.counting.questions import Question
from ...algorithms.counting.sampling import BranchingSampler
from ...algorithms.counting.work import (
    PYTHON_SLOWNESS,
    Split,
    Unfit,
    Work,
    finish,
    giving_way,
    rescaled,
)
from ...algorithms.listing.branching import branch
from ...algorithms.model.cursor import Cursor, Region
from ...kernel import module
from ..instance import Instance
from .choice import RECOGNITION_COST
from .runner import BRANCHING
from .tools import branching, is_compiled

#: A quick count may always branch this often. Each branching finds a new solution, so that settles
#: any component with up to this many.
_FEW_BRANCHINGS = 100
#: With more elements, finding the components first costs little beside those branchings.
_FEW_ELEMENTS = 200
#: A quick count looks at so many elements in all. That takes about as long as to find the minors.
_QUICK_ELEMENTS = 20_000
#: Each element varies, so a component that is so many times as large as a solution, or as its
#: complement, has at least that many solutions. Nearly always it has far too many for a quick
#: count.
_WIDE = 48
#: Nanoseconds in the kernel, for each element of a component that is branched on. A branching
#: costs as much again as ``_BRANCHING_SIZE`` elements.
_ELEMENT_COST, _BRANCHING_SIZE = 40, 8
#: Nanoseconds to list a solution, and for each of its elements.
_SOLUTION_COST, _MEMBER_COST = 300, 40
#: A rival that ends within so many nanoseconds spares branching its set-up.
_HEAD_START = 10**6
#: Nanoseconds for each element of a component: a little more than a rival takes to read it. Where
#: no listing could end sooner, branching waits so long, since its first steps there are slow.
_WAIT_COST = RECOGNITION_COST * 4 // 3
#: Nanoseconds to make a cursor and search with it once, for each element of the ground set.
_CURSOR_COST = 400
#: Nanoseconds that branching runs at a time: long beside a change of turns, short beside a job.
_TURN = 4 * 10**5
#: The solutions that a listing sums between two yields.
_LISTED_AT_ONCE = 256
#: Branching pays this fraction of its cost in a race, since a rival may take twice its estimate.
_DISCOUNT = 0.5
#: One descent mostly finds far too few solutions, and the mean of so many comes much closer. It is
#: divided by ``_CAUTION``, and is then too large in at most one case of that many.
_MOST_DESCENTS, _CAUTION = 16, 4
#: Branching gives way less and less, until so many cautious estimates of a listing have passed.
#: By then it has had the time of about one and a half listings.
_PATIENCE = 12
#: A descent through a wide component is slow. So the first keeps only this many other elements for
#: each member, which leaves a subfamily that is quick to descend and mostly still very large.
_THINNED = 2
#: No listing of 2 to this power of solutions will end.
_ENDLESS_BITS = 40
#: A component is cut further if each branching of its count has found this many solutions.
_PRODUCTIVE = 64


def quick_count(cursor: Cursor, component: Sequence[int], chosen: int) -> int | None:
    """Count a component with ``chosen`` members if that is quicker than to study it."""
    size = len(component)
    if chosen in (1, size - 1):
        return size
    if size > _WIDE * min(chosen, size - chosen):
        return None
    return _count_within(cursor, component, is_compiled(cursor) * _QUICK_ELEMENTS // size)


def tiny_count(instance: Instance, region: Region) -> int | None:
    """Count a region that has few elements and few solutions, with no look at its components."""
    if len(region.live) > _FEW_ELEMENTS or instance.pair.oracles():
        return None
    return _count_within(instance.cursor(region.members), region.live, 0)


def _count_within(cursor: Cursor, live: Sequence[int], branchings: int) -> int | None:
    counter = branching(cursor, live)
    counter.run(max(_FEW_BRANCHINGS, branchings))
    if counter.total is None:
        counter.rewind()
    return counter.total


def is_like_a_count(question: Question, cursor: Cursor) -> bool:
    """Whether branching answers without a listing, and so profits from products and stars."""
    return isinstance(question.factors, Ones) and (is_compiled(cursor) or not question.marginals)


def by_branching(
    instance: Instance, cursor: TrackedCursor, live: Sequence[int], question: Question
) -> Work[Sums]:
    if question.is_count():
        return Sums((yield from _run(branching(cursor.inner, live), cursor.inner)).total)
    return (yield from divide(cursor, live, question, partial(_on_each, instance, question)))


def branching_sampler(
    instance: Instance, live: Sequence[int], factors: Factors, count: int | None = None
) -> BranchingSampler:
    def total(cursor: TrackedCursor, rest: Sequence[int]) -> Any:
        if isinstance(factors, Ones):
            return cursor.inner.count(rest)
        return finish(by_branching(instance, cursor, rest, Question(factors))).total

    return BranchingSampler(live, factors, total, count)


def branching_rivals(
    instance: Instance, members: frozenset[int], component: Sequence[int], question: Question
) -> list[Work[tuple[str, Sums]]]:
    """
    Return the work of branching in a race, and that of estimating the number of solutions for it.

    Each has a cursor of its own, so that it may be abandoned.

    Branching takes no longer than a listing. So if it gets most of the time once a listing could
    have ended, no race lasts more than a few listings. Until then it gives way.
    """
    size, slowness = len(members.intersection(component)), 1
    # The solutions span a polytope of at least this dimension.
    solutions = float(len(component) - 2 * size)

    def new_cursor() -> Work[TrackedCursor]:
        yield _CURSOR_COST * len(instance.everything), 0
        return TrackedCursor(instance.cursor(members), members)

    def listing_cost() -> float:
        return solutions * (_SOLUTION_COST + _MEMBER_COST * size) * slowness

    def estimating() -> Work[tuple[str, Sums]]:
        """It rests while the race is still shorter than the listing that it has shown."""
        nonlocal solutions, slowness
        yield (elapsed := max(_HEAD_START, listing_cost())), 0
        cursor = yield from new_cursor()
        slowness = _slowness(cursor.inner)
        for cost, estimate in _estimates(cursor, component):
            solutions = max(solutions, estimate / _CAUTION)
            elapsed += (cost := max(cost, listing_cost() - elapsed))
            yield cost, 0
        raise Unfit

    def counting() -> Work[tuple[str, Sums]]:
        yield max(_HEAD_START, min(listing_cost(), _WAIT_COST * len(component))), 0
        branching = by_branching(instance, (yield from new_cursor()), component, question)
        discounted = rescaled(branching, 0, 1, _DISCOUNT)
        return BRANCHING, (yield from giving_way(discounted, lambda: _PATIENCE * listing_cost()))

    return [estimating(), counting()]


def _estimates(cursor: TrackedCursor, component: Sequence[int]) -> Iterator[tuple[float, float]]:
    """Yield the price of each step, and a number whose mean is at most that of the solutions."""
    rng, total = Random(0), 0.0
    inside = [element for element in component if element in cursor.members]
    if len(inside) >= _ENDLESS_BITS / 4 and len(component) > 4 * _THINNED * len(inside):
        outside = [element for element in component if element not in cursor.members]
        subfamily = sorted(inside + rng.sample(outside, _THINNED * len(inside)))
        yield from ((cost, 2**bits) for cost, bits in random_descent(cursor, subfamily, rng))
    for descents in range(1, _MOST_DESCENTS + 1):
        bits = 0.0
        for cost, bits in random_descent(cursor, component, rng):
            # Each later descent is less likely to tell anything new.
            yield cost * descents**2 / 2, (total + 2**bits) / descents
        total += 2**bits
        if bits >= _ENDLESS_BITS:
            return


def random_descent(
    cursor: TrackedCursor, live: Sequence[int], rng: Random
) -> Iterator[tuple[float, float]]:
    """
    Go down the tree of branchings by tossing coins, and back. Yield each step's cost and the bits.

    This is Knuth's estimate: 2 to the power of the bits has a mean of at most the number of
    solutions, so it is more than `k` times too large with a probability below `1/k`.
    """
    home, bits = set(cursor.members), 0.0
    while bits < _ENDLESS_BITS and (components := cursor.inner.components(live)):
        largest = max(components, key=len)
        if is_star(largest, cursor.members):
            bits, live = bits + math.log2(len(largest)) - 1, []
        else:
            cycle, live = branch(cursor.inner, largest)
            if rng.getrandbits(1):
                cursor.flip_unconfirmed(cycle)
        bits = min(bits + len(components), _ENDLESS_BITS)
        # Seen from Python, a branching takes two searches and some lists.
        yield 4 * _ELEMENT_COST * _slowness(cursor.inner) * (len(largest) + _FEW_ELEMENTS), bits
    cursor.flip_unconfirmed(sorted(home ^ cursor.members))


def _slowness(cursor: Cursor) -> int:
    return 1 if is_compiled(cursor) else PYTHON_SLOWNESS


def _run(counter: Branching, cursor: Cursor) -> Work[Branching]:
    price, turn = _ELEMENT_COST * _slowness(cursor), 1
    while True:
        before = counter.work
        counter.run(turn)
        if counter.total is not None:
            return counter
        cost = price * (counter.work - before + _BRANCHING_SIZE * turn)
        turn = max(1, min(2 * turn, turn * _TURN // cost))
        yield cost, counter.fraction()


def _on_each(
    instance: Instance, question: Question, cursor: TrackedCursor, components: list[list[int]]
) -> Iterator[Work[Sums]]:
    return (_on_component(instance, question, cursor, component) for component in components)


def _on_component(
    instance: Instance, question: Question, cursor: TrackedCursor, component: list[int]
) -> Work[Sums]:
    """Listing does not profit from products, so cut further where counting does."""
    if question.marginals and is_like_a_count(question, cursor.inner):
        compiled = module("counting.branching").Branching(cursor.inner, component, True)
        yield from _run(compiled, cursor.inner)
        if (marginals := compiled.marginals()) is None:
            raise Split(component[0])
        return Sums(compiled.total, marginals)
    counter = yield from rescaled(_run(branching(cursor.inner, component), cursor.inner), 0, 0.1)
    assert counter.total is not None
    if counter.total > _PRODUCTIVE * (counter.branchings + len(component)):
        raise Split(component[0])
    work = listed(instance, cursor, component, counter.total, question)
    return (yield from rescaled(work, 0.1, 0.9))


def listed(
    instance: Instance, cursor: TrackedCursor, component: list[int], count: int, question: Question
) -> Work[Sums]:
    """Answer about the ``count`` solutions of a component by looking at each."""
    size, factors = len(cursor.members.intersection(component)), question.factors
    if size == 1:
        return question.of_listing([[element] for element in component])
    price: float = _SOLUTION_COST + 2 * _MEMBER_COST * size
    if count * price * len(component) < _CURSOR_COST * len(instance.everything):
        raise Split(component[0])  # a listing's set-up takes time for the whole ground set
    own = instance.cursor(cursor.members)
    price *= _slowness(own)
    if not isinstance(factors, Ones | Powers):
        price += size * factors.cost(factors[component[0]]) / 4
    listing: Iterator[Any] = own.listing(component, instance.everything, frozenset(component))
    # Sums of 1, 2, 4, ... batches, so that no long polynomial is copied once for each batch.
    answers: list[Sums] = []
    batches = 0
    while batch := list(islice(listing, _LISTED_AT_ONCE)):
        batches += 1
        merged = len(answers) + 1 - batches.bit_count()
        answers.append(question.of_listing(batch))
        if merged:
            answers[-merged - 1 :] = [question.union(answers[-merged - 1 :])]
        yield price * len(batch), min(1, batches * _LISTED_AT_ONCE / count)
    return question.union(answers)
