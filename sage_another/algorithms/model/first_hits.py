"""Choose the groups of a search from where the recent searches ended."""

from bisect import bisect_left
from itertools import accumulate

#: Past outcomes lose this factor of their weight with each new one, so the last 30 or so count.
#: The outcomes drift as a search goes on.
_MEMORY = 0.97
#: Added to each weight. It keeps each outcome possible, so that a search takes O(log m) queries.
_FLOOR = 0.02
_RANGE_STARTS: list[float] = [(1 << k) - 1 for k in range(64)]


class FirstHits:
    """
    A guess at the distribution of the first hit among ``size`` candidates.

    The outcomes are the indices of the candidates, and ``size`` for no hit. ``weights`` has an
    entry for each of the ranges 0, 1-2, 3-6, ... and a last one for no hit. Splitting at the
    median gallops when hits come early, bisects when they come anywhere, and asks about all
    candidates at once when they are rare.
    """

    def __init__(self, size: int, weights: list[float]) -> None:
        self._size = size
        self._weights = weights
        self._edges = [*_RANGE_STARTS[: size.bit_length()], size, size + 1]
        self._mass = list(accumulate([weight + _FLOOR for weight in weights], initial=0.0))

    @staticmethod
    def initial_weights(size: int) -> list[float]:
        """Before any outcome is known, all ranges are alike and no hit is the likeliest."""
        return [0.1] * size.bit_length() + [0.5]

    def median(self, start: int, stop: int) -> int:
        """Return the split, strictly inside, that makes its two sides about equally likely."""
        if stop - start == 2:
            return start + 1
        ends = _interpolate(start, self._edges, self._mass)
        ends += _interpolate(stop, self._edges, self._mass)
        middle = round(_interpolate(ends / 2, self._mass, self._edges))
        return min(max(middle, start + 1), stop - 1)

    def learn(self, outcome: int) -> None:
        self._weights[:] = [_MEMORY * weight for weight in self._weights]
        self._weights[-1 if outcome == self._size else (outcome + 1).bit_length() - 1] += 1


def _interpolate(x: float, xs: list[float], ys: list[float]) -> float:
    k = bisect_left(xs, x, 1, len(xs) - 1)
    return ys[k - 1] + (ys[k] - ys[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1])
