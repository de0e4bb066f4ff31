"""The limit on the tables of a job."""

from __future__ import annotations

from ..adapters.arguments import whole_number

_memory = 2**30


def counting_memory(limit: int | None = None) -> int:
    r"""
    Return the most bytes that a count, a sum or a sample may hold in its tables, and set a new
    ``limit``.

    The limit is 1 GiB at first. A job that would need more is cut into smaller ones, which takes
    longer and gives the same count. Each task of an executor gets the caller's limit.

    INPUT:

    - ``limit`` -- (optional) a number of bytes; the former limit is returned

    EXAMPLES::

        sage: from sage_another import counting_memory
        sage: from sage_another.problems import maximum_matchings
        sage: former = counting_memory(10^5); former
        1073741824
        sage: maximum_matchings(graphs.ToroidalGrid2dGraph(6, 6)).cardinality()
        90176
        sage: counting_memory(former)
        100000
    """
    global _memory
    former = _memory
    if limit is not None:
        _memory = whole_number("limit", limit, 0)
    return former
