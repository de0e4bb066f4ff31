"""
The runners-up from the kernel, when nobody says how many will be wanted.

A search that knows a limit on the loss, or on the number of solutions, can ignore almost all
elements. So it runs in rounds with both, and each round skips what the earlier ones have given.
A limit does not help where weights are equal. But ties may come in any order, so the first rounds
then look for them among a few of the elements.
"""

from __future__ import annotations

from collections.abc import Iterator
from sys import maxsize
from typing import TYPE_CHECKING

from .. import kernel
from ..adapters.packed import Packed, width_for
from ..algorithms.model.cursor import Ranked, Region
from ..algorithms.optimum.splitting import Splitting
from .pair import MatroidPair

if TYPE_CHECKING:
    from ..kernel.optimum.weighted import Ranker

#: A round finds again what the earlier ones gave, so the first covers the usual requests, and
#: the growth keeps the repeated work to a third of the last round.
_FIRST_QUOTA = 256
_QUOTA_GROWTH = 4
#: The first limit admits so many elements with slack, which give some ten runners-up.
_FIRST_SLACKS = 8
#: So many elements outside the best solution usually give a first quota of ties, if there are
#: many. Rounds on too few cost a small fraction of one on all, as the growth is steep.
_FIRST_ENTERING = 512
_ENTERING_GROWTH = 8


def new_ranker(pair: MatroidPair, region: Region, proof: Splitting) -> tuple[Ranker, int]:
    """Return a search below the region's solution, and a loss that no solution reaches."""
    shares = Packed.of(proof.first), Packed.of(proof.second)
    bits = max(kernel.weighted.bits_of(share.words) for share in shares)
    # A solution loses less than the difference of two shares, for each member and each matroid.
    bits += len(region.members).bit_length() + 2
    # The search shifts shares by losses, and adds a few such numbers.
    first, second = (share.widened(width_for(bits + 3), copy=True) for share in shares)
    side_pair = pair.kernel(region.members).pair
    return kernel.weighted.Ranker(side_pair, region.live, region.members, first, second), 1 << bits


def in_rounds(ranker: Ranker, beyond: int) -> Iterator[Ranked]:
    """Yield the runners-up that lose less than ``beyond``."""
    limit, quota, growth = 1 + ranker.low_slack(_FIRST_SLACKS), _FIRST_QUOTA, 2
    entering, possible_ties = _FIRST_ENTERING, ranker.possible_ties()
    given = last = 0
    here = frozenset[int]()
    given_at_last: set[bytes] = set()
    while True:
        limit, earlier, found = min(limit, beyond), given, 0
        is_partial = entering * _ENTERING_GROWTH < possible_ties
        ranker.start_round(1 if is_partial else limit, quota, entering if is_partial else maxsize)
        while found < quota and (runner_up := ranker.next()) is not None:
            loss, difference = runner_up
            found += 1
            if loss > last:
                last, given_at_last = loss, set()
            if loss == last and difference not in given_at_last:
                given_at_last.add(difference)
                given += 1
                before, here = here, frozenset(memoryview(difference).cast("i"))
                yield loss, before ^ here
        if found == quota:
            quota *= _QUOTA_GROWTH
            limit = max(limit, 2 * last)
        elif is_partial:
            entering *= _ENTERING_GROWTH
        elif limit == beyond or not ranker.has_cut():
            return
        else:
            # Rounds that bring little must be few, however far apart the losses lie.
            growth = 2 if given > 2 * earlier else 2 * growth
            limit *= growth
