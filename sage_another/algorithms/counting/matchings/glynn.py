"""
A range of the terms of Glynn's sum for the permanent, which ``permanent.py`` explains.

In the order of a Gray code, each term takes one pass over the columns.
``kernel/counting/glynn.pyx`` does the same.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import prod
from operator import mul


def glynn_sums(
    matrix: Sequence[Sequence[int]], primes: Sequence[int], derivatives: bool, terms: range
) -> list[list[int]]:
    """
    Return, modulo each prime, the sum of ``terms``, and then its derivative by each entry.

    Term `t` gives row `i + 1` the sign of bit `i` of the Gray code of `t`. It is `(-1)^t` times
    the product of the signed column sums. All `2^{n-1}` terms add up to `2^{n-1}` permanents.
    """
    order, columns = len(matrix), len(matrix[0])
    code = (terms.start ^ terms.start >> 1) << 1
    signs = [-1 if code >> row & 1 else 1 for row in range(order)]
    sums = [sum(map(mul, signs, column)) for column in zip(*matrix, strict=True)]
    total, running = 0, [0] * columns
    slopes = [[0] * columns for _ in matrix]
    for term in terms:
        sign = -1 if term & 1 else 1
        total += sign * prod(sums)
        if derivatives:
            before = accumulate(sums, mul, initial=sign)
            after = list(accumulate(reversed(sums), mul, initial=1))[-2::-1]
            running = [r + a * b for r, a, b in zip(running, after, before, strict=False)]
        if term + 1 < terms.stop:
            row = (term + 1 & ~term).bit_length()
            twice = 2 * signs[row]
            sums = [s - twice * entry for s, entry in zip(sums, matrix[row], strict=True)]
            if derivatives:  # summation by parts: a row is visited only when its sign changes
                slopes[row] = [s + twice * r for s, r in zip(slopes[row], running, strict=True)]
            signs[row] = -signs[row]
    values = [total]
    for row in range(order * derivatives):
        values += [s + signs[row] * r for s, r in zip(slopes[row], running, strict=True)]
    return [[value % prime for value in values] for prime in primes]
